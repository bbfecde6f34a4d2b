# Add to .pre-commit-config.yaml. It needs build/compile_commands.json.
repos:
  - repo: local
    hooks:
      - id: astl
        name: astl
        language: system
        entry: astl check --sandbox --rules default,team -p build --diff HEAD
        files: \.(c|cc|cpp|cxx|h|hh|hpp|ast)$
        pass_filenames: false
