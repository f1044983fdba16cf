"""Seeded problems in the style of `syncroute generate`, for sizes beyond its limit."""

import json
import math
import random
from collections.abc import Iterator
from pathlib import Path

SERVICE = 10
CLUSTER_SIZE = 10
WINDOW_SHARE = 0.75


def write_deliveries(path: Path, customers: int, seed: int) -> None:
    draws = random.Random(seed)
    radius = max(25, math.ceil(5 * math.sqrt(customers)))
    day = 6 * radius + 100
    locations, visits = [{"id": "depot", "x": radius, "y": radius}], []
    for number, (x, y) in enumerate(points(customers, 2 * radius, draws), 1):
        name = str(number)
        visit = {"id": name, "location": name, "duration": SERVICE, "demand": draws.randint(1, 35)}
        if draws.random() < WINDOW_SHARE:
            # Every window allows a trip of its own.
            travel = math.ceil(math.hypot(x - radius, y - radius))
            middle = draws.randint(travel, day - travel - SERVICE)
            half = draws.randint(day // 60, day // 15)
            visit["window"] = [max(0, middle - half), min(day, middle + half)]
        locations.append({"id": name, "x": x, "y": y})
        visits.append(visit)
    fleet = {"count": customers // 4, "start": "depot", "capacity": 200, "shift": [0, day]}
    problem = {
        "version": 1,
        "name": path.stem,
        "locations": locations,
        "vehicles": [{"id": "vehicle", **fleet}],
        "visits": visits,
    }
    path.write_text(json.dumps(problem))


def points(count: int, side: int, draws: random.Random) -> Iterator[list[int]]:
    """Scattered and clustered by turns."""
    for index in range(count):
        anywhere = [draws.randint(0, side), draws.randint(0, side)]
        turn, place = divmod(index, CLUSTER_SIZE)
        if place == 0:
            centre = anywhere
        near = [at + draws.randint(-5, 5) + draws.randint(-5, 5) for at in centre]
        yield [min(side, max(0, at)) for at in near] if turn % 2 else anywhere
