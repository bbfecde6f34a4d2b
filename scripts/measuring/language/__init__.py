"""Whether the language is the one that its report describes."""
