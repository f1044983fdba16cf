"""Measure what added workers give: two real ones against one, and many simulated ones."""

import argparse
from collections.abc import Sequence

from bench.best_known import DIMACS_JOB, Record, large_panel
from bench.cluster import cluster
from bench.options import BenchError, integers
from bench.process import run_json
from bench.table import Table, fixed, mean

# One worker gets this much more time than two.
HANDICAP = 1.7


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=10.0)
    add = parser.add_argument
    add(
        "--slots",
        type=integers,
        help="simulate so many workers, such as 1,8,32, and run no real ones",
    )
    add("--iterations", type=int, default=200_000, help="for each slot (default: %(default)s)")


def run(args: argparse.Namespace) -> None:
    cases = large_panel(args)
    if args.slots:
        # Every slot gets the same work, as if each had a core of its own for the same time.
        budgets = {
            f"{slots} simulated": ["--threads", slots, "--iterations", slots * args.iterations]
            for slots in args.slots
        }
        compare(args, cases, ["solve"], budgets)
        return
    args.out.mkdir(parents=True, exist_ok=True)
    with cluster(args.binary, 2, args.out) as url:
        budgets = {
            f"{workers} for {seconds:g} s": ["--threads", workers, "--time", f"{seconds:g}"]
            for workers, seconds in [(1, HANDICAP * args.time), (2, args.time)]
        }
        compare(args, cases, ["submit", "--wait", "--coordinator", url], budgets)


def compare(
    args: argparse.Namespace,
    cases: Sequence[Record],
    command: Sequence[object],
    budgets: dict[str, list[object]],
) -> None:
    """Prints the gaps on distance alone, where every run compares whatever its fleet."""
    table, rows = Table("instance", "seed", *budgets), []
    for record in cases:
        for seed in args.seeds:
            job = [*command, record.problem, *DIMACS_JOB]
            runs = [run_json(args.binary, [*job, "--seed", seed, *it]) for it in budgets.values()]
            if any(finished.code for finished in runs):
                raise BenchError(f"{record.problem} got no complete plan")
            rows.append([record.dimacs_gap(it.output["distance"]) for it in runs])
            table.row(record.problem.stem, seed, *(fixed(gap, unit="%") for gap in rows[-1]))
    table.row("mean", "", *(fixed(mean(gaps), unit="%") for gaps in zip(*rows, strict=True)))
