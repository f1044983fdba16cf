"""A checked plan, and the ways to see it."""

import dataclasses
import html
import json
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Self

from ._figures import Bounds, Route, Stop, Unserved, Violation, part
from ._options import File
from ._problem import Problem

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, repr=False)
class Result:
    """A plan as the checker priced it. The fields are the keys of the result file."""

    problem: Problem
    _json: str
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    stopped: str | None
    vehicles: int
    distance: float
    objective: float
    routes: list[Route]
    unserved: list[Unserved]
    violations: list[Violation]
    bounds: Bounds
    seconds: float
    iterations: int
    seed: int | None
    method: str | None
    reason: str | None = None
    """Why the problem is infeasible."""
    preference: float = 0.0
    balance: float = 0.0
    lateness: float = 0.0
    max_lateness: float = 0.0
    duration: float = 0.0
    waiting: float = 0.0
    overtime: float = 0.0
    changes: int = 0

    @classmethod
    def _of(cls, problem: Problem, text: str) -> Self:
        keys = json.loads(text)
        return part(
            cls,
            keys,
            problem=problem,
            _json=text,
            routes=[part(Route, it, visits=list(map(stop, it["visits"]))) for it in keys["routes"]],
            unserved=[part(Unserved, it) for it in keys["unserved"]],
            violations=[part(Violation, it) for it in keys.get("violations", [])],
            bounds=part(Bounds, keys["bounds"]),
        )

    @property
    def complete(self) -> bool:
        """Whether the plan breaks no rule and serves every required visit."""
        return self.status in ("optimal", "feasible")

    def to_dict(self) -> dict[str, Any]:
        """All that the result file holds, such as the history and the best-known figure."""
        keys: dict[str, Any] = json.loads(self._json)
        return keys

    def schedule(self) -> "pandas.DataFrame":
        """A row for each visit that is served, in the order of the routes. It needs pandas."""
        import pandas

        rows = [
            (number, route.vehicle, *dataclasses.astuple(visit))
            for number, route in enumerate(self.routes, 1)
            for visit in route.visits
        ]
        names = [field.name for field in dataclasses.fields(Stop)]
        frame = pandas.DataFrame(rows, columns=["route", "vehicle", *names])
        return frame.rename(columns={"id": "visit"})

    def to_html(self) -> str:
        """The page with the map and the schedule, which loads nothing from elsewhere."""
        return self.problem._core.page(self._json)

    def save(self, path: File) -> None:
        """Writes what the name's ending says: .json, .csv, .xlsx, .sol, .geojson or .html."""
        self.problem._core.save_plan(self._json, os.fspath(path))

    def _repr_html_(self) -> str:
        """In a frame, the page's style and script leave the notebook alone."""
        page = html.escape(self.to_html())
        frame = 'title="Plan" sandbox="allow-scripts" style="width: 100%; height: 720px; border: 0"'
        return f'<iframe {frame} srcdoc="{page}"></iframe>'

    def __str__(self) -> str:
        return self.problem._core.summary(self._json).rstrip()

    def __repr__(self) -> str:
        figures = f"{self.vehicles} vehicles, distance {self.distance:.2f}"
        return f"<Result {self.status}: {figures}, {len(self.unserved)} unserved>"


def stop(keys: dict[str, Any]) -> Stop:
    return part(Stop, keys, partners=[partner["id"] for partner in keys.get("partners", [])])
