project('stock', 'c', default_options: ['werror=true'])

astl = dependency('astl')
team_rules = '-fplugin-arg-astl-rules=' + meson.current_source_dir() / 'team.ast'
executable('stock', 'stock.c', dependencies: astl, c_args: team_rules)
