"""The Solomon and Gehring-Homberger instances, with their records."""

import argparse
import csv
from dataclasses import dataclass
from pathlib import Path

from bench.options import campaign_files, chosen
from bench.runs import Run

DIMACS_JOB = ["--objective", "distance", "--rounding", "dimacs"]


@dataclass(frozen=True)
class Record:
    problem: Path
    routes: Path
    customers: int
    vehicles: int
    distance: float
    # With any fleet, and arcs truncated to tenths.
    dimacs_distance: float

    def gap(self, run: Run) -> float | None:
        """Percent above the record distance, which compares only at the record fleet."""
        if not run.is_complete or run.vehicles != self.vehicles:
            return None
        return 100 * (run.distance / self.distance - 1)

    def dimacs_gap(self, distance: float) -> float:
        return 100 * (distance / self.dimacs_distance - 1)


def load_records(data: Path) -> dict[str, Record]:
    records = {}
    with (data / "best-known.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            name, customers = row["instance"], int(row["customers"])
            folder = data / ("solomon" if customers == 100 else f"homberger/{customers}")
            records[name] = Record(
                problem=folder / f"{name}.txt",
                routes=data / "solutions" / f"{name}.sol",
                customers=customers,
                vehicles=int(row["vehicles"]),
                distance=float(row["distance"]),
                dimacs_distance=float(row["dimacs_distance"]),
            )
    return records


def large_panel(args: argparse.Namespace) -> list[Record]:
    """The panel's instances of 1,000 customers, or those that --only names."""
    records = load_records(args.data)
    large = [name for name in campaign_files("panel", args.data) if records[name].customers == 1000]
    return [records[name] for name in chosen(args, large, records)]
