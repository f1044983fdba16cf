"""Measure `solve` as a whole process: the time to its first plan, and its peak memory."""

import argparse

from bench.options import campaign_files, chosen
from bench.runs import Runner, fleet
from bench.table import Table, fixed, largest, summary

# The campaigns whose instances are measured, with their objectives.
SETS = {"panel": "fleet", "synced": "distance"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--set", choices=SETS, default="panel", help="default: %(default)s")
    parser.set_defaults(time=10.0)


def run(args: argparse.Namespace) -> None:
    files, objective, runner = campaign_files(args.set, args.data), SETS[args.set], Runner(args)
    names = chosen(args, files, files)
    table = Table(
        *("instance    ", "seed", "vehicles", "first plan s", "--time 0 s", "wall s", "peak MB")
    )
    runs, starts = [], []
    for seed in args.seeds:
        for name in names:
            start = runner.first_plan(files[name], objective, seed)
            solved = runner.solve(files[name], objective, seed)
            runs.append(solved)
            starts.append(start.wall_seconds if start.is_complete else None)
            table.row(
                *(name, seed, fleet(solved)),
                *(fixed(solved.first_plan_seconds, 3), fixed(starts[-1], 3)),
                *(fixed(solved.wall_seconds, 1), fixed(solved.peak_mb, 0)),
            )
    first_plan = largest(solved.first_plan_seconds for solved in runs)
    summary(
        f"Footprint: {runner.settings()}",
        [
            f"First plan within {fixed(first_plan, 3)} s; the whole process with `--time 0` "
            f"within {fixed(largest(starts), 3)} s ({starts.count(None)} gave no complete plan)",
            f"Peak memory {fixed(largest(solved.peak_mb for solved in runs), 0)} MB",
            f"Results are in {runner.folder}",
        ],
    )
