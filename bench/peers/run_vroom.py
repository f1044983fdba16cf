"""Solve a VRPLIB file of type HFVRP with VROOM on one thread, and print a route file.

Usage: run_vroom.py FILE SECONDS SEED. VROOM has no seed, and its limit on time is not strict.
"""

import math
import sys
from collections import Counter
from datetime import timedelta
from typing import Any

import vroom  # type: ignore[import-not-found]
import vrplib  # type: ignore[import-not-found]

# The file's costs are in hundredths, and so are the arcs that VROOM gets.
HUNDREDTHS = 100
SECONDS_IN_HOUR = 3600
# Its highest level, and its default.
EXPLORATION = 5


def vehicles(instance: dict[str, Any]) -> list[vroom.Vehicle]:
    """VROOM slows with each vehicle, so a kind keeps only enough for 1.5 times all the demand."""
    capacities, rates = instance["capacity"], instance["vehicles_unit_distance_cost"]
    fixed_costs = instance.get("vehicles_fixed_cost", [0] * len(capacities))
    fleet, taken = [], Counter[tuple[int, int, int]]()
    for number, kind in enumerate(zip(capacities, fixed_costs, rates, strict=True), 1):
        capacity, fixed, rate = map(int, kind)
        taken[kind] += 1
        if taken[kind] <= math.ceil(1.5 * instance["demand"].sum() / capacity):
            costs = vroom.VehicleCosts(fixed, per_hour=rate * SECONDS_IN_HOUR // HUNDREDTHS)
            fleet.append(vroom.Vehicle(number, 0, 0, capacity=[capacity], costs=costs))
    return fleet


def main(path: str, seconds: str, _seed: str) -> None:
    instance, problem = vrplib.read_instance(path), vroom.Input()
    problem.set_durations_matrix("car", (HUNDREDTHS * instance["edge_weight"]).round())
    problem.add_vehicle(vehicles(instance))
    demands = enumerate(instance["demand"][1:].tolist(), 1)
    problem.add_job([vroom.Job(node, node, delivery=[demand]) for node, demand in demands])
    solution = problem.solve(EXPLORATION, nb_threads=1, timeout=timedelta(seconds=float(seconds)))
    stops = solution.routes[solution.routes["type"] == "job"]
    for number, route in stops.groupby("vehicle_id"):
        print(f"Route #{number}:", *route["location_index"])


if __name__ == "__main__":
    main(*sys.argv[1:])
