"""Run the particle swarms beside the thesis's results, on Solomon's instances or on the panel."""

import argparse
import csv
from pathlib import Path

from bench.best_known import load_records
from bench.options import BenchError, chosen
from bench.panel import PANEL
from bench.runs import Runner
from bench.table import Table, fixed, summary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--panel", action="store_true", help="the panel, not Solomon's instances")
    parser.set_defaults(time=20.0, method="pso")


def load_thesis(data: Path) -> dict[str, tuple[int, float]]:
    """Vehicles and distance by instance (Afifi, 2014, appendix C)."""
    with (data / "thesis-pso.csv").open(newline="") as file:
        rows = csv.DictReader(file)
        return {row["instance"]: (int(row["vehicles"]), float(row["distance"])) for row in rows}


def run(args: argparse.Namespace) -> None:
    records, thesis, runner = load_records(args.data), load_thesis(args.data), Runner(args)
    solomon = [name for name, record in records.items() if record.customers == 100]
    names = chosen(args, PANEL if args.panel else solomon, thesis)
    table = Table(
        *("instance", "seed", "vehicles", "thesis", "record", "distance", "thesis distance"),
        *("above thesis", "wall s", "peak MB"),
    )
    thesis_vehicles = sum(thesis[name][0] for name in names)
    thesis_distance = sum(thesis[name][1] for name in names)
    lines = [f"The thesis: {thesis_vehicles} vehicles, distance {thesis_distance:,.0f}"]
    for seed in args.seeds:
        runs = []
        for name in names:
            solved = runner.solve(records[name].problem, "fleet", seed)
            if not solved.is_complete:
                raise BenchError(f"{solved.path} is not a complete plan")
            runs.append(solved)
            vehicles, distance = thesis[name]
            table.row(
                *(name, seed, solved.vehicles, vehicles, records[name].vehicles),
                *(fixed(solved.distance), fixed(distance), above(solved.distance, distance)),
                *(fixed(solved.wall_seconds, 1), fixed(solved.peak_mb, 0)),
            )
        total = sum(solved.distance for solved in runs)
        lines.append(
            f"Seed {seed}: {sum(solved.vehicles for solved in runs)} vehicles, "
            f"distance {total:,.0f} ({above(total, thesis_distance)} above the thesis), "
            f"peak memory {max(solved.peak_mb for solved in runs):.0f} MB"
        )
    title = f"{len(names)} instances: {runner.settings()}"
    summary(title, [*lines, f"Results are in {runner.folder}"])


def above(distance: float, reference: float) -> str:
    return fixed(100 * (distance / reference - 1), unit="%")
