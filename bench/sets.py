"""The public sets with further rules. Each is a folder with a best-known.csv."""

import argparse
import csv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.options import DATA, BenchError

RICH = DATA.parent / "rich"
# Where a set's instances are, and the column with their best-known objective.
LAYOUTS = {
    "hhcrsp": ("instances/*/{}.json", "cost"),
    "li-lim": ("{}.txt", "distance"),
    "mdvrptw": ("{}.vrp", "distance"),
    "sdvrptw": ("{}.vrp", "distance"),
    "pcvrptw": ("{}.vrp", "cost"),
    "hfvrp": ("{}.vrp", "cost"),
}


@dataclass(frozen=True)
class Instance:
    set: str
    problem: Path
    best: float
    # Its row of best-known.csv.
    row: dict[str, str]

    @property
    def name(self) -> str:
        return self.problem.stem

    @property
    def label(self) -> str:
        """Two sets use the same names."""
        return f"{self.set}/{self.name}"

    def gap(self, objective: float | None) -> float | None:
        return None if objective is None else 100 * (objective / self.best - 1)


def add_subset_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(data=RICH)
    parser.add_argument("--every", type=int, default=1, metavar="K", help="only every Kth instance")


def load(data: Path, name: str) -> list[Instance]:
    (pattern, column), folder, instances = LAYOUTS[name], data / name, []
    with (folder / "best-known.csv").open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            problem = next(folder.glob(pattern.format(row["instance"])), None)
            if problem is None:
                raise BenchError(f"{folder} has no file for {row['instance']}")
            instances.append(Instance(name, problem, float(row[column]), row))
    return instances


def subset(args: argparse.Namespace, instances: Sequence[Instance]) -> list[Instance]:
    """Those that --only names, as NAME or SET/NAME, thinned by --every."""
    only = set(args.only or ())
    if unknown := only - {name for it in instances for name in (it.name, it.label)}:
        raise BenchError(f"unknown instances: {', '.join(sorted(unknown))}")
    named = [it for it in instances if not only or only & {it.name, it.label}]
    if not named or args.every < 1:
        raise BenchError("the options leave no instance")
    return named[:: args.every]
