"""Printing, mutants and fixes on a real library."""
