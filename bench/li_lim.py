"""Solve Li and Lim's pick-up and delivery instances: the fewest vehicles, then the distance."""

import argparse
from functools import partial

from bench.process import on_two_cores
from bench.runs import Runner, fleet
from bench.sets import add_subset_arguments, load, subset
from bench.table import Table, fixed, largest, mean_and_worst, summary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=60.0)
    add_subset_arguments(parser)


def run(args: argparse.Namespace) -> None:
    instances, runner = subset(args, load(args.data, "li-lim")), Runner(args)
    cases = [(instance, seed) for seed in args.seeds for instance in instances]
    calls = [partial(runner.solve_as_stated, instance.problem, seed) for instance, seed in cases]
    table = Table("instance ", "seed", "vehicles", "record", "distance", "gap", "peak MB")
    extras, gaps, peaks = [], [], []
    for (instance, seed), solved in zip(cases, on_two_cores(calls, args.threads), strict=True):
        record = int(instance.row["vehicles"])
        if solved.is_complete:
            extras.append(solved.vehicles - record)
        gap = instance.gap(solved.objective) if solved.vehicles == record else None
        gaps.append((instance.name, gap))
        peaks.append(solved.peak_mb)
        figures = fixed(solved.objective), fixed(gap, unit="%"), fixed(solved.peak_mb, 0)
        table.row(instance.name, seed, fleet(solved), record, *figures)
    summary(
        f"Li and Lim: {runner.settings()}",
        [
            f"{len(extras)} of {len(cases)} runs complete; "
            f"{sum(extras) / len(args.seeds):g} vehicles above the records for each seed",
            f"Gap at the record's fleet: {mean_and_worst(gaps)}",
            f"Peak memory {fixed(largest(peaks), 0)} MB",
            f"Results are in {runner.folder}",
        ],
    )
