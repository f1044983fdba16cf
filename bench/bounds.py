"""Bound the fleet against the thesis's Appendix B, with a target for each of its 468 instances."""

import argparse
import csv
import json
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from bench.best_known import load_records
from bench.options import BenchError, words
from bench.process import Json, run_json
from bench.table import Table, fixed, largest, mean, summary

CHEAP = ("capacity", "clique", "bp", "er")
DEAR = ("erbpp", "erbppc", "subsets")
# Upper bounds that the thesis has wrong. Each of these fleets has a plan, and a proof that it is
# minimal.
CORRECTED = {("R110", 50): 6, ("R111", 50): 6, ("RC201", 50): 3}


@dataclass(frozen=True)
class Instance:
    name: str
    customers: int
    problem: Path
    record: int
    # Whether `record` comes from a route file, and not just from the thesis's table.
    has_plan: bool
    thesis: dict[str, int]

    @property
    def key(self) -> str:
        return f"{self.name}/{self.customers}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=15.0, method="all")
    parser.add_argument(
        "--mode",
        choices=("prove", "columns"),
        default="prove",
        help="prove: with --upper at the record fleet; "
        "columns: each method against the thesis's column (default: %(default)s)",
    )
    parser.add_argument("--customers", type=words, metavar="SIZES", help="such as 25,1000")
    parser.add_argument(
        "--again",
        action="store_true",
        help="keep this mode's last results, and run only what they leave open, short or out",
    )


def load_instances(args: argparse.Namespace) -> list[Instance]:
    """--only takes names such as R101, or R101/50 for one size."""
    records = load_records(args.data)
    instances = []
    with (args.data / "thesis-bounds.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            name = row.pop("instance")
            thesis = {column: int(cell) for column, cell in row.items()}
            known, customers = records[name], thesis["customers"]
            # Solomon's shorter cuts have no record file.
            has_plan = customers == known.customers
            upper = CORRECTED.get((name, customers), thesis["best_ub"])
            record = known.vehicles if has_plan else upper
            instances.append(Instance(name, customers, known.problem, record, has_plan, thesis))
    only = set(args.only or ())
    if unknown := only - {label for it in instances for label in (it.name, it.key)}:
        raise BenchError(f"unknown instances: {', '.join(sorted(unknown))}")
    return [
        it
        for it in instances
        if (not only or only & {it.name, it.key})
        and (not args.customers or str(it.customers) in args.customers)
    ]


class Runs:
    """Results by instance and method, saved as they come."""

    def __init__(self, args: argparse.Namespace) -> None:
        self.args = args
        args.out.mkdir(parents=True, exist_ok=True)
        self.path: Path = args.out / f"bounds-{args.mode}.json"
        self.results: dict[str, Json] = json.loads(self.path.read_text()) if args.again else {}

    def bound(self, instance: Instance, method: str, wanted: int, upper: int | None) -> Json:
        key = f"{instance.key} {method}"
        if key in self.results and self.results[key]["vehicles"] >= wanted:
            return self.results[key]
        command: list[object] = ["bound", instance.problem, "--customers", instance.customers]
        command += ["--method", method, "--time", f"{self.args.time:g}"]
        command += ["--threads", self.args.threads, *(["--upper", upper] if upper else [])]
        finished = run_json(self.args.binary, command)
        output = finished.output
        if output["vehicles"] > instance.record and instance.has_plan:
            raise BenchError(f"{key}: {output['vehicles']} is above a plan with {instance.record}")
        self.results[key] = {
            **{field: output[field] for field in ("vehicles", "method", "stopped")},
            "seconds": finished.wall_seconds,
            "peak_mb": finished.peak_mb,
        }
        self.path.write_text(json.dumps(self.results))
        return self.results[key]

    def settings(self) -> str:
        peak = fixed(largest(result["peak_mb"] for result in self.results.values()), 0)
        return f"at most {self.args.time:g} s on {self.args.threads} threads; peak memory {peak} MB"


def prove(runs: Runs, instances: list[Instance]) -> None:
    """Lists the instances that the cheap methods do not close."""
    table = Table("instance     ", "bound", "record", "thesis", "method", "seconds", "stopped")
    proved, still_open, short, disputed = [], [], [], []
    for it in instances:
        result = runs.bound(it, runs.args.method, it.record, it.record)
        vehicles, thesis = result["vehicles"], it.thesis["best_lb"]
        if vehicles == it.record:
            proved.append(result)
        elif vehicles > it.record:
            disputed.append(f"{it.key} ({vehicles} for {it.record})")
        else:
            still_open.append(f"{it.key} ({vehicles} of {it.record})")
        if vehicles < thesis:
            short.append(f"{it.key} ({vehicles} for {thesis})")
        if vehicles < it.record or result["method"] not in CHEAP:
            ending = result["method"], fixed(result["seconds"]), result["stopped"]
            table.row(it.key, vehicles, it.record, thesis, *ending)
    by_thesis = sum(it.thesis["best_lb"] == it.record for it in instances)
    methods = Counter(result["method"] for result in proved).most_common()
    seconds = [result["seconds"] for result in proved]
    lines = [
        f"{len(proved)} of {len(instances)} fleets proved minimal; by the thesis: {by_thesis}",
        f"proved by {', '.join(f'{method} {count}' for method, count in methods)}",
        f"a proof takes {fixed(mean(seconds))} s on average, {fixed(largest(seconds))} s at most",
        "no bound is above a record route file",
        f"above the thesis's upper bound, to be verified: {', '.join(disputed) or 'none'}",
        f"below the thesis's best bound: {', '.join(short) or 'none'}",
        f"open: {', '.join(still_open) or 'none'}",
    ]
    summary(f"Fleet bounds,  {runs.settings()}", lines)


def columns(runs: Runs, instances: list[Instance]) -> None:
    table = Table("method", "reached", "exceeded", "short")
    lines = []
    for method in CHEAP + DEAR:
        margins = []
        for it in instances:
            column = it.thesis[method]
            if method in CHEAP:
                result = runs.bound(it, method, column, None)
            # A dear method starts from er's bound, so it need run only where that is too low.
            elif (result := runs.results[f"{it.key} er"])["vehicles"] < column:
                result = runs.bound(it, method, column, column)
            margins.append((it, result["vehicles"] - column))
        short = [f"{it.key} ({margin})" for it, margin in margins if margin < 0]
        exceeded = sum(margin > 0 for _, margin in margins)
        table.row(method, len(margins) - len(short), exceeded, len(short))
        lines.append(f"`{method}` falls short on: {', '.join(short) or 'none'}")
    if large := [
        runs.results[f"{it.key} er"]["seconds"] for it in instances if it.customers == 1000
    ]:
        lines.append(
            f"`er` at 1,000 customers, as a whole command: {fixed(mean(large))} s on average, "
            f"{fixed(max(large))} s at most"
        )
    summary(f"The thesis's columns, {runs.settings()}", lines)


def run(args: argparse.Namespace) -> None:
    (columns if args.mode == "columns" else prove)(Runs(args), load_instances(args))
