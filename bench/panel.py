"""Solve twelve Gehring-Homberger instances, one of each class at 1,000 and at 400 customers."""

import argparse
from collections.abc import Sequence

from bench.best_known import Record, load_records
from bench.options import chosen
from bench.runs import Run, Runner
from bench.table import Table, fixed, largest, mean, summary

PANEL = [
    *("C1_10_3", "C2_10_2", "R1_10_5", "R2_10_3", "RC1_10_2", "RC2_10_6"),
    *("C1_4_9", "C2_4_3", "R1_4_2", "R2_4_5", "RC1_4_6", "RC2_4_5"),
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=60.0)


def run(args: argparse.Namespace) -> None:
    records, runner = load_records(args.data), Runner(args)
    names = chosen(args, PANEL, records)
    table = Table(
        *("instance", "seed", "vehicles", "record", "bound", "distance", "gap"),
        *("first plan s", "--time 0 s", "wall s", "peak MB"),
    )
    runs, starts = [], []
    for seed in args.seeds:
        for name in names:
            record = records[name]
            start = runner.first_plan(record.problem, "fleet", seed)
            solved = runner.solve(record.problem, "fleet", seed)
            runs.append((record, solved))
            starts.append(start.wall_seconds if start.is_complete else None)
            table.row(
                *(name, seed, fleet(solved), record.vehicles),
                fixed(solved.result["bounds"]["vehicles"], 0),
                *(fixed(solved.distance), fixed(record.gap(solved), unit="%")),
                *(fixed(solved.first_plan_seconds, 3), fixed(starts[-1], 3)),
                *(fixed(solved.wall_seconds, 1), fixed(solved.peak_mb, 0)),
            )
    first_plan = largest(solved.first_plan_seconds for _, solved in runs)
    summary(
        f"Panel: {runner.settings()}",
        [
            quality(runs, len(args.seeds)),
            f"First plan within {fixed(first_plan, 3)} s; the whole process with `--time 0` "
            f"within {fixed(largest(starts), 3)} s ({starts.count(None)} gave no complete plan)",
            f"Peak memory {fixed(largest(solved.peak_mb for _, solved in runs), 0)} MB",
            f"Results are in {runner.folder}",
        ],
    )


def fleet(solved: Run) -> str:
    return str(solved.vehicles) if solved.is_complete else "no plan"


def quality(runs: Sequence[tuple[Record, Run]], seeds: int) -> str:
    complete = [(record, solved) for record, solved in runs if solved.is_complete]
    above = sum(solved.vehicles - record.vehicles for record, solved in complete) / seeds
    gaps = [gap for record, solved in runs if (gap := record.gap(solved)) is not None]
    return (
        f"{len(complete)} of {len(runs)} runs complete; {above:g} vehicles above the records "
        f"for each seed; mean distance gap {fixed(mean(gaps), unit='%')} "
        f"over the {len(gaps)} runs at the record fleet"
    )
