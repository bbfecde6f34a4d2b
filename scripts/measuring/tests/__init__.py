"""Unit tests, which testsuite/measuring/unit.sh runs."""
