"""Solve Bredström and Rönnqvist's home-care instances, against the best values in Afifi (2014)."""

import argparse
import csv
import re
from dataclasses import dataclass

from bench.options import BenchError, chosen, words
from bench.runs import Run, Runner
from bench.table import Table, fixed, summary

# The published table's column for each objective.
COLUMNS = {"distance": "travel_hours", "preference": "preference", "balance": "balance_hours"}
HOURS_IN_HORIZON = 9
PROGRESS = re.compile(r"\bunserved=0 objective=(\S+)")


@dataclass(frozen=True)
class Target:
    """What is published for one instance and objective, to two decimals."""

    name: str
    objective: str
    scale: float
    thesis: float | None
    # Travel by Hà et al. (2020), good to about 0.01.
    later: float | None

    def published_units(self, value: float) -> float:
        return round(value * self.scale, 2)

    def is_reached(self, value: float) -> bool:
        return self.thesis is not None and self.published_units(value) <= self.thesis

    def is_beaten(self, value: float) -> bool:
        return self.thesis is not None and self.published_units(value) < self.thesis

    def is_reached_in(self, progress: str) -> bool:
        found = PROGRESS.search(progress)
        return found is not None and self.is_reached(float(found[1]))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=10.0)
    add = parser.add_argument
    add("--objectives", type=words, default=list(COLUMNS), help=f"default: {','.join(COLUMNS)}")
    add("--windows", type=words, default=list("SML"), help="of S,M,L,F,A (default: S,M,L)")
    add("--until-reached", action="store_true", help="end each run at the thesis's value")


def load_targets(args: argparse.Namespace) -> list[Target]:
    with (args.data / "bredstrom" / "best-known.csv").open(newline="") as file:
        rows = {row["instance"]: row for row in csv.DictReader(file)}
    objectives = ["distance" if name == "travel" else name for name in args.objectives]
    if unknown := (set(objectives) - set(COLUMNS)) | (set(args.windows) - set("SMLFA")):
        raise BenchError(f"unknown objectives or windows: {', '.join(sorted(unknown))}")
    names = chosen(args, (name for name in rows if name[-1] in args.windows), rows)
    return [target(rows[name], objective) for objective in objectives for name in names]


def target(row: dict[str, str], objective: str) -> Target:
    thesis = row[COLUMNS[objective]]
    later = row["travel_hours_2020"] if objective == "distance" else ""
    return Target(
        name=row["instance"],
        objective=objective,
        scale=1 if objective == "preference" else HOURS_IN_HORIZON / int(row["horizon"]),
        thesis=float(thesis) if thesis else None,
        later=float(later) if later else None,
    )


def run(args: argparse.Namespace) -> None:
    targets, runner = load_targets(args), Runner(args)
    table = Table(
        *("instance", "objective ", "seed", "status    ", "value", "thesis", "2020"),
        *("verdict", "found at s", "wall s", "peak MB"),
    )
    runs = []
    for seed in args.seeds:
        for goal in targets:
            problem = args.data / "bredstrom" / f"{goal.name}.json"
            stop_at = goal.is_reached_in if args.until_reached else None
            solved = runner.solve(problem, goal.objective, seed, stop_at)
            runs.append((goal, solved))
            table.row(
                *(goal.name, goal.objective, seed, solved.result["status"]),
                *(fixed(value(goal, solved)), fixed(goal.thesis), fixed(goal.later)),
                *(verdict(goal, solved), fixed(solved.best_plan_seconds)),
                *(fixed(solved.wall_seconds, 1), fixed(solved.peak_mb, 0)),
            )
    objectives = dict.fromkeys(goal.objective for goal in targets)
    early = ", ending at the thesis's value" if args.until_reached else ""
    summary(
        f"Home care: {runner.settings()}{early}",
        [
            *(tally(objective, runs) for objective in objectives),
            *(
                f"Better than the thesis: {goal.name} {goal.objective} "
                f"{fixed(value(goal, solved))} against {fixed(goal.thesis)} "
                f"(2020: {fixed(goal.later)}), in {solved.path.name}"
                for goal, solved in runs
                if verdict(goal, solved) == "better"
            ),
            f"Results are in {runner.folder}",
        ],
    )


def value(goal: Target, solved: Run) -> float | None:
    return goal.published_units(solved.result["objective"]) if solved.is_complete else None


def verdict(goal: Target, solved: Run) -> str:
    if goal.thesis is None:
        return "-"
    if not solved.is_complete or not goal.is_reached(solved.result["objective"]):
        return "missed"
    return "better" if goal.is_beaten(solved.result["objective"]) else "equal"


def tally(objective: str, runs: list[tuple[Target, Run]]) -> str:
    own = [(goal, solved) for goal, solved in runs if goal.objective == objective]
    verdicts = [
        (goal.name, verdict(goal, solved)) for goal, solved in own if goal.thesis is not None
    ]
    missed = [name for name, outcome in verdicts if outcome == "missed"]
    complete = sum(solved.is_complete for _, solved in own)
    return (
        f"{objective}: {len(verdicts) - len(missed)} of {len(verdicts)} reach the thesis's best"
        + (f" (missed: {', '.join(missed)})" if missed else "")
        + f"; {complete} of {len(own)} runs have a complete plan"
    )
