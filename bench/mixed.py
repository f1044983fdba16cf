"""Measure what a second kind of vehicle, or one link, costs a problem that hardly changes by it."""

import argparse
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench.best_known import load_records
from bench.options import add_baseline_argument, chosen
from bench.process import Json, on_two_cores, run_json
from bench.runs import Runner, fleet
from bench.table import Table, fixed, mean_and_worst, summary

INSTANCES = ("C1_10_6", "R1_10_8", "R2_10_2", "RC1_10_4")


def split_fleet(problem: Json) -> None:
    """Half of the vehicles get a skill, and one visit needs it."""
    first = problem["vehicles"][0]
    second = first | {"id": "skilled", "count": first["count"] // 2, "skills": ["skill"]}
    first["count"] -= second["count"]
    problem["vehicles"].append(second)
    problem["visits"][0]["skills"] = ["skill"]


def add_gap(problem: Json) -> None:
    """The windows of its two visits keep it anyway."""
    first = min(problem["visits"], key=lambda visit: visit["window"][1])
    then = max(problem["visits"], key=lambda visit: visit["window"][0])
    problem["gaps"] = [{"first": first["id"], "then": then["id"], "min": 0}]


CHANGES: dict[str, Callable[[Json], None]] = {
    "plain": lambda _: None,
    "two kinds": split_fleet,
    "a gap": add_gap,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=15.0, threads=1)
    add_baseline_argument(parser)


def changed(runner: Runner, source: Path, change: str) -> Path:
    path = runner.folder / f"{source.stem}-{change.replace(' ', '-')}.json"
    run_json(runner.args.binary, ["convert", source, "--out", path])
    problem = json.loads(path.read_text())
    CHANGES[change](problem)
    path.write_text(json.dumps(problem))
    return path


def run(args: argparse.Namespace) -> None:
    records, runner = load_records(args.data), Runner(args)
    runners, names = runner.by_binary(), chosen(args, INSTANCES, records)
    files = {name: [changed(runner, records[name].problem, it) for it in CHANGES] for name in names}
    cases = [(name, seed, binary) for seed in args.seeds for name in names for binary in runners]
    calls = [
        partial(runners[binary].solve, file, "fleet", seed)
        for name, seed, binary in cases
        for file in files[name]
    ]
    results = on_two_cores(calls, args.threads)
    titles = [f"{change}: {title}" for change in CHANGES for title in ("vehicles", "above")]
    table = Table("instance ", "seed", "binary  ", *titles, "plain: iterations a second")
    losses: dict[tuple[str, str], list[tuple[str, float | None]]] = {}
    for name, seed, binary in cases:
        runs, cells = {change: next(results) for change in CHANGES}, []
        plain, record = runs["plain"], records[name]
        for change, solved in runs.items():
            cells += [fleet(solved), fixed(record.excess(solved.distance), unit="%")]
            if change != "plain":
                loss = record.excess(solved.distance) - record.excess(plain.distance)
                is_alike = fleet(solved) == fleet(plain)
                losses.setdefault((binary, change), []).append((name, loss if is_alike else None))
        table.row(name, seed, binary, *cells, round(plain.result["iterations"] / args.time))
    lines = [
        f"{it}, {change}: {mean_and_worst(own, unit='')}" for (it, change), own in losses.items()
    ]
    summary(f"Points lost at equal fleets: {runner.settings()}", lines)
