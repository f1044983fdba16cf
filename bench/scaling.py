"""Measure what added workers give: two real ones against one, and many simulated ones."""

import argparse
from collections.abc import Sequence

from bench import simulation
from bench.best_known import DIMACS_JOB, Record, panel_of
from bench.cluster import cluster
from bench.options import BenchError, integers, seconds
from bench.process import run_json
from bench.table import Table, fixed, largest, mean

# One worker gets this much more time than two.
HANDICAP = 1.7


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=10.0)
    add = parser.add_argument
    add(
        "--slots",
        type=integers,
        help="simulate so many workers, such as 8,32,128,512, for --time, and run no real ones",
    )
    add(
        "--work",
        type=seconds,
        metavar="SECONDS",
        help="with --slots, share out so many slot-seconds instead, at 400 customers by default",
    )


def run(args: argparse.Namespace) -> None:
    if args.slots:
        simulation.compare(args)
        return
    if args.work:
        raise BenchError("--work needs --slots")
    cases = panel_of(args, 1000)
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
    for title, figure in ("mean", mean), ("worst", largest):
        table.row(title, "", *(fixed(figure(gaps), unit="%") for gaps in zip(*rows, strict=True)))
