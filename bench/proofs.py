"""Bound the objective and prove plans optimal, against best-known and proved distances."""

import argparse
import csv
import json
from dataclasses import dataclass
from pathlib import Path

from bench.best_known import load_records
from bench.options import BenchError, campaign_files, chosen, words
from bench.process import Finished, run_json
from bench.table import Table, fixed, largest, mean_and_worst, summary

DIMACS = ("--objective", "distance", "--rounding", "dimacs")
# Published distances have one or two decimals.
LAST_DIGIT = 0.005 + 1e-9


@dataclass(frozen=True)
class Instance:
    name: str
    problem: Path
    customers: int
    # The best known under DIMACS, and whether it is proved optimal.
    distance: float
    is_proved: bool
    # The record under `fleet`.
    vehicles: int
    fleet_distance: float


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=60.0)
    parser.add_argument(
        "--mode",
        choices=("bound", "solve", "prove"),
        default="bound",
        help="bound: `bound --prove objective` under DIMACS, and `verify`; "
        "solve: the gap that a default solve prints; "
        "prove: how many `auto` proves under DIMACS (default: %(default)s)",
    )
    parser.add_argument(
        "--customers", type=words, metavar="SIZES", help="such as 100,200 (default: the panel)"
    )


def load_instances(args: argparse.Namespace) -> list[Instance]:
    with (args.data.parent / "rich" / "homberger-dimacs" / "best-known.csv").open() as file:
        rows = {row["instance"]: row for row in csv.DictReader(file)}
    records = load_records(args.data)
    of_size = [name for name, it in records.items() if str(it.customers) in (args.customers or ())]
    instances = []
    for name in chosen(args, of_size or campaign_files("panel", args.data), records):
        it, row = records[name], rows.get(name, {})
        distance = float(row.get("distance", it.dimacs_distance))
        is_proved = row.get("optimal") == "yes"
        instances.append(
            Instance(name, it.problem, it.customers, distance, is_proved, it.vehicles, it.distance)
        )
    return instances


def launch(args: argparse.Namespace, it: Instance, command: str, *options: object) -> Finished:
    limits = ("--time", f"{args.time:g}", "--threads", args.threads)
    finished = run_json(args.binary, [command, it.problem, *limits, *options])
    (args.out / f"proofs-{args.mode}-{it.name}.json").write_text(json.dumps(finished.output))
    return finished


def percent_below(it: Instance, bound: float, known: float) -> float:
    if bound > known + LAST_DIGIT:
        raise BenchError(f"{it.name}: the bound {bound} is above a plan of {known}")
    return 100 * (1 - bound / known)


def bound(args: argparse.Namespace, instances: list[Instance]) -> None:
    table = Table("instance", "bound", "known", "below", "method", "seconds", "verify", "peak MB")
    gaps: dict[str, list[tuple[str, float]]] = {"C1, R1 and RC1": [], "C2, R2 and RC2": []}
    shares, peaks = [], []
    for it in instances:
        file = args.out / f"proofs-{it.name}.certificate.json"
        found = launch(args, it, "bound", "--prove", "objective", *DIMACS, "--certificate", file)
        checked = run_json(args.binary, ["verify", it.problem, file, *DIMACS])
        value, method = found.output["objective"], found.output["objective_method"]
        verified = checked.output.get("objective") or 0
        if checked.code != 0 or (method == "columns" and verified < value - 0.1 - LAST_DIGIT):
            raise BenchError(f"{file} does not prove {value}: {checked.output}")
        percent_below(it, verified, it.distance)
        gap = percent_below(it, value, it.distance)
        gaps[list(gaps)[it.name.lstrip("RC").startswith("2")]].append((it.name, gap))
        shares.append((it.name, 100 * checked.wall_seconds / found.wall_seconds))
        peaks.append(found.peak_mb)
        known = f"{it.distance}{'*' if it.is_proved else ''}"
        costs = fixed(found.wall_seconds), fixed(checked.wall_seconds), fixed(found.peak_mb, 0)
        table.row(it.name, fixed(value, 1), known, fixed(gap, unit="%"), method, *costs)
    lines = [f"below the best known on {name}: {mean_and_worst(it)}" for name, it in gaps.items()]
    lines += [
        f"`verify` takes this share of the bound's time: {mean_and_worst(shares)}",
        f"peak memory is {fixed(largest(peaks), 0)} MB",
        "no bound is above a best-known distance; * marks those that are proved",
    ]
    summary(f"Bounds on distance, {args.time:g} s on {args.threads} threads", lines)


def solve(args: argparse.Namespace, instances: list[Instance]) -> None:
    table = Table("instance", "vehicles", "distance", "bound", "gap", "method")
    gaps = []
    for it in instances:
        result = launch(args, it, "solve").output
        bounds = result["bounds"]
        if result["vehicles"] >= it.vehicles:
            percent_below(it, bounds["objective"], it.fleet_distance)
        gaps.append((it.name, 100 * bounds["gap"]))
        figures = fixed(result["distance"]), fixed(bounds["objective"]), fixed(gaps[-1][1])
        table.row(it.name, result["vehicles"], *figures, bounds["objective_method"])
    title = f"Default solves, {args.time:g} s on {args.threads} threads"
    summary(title, [f"the gap to the bound: {mean_and_worst(gaps)}"])


def prove(args: argparse.Namespace, instances: list[Instance]) -> None:
    table = Table("instance", "distance", "bound", "known", "status", "seconds")
    proved: list[tuple[str, float, float]] = []
    still_open: list[tuple[str, float, float]] = []
    for it in instances:
        found = launch(args, it, "solve", *DIMACS, "--method", args.method)
        result, value = found.output, found.output["bounds"]["objective"]
        gap = percent_below(it, value, it.distance)
        is_optimal = result["status"] == "optimal"
        (proved if is_optimal else still_open).append((it.name, found.wall_seconds, gap))
        figures = fixed(result["distance"], 1), fixed(value, 1), it.distance
        table.row(it.name, *figures, result["status"], fixed(found.wall_seconds))
    lines = [
        f"{len(proved)} of {len(instances)} are proved optimal",
        f"a proof takes {mean_and_worst(((name, took) for name, took, _ in proved), ' s')}",
        f"the other bounds fall short by {mean_and_worst((it[0], it[2]) for it in still_open)}",
    ]
    summary(f"Proofs by `{args.method}`, {args.time:g} s on {args.threads} threads", lines)


def run(args: argparse.Namespace) -> None:
    args.out.mkdir(parents=True, exist_ok=True)
    {"bound": bound, "solve": solve, "prove": prove}[args.mode](args, load_instances(args))
