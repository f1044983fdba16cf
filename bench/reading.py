"""Read each format at a usual size and at ten times that, for time and memory."""

import argparse
import json
import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from bench.options import BenchError, chosen
from bench.process import run_json
from bench.table import Table, fixed, summary

# A writer yields the lines of a problem with so many visits.
Writer = Callable[[int], Iterator[str]]


def customers(count: int) -> Iterator[tuple[int, int, int, int]]:
    """Each one's number, x, y and ready time."""
    draw = random.Random(1).randrange
    for number in range(1, count + 1):
        yield number, draw(500), draw(500), draw(900)


def matrix(size: int, separator: str) -> Iterator[str]:
    for row in range(size):
        yield separator.join(f"{(row * 7 + column * 13) % 997 / 10}" for column in range(size))


def solomon(count: int, separator: str = " ") -> Iterator[str]:
    yield from ("NUMBER CAPACITY", f"{count}{separator}200")
    yield separator.join(["0", "250", "250", "0", "0", "2000", "0"])
    for number, x, y, ready in customers(count):
        yield separator.join(map(str, (number, x, y, 10, ready, ready + 60, 10)))


def cordeau(count: int) -> Iterator[str]:
    yield from (f"4 {count} {count} 1", "0 200", "0 250 250 0 0 0 0 0 2000")
    for number, x, y, ready in customers(count):
        yield f"{number} {x} {y} 10 10 1 1 1 {ready} {ready + 60}"


def vrplib(count: int) -> Iterator[str]:
    yield from (f"DIMENSION : {count + 1}", "NODE_COORD_SECTION", "1 250 250")
    yield from (f"{number + 1} {x} {y}" for number, x, y, _ in customers(count))
    yield from ("TIME_WINDOW_SECTION", "1 0 2000")
    yield from (f"{number + 1} {ready} {ready + 60}" for number, _, _, ready in customers(count))


def vrplib_matrix(count: int) -> Iterator[str]:
    yield from (f"DIMENSION : {count + 1}", "EDGE_WEIGHT_TYPE : EXPLICIT", "EDGE_WEIGHT_SECTION")
    yield from matrix(count + 1, " ")


def native(count: int, has_matrix: bool = False) -> Iterator[str]:
    yield '{"version": 1, "vehicles": [{"id": "van", "start": "0"}], "locations": ['
    for number, x, y, _ in customers(count):
        yield json.dumps({"id": str(number), "x": x, "y": y}) + ","
    yield '{"id": "0", "x": 250, "y": 250}], "visits": ['
    for number, _, _, ready in customers(count):
        visit = {"id": str(number), "location": str(number), "window": [ready, ready + 60]}
        yield ("," if number > 1 else "") + json.dumps(visit)
    if has_matrix:
        yield '], "travel": {"time": ['
        for index, row in enumerate(matrix(count + 1, ", ")):
            yield f"{',' if index else ''}[{row}]"
    yield "]}}" if has_matrix else "]}"


def spreadsheet(count: int) -> Iterator[str]:
    yield "id,place,latitude,longitude,window,duration"
    for number, x, y, ready in customers(count):
        window = f"{ready // 60}:{ready % 60:02}-{ready // 60 + 1}:{ready % 60:02}"
        yield f"visit {number},{number} Mill Lane,{52 + y / 5000:.4f},{x / 5000:.4f},{window},30"


# The usual number of visits, and how many make ten times the bytes.
LISTS, MATRICES = (10_000, 100_000), (1_000, 3_162)
FORMATS: dict[str, tuple[Writer, tuple[int, int]]] = {
    "solomon": (solomon, LISTS),
    "solomon-csv": (lambda count: solomon(count, ";"), LISTS),
    "cordeau": (cordeau, LISTS),
    "vrplib": (vrplib, LISTS),
    "native": (native, LISTS),
    "spreadsheet": (spreadsheet, LISTS),
    "vrplib-matrix": (vrplib_matrix, MATRICES),
    "native-matrix": (lambda count: native(count, has_matrix=True), MATRICES),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--repeats", type=int, default=3, help="the quickest counts (default: 3)")


def measure(args: argparse.Namespace, name: str, visits: int) -> tuple[float, float, float]:
    """The file's megabytes, and the seconds and peak megabytes that reading it takes."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "problem"
        with file.open("w") as out:
            out.writelines(f"{line}\n" for line in FORMATS[name][0](visits))
        # The whole file is read and validated before it is cut, and one visit takes no writing.
        command: list[object] = ["convert", file, "--customers", 1]
        if name == "spreadsheet":
            command += ["--depot", "52.05,0.05", "--speed", 30]
        runs = [run_json(args.binary, command) for _ in range(args.repeats)]
        if any(len(run.output["visits"]) != 1 for run in runs):
            raise BenchError(f"{name} was not read as written")
        return file.stat().st_size / 1e6, min(run.wall_seconds for run in runs), runs[0].peak_mb


def run(args: argparse.Namespace) -> None:
    table = Table(
        *("format       ", "visits", "file MB", "seconds", "peak MB"),
        *("visits", "file MB", "seconds", "peak MB", "x bytes", "x time", "x memory"),
    )
    steepest = [0.0, 0.0]
    for name in chosen(args, FORMATS, FORMATS):
        sizes = FORMATS[name][1]
        usual, large = (measure(args, name, visits) for visits in sizes)
        growth = [after / before for before, after in zip(usual, large, strict=True)]
        steepest = [
            max(most, grew / growth[0]) for most, grew in zip(steepest, growth[1:], strict=True)
        ]
        cells = [
            cell
            for visits, (size, seconds, peak) in zip(sizes, (usual, large), strict=True)
            for cell in (visits, fixed(size, 1), fixed(seconds, 3), fixed(peak, 0))
        ]
        table.row(name, *cells, *(fixed(grew, 1) for grew in growth))
    summary(
        "Reading",
        [
            f"Time grows at most {fixed(steepest[0])} times as fast as the file",
            f"Peak memory grows at most {fixed(steepest[1])} times as fast as the file",
        ],
    )
