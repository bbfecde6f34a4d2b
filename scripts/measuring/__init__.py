"""Everything that measures astl. Each subcommand is a module that main.py lists."""
