"""Solve days that are hard to cover, and plan and replan a generated day with every rule.

--only picks among the cases and "generated". --data is the folder of the cases.
"""

import argparse
import json
from dataclasses import dataclass
from functools import partial

from bench.options import DATA, chosen
from bench.process import Json, on_two_cores, run_json
from bench.runs import Run, Runner
from bench.table import Table, fixed, summary

GENERATED = "generated"
NOW = "10:00"


@dataclass(frozen=True)
class Right:
    """The best that is known for a case. What is None does not count."""

    left_out: int = 0
    vehicles: int | None = None
    distance: float | None = None
    waiting: float | None = None

    def misses(self, result: Json) -> list[str]:
        found = result | {"left_out": len(result["unserved"])}
        # The distances are known to whole numbers.
        return [
            f"{key} {found[key]:.0f}, not {most:g}"
            for key, most in vars(self).items()
            if most is not None and found[key] >= most + 0.5
        ]


CASES = {
    "double-visit": Right(left_out=2),
    "short-staffed-40": Right(left_out=20),
    "short-staffed-80": Right(left_out=32),
    "oversubscribed-1200": Right(left_out=903),
    "long-first-visit": Right(distance=246),
    "appointments-1400": Right(vehicles=161, distance=5122),
    "shared-addresses": Right(distance=10_000),
    "waiting": Right(waiting=20),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=5.0, threads=1, data=DATA.parent / "cases")
    add = parser.add_argument
    add("--visits", type=int, default=1000, help="of the generated day (default: %(default)s)")
    add("--carers", type=int, default=100, help="of the generated day (default: %(default)s)")
    add("--replan-time", type=float, default=2.0, help="in seconds (default: %(default)s)")


def run(args: argparse.Namespace) -> None:
    names, runner = chosen(args, [*CASES, GENERATED], [*CASES, GENERATED]), Runner(args)
    lines = cases(runner, [name for name in names if name in CASES])
    if GENERATED in names:
        table = Table(
            "day      ", "seed", "left out", "objective", "complete s", "wall s", "peak MB"
        )
        for seed in args.seeds:
            lines += generated(runner, seed, table)
    summary(f"Days: {runner.settings()}", [*lines, f"Results are in {runner.folder}"])


def cases(runner: Runner, names: list[str]) -> list[str]:
    if not names:
        return []
    args, right = runner.args, 0
    runs = [(name, seed) for seed in args.seeds for name in names]
    calls = [partial(runner.solve_as_stated, args.data / f"{it}.json", seed) for it, seed in runs]
    figures = ("left out", "vehicles", "distance", "complete s", "right")
    table = Table("case               ", "seed", *figures)
    for (name, seed), solved in zip(runs, on_two_cores(calls, args.threads), strict=True):
        misses = CASES[name].misses(solved.result)
        right += not misses
        table.row(
            *(name, seed, len(solved.result["unserved"]), solved.vehicles),
            *(
                fixed(solved.distance, 1),
                fixed(solved.complete_seconds),
                "; ".join(misses) or "yes",
            ),
        )
    return [f"{right} of {len(runs)} runs give the right result"]


def generated(runner: Runner, seed: int, table: Table) -> list[str]:
    """The carer with the most visits falls ill."""
    args, problem = runner.args, runner.folder / f"day-{seed}.json"
    size = ["--visits", args.visits, "--carers", args.carers]
    run_json(args.binary, ["generate", "care-day", *size, "--seed", seed, "--out", problem])
    planned = runner.solve_as_stated(problem, seed)
    table.row("planned", seed, *figures(planned))
    absent = max(planned.result["routes"], key=lambda route: len(route["visits"]))["vehicle"]
    change = ["--replan", planned.path, "--now", NOW, "--absent", absent]
    budget = ["--time", f"{args.replan_time:g}", "--threads", args.threads, "--seed", seed]
    done = run_json(args.binary, ["solve", problem, *change, *budget])
    path = runner.folder / f"day-{seed}-replanned.json"
    path.write_text(json.dumps(done.output))
    table.row("replanned", seed, *figures(Run(done.output, path, done.wall_seconds, done.peak_mb)))
    return [
        f"Seed {seed}: without {absent} from {NOW}, {done.output['changes']} visits change carer"
    ]


def figures(solved: Run) -> list[object]:
    return [
        *(len(solved.result["unserved"]), fixed(solved.result["objective"], 1)),
        *(fixed(solved.complete_seconds), fixed(solved.wall_seconds, 1), fixed(solved.peak_mb, 0)),
    ]
