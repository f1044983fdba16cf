"""Compare variants of the search on the same instances, taking turns so that noise hits all."""

import argparse

from bench.best_known import load_records
from bench.options import BenchError, chosen
from bench.runs import Run, Runner
from bench.table import Table, fixed, mean, summary

VARIANTS = {
    "auto": "--method auto --set-covering off --pso-share 0",
    "auto+covering": "--method auto --set-covering on --pso-share 0",
    "auto+pso": "--method auto --set-covering off --pso-share 0.3",
    "pso": "--method pso",
    "migrating": "--method pso --set-covering off",
    "isolated": "--method pso --set-covering off --pso-migrants 0",
    "no-elimination": "--method pso --pso-elimination off",
}
INSTANCES = ["R110", "RC106", "R203", "RC208", "R1_2_3", "RC1_2_6", "RC2_2_3", "R1_4_2", "RC2_4_5"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("variants", nargs="+", choices=VARIANTS, help="the first is the baseline")
    parser.set_defaults(time=10.0)


def run(args: argparse.Namespace) -> None:
    records, runner = load_records(args.data), Runner(args)
    names = chosen(args, INSTANCES, records)
    runs: dict[str, list[Run]] = {variant: [] for variant in args.variants}
    table = Table("instance", "seed", *(f"{title:>15}" for title in ("record", *runs)))
    for seed in args.seeds:
        for name in names:
            record = records[name]
            for variant, done in runs.items():
                solved = runner.solve_with(record.problem, seed, variant, VARIANTS[variant].split())
                if not solved.is_complete:
                    raise BenchError(f"{solved.path} is not a complete plan")
                done.append(solved)
            cells = (cell(done[-1].vehicles, done[-1].distance) for done in runs.values())
            table.row(name, seed, cell(record.vehicles, record.distance), *cells)
    baseline, *others = runs
    lines = [f"{variant}: {against(runs[variant], runs[baseline])}" for variant in others]
    title = f"Against {baseline}: {args.time:g} s, {args.threads} threads"
    summary(title, [*lines, f"Results are in {runner.folder}"])


def cell(vehicles: int, distance: float) -> str:
    return f"{vehicles} / {distance:.2f}"


def against(runs: list[Run], baseline: list[Run]) -> str:
    pairs = list(zip(runs, baseline, strict=True))
    vehicles = sum(own.vehicles - other.vehicles for own, other in pairs)
    changes = [
        100 * (own.distance / other.distance - 1)
        for own, other in pairs
        if own.vehicles == other.vehicles
    ]
    shorter = sum(change < -1e-6 for change in changes)
    longer = sum(change > 1e-6 for change in changes)
    return (
        f"{vehicles:+} vehicles; mean change in distance {fixed(mean(changes), unit='%')} "
        f"over the {len(changes)} runs with the same fleet ({shorter} shorter, {longer} longer)"
    )
