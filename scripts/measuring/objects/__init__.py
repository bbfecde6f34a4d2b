"""Whether the plugin leaves the generated code as it is."""
