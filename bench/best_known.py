"""The Solomon and Gehring-Homberger instances, with their records."""

import argparse
import csv
from dataclasses import dataclass
from pathlib import Path

from bench.options import campaign_files, chosen
from bench.runs import Run

DIMACS_JOB = ["--objective", "distance", "--rounding", "dimacs"]
# Records are published with two decimals.
PUBLISHED_ERROR = 0.005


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
        return self.excess(run.distance)

    def excess(self, distance: float) -> float:
        """Percent above the record distance, whatever the fleet."""
        return 100 * (distance / self.distance - 1)

    def is_beaten_by(self, run: Run) -> bool:
        to_beat = self.vehicles, self.distance - PUBLISHED_ERROR
        return run.is_complete and (run.vehicles, run.distance) < to_beat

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


def panel_of(args: argparse.Namespace, customers: int) -> list[Record]:
    """The panel's instances of one size, or those that --only names."""
    records, panel = load_records(args.data), campaign_files("panel", args.data)
    of_size = [name for name in panel if records[name].customers == customers]
    return [records[name] for name in chosen(args, of_size, records)]
