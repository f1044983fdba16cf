"""Race PyVRP and VROOM on several depots, allowed customers, prizes and mixed fleets.

Each has one thread, and two run at once. Our checker prices every plan. VROOM has no limit on a
route's duration and no prizes, so it runs on hfvrp alone.
"""

import argparse
import json
import time
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

from bench.options import BenchError, words
from bench.peers import add_python_argument, python_of, run_peer
from bench.process import on_two_cores, run_json
from bench.runs import Runner
from bench.sets import Instance, add_subset_arguments, load, subset
from bench.table import Table, fixed, largest, mean, mean_and_worst, summary

SETS = ["mdvrptw", "sdvrptw", "pcvrptw", "hfvrp"]
OURS = "ours"
# Each peer's script, and the sets that it can state.
PEERS = {"pyvrp": ("run_pyvrp_vrplib.py", SETS), "vroom": ("run_vroom.py", ["hfvrp"])}


@dataclass(frozen=True)
class Outcome:
    # None if the plan is wrong or leaves a customer out.
    objective: float | None
    wall_seconds: float


@dataclass(frozen=True)
class Row:
    instance: Instance
    # By solver.
    outcomes: dict[str, Outcome]

    def gap(self, solver: str) -> float | None:
        outcome = self.outcomes.get(solver)
        return self.instance.gap(outcome.objective) if outcome else None

    def cell(self, solver: str) -> str:
        has_failed = solver in self.outcomes and self.gap(solver) is None
        return "no plan" if has_failed else fixed(self.gap(solver), unit="%")

    def behind(self, peer: str) -> float | None:
        own, other = self.gap(OURS), self.gap(peer)
        return None if own is None or other is None else own - other


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=20.0, threads=1)
    add_subset_arguments(parser)
    add_python_argument(parser)
    add = parser.add_argument
    add("--sets", type=words, default=SETS, help=f"of {','.join(SETS)}")
    add("--peers", type=words, default=list(PEERS), help=f"of {','.join(PEERS)}, or '' for none")
    add("--reuse", type=Path, metavar="FILE", help="an earlier peers.json, whose runs are kept")


def run(args: argparse.Namespace) -> None:
    if unknown := {*args.sets} - {*SETS} | {*args.peers} - {*PEERS}:
        raise BenchError(f"unknown sets or peers: {', '.join(sorted(unknown))}")
    instances = subset(args, [it for name in args.sets for it in load(args.data, name)])
    race = Race(args)
    cases = [(instance, seed) for seed in args.seeds for instance in instances]
    calls = [partial(race.outcome, name, *it) for it in cases for name in race.solvers(it[0])]
    outcomes, solvers = on_two_cores(calls, args.threads), [OURS, *args.peers]
    table, rows = Table("instance        ", "seed", *solvers), []
    for instance, seed in cases:
        rows.append(Row(instance, {name: next(outcomes) for name in race.solvers(instance)}))
        race.save()
        table.row(instance.label, seed, *map(rows[-1].cell, solvers))
    means, lines = Table("mean gap", *solvers), []
    for name in dict.fromkeys(instance.set for instance in instances):
        members = [row for row in rows if row.instance.set == name]
        means.row(name, *(fixed(mean(row.gap(it) for row in members), unit="%") for it in solvers))
        lines += [f"{name}, {it}: {describe(members, it)}" for it in members[0].outcomes]
    summary(race.runner.settings(), [*lines, f"The peers' runs are in {race.path}"])


def describe(rows: list[Row], solver: str) -> str:
    plans = sum(row.gap(solver) is not None for row in rows)
    longest = largest(row.outcomes[solver].wall_seconds for row in rows)
    text = f"{plans} plans in {len(rows)} runs, the longest of {fixed(longest, 0)} s"
    if solver == OURS:
        return text
    behind = mean_and_worst(((row.instance.name, row.behind(solver)) for row in rows), unit="")
    both = [row for row in rows if row.behind(solver) is not None]
    theirs, ours = (fixed(mean(row.gap(it) for row in both), unit="%") for it in (solver, OURS))
    return (
        f"{text}. Where both have a plan, its mean gap is {theirs} and ours {ours}; "
        f"our points above it: {behind}"
    )


class Race:
    def __init__(self, args: argparse.Namespace) -> None:
        self.args, self.runner = args, Runner(args)
        self.python = python_of(args) if args.peers else Path()
        self.path = self.runner.folder / "peers.json"
        earlier = json.loads(args.reuse.read_text(encoding="utf-8")) if args.reuse else {}
        self.known = {key: Outcome(**outcome) for key, outcome in earlier.items()}

    def solvers(self, instance: Instance) -> list[str]:
        return [OURS, *(peer for peer in self.args.peers if instance.set in PEERS[peer][1])]

    def outcome(self, solver: str, instance: Instance, seed: int) -> Outcome:
        runner = self.runner.variant(instance.set)
        if solver == OURS:
            solved = runner.solve_as_stated(instance.problem, seed)
            return Outcome(solved.objective, solved.wall_seconds)
        key = f"{solver} {instance.label} {self.args.time:g}s seed{seed}"
        if key not in self.known:
            plan = runner.folder / f"{instance.name}-{solver}-seed{seed}.sol"
            began = time.monotonic()
            arguments, limit = [instance.problem, self.args.time, seed], 3 * self.args.time + 30
            has_ended = run_peer(self.python, PEERS[solver][0], arguments, plan, limit)
            wall_seconds, objective = time.monotonic() - began, None
            if has_ended:
                checked = run_json(self.args.binary, ["check", instance.problem, plan])
                objective = None if checked.code else checked.output["objective"]
            self.known[key] = Outcome(objective, wall_seconds)
        return self.known[key]

    def save(self) -> None:
        known = {key: asdict(outcome) for key, outcome in self.known.copy().items()}
        self.path.write_text(json.dumps(known, indent=1), encoding="utf-8")
