"""`solve`, `bound` and `check`."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias, Unpack

from . import _native
from ._entries import Id
from ._errors import InputError, warn
from ._figures import Bound, Bounds, Progress, Route, part
from ._options import Aim, BoundOptions, Coordinator, File, SolveOptions, Weights, address, flags
from ._problem import Problem, read
from ._result import Result
from ._values import as_json

AnyProblem: TypeAlias = Problem | File | Mapping[str, Any]
AnyRoute: TypeAlias = Route | Iterable[Id] | Mapping[str, Any]
Plan: TypeAlias = Result | File | Mapping[str, Any] | Iterable[AnyRoute]
Callback: TypeAlias = Callable[[Progress], object]


def solve(
    problem: AnyProblem,
    *,
    objective: Weights | None = None,
    initial: Plan | None = None,
    coordinator: Coordinator | str | None = None,
    progress: Callback | None = None,
    certificate: File | None = None,
    **options: Unpack[SolveOptions],
) -> Result:
    """Finds a plan, in this process or on the cluster of `coordinator`.

    `time` is in seconds, and is 60 unless `iterations` is given. `progress` is called on this
    thread about ten times a second. When it returns False, and on Ctrl-C, the search ends and its
    best plan is returned.
    """
    problem, settings = problem_of(problem, objective), flags(options, SolveOptions)
    text = run(problem, settings, False, initial, coordinator, progress, certificate)
    return Result._of(problem, text)


def bound(
    problem: AnyProblem,
    *,
    prove: Aim = "fleet",
    objective: Weights | None = None,
    initial: Plan | None = None,
    coordinator: Coordinator | str | None = None,
    progress: Callback | None = None,
    certificate: File | None = None,
    **options: Unpack[BoundOptions],
) -> Bound:
    """Proves how few vehicles can do, or how low the objective can be. It runs as `solve` does."""
    if prove not in ("fleet", "objective"):
        raise InputError(f'prove is {prove!r}: use "fleet" or "objective"')
    if prove == "objective" and options.keys() & {"method", "upper"}:
        raise InputError('method and upper are about the fleet, and not for prove="objective"')
    problem, settings = (
        problem_of(problem, objective),
        flags(options, BoundOptions, bound_only=True),
    )
    text = run(problem, settings, prove == "objective", initial, coordinator, progress, certificate)
    return part(Bound, json.loads(text))


def check(problem: AnyProblem, plan: Plan, *, objective: Weights | None = None) -> Result:
    """Prices a plan, and lists in `violations` every rule that it breaks.

    The plan is a result, a file, what a result file holds, or a list of routes. A route is a list
    of visits' ids, or a mapping with "vehicle" and "visits".
    """
    problem = problem_of(problem, objective)
    return Result._of(problem, problem._core.check(plan_of(plan)))


def run(
    problem: Problem,
    settings: str,
    proves_objective: bool,
    initial: Plan | None,
    coordinator: Coordinator | str | None,
    progress: Callback | None,
    certificate: File | None,
) -> str:
    def watch(text: str) -> bool:
        keys = json.loads(text)
        for warning in keys["warnings"]:
            warn(warning)
        bounds = part(Bounds, keys["bounds"])
        return progress is None or progress(part(Progress, keys, bounds=bounds)) is not False

    job = _native.Job(
        settings,
        proves_objective,
        None if initial is None else plan_of(initial),
        None if coordinator is None else address(coordinator),
        None if certificate is None else os.fspath(certificate),
    )
    return job.run(problem._core, watch)


def problem_of(problem: AnyProblem, objective: Weights | None) -> Problem:
    if isinstance(problem, Mapping):
        return Problem.from_dict(
            problem if objective is None else {**problem, "objective": objective}
        )
    if not isinstance(problem, Problem):
        return read(problem) if objective is None else read(problem, objective=objective)
    return problem if objective is None else problem.with_objective(objective)


def plan_of(plan: Plan) -> bytes | str:
    """The text of a result, or a file's path."""
    if isinstance(plan, Result):
        return plan._json.encode()
    if isinstance(plan, str | os.PathLike):
        return os.fspath(plan)
    if not isinstance(plan, Mapping):
        routes = [it if isinstance(it, Route | Mapping) else {"visits": it} for it in plan]
        plan = {"routes": routes}
    return as_json(plan, ids=set())
