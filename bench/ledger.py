"""What a coordinator has told its clients about each job, which it must never take back."""

import math
from collections import defaultdict
from pathlib import Path

from bench.options import BenchError
from bench.process import Json, run_json

ENDED = ("done", "cancelled", "failed")
FIGURES = ("unserved", "vehicles", "distance", "objective")
Rank = tuple[int, int, float]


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
        if not self.plans[job]:
            raise BenchError(f"job {job} ended with no plan; give more --time")
        fleet_first = result["weights"]["fleet_first"]
        history = [rank(step, fleet_first) for step in result["history"]]
        if history != sorted(history, reverse=True):
            raise BenchError(f"job {job} has a plan in its history that is worse than the last")
        # A search can make up for a lost plan, but it cannot put it back in the history.
        for plan in self.plans[job]:
            while history and not is_tie(history[0], rank(plan, fleet_first)):
                history.pop(0)
            if not history:
                raise BenchError(f"job {job} showed {plan}, which is lost or came after a better")
        checked = run_json(binary, ["check", problem, saved]).output
        # On a busy machine, a short job may end before it has placed every visit.
        if any(violation["kind"] != "unserved" for violation in checked["violations"]):
            raise BenchError(f"{saved} breaks the rules of {problem}")
        for figure in FIGURES[1:]:
            if not math.isclose(checked[figure], self.plans[job][-1][figure], abs_tol=1e-6):
                raise BenchError(f"the {figure} of {saved} is not what job {job} last showed")


def figures(entry: Json) -> Json:
    return {figure: entry[figure] for figure in FIGURES}


def rank(step: Json, fleet_first: bool) -> Rank:
    return step["unserved"], step["vehicles"] if fleet_first else 0, step["objective"]


def is_tie(a: Rank, b: Rank) -> bool:
    """The same routes in another order add up a little differently."""
    return a[:2] == b[:2] and math.isclose(a[2], b[2], rel_tol=1e-11)


def relapse(before: Json, now: Json) -> str | None:
    if before["state"] in ENDED and now != before:
        return "changed after it had ended"
    if before["objective"] is not None and now["objective"] is None:
        return "lost its plan"
    if (now["bounds"]["vehicles"] or 0) < (before["bounds"]["vehicles"] or 0):
        return "lost its bound"
    return None
