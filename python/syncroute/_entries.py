"""The parts of a problem. Their fields are the keys of the problem file, and None leaves one out.

`math.inf` is no limit.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Protocol, TypeAlias


class Array(Protocol):
    """A NumPy array or a pandas frame."""

    def __array__(self) -> Any: ...


Id: TypeAlias = str | int
Time: TypeAlias = float | str | datetime.time
Duration: TypeAlias = float | datetime.timedelta
Window: TypeAlias = tuple[Time, Time | None]
Load: TypeAlias = float | Mapping[str, float]
Matrix: TypeAlias = Array | Sequence[Sequence[float]]


@dataclass
class Location:
    """With x and y, or lat and lon, unless there is a matrix."""

    id: Id
    x: float | None = None
    y: float | None = None
    _: KW_ONLY
    lat: float | None = None
    lon: float | None = None


@dataclass
class Break:
    """A rest that starts in its window."""

    duration: Duration
    window: Window
    _: KW_ONLY
    off_duty: bool | None = None


@dataclass
class Vehicle:
    """`count` identical vehicles or carers."""

    id: Id
    start: Id
    _: KW_ONLY
    end: Id | None = None
    count: int | None = None
    capacity: Load | None = None
    shift: Window | None = None
    shifts: Sequence[Window] | None = None
    skills: Sequence[str] | None = None
    breaks: Sequence[Break] | None = None
    max_duration: Duration | None = None
    max_overtime: Duration | None = None
    max_distance: float | None = None
    max_visits: int | None = None
    open_start: bool | None = None
    open_end: bool | None = None
    fixed_cost: float | None = None
    distance_cost: float | None = None
    profile: str | None = None


@dataclass
class Visit:
    """A stop that one vehicle makes. Its window bounds its start."""

    id: Id
    location: Id
    _: KW_ONLY
    duration: Duration | None = None
    window: Window | None = None
    windows: Sequence[Window] | None = None
    max_late: Duration | None = None
    priority: int | None = None
    prize: float | None = None
    demand: Load | None = None
    collect: Load | None = None
    skills: Sequence[str] | None = None
    preferences: Mapping[str, float] | Mapping[int, float] | None = None
    barred: Sequence[Id] | None = None
    planned_vehicle: Id | None = None


@dataclass
class Gap:
    """Bounds the time from the start of one visit to the start of another."""

    first: Id
    then: Id
    min: Duration | None = None
    max: Duration | None = None


@dataclass
class Shipment:
    """Two visits on one route in this order, or both left out."""

    pickup: Id
    delivery: Id
    load: Load | None = None


@dataclass
class Travel:
    """Matrices indexed [from][to], or a speed in km/h between latitudes and longitudes."""

    time: Matrix | None = None
    distance: Matrix | None = None
    _: KW_ONLY
    speed: float | None = None


@dataclass(kw_only=True)
class Objective:
    """The weights of a sum, which with `fleet_first` counts after the number of vehicles."""

    fleet_first: bool | None = None
    distance: float | None = None
    preference: float | None = None
    balance: float | None = None
    lateness: float | None = None
    max_lateness: float | None = None
    duration: float | None = None
    waiting: float | None = None
    overtime: float | None = None
    changes: float | None = None
