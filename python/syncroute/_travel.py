"""Takes arrays out of a problem, so that they cross to the solver as memory and not as text."""

from typing import Any

from ._errors import InputError
from ._frames import is_frame, rows
from ._values import members, name_of

# A profile or None, and its times and distances.
Arrays = tuple[str | None, object, object | None]


def take_arrays(problem: dict[str, Any]) -> list[Arrays]:
    """Also lists the locations, if only a matrix says what they are."""
    taken: list[Arrays] = []
    if (travel := problem.pop("travel", None)) is not None:
        travel = entry_of(travel)
        if (time := travel.get("time")) is not None and "locations" not in problem:
            matrix = time if isinstance(time, list | tuple) else array_of(time, "travel.time")
            names = time.index if is_frame(time) else range(len(matrix))
            problem["locations"] = [{"id": name_of(name)} for name in names]
        if arrays := arrays_of(travel, "travel", problem):
            taken.append((None, *arrays))
        else:
            problem["travel"] = travel
    if profiles := members(problem.get("profiles")):
        problem["profiles"] = profiles
        for name, profile in profiles.items():
            profiles[name] = entry_of(profile)
            if arrays := arrays_of(profiles[name], f"profiles.{name}", problem):
                taken.append((name_of(name), *arrays))
                profiles[name] = {}
    return taken


def entry_of(travel: object) -> dict[str, Any]:
    """A bare matrix holds times."""
    entry = members(travel)
    return {"time": travel} if entry is None else entry


def arrays_of(
    travel: dict[str, Any], path: str, problem: dict[str, Any]
) -> tuple[object, object | None] | None:
    time, distance = travel.get("time"), travel.get("distance")
    if not (hasattr(time, "__array__") or hasattr(distance, "__array__")):
        return None
    if time is None or any(key not in ("time", "distance") for key in travel):
        raise InputError(f"{path}: with arrays, give time, or time and distance, and nothing else")

    def square(key: str) -> object:
        matrix, place = travel[key], f"{path}.{key}"
        if is_frame(matrix):
            matrix = in_order(matrix, location_ids(problem), place)
        array = array_of(matrix, place)
        if array.ndim != 2 or array.shape[0] != array.shape[1]:
            raise InputError(f"{place}: it must be square, but its shape is {array.shape}")
        return array

    return square("time"), None if distance is None else square("distance")


def array_of(matrix: Any, path: str) -> Any:
    try:
        import numpy
    except ImportError:
        raise InputError(f"{path}: it must be a list of rows, as NumPy is not installed") from None
    try:
        if numpy.ma.is_masked(matrix):
            raise ValueError("some of its values are masked")
        array = numpy.asarray(matrix)
        if array.dtype.kind == "m":
            array = array / numpy.timedelta64(1, "m")
        elif array.dtype.kind not in "iufO":
            raise ValueError(f"it holds {array.dtype}")
        return numpy.require(numpy.atleast_1d(array), numpy.float64, ["C", "A"])
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{path}: it must be a square of numbers: {error}") from None


def location_ids(problem: dict[str, Any]) -> list[str]:
    locations = problem.get("locations", [])
    try:
        entries = rows(locations, "locations") if is_frame(locations) else list(locations)
    except TypeError:
        raise InputError("locations: it must be a list or a frame") from None
    problem["locations"] = entries
    return [name_of((members(entry) or {}).get("id")) for entry in entries]


def in_order(frame: Any, ids: list[str], path: str) -> Any:
    """A frame's labels are the locations' ids, unless it has only the numbers that pandas gave."""
    axes = [[name_of(label) for label in axis] for axis in frame.axes]
    lacking = [name for labels in map(set, axes) for name in ids if name not in labels]
    if lacking and all(labels == [str(n) for n in range(len(labels))] for labels in axes):
        return frame
    if lacking:
        raise InputError(f"{path}: it needs a row and a column labelled {lacking[0]!r}")
    if any(len(set(labels)) < len(labels) for labels in axes):
        raise InputError(f"{path}: a label is used twice")
    return frame.set_axis(axes[0], axis=0).set_axis(axes[1], axis=1).loc[ids, ids]
