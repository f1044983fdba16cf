"""Python's values as those of the JSON files. The compiled reader judges what they say."""

import dataclasses
import datetime
import decimal
import json
import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import InputError
from ._frames import is_frame, rows

# Under these keys, a whole number is taken for a name.
IDS = {"id", "location", "start", "end", "first", "then", "pickup", "delivery", "barred", "skills"}
IDS |= {"planned_vehicle", "profile", "together", "same_vehicle", "different_vehicles"}
# Under these, infinity is written as null.
LIMITS = {"window", "windows", "shift", "shifts", "capacity", "max", "max_late", "max_duration"}
LIMITS |= {"max_overtime", "max_distance", "max_visits"}
# The keys under these are the user's own names.
BY_NAME = {"capacity", "demand", "collect", "load", "preferences"}
DEEPEST = 16


def as_json(value: object, ids: set[str] = IDS) -> bytes:
    return json.dumps(plain(value, "", "", ids, 0)).encode()


def members(value: object) -> dict[Any, Any] | None:
    """Of a mapping or a dataclass."""
    if isinstance(value, Mapping):
        return dict(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        pairs = ((field.name, getattr(value, field.name)) for field in dataclasses.fields(value))
        return {key: member for key, member in pairs if member is not None}
    return None


def name_of(value: object) -> str:
    """A frame turns the id 3 into 3.0 when its column has a gap."""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def plain(value: Any, path: str, key: str, ids: set[str], depth: int) -> object:
    if value is None or isinstance(value, str | bool):
        return value
    if depth > DEEPEST:
        raise InputError(f"{path}: it is nested too deeply")
    if isinstance(value, datetime.timedelta):
        return value.total_seconds() / 60
    if isinstance(value, datetime.time):
        return value.isoformat("seconds")
    # NumPy's times would turn into counts of nanoseconds.
    if getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):
        raise InputError(f"{path}: give minutes or a time of day, not {value.dtype}")
    if isinstance(value, numbers.Real | decimal.Decimal):
        return name_of(value) if key in ids and value % 1 == 0 else number(value, path, key)
    if is_frame(value):
        value = rows(value, path)
    elif hasattr(value, "tolist"):
        return plain(value.tolist(), path, key, ids, depth + 1)
    if (named := members(value)) is not None:
        own_key = key if key in BY_NAME else None
        return {
            name_of(name): plain(it, f"{path}.{name}".lstrip("."), own_key or name, ids, depth + 1)
            for name, it in named.items()
        }
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [plain(it, f"{path}[{n}]", key, ids, depth + 1) for n, it in enumerate(value)]
    raise InputError(f"{path}: a value of type {type(value).__name__} cannot stand here")


def number(value: Any, path: str, key: str) -> float | None:
    try:
        result = float(value)
    except OverflowError:
        raise InputError(f"{path}: the number is too large") from None
    if result == math.inf and key in LIMITS:
        return None
    if not math.isfinite(result):
        raise InputError(f"{path}: {result} is not a finite number")
    return result
