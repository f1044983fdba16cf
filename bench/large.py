"""Solve generated problems of up to 100,000 visits: their plans, speed and memory.

--only picks among small, full, roomy (whose capacity never binds) and huge. Each has a budget of
its own, unless --time is given.
"""

import argparse
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bench.deliveries import write_deliveries
from bench.options import ROOT, BenchError, add_baseline_argument, chosen
from bench.process import on_two_cores, run_json
from bench.runs import Runner, fleet
from bench.table import Table, fixed, summary

MOST_GENERATED = 20_000
FIGURES = (
    *("vehicles", "fleet bound", "first distance", "final distance"),
    *("first plan s", "wall s", "iterations a second", "peak MB"),
)


@dataclass(frozen=True)
class Case:
    customers: int
    seconds: float
    capacity: int | None = None


# The largest comes last, since this script's own size is a floor under every later peak.
CASES = {
    "small": Case(1_000, 30),
    "full": Case(10_000, 60),
    "roomy": Case(5_000, 20, capacity=1_000_000),
    "huge": Case(100_000, 10),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # It makes its own problems.
    parser.set_defaults(data=ROOT)
    add_baseline_argument(parser)
    parser.add_argument("--objective", default="fleet", help="default: %(default)s")


def run(args: argparse.Namespace) -> None:
    names, runner = chosen(args, CASES, CASES), Runner(args)
    table = Table("case", "customers", "seconds", "seed", "binary", *FIGURES)
    failures: list[str] = []
    for name in names:
        case = CASES[name]
        seconds = case.seconds if args.time is None else args.time
        runners = runner.variant(name, time=seconds).by_binary()
        for seed in args.seeds:
            problem = runner.folder / f"{name}-{seed}.json"
            write_problem(args.binary, problem, case, seed)
            calls = [partial(measure, it, problem, seed, failures) for it in runners.values()]
            for binary, figures in zip(runners, on_two_cores(calls, args.threads), strict=True):
                table.row(name, case.customers, f"{seconds:g}", seed, binary, *figures)
    summary(
        f"Large problems: `{args.method}`, `{args.objective}`, {args.threads} threads",
        [*failures, f"Results are in {runner.folder}"],
    )


def write_problem(binary: Path, path: Path, case: Case, seed: int) -> None:
    if case.customers > MOST_GENERATED:
        write_deliveries(path, case.customers, seed)
    else:
        run_json(binary, ["generate", "--customers", case.customers, "--seed", seed, "--out", path])
    if case.capacity:
        tight = path.rename(path.with_suffix(".tight.json"))
        run_json(binary, ["convert", tight, "--capacity", case.capacity, "--out", path])


def measure(runner: Runner, problem: Path, seed: int, failures: list[str]) -> list[str]:
    try:
        solved = runner.solve(problem, runner.args.objective, seed)
    except BenchError as error:
        # An earlier release may well be unable to take the size.
        if runner.args.binary is not runner.args.baseline:
            raise
        failures.append(f"The baseline failed: {error}")
        return ["failed", *["-"] * (len(FIGURES) - 1)]
    result = solved.result
    first = next((step["distance"] for step in result["history"] if not step["unserved"]), None)
    return [
        *(fleet(solved), fixed(result["bounds"]["vehicles"], 0)),
        *(fixed(first, 0), fixed(solved.distance, 0)),
        *(fixed(solved.first_plan_seconds), fixed(solved.wall_seconds, 1)),
        *(fixed(result["iterations"] / solved.wall_seconds, 0), fixed(solved.peak_mb, 0)),
    ]
