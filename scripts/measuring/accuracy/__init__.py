"""What astl finds, and what it misses."""
