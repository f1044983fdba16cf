"""Compares the installed package's speed with a command's, and times a large array.

usage: python python/tests/speed.py BINARY PROBLEM ITERATIONS
"""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import numpy

import syncroute

REPEATS = 5
LOCATIONS = 2000


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def main(binary: str, problem: str, iterations: str) -> None:
    distances = set()

    def by_command() -> None:
        words = [binary, "solve", problem, "--iterations", iterations, "--threads", "1", "--json"]
        distances.add(json.loads(subprocess.check_output(words))["distance"])

    def by_package() -> None:
        distances.add(syncroute.solve(problem, iterations=int(iterations), threads=1).distance)

    # In turns, so that a change in the machine's load falls on both.
    pairs = [(seconds(by_command), seconds(by_package)) for _ in range(REPEATS)]
    command, package = map(statistics.median, zip(*pairs, strict=True))
    print(f"command {command:.2f} s, Python {package:.2f} s ({package / command - 1:+.1%})")
    print("the same distance" if len(distances) == 1 else f"different distances: {distances}")

    matrix = numpy.random.default_rng(1).random((LOCATIONS, LOCATIONS))
    vehicles = [syncroute.Vehicle("van", 0)]
    visits = [syncroute.Visit(n, n, duration=5, window=(0, 600)) for n in range(1, LOCATIONS)]

    def build() -> None:
        syncroute.Problem(travel=matrix, vehicles=vehicles, visits=visits)

    taken = statistics.median(seconds(build) for _ in range(REPEATS))
    print(f"a problem with an array of {LOCATIONS} locations: {taken:.3f} s")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
