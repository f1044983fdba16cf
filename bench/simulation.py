"""Compares numbers of slots in virtual time. The simulator prints no routes to check."""

import argparse
import json
from functools import partial

from bench.best_known import panel_of
from bench.options import BenchError
from bench.process import example, on_two_cores, run_command
from bench.table import Table, fixed, mean, mean_and_worst, summary

ROUND_TRIP = 0.02


def compare(args: argparse.Namespace) -> None:
    if args.method != "auto":
        raise BenchError("the simulator runs only `auto`")
    simulator = example(args.binary, "simulate")
    if args.work:
        budgets = [(1, args.work / 4), (1, args.work / 2)]
        budgets += [(slots, args.work / slots) for slots in args.slots]
    else:
        budgets = [(slots, args.time) for slots in args.slots]
    records = panel_of(args, 400 if args.work else 1000)
    cases = [(it, seed, budget) for seed in args.seeds for it in records for budget in budgets]
    calls = []
    for record, seed, (slots, seconds) in cases:
        options = {"slots": slots, "seconds": seconds, "round_trip": ROUND_TRIP, "seed": seed}
        command = [str(simulator), str(record.problem), json.dumps(options)]
        calls.append(partial(run_command, command))
    table = Table(
        *("instance", "seed", "simulated slots", "seconds each"),
        *("record", "vehicles", "above", "busy"),
    )
    ends = []
    for (record, seed, budget), finished in zip(cases, on_two_cores(calls), strict=True):
        end = finished.output
        ends.append((budget, record, end))
        table.row(
            *(record.problem.stem, seed, budget[0], f"{budget[1]:g}"),
            *(record.vehicles, end["vehicles"], fixed(record.excess(end["distance"]), unit="%")),
            fixed(100 * end["busy"], 0, "%"),
        )
    # Distances compare only at equal fleets.
    uneven = {record for _, record, end in ends if end["vehicles"] != record.vehicles}
    lines = []
    for budget in budgets:
        runs = [(record, end) for other, record, end in ends if other == budget]
        extra = sum(end["vehicles"] - record.vehicles for record, end in runs) / len(args.seeds)
        gaps = [(record, record.excess(end["distance"])) for record, end in runs]
        busy = [100 * end["busy"] for _, end in runs]
        lines.append(
            f"{budget[0]} for {budget[1]:g} s: {extra:g} vehicles above the records; distance "
            + mean_and_worst((record.problem.stem, gap) for record, gap in gaps)
            + "; where every run has the record's fleet, "
            + mean_and_worst((it.problem.stem, gap) for it, gap in gaps if it not in uneven)
            + f"; busy {fixed(mean(busy), 0, '%')}, at worst {min(busy):.0f}%"
        )
    summary(f"Simulated slots, in virtual time, with a {1000 * ROUND_TRIP:g} ms round trip", lines)
