"""Prints every figure on speed and memory in docs/measurements.md."""
from argparse import ArgumentParser, Namespace

from ..accuracy import coccinelle
from ..base.options import Subcommand, add_build, add_cache, add_rounds
from . import cost, growth, language, learning

SETS = ["duktape", "stb", "zlib", "googletest"]


def add_arguments(parser: ArgumentParser) -> None:
    add_build(parser)
    add_cache(parser)
    add_rounds(parser, 3)


def steps(options: Namespace) -> list[tuple[Subcommand, Namespace]]:
    """All arguments are parsed first, so that a wrong one does not show only after minutes."""
    def step(module: Subcommand, *arguments: str) -> tuple[Subcommand, Namespace]:
        parser = ArgumentParser()
        module.add_arguments(parser)
        return module, parser.parse_args(["--build", str(options.build), *arguments])

    cache = ["--cache", str(options.cache)]
    costs = [*cache, "--rounds", str(options.rounds), "--most", "50"]
    duktape = str(options.cache / "duktape" / "duktape.c")
    return [
        step(cost, *costs, "-O2", *SETS, "kernel"),
        step(cost, *costs, "-O0", *SETS),
        step(cost, *costs, "-O2", *(f"--beside={other}" for other in cost.OTHERS), "zlib"),
        step(growth),
        step(language, "--rounds", "51", "loading"),
        step(language, "--instructions", "--source", duktape, "patterns"),
        step(language, "scripts"),
        step(coccinelle, *cache, "speed"),
        step(learning, *cache, "-j1", "--parts", "cold,scale,reading"),
        step(learning, *cache, "--parts", "edit")]


def run(options: Namespace) -> bool:
    results = []
    for module, arguments in steps(options):
        print()
        results.append(module.run(arguments))
    return all(results)
