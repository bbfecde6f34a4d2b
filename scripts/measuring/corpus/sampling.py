"""Seeded samples that do not depend on the version of Python."""
from collections.abc import Iterable
from hashlib import sha256


def ranked(names: Iterable[str], seed: int) -> list[str]:
    """Each name is ranked by its own hash, so a new name displaces at most one of a sample."""
    return sorted(names, key=lambda name: sha256(f"{seed} {name}".encode()).digest())


def drawn(names: Iterable[str], count: int, seed: int) -> list[str]:
    return sorted(ranked(names, seed)[:count])
