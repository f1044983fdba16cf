"""Problems, from files and from values."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self, TypeAlias, TypeVar, Unpack

from . import _native
from ._entries import Gap, Id, Location, Matrix, Shipment, Travel, Vehicle, Visit
from ._options import File, ReadOptions, RoadOptions, Weights, flags, objective_text
from ._travel import take_arrays
from ._values import as_json

if TYPE_CHECKING:
    import pandas

Entry = TypeVar("Entry")
Entries: TypeAlias = "Iterable[Entry | Mapping[str, Any]] | pandas.DataFrame"
Groups: TypeAlias = Iterable[Sequence[Id]]
AnyTravel: TypeAlias = Travel | Matrix | Mapping[str, Any]


class Problem:
    """A problem that has passed validation. It never changes.

    The arguments are the keys of the problem file. With a matrix and no `locations`, these are
    the labels of its frame, or else 0, 1, 2 and so on.
    """

    _core: _native.Problem

    def __init__(
        self,
        *,
        vehicles: "Entries[Vehicle]",
        visits: "Entries[Visit]",
        locations: "Entries[Location] | None" = None,
        travel: AnyTravel | None = None,
        profiles: Mapping[str, AnyTravel] | None = None,
        together: Groups | None = None,
        gaps: "Entries[Gap] | None" = None,
        same_vehicle: Groups | None = None,
        different_vehicles: Groups | None = None,
        shipments: "Entries[Shipment] | None" = None,
        objective: Weights | None = None,
        rounding: str | None = None,
        clock: bool | None = None,
        name: str | None = None,
        **roads: Unpack[RoadOptions],
    ) -> None:
        keys = {
            "name": name,
            "clock": clock,
            "locations": locations,
            "travel": travel,
            "profiles": profiles,
            "rounding": rounding,
            "vehicles": vehicles,
            "visits": visits,
            "together": together,
            "gaps": gaps,
            "same_vehicle": same_vehicle,
            "different_vehicles": different_vehicles,
            "shipments": shipments,
            "objective": objective,
        }
        self._core = Problem.from_dict(keys, **roads)._core

    @classmethod
    def from_dict(cls, problem: Mapping[str, Any], **roads: Unpack[RoadOptions]) -> Self:
        """From what a problem file holds, with typed objects, frames and arrays anywhere in it."""
        keys = {"version": 1, **{key: it for key, it in problem.items() if it is not None}}
        objective = keys.pop("objective") if isinstance(keys.get("objective"), str) else None
        arrays = take_arrays(keys)
        options = flags(roads, RoadOptions, objective=objective)
        return cls._of(_native.build(as_json(keys), arrays, options))

    @classmethod
    def _of(cls, core: _native.Problem) -> Self:
        problem = cls.__new__(cls)
        problem._core = core
        return problem

    @property
    def name(self) -> str:
        return self._core.name()

    def with_objective(self, objective: Weights) -> Self:
        """A copy with another objective, such as "fleet" or "distance=1,balance=2"."""
        return self._of(self._core.with_objective(objective_text(objective)))

    def to_dict(self) -> dict[str, Any]:
        """What its problem file holds, to look at or to change for `from_dict`."""
        keys: dict[str, Any] = json.loads(self._core.to_json())
        return keys

    def save(self, path: File) -> None:
        """Writes the problem file."""
        self._core.save(os.fspath(path))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self._core.equals(other._core)

    def __hash__(self) -> int:
        return hash((self.name, self._core.sizes()))

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (self._core.to_json(),)

    def __repr__(self) -> str:
        visits, vehicles = self._core.sizes()
        return f"<Problem {self.name!r}: {visits} visits, {vehicles} vehicles>"


def restore(text: str) -> Problem:
    return Problem._of(_native.build(text.encode(), [], "{}"))


def read(path: File, **options: Unpack[ReadOptions]) -> Problem:
    """Reads a problem in any format that the command reads, with the command's options."""
    return Problem._of(_native.read(os.fspath(path), flags(options, ReadOptions)))
