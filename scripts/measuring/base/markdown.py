"""Prints tables in the form that the manual has them."""
from collections.abc import Sequence


def print_row(cells: Sequence[object]) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_head(titles: Sequence[str]) -> None:
    """The first column names the row, and the others hold figures."""
    print_row(titles)
    print(f"|---|{'--:|' * (len(titles) - 1)}")
