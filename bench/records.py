"""Check every record route file, and compare its figures with the best-known table."""

import argparse

from bench.best_known import load_records
from bench.options import BenchError, chosen
from bench.process import run_json
from bench.table import Table, fixed, summary

# The table has four decimals.
PRECISION = 1e-4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The common options are enough."""


def run(args: argparse.Namespace) -> None:
    records = load_records(args.data)
    names = chosen(args, records, records)
    table = Table("instance", "vehicles", "record", "distance", "record distance", "agrees")
    wrong = []
    for name in names:
        record = records[name]
        checked = run_json(args.binary, ["check", record.problem, record.routes])
        vehicles, distance = checked.output["vehicles"], checked.output["distance"]
        agrees = (
            checked.code == 0
            and vehicles == record.vehicles
            and abs(distance - record.distance) <= PRECISION
        )
        if not agrees:
            wrong.append(name)
        distances = fixed(distance, 4), fixed(record.distance, 4)
        table.row(name, vehicles, record.vehicles, *distances, "yes" if agrees else "NO")
    agreeing = f"{len(names) - len(wrong)} of {len(names)}"
    summary("Records", [f"{agreeing} are feasible, with the table's vehicles and distance"])
    if wrong:
        raise BenchError(f"the checker disagrees on {', '.join(wrong)}")
