"""Solve a VRPLIB file with PyVRP's own reader and defaults, and print a route file.

Usage: run_pyvrp_vrplib.py FILE SECONDS SEED. The rounding is that of PyVRP's own benchmarks.
"""

import sys
import tempfile
from pathlib import Path

import pyvrp  # type: ignore[import-not-found]
from pyvrp.cli import write_solution  # type: ignore[import-not-found]
from pyvrp.stop import MaxRuntime  # type: ignore[import-not-found]


def main(path: str, seconds: str, seed: str) -> None:
    has_prizes = "PRIZE_SECTION" in Path(path).read_text(encoding="utf-8")
    problem = pyvrp.read(path, round_func="dimacs" if has_prizes else "exact")
    result = pyvrp.solve(problem, MaxRuntime(float(seconds)), int(seed), collect_stats=False)
    with tempfile.TemporaryDirectory() as folder:
        plan = Path(folder) / "plan.sol"
        write_solution(plan, problem, result)
        print(plan.read_text(encoding="utf-8"))


if __name__ == "__main__":
    main(*sys.argv[1:])
