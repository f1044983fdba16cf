"""Solve Gehring-Homberger instances in which every tenth customer needs two vehicles."""

import argparse

from bench.options import chosen
from bench.panel import fleet
from bench.runs import Runner
from bench.table import Table, fixed, largest, summary

# The distance that OR-Tools 9.15 routing reached in 60 s; None where it had no complete plan.
OR_TOOLS = {"R1_2_5-sync": 4865.8, "RC2_4_3-sync": 6964.6, "R1_10_7-sync": None}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=5.0)


def run(args: argparse.Namespace) -> None:
    names, runner = chosen(args, OR_TOOLS, OR_TOOLS), Runner(args)
    table = Table(
        *("instance    ", "seed", "vehicles", "distance", "OR-Tools", "better"),
        *("first plan s", "--time 0 s", "wall s", "peak MB"),
    )
    wins, peaks = [], []
    for seed in args.seeds:
        for name in names:
            problem, rival = args.data / "synced" / f"{name}.json", OR_TOOLS[name]
            start = runner.first_plan(problem, "distance", seed)
            solved = runner.solve(problem, "distance", seed)
            wins.append(solved.is_complete and (rival is None or solved.distance < rival))
            peaks.append(solved.peak_mb)
            table.row(
                *(name, seed, fleet(solved), fixed(solved.distance, 1)),
                *("no plan" if rival is None else rival, "yes" if wins[-1] else "NO"),
                fixed(solved.first_plan_seconds, 3),
                fixed(start.wall_seconds if start.is_complete else None, 3),
                *(fixed(solved.wall_seconds, 1), fixed(solved.peak_mb, 0)),
            )
    summary(
        f"Synchronised: {runner.settings()}",
        [
            f"{sum(wins)} of {len(wins)} runs are better than OR-Tools 9.15 routing in 60 s",
            f"Peak memory {fixed(largest(peaks), 0)} MB",
            f"Results are in {runner.folder}",
        ],
    )
