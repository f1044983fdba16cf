"""Markdown output. Rows are printed as they come, so a long suite can be watched."""

from collections.abc import Iterable
from statistics import fmean


class Table:
    def __init__(self, *titles: str) -> None:
        self.widths = [max(len(title), 8) for title in titles]
        print()
        self.row(*titles)
        self.row(*("-" * width for width in self.widths))

    def row(self, *cells: object) -> None:
        padded = (f"{cell!s:>{width}}" for cell, width in zip(cells, self.widths, strict=True))
        print(f"| {' | '.join(padded)} |", flush=True)


def summary(title: str, lines: Iterable[str]) -> None:
    print(f"\n**{title}**\n")
    for line in lines:
        print(f"- {line}", flush=True)


def fixed(value: float | None, decimals: int = 2, unit: str = "") -> str:
    return "-" if value is None else f"{value:z.{decimals}f}{unit}"


def mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def largest(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)


def mean_and_worst(named: Iterable[tuple[str, float | None]], unit: str = "%") -> str:
    """The worst is the largest, and is given with its name."""
    known = [(value, name) for name, value in named if value is not None]
    if not known:
        return "none"
    worst, name = max(known)
    average = fixed(mean(value for value, _ in known), unit=unit)
    return f"mean {average} of {len(known)}, worst {fixed(worst, unit=unit)} ({name})"
