"""Keyword arguments. Each is the command's option of that name, and is read by its parser."""

import datetime
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypedDict

from ._entries import Objective
from ._errors import InputError
from ._values import members

File: TypeAlias = str | os.PathLike[str]
Seconds: TypeAlias = float | str | datetime.timedelta
Weights: TypeAlias = str | Objective | Mapping[str, float]


class RoadOptions(TypedDict, total=False):
    osrm: str | Sequence[str]
    osrm_cache: File
    osrm_refresh: bool
    osrm_radius: float


class ReadOptions(RoadOptions, total=False):
    customers: int
    vehicles: int
    capacity: float
    rounding: str
    objective: Weights
    speed: float
    encoding: str
    staff: File
    matrix: File
    distances: File
    profile: str | Sequence[str] | Mapping[str, File]
    depot: str | tuple[float, float]
    column: str | Sequence[str] | Mapping[str, str]
    columns: File
    day: str | datetime.date
    sheet: str | Sequence[str]


class JobOptions(TypedDict, total=False):
    time: Seconds
    threads: int | None
    method: str


class SolveOptions(JobOptions, total=False):
    iterations: int | None
    seed: int
    gap: float | str
    faithful: bool
    set_covering: bool
    cuts: bool
    warm_start: bool
    pso_particles: int
    pso_built: int
    pso_patience: int
    pso_inertia: float
    pso_cognitive: float
    pso_social: float
    pso_local_search: float
    pso_similarity: float
    pso_migrants: int
    pso_elimination: bool
    pso_share: float


class BoundOptions(JobOptions, total=False):
    upper: int


Aim: TypeAlias = Literal["fleet", "objective"]


@dataclass(frozen=True)
class Coordinator:
    """A cluster. What is not given comes from the command's `SYNCROUTE_*` variables."""

    url: str
    _: KW_ONLY
    token: str | None = field(default=None, repr=False)
    tls_ca: File | None = None
    reconnect: float | None = None
    """For how many seconds to keep trying while the coordinator is away."""


def address(coordinator: Coordinator | str) -> tuple[str, str | None, str | None, float | None]:
    if isinstance(coordinator, str):
        coordinator = Coordinator(coordinator)
    token = coordinator.token or os.environ.get("SYNCROUTE_TOKEN")
    token = token or text_of(os.environ.get("SYNCROUTE_TOKEN_FILE"))
    authority = text_of(coordinator.tls_ca or os.environ.get("SYNCROUTE_TLS_CA"))
    return coordinator.url, token, authority, coordinator.reconnect


def text_of(path: File | None) -> str | None:
    return bytes_of(path).decode("utf-8-sig", "replace").strip() if path else None


def bytes_of(path: File) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def flags(options: Mapping[str, object], known: Any, **more: object) -> str:
    """As a table of the command's options. `known` is the class that lists those allowed."""
    for key in options.keys() - known.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {key!r}")
    given = {**options, **more}.items()
    return json.dumps({key: flag(key, value) for key, value in given if value is not None})


def flag(key: str, value: Any) -> bool | str | list[str]:
    if isinstance(value, bool | str):
        return value
    if isinstance(value, datetime.timedelta):
        return str(value.total_seconds())
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if key == "objective":
        return objective_text(value)
    if isinstance(value, Mapping):
        return [f"{name}={it}" for name, it in value.items()]
    if isinstance(value, Iterable):
        return ",".join(map(str, value)) if key == "depot" else [str(it) for it in value]
    return str(value)


def objective_text(objective: Weights) -> str:
    weights = members(objective)
    if weights is None:
        return str(objective)
    fleet = ["fleet"] if weights.pop("fleet_first", False) else []
    # The word "fleet" alone would bring a weight on distance.
    terms = [f"{name}={weight}" for name, weight in {"distance": 0, **weights}.items()]
    return ",".join(fleet + terms)
