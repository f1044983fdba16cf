"""A made-up town, and `osrm-routed` on it.

The town is a grid of streets. A river runs down its middle, with a road bridge in the south and a
footbridge in the north. One stretch is one-way, and an island with a ring road lies to the east.
"""

import os
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

OSRM = Path(os.environ["SYNCROUTE_OSRM_FILES"])
SIDE = 30
WEST_BANK = 14
BRIDGE_ROW, FOOTBRIDGE_ROW = 0, 25
# The rows that have a street. With all of them, OSRM takes long to prepare the map.
CROSS_STREETS = {BRIDGE_ROW, 4, *range(2, SIDE, 3)}
# It runs east from this corner to the next.
ONE_WAY = (3, 5)
ISLAND = [(60, 10), (62, 10), (62, 12), (60, 12)]
BLOCK_KM = 0.111

Corner = tuple[int, int]


def position(column: float, row: float) -> dict[str, float]:
    return {"lat": round(52 + row * 0.001, 6), "lon": round(1 + column * 0.00162, 6)}


def streets() -> Iterator[tuple[Corner, Corner, dict[str, str]]]:
    road = {"highway": "residential"}
    for column in range(SIDE):
        for row in range(SIDE):
            here, east = (column, row), (column + 1, row)
            if row + 1 < SIDE:
                yield here, (column, row + 1), road
            if here == ONE_WAY:
                yield here, east, {**road, "oneway": "yes"}
            elif here == (WEST_BANK, FOOTBRIDGE_ROW):
                yield here, east, {"highway": "footway"}
            elif row not in CROSS_STREETS:
                continue
            elif column + 1 < SIDE and (column != WEST_BANK or row == BRIDGE_ROW):
                yield here, east, road
    for index, corner in enumerate(ISLAND):
        yield ISLAND[index - 1], corner, road


def osm() -> str:
    ways = list(streets())
    corners = sorted({corner for way in ways for corner in way[:2]})
    ids = {corner: number for number, corner in enumerate(corners, 1)}
    lines = ['<?xml version="1.0"?>', '<osm version="0.6">']
    for corner, number in ids.items():
        at = position(*corner)
        lines.append(f'<node id="{number}" version="1" lat="{at["lat"]}" lon="{at["lon"]}"/>')
    for number, (start, end, tags) in enumerate(ways, 1):
        nodes = f'<nd ref="{ids[start]}"/><nd ref="{ids[end]}"/>'
        keys = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        lines.append(f'<way id="{number}" version="1">{nodes}{keys}</way>')
    return "\n".join([*lines, "</osm>"])


def prepare(folder: Path, profile: str, *options: str) -> Path:
    """The steps of docs/roads.md."""
    folder.mkdir()
    (folder / "town.osm").write_text(osm())
    rules = str(OSRM / "share" / "profiles" / f"{profile}.lua")
    for tool, *words in ["extract", "-p", rules, *options, "town.osm"], ["contract", "town.osrm"]:
        command = [str(OSRM / "bin" / f"osrm-{tool}"), "--verbosity", "ERROR", *words]
        subprocess.run(command, cwd=folder, check=True)
    return folder / "town.osrm"


@contextmanager
def served(data: Path, *options: str) -> Iterator[str]:
    """The URL of a server on loopback."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [str(OSRM / "bin" / "osrm-routed"), "--ip", "127.0.0.1", "--port", str(port)]
    with subprocess.Popen([*command, *options, str(data)], stdout=subprocess.DEVNULL) as server:
        try:
            wait_for(server, port)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def wait_for(server: subprocess.Popen[bytes], port: int) -> None:
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        if server.poll() is not None:
            break
        time.sleep(0.05)
    raise RuntimeError("osrm-routed did not start")
