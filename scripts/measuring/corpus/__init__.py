"""The corpus: whole projects at pinned versions, and the table of what astl finds in them."""
