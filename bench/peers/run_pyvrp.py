"""Solve a file in Solomon's layout with PyVRP's defaults, and print a route file.

Usage: run_pyvrp.py FILE SECONDS SEED. Arcs are truncated to tenths, as in the DIMACS challenge.
"""

import sys

import pyvrp  # type: ignore[import-not-found]
import vrplib  # type: ignore[import-not-found]
from pyvrp.stop import MaxRuntime  # type: ignore[import-not-found]

TENTHS = 10


def read(path: str) -> pyvrp.ProblemData:
    instance = vrplib.read_instance(path, instance_format="solomon")
    windows = (TENTHS * instance["time_window"]).tolist()
    clients = [
        pyvrp.Client(
            location=node,
            delivery=[TENTHS * int(instance["demand"][node])],
            service_duration=TENTHS * int(instance["service_time"][node]),
            tw_early=windows[node][0],
            tw_late=windows[node][1],
        )
        for node in range(1, len(windows))
    ]
    fleet = pyvrp.VehicleType(
        num_available=instance["vehicles"],
        capacity=[TENTHS * instance["capacity"]],
        tw_early=windows[0][0],
        tw_late=windows[0][1],
    )
    locations = [pyvrp.Location(x, y) for x, y in instance["node_coord"].tolist()]
    arcs = (TENTHS * instance["edge_weight"]).astype("int64")
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [fleet], [arcs], [arcs])


def main(path: str, seconds: str, seed: str) -> None:
    problem = read(path)
    best = pyvrp.solve(problem, MaxRuntime(float(seconds)), int(seed), collect_stats=False).best
    for number, route in enumerate(best.routes(), 1):
        print(f"Route #{number}:", *(stop.idx + 1 for stop in route if stop.is_client()))


if __name__ == "__main__":
    main(*sys.argv[1:])
