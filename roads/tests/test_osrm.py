"""The command against the real OSRM server. `make test-roads` runs this."""

import json
import math
import os
import random
import subprocess
import tempfile
import unittest
import urllib.request
from itertools import pairwise
from pathlib import Path
from typing import Any

from roads.tests.town import (
    BLOCK_KM,
    BRIDGE_ROW,
    FOOTBRIDGE_ROW,
    ISLAND,
    SIDE,
    WEST_BANK,
    position,
    prepare,
    served,
)

Spot = tuple[float, float]
WEST, EAST = (WEST_BANK, FOOTBRIDGE_ROW - 0.5), (WEST_BANK + 1, FOOTBRIDGE_ROW - 0.5)
# To the road bridge, over it and back north.
ROUND_THE_RIVER = (2 * (WEST[1] - BRIDGE_ROW) + 1) * BLOCK_KM


def day(*spots: Spot) -> dict[str, Any]:
    """A base at the first spot, and a visit at each other."""
    return {
        "version": 1,
        "locations": [{"id": f"p{n}", **position(*spot)} for n, spot in enumerate(spots)],
        "vehicles": [{"id": "car", "start": "p0"}],
        "visits": [{"id": f"v{n}", "location": f"p{n}"} for n in range(1, len(spots))],
    }


def scattered(count: int) -> list[Spot]:
    draw = random.Random(1).uniform
    return [(draw(0, SIDE - 1), draw(0, SIDE - 1)) for _ in range(count)]


class OsrmTest(unittest.TestCase):
    maps: Path
    car_map: Path
    car: str

    @classmethod
    def setUpClass(cls) -> None:
        cls.maps = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.car_map = prepare(cls.maps / "car", "car")
        cls.car = cls.enterClassContext(served(cls.car_map))

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def command(self, problem: dict[str, Any], words: str, code: int = 0) -> str:
        """Its standard output, or its error."""
        (self.folder / "day.json").write_text(json.dumps(problem))
        command = [os.environ["SYNCROUTE_BINARY"], *words.split()]
        environment = {"SYNCROUTE_OSRM_CACHE": "cache"}
        done = subprocess.run(
            command, cwd=self.folder, env=environment, capture_output=True, text=True, timeout=300
        )
        self.assertEqual(done.returncode, code, done.stderr)
        return done.stderr if code else done.stdout

    def travel(self, url: str, *spots: Spot) -> Any:
        return json.loads(self.command(day(*spots), f"convert day.json --osrm {url}"))["travel"]

    def test_a_one_way_street_is_longer_the_other_way(self) -> None:
        distance = self.travel(self.car, (3.25, 5), (3.75, 5))["distance"]
        self.assertAlmostEqual(distance[0][1], 0.5 * BLOCK_KM, delta=0.005)
        self.assertAlmostEqual(distance[1][0], 3.5 * BLOCK_KM, delta=0.005)

    def test_a_car_goes_round_the_river_and_a_walker_over_the_footbridge(self) -> None:
        problem = day(WEST, EAST)
        problem["profiles"] = {"foot": {"speed": 5}}
        problem["vehicles"].append({"id": "walker", "start": "p0", "profile": "foot"})
        with served(prepare(self.maps / "foot", "foot")) as foot:
            roads = f"--osrm {self.car} --osrm foot={foot}"
            saved = json.loads(self.command(problem, f"convert day.json {roads}"))
        self.assertAlmostEqual(saved["travel"]["distance"][0][1], ROUND_THE_RIVER, delta=0.05)
        walk = saved["profiles"]["foot"]
        self.assertAlmostEqual(walk["distance"][0][1], 2 * BLOCK_KM, delta=0.005)
        self.assertAlmostEqual(walk["time"][0][1], 2 * BLOCK_KM / 5 * 60, delta=0.3)

    def test_the_island_is_named_however_the_server_treats_it(self) -> None:
        problem = day(WEST, ISLAND[0], EAST)
        error = self.command(problem, f"solve day.json --osrm {self.car}", 2)
        self.assertRegex(error, r'^error: roads: "p1" is 34\d\d m from the nearest connected road')
        with served(self.car_map, "--default-radius", "500") as strict:
            error = self.command(day(WEST, (45, 10), EAST), f"solve day.json --osrm {strict}", 2)
        self.assertIn('"p1" is far from any road', error)
        with served(prepare(self.maps / "whole", "car", "--small-component-size", "1")) as whole:
            error = self.command(problem, f"solve day.json --osrm {whole}", 2)
        self.assertEqual(error, 'error: roads: "p1" is unreachable: no road joins it to "p0"\n')

    def test_a_table_in_pieces_is_the_table_in_one(self) -> None:
        # Some of the small pieces have only the island, which the server would then not leave.
        spots = [*scattered(36), *ISLAND]
        words = "convert day.json --osrm-radius 5000 --osrm"
        with served(self.car_map, "--max-table-size", "3") as small:
            pieces = self.command(day(*spots), f"{words} {small}")
        self.assertEqual(pieces, self.command(day(*spots), f"{words} {self.car}"))

    def test_a_thousand_places_match_single_routes_and_are_reused_with_no_server(self) -> None:
        spots = scattered(1000)
        with served(self.car_map) as url:
            travel = self.travel(url, *spots)
        self.assertEqual(self.travel(url, *spots), travel)
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for start, end in pairwise(random.Random(2).sample(range(1000), 50)):
            ends = ";".join("{lon},{lat}".format(**position(*spots[n])) for n in (start, end))
            with opener.open(f"{self.car}/route/v1/driving/{ends}") as answer:
                [route] = json.load(answer)["routes"]
            self.assertAlmostEqual(travel["time"][start][end], route["duration"] / 60, delta=0.01)

    def test_the_maps_follow_the_roads_that_were_priced(self) -> None:
        problem = day(WEST, EAST, (3.75, 5), (3.25, 5), (20, 7.5))
        files = "--out map.geojson --report map.html"
        words = f"solve day.json --iterations 50 --json {files} --osrm {self.car}"
        result = json.loads(self.command(problem, words))
        route = json.loads((self.folder / "map.geojson").read_text())["features"][0]
        flat = [(lon / 0.00162, lat / 0.001) for lon, lat in route["geometry"]["coordinates"]]
        drawn = sum(math.dist(*leg) for leg in pairwise(flat)) * BLOCK_KM
        self.assertAlmostEqual(drawn, result["distance"], delta=0.01 * drawn)
        self.assertGreater(drawn, 2 * ROUND_THE_RIVER)
        page = (self.folder / "map.html").read_text()
        self.assertGreater(page.split('class="way" d="')[1].split('"')[0].count("L"), 20)
