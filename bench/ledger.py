"""What a coordinator has told its clients about each job, which it must never take back."""

import math
from collections import defaultdict
from pathlib import Path

from bench.options import BenchError
from bench.process import Json, run_json

ENDED = ("done", "cancelled", "failed")
FIGURES = ("unserved", "vehicles", "distance", "objective")


class Ledger:
    def __init__(self) -> None:
        # By job, its latest entry in `jobs`, and each plan that it has shown there.
        self.latest: dict[str, Json] = {}
        self.plans: dict[str, list[Json]] = defaultdict(list)

    def open_jobs(self) -> list[str]:
        return [job for job, entry in self.latest.items() if entry["state"] not in ENDED]

    def plans_seen(self) -> int:
        return sum(map(len, self.plans.values()))

    def note(self, listing: Json) -> None:
        """Takes the output of `jobs`."""
        entries = {entry["id"]: entry for entry in listing["jobs"]}
        if lost := self.latest.keys() - entries.keys():
            raise BenchError(f"jobs were lost: {', '.join(sorted(lost))}")
        for job, entry in entries.items():
            if (before := self.latest.get(job)) and (fault := relapse(before, entry)):
                raise BenchError(f"job {job} {fault}: it was {before}, and now is {entry}")
            plan = figures(entry)
            if entry["objective"] is not None and plan not in self.plans[job][-1:]:
                self.plans[job].append(plan)
        self.latest = entries

    def confirm(self, job: str, result: Json, saved: Path, problem: Path, binary: Path) -> None:
        """Holds a job's final result, which is also in the file `saved`, to all that was said."""
        if self.latest[job]["state"] != "done":
            raise BenchError(f"job {job} is not done: {self.latest[job]}")
        # A search can make up for a lost plan, but it cannot put it back in the history.
        history = iter(map(figures, result["history"]))
        for plan in self.plans[job]:
            if plan not in history:
                raise BenchError(f"job {job} showed {plan}, which its history has lost")
        ranks = [rank(step, result["weights"]["fleet_first"]) for step in result["history"]]
        if ranks != sorted(ranks, reverse=True):
            raise BenchError(f"job {job} has a plan in its history that is worse than the last")
        checked = run_json(binary, ["check", problem, saved]).output
        if checked["violations"] or checked["unserved"]:
            raise BenchError(f"{saved} is not a complete and correct plan for {problem}")
        for figure in FIGURES[1:]:
            if not math.isclose(checked[figure], self.plans[job][-1][figure], abs_tol=1e-6):
                raise BenchError(f"the {figure} of {saved} is not what job {job} last showed")


def figures(entry: Json) -> Json:
    return {figure: entry[figure] for figure in FIGURES}


def rank(step: Json, fleet_first: bool) -> tuple[int, int, float]:
    return step["unserved"], step["vehicles"] if fleet_first else 0, step["objective"]


def relapse(before: Json, now: Json) -> str | None:
    if before["state"] in ENDED and now != before:
        return "changed after it had ended"
    if before["objective"] is not None and now["objective"] is None:
        return "lost its plan"
    if (now["bounds"]["vehicles"] or 0) < (before["bounds"]["vehicles"] or 0):
        return "lost its bound"
    return None
