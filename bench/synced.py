"""Solve the Homberger instances in which every tenth customer needs two vehicles."""

import argparse
from functools import partial

from bench.options import add_baseline_argument, campaign_files, chosen
from bench.process import on_two_cores
from bench.runs import Runner
from bench.table import Table, fixed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=5.0)
    add_baseline_argument(parser)


def run(args: argparse.Namespace) -> None:
    files, runners = campaign_files("synced", args.data), Runner(args).by_binary()
    table = Table("instance     ", "binary  ", "mean distance", "worst distance")
    for name in chosen(args, files, files):
        for binary, runner in runners.items():
            calls = [partial(runner.solve, files[name], "distance", seed) for seed in args.seeds]
            runs = on_two_cores(calls, args.threads)
            lengths = [it.distance if it.is_complete else float("inf") for it in runs]
            table.row(name, binary, fixed(sum(lengths) / len(lengths)), fixed(max(lengths)))
