"""GCC's own tests as input for the plugin."""
