"""What all measurements share: processes, compilers, options, packages and findings."""
