"""Solve generated problems of 1,000 and 10,000 customers, and compare their speed and memory."""

import argparse

from bench.options import ROOT
from bench.process import run_json
from bench.runs import Runner, fleet
from bench.table import Table, fixed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # It makes its own problems.
    parser.set_defaults(time=30.0, data=ROOT)
    parser.add_argument("--objective", default="fleet", help="default: %(default)s")


def run(args: argparse.Namespace) -> None:
    runner = Runner(args)
    table = Table("customers", "seed", "vehicles", "first plan s", "iterations a second", "peak MB")
    for seed in args.seeds:
        for customers in 1_000, 10_000:
            problem = runner.folder / f"generated-{customers}-{seed}.json"
            generate = ["generate", "--customers", customers, "--seed", seed, "--out", problem]
            run_json(args.binary, generate)
            solved = runner.solve(problem, args.objective, seed)
            speed = solved.result["iterations"] / solved.wall_seconds
            table.row(
                *(customers, seed, fleet(solved), fixed(solved.first_plan_seconds)),
                *(fixed(speed, 0), fixed(solved.peak_mb, 0)),
            )
