"""Compare a run that is stopped early with one that was given only that time."""

import argparse
from functools import partial

from bench.best_known import Record, load_records
from bench.options import add_baseline_argument, chosen
from bench.process import Json, on_two_cores
from bench.runs import Run, Runner
from bench.table import Table, fixed, mean_and_worst, summary

INSTANCES = ("C1_10_4", "R1_10_4", "R2_10_7", "RC2_10_3")
SHARES = (0.1, 0.2, 0.5)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=20.0, threads=1)
    add_baseline_argument(parser)


def run(args: argparse.Namespace) -> None:
    records, runner = load_records(args.data), Runner(args)
    runners, names = runner.by_binary(), chosen(args, INSTANCES, records)
    cases = [(name, seed, binary) for seed in args.seeds for name in names for binary in runners]
    calls = [
        partial(
            runners[binary].variant(f"{share:g}", time=share * args.time).solve,
            *(records[name].problem, "fleet", seed),
        )
        for name, seed, binary in cases
        for share in (1, *SHARES)
    ]
    results = on_two_cores(calls, args.threads)
    table = Table(
        *("instance", "seed", "binary", "seconds", "record", "stopped vehicles", "given vehicles"),
        *("stopped above", "given above", "points"),
    )
    losses: dict[tuple[str, float], list[tuple[str, float | None]]] = {}
    unequal = []
    for name, seed, binary in cases:
        record, whole = records[name], next(results)
        for share in SHARES:
            seconds, short = share * args.time, next(results)
            stopped = standing(whole, seconds)
            given = short.result if short.is_complete else None
            fleets = [plan["vehicles"] if plan else "no plan" for plan in (stopped, given)]
            above = [record.excess(plan["distance"]) if plan else None for plan in (stopped, given)]
            points = loss(record, stopped, given)
            losses.setdefault((binary, share), []).append((name, points))
            if points is None:
                unequal.append(f"{binary} {name} at {seconds:g} s ({fleets[0]} for {fleets[1]})")
            table.row(
                *(name, seed, binary, f"{seconds:g}", record.vehicles, *fleets),
                *(*(fixed(it, unit="%") for it in above), fixed(points)),
            )
    summary(
        f"Points lost by stopping early, at equal fleets: {runner.settings()}",
        [
            *(
                f"{binary}, at {share:.0%} of the budget: {mean_and_worst(named, unit='')}"
                for (binary, share), named in losses.items()
            ),
            f"Fleets that differ, stopped for given: {', '.join(unequal) or 'none'}",
            f"Results are in {runner.folder}",
        ],
    )


def standing(solved: Run, seconds: float) -> Json | None:
    """The best complete plan that it had by then."""
    steps = [it for it in solved.result["history"] if it["seconds"] <= seconds]
    return steps[-1] if steps and not steps[-1]["unserved"] else None


def loss(record: Record, stopped: Json | None, given: Json | None) -> float | None:
    if not stopped or not given or stopped["vehicles"] != given["vehicles"]:
        return None
    return record.excess(stopped["distance"]) - record.excess(given["distance"])
