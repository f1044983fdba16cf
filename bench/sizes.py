"""Measure time and each process's peak memory on travel matrices, locally and on a cluster."""

import argparse
import json
import math
import secrets
import tempfile
from pathlib import Path

from bench.options import ROOT, integers
from bench.process import Finished, run_json
from bench.servers import Client, Server, durable_coordinator, free_port, slots, until
from bench.table import Table, fixed

VISITS_A_VEHICLE = 25
# What a block of the town takes in each matrix. Two matrices of four digits would pass 1 GiB.
BLOCKS = {1: {"time": 37}, 2: {"time": 5, "distance": 4}}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # It makes its own problems.
    parser.set_defaults(time=5.0, data=ROOT)
    add = parser.add_argument
    add("--locations", type=integers, default=[1_000, 10_000], help="default: 1000,10000")
    add("--matrices", type=int, choices=BLOCKS, default=1, help="2 for distances too (default: 1)")


def run(args: argparse.Namespace) -> None:
    table = Table(
        *("locations", "file MB", "where  ", "wall s", "first plan s", "unserved"),
        *("client MB", "coordinator MB", "worker MB", "store MB"),
    )
    for locations in args.locations:
        with tempfile.TemporaryDirectory() as scratch:
            problem = Path(scratch) / "town.json"
            write_town(problem, locations, BLOCKS[args.matrices])
            size = (locations, fixed(problem.stat().st_size / 1e6, 0))
            options = ["--time", f"{args.time}s", "--threads", args.threads]
            options += ["--method", args.method]
            local = run_json(args.binary, ["solve", problem, *options])
            table.row(*size, "local", *figures(local), "", "", "")
            table.row(*size, "cluster", *on_cluster(args, problem, options))


def write_town(path: Path, locations: int, blocks: dict[str, int]) -> None:
    """A visit at each corner of a grid of streets but one, which is the depot."""
    side = math.isqrt(locations - 1) + 1
    depot = min(locations - 1, side // 2 * (side + 1))
    fleet = {"count": 2 * locations // VISITS_A_VEHICLE + 1, "capacity": VISITS_A_VEHICLE}
    others = [str(place) for place in range(locations) if place != depot]
    outline = {
        "version": 1,
        "locations": [{"id": str(place)} for place in range(locations)],
        "vehicles": [{"id": "van", "start": str(depot), **fleet}],
        "visits": [{"id": place, "location": place, "demand": 1} for place in others],
    }
    with path.open("w") as file:
        file.write(json.dumps(outline).removesuffix("}") + ', "travel": {')
        for number, (key, block) in enumerate(blocks.items()):
            file.write(f'{"," * number}"{key}": [')
            # By the column that the way starts in, and the streets that it crosses.
            streets = [
                [
                    ",".join(str(block * (abs(to - column) + crossed)) for to in range(side))
                    for crossed in range(side)
                ]
                for column in range(side)
            ]
            for place in range(locations):
                street, column = divmod(place, side)
                row = ",".join(streets[column][abs(to - street)] for to in range(side))
                row = row.rsplit(",", side * side - locations)[0]
                file.write(f"{',' * (place > 0)}\n[{row}]")
            file.write("]")
        file.write("}}")


def figures(finished: Finished) -> list[object]:
    first_plan = next((step["seconds"] for step in finished.output["history"]), None)
    return [
        *(fixed(finished.wall_seconds, 1), fixed(first_plan, 2)),
        *(len(finished.output["unserved"]), fixed(finished.peak_mb, 0)),
    ]


def on_cluster(args: argparse.Namespace, problem: Path, options: list[object]) -> list[object]:
    folder, port, http, token = problem.parent, free_port(), free_port(), secrets.token_hex()
    address = Client(args.binary, port, token).options()
    command = [args.binary.absolute(), "worker", "--threads", args.threads, *address]
    with (
        durable_coordinator(args.binary, folder, port, http, token) as coordinator,
        Server(command, folder / "worker.log") as worker,
    ):
        until("the worker to join", lambda: slots(http).get("workers"))
        finished = run_json(args.binary, ["submit", problem, "--wait", *options, *address])
        stored = sum(file.stat().st_size for file in (folder / "data").glob("syncroute.db*"))
        megabytes = (coordinator.peak_mb(), worker.peak_mb(), stored / 1e6)
        return [*figures(finished), *(fixed(figure, 0) for figure in megabytes)]
