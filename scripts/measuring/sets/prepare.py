"""Unpacks and configures the sets."""
from argparse import ArgumentParser, Namespace

from . import catalog
from .choice import add_sets, chosen_sets


def add_arguments(parser: ArgumentParser) -> None:
    add_sets(parser)


def run(options: Namespace) -> bool:
    for name, units in chosen_sets(options).items():
        print(f"{name}: {catalog.size(units)}")
    return True
