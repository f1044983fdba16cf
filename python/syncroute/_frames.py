"""pandas frames as lists of entries. pandas is imported only by a user who has one."""

import sys
from typing import TYPE_CHECKING, Any, TypeGuard

from ._errors import InputError

if TYPE_CHECKING:
    import pandas

SPANS = ("window", "shift")
LISTS = ("skills", "barred")
HAVE_IDS = ("locations", "vehicles", "visits")


def is_frame(value: object) -> "TypeGuard[pandas.DataFrame]":
    module = sys.modules.get("pandas")
    return module is not None and isinstance(value, module.DataFrame)


def rows(frame: "pandas.DataFrame", path: str) -> list[dict[Any, Any]]:
    """The columns are the keys, and an empty cell leaves its key out."""
    if frame.columns.has_duplicates:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"{path}: the column {twice!r} is given twice")
    if path in HAVE_IDS and "id" not in frame.columns:
        frame = frame.assign(id=list(frame.index))
    cells = zip(frame.to_dict("records"), frame.notna().to_dict("records"), strict=True)
    entries = [{key: row[key] for key in row if given[key]} for row, given in cells]
    for index, entry in enumerate(entries):
        for key in SPANS:
            join_span(entry, key, f"{path}[{index}]")
        for key in LISTS:
            if isinstance(cell := entry.get(key), str):
                entry[key] = [name.strip() for name in cell.split(";") if name.strip()]
            elif isinstance(cell, int | float):
                entry[key] = [cell]
    return entries


def join_span(entry: dict[Any, Any], key: str, path: str) -> None:
    """`window_start` and `window_end` make a `window`."""
    start, end = f"{key}_start", f"{key}_end"
    if start in entry or end in entry:
        if key in entry:
            raise InputError(f"{path}: give {key}, or {start} and {end}, not both")
        entry[key] = [entry.pop(start, 0), entry.pop(end, None)]
