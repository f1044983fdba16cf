"""The parts of results. Their fields are the keys of the command's JSON."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

Part = TypeVar("Part")


def part(kind: type[Part], keys: Mapping[str, Any], **more: object) -> Part:
    """Takes the keys that `kind` has a field for."""
    assert dataclasses.is_dataclass(kind)
    names = {field.name for field in dataclasses.fields(kind)}
    return kind(**{key: value for key, value in {**keys, **more}.items() if key in names})


@dataclass(frozen=True)
class Stop:
    """A visit as it is served."""

    id: str
    location: str
    arrival: float
    wait: float
    start: float
    end: float
    start_time: str | None = None
    """The start as a time of day, if the problem has a clock."""
    end_time: str | None = None
    partners: list[str] = field(default_factory=list)
    """The visits that start together with it."""


@dataclass(frozen=True)
class Route:
    vehicle: str
    departure: float
    finish: float
    distance: float
    load: float
    service: float
    visits: list[Stop]
    breaks: list[dict[str, Any]] = field(default_factory=list)


@dataclass(frozen=True)
class Unserved:
    id: str
    reason: str


@dataclass(frozen=True)
class Violation:
    kind: str
    message: str
    visits: list[str]


@dataclass(frozen=True)
class Bounds:
    """No complete plan has fewer vehicles, or a lower objective."""

    vehicles: int | None = None
    objective: float | None = None
    gap: float | None = None


@dataclass(frozen=True)
class Bound:
    """What `bound` has proved."""

    vehicles: int
    """No complete plan has fewer."""
    method: str | None
    methods: dict[str, int]
    """The bound of each method that was tried."""
    witness: dict[str, Any] | None = field(repr=False)
    plan_vehicles: int | None
    stopped: str | None
    seconds: float
    objective: float | None = None
    """No complete plan has a lower one; under `fleet`, none with `plan_vehicles`."""
    plan_objective: float | None = None
    gap: float | None = None
    infeasible: str | None = None
    """Why there is no complete plan, if that is proved."""


@dataclass(frozen=True)
class Progress:
    """A job under way. The plan's figures are None until there is one."""

    seconds: float
    improved: bool
    """Whether the plan is better than at the last call."""
    bounds: Bounds
    vehicles: int | None = None
    distance: float | None = None
    objective: float | None = None
    unserved: int | None = None
