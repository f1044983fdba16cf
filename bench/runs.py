"""Solves problems, keeps the results, and has `syncroute check` confirm each one."""

import argparse
import json
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.options import BenchError
from bench.process import Finished, Json, run_json


@dataclass(frozen=True)
class Run:
    """A result that the checker has confirmed."""

    result: Json
    path: Path
    wall_seconds: float
    peak_mb: float

    @property
    def is_complete(self) -> bool:
        return self.result["status"] in ("optimal", "feasible")

    @property
    def vehicles(self) -> int:
        return int(self.result["vehicles"])

    @property
    def distance(self) -> float:
        return float(self.result["distance"])

    @property
    def objective(self) -> float | None:
        """Of a complete plan."""
        return float(self.result["objective"]) if self.is_complete else None

    @property
    def complete_seconds(self) -> float | None:
        """When the first complete plan was found, on the solver's own clock."""
        steps = (step for step in self.result["history"] if not step["unserved"])
        return next((float(step["seconds"]) for step in steps), None)

    @property
    def first_plan_seconds(self) -> float | None:
        """On the solver's own clock."""
        history = self.result["history"]
        return float(history[0]["seconds"]) if history else None


def fleet(solved: Run) -> str:
    return str(solved.vehicles) if solved.is_complete else "no plan"


def priced_by(objective: str | None) -> list[str]:
    return ["--objective", objective] if objective else []


class Runner:
    def __init__(self, args: argparse.Namespace, folder: Path | None = None) -> None:
        self.args = args
        self.folder: Path = folder or args.out / f"{args.suite}-{time.strftime('%Y%m%d-%H%M%S')}"
        self.folder.mkdir(parents=True, exist_ok=True)

    def variant(self, name: str, **changes: object) -> "Runner":
        """With other options, and a folder of its own inside this one's."""
        return Runner(argparse.Namespace(**vars(self.args) | changes), self.folder / name)

    def by_binary(self) -> dict[str, "Runner"]:
        """This runner, and one for --baseline if that was given."""
        if not (baseline := self.args.baseline):
            return {"current": self}
        if not baseline.is_file():
            raise BenchError(f"there is no {baseline}")
        return {"current": self, "baseline": self.variant("baseline", binary=baseline)}

    def settings(self) -> str:
        args = self.args
        seeds = ", ".join(map(str, args.seeds))
        return f"`{args.method}`, {args.time:g} s, {args.threads} threads, seeds {seeds}"

    def solve(self, problem: Path, objective: str, seed: int) -> Run:
        command = ["solve", problem, *self._options(objective, seed, self.args.time)]
        finished = run_json(self.args.binary, command)
        return self._confirm(problem, objective, f"seed{seed}", finished)

    def solve_as_stated(self, problem: Path, seed: int, *options: object) -> Run:
        """Under the file's own objective. A new record is saved in this runner's folder."""
        label = f"seed{seed}"
        options = (*self._options(None, seed, self.args.time), *options)
        command = ["solve", problem, *options, "--out", self._path(problem, None, label)]
        return self._confirm(problem, None, label, run_json(self.args.binary, command))

    def first_plan(self, problem: Path, objective: str, seed: int) -> Run:
        """With no time to search, the wall time is that of reading, constructing and printing."""
        command = ["solve", problem, *self._options(objective, seed, 0)]
        finished = run_json(self.args.binary, command)
        return self._confirm(problem, objective, f"seed{seed}-first", finished)

    def submit(self, connection: Sequence[object], problem: Path, objective: str, seed: int) -> Run:
        options = self._options(objective, seed, self.args.time)
        command = ["submit", problem, "--wait", *connection, *options]
        finished = run_json(self.args.binary, command)
        return self._confirm(problem, objective, f"seed{seed}-cluster", finished)

    def _options(self, objective: str | None, seed: int, seconds: float) -> list[object]:
        return [
            *("--time", f"{seconds:g}", "--threads", self.args.threads, "--seed", seed),
            *(*priced_by(objective), "--method", self.args.method),
        ]

    def _path(self, problem: Path, objective: str | None, label: str) -> Path:
        return self.folder / f"{problem.stem}-{objective or 'own'}-{label}.json"

    def _confirm(self, problem: Path, objective: str | None, label: str, finished: Finished) -> Run:
        path = self._path(problem, objective, label)
        path.write_text(json.dumps(finished.output))
        run = Run(finished.output, path, finished.wall_seconds, finished.peak_mb)
        checked = run_json(self.args.binary, ["check", problem, path, *priced_by(objective)])
        violations = checked.output["violations"]
        faults = [found["message"] for found in violations if found["kind"] != "unserved"]
        if not run.is_complete == (finished.code == 0) == (checked.code == 0):
            faults.append(f"its status and exit code {finished.code} do not match the check")
        for key in ("vehicles", "distance", "preference", "balance", "objective"):
            if not math.isclose(run.result[key], checked.output[key], abs_tol=1e-6):
                faults.append(f"it claims {key} {run.result[key]}, not {checked.output[key]}")
        if run.is_complete and (run.result["bounds"]["vehicles"] or 0) > run.vehicles:
            faults.append("its bound is above its own fleet")
        bound = run.result["bounds"].get("objective")
        if run.objective is not None and bound is not None and bound > run.objective + 1e-6:
            faults.append("its bound is above its own objective")
        if faults:
            raise BenchError(f"{path} is wrong: {'; '.join(faults)}")
        return run
