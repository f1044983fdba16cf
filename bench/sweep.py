"""Solve many instances for the fewest vehicles at each budget, and name the worst case."""

import argparse
from dataclasses import dataclass
from functools import partial

from bench.best_known import Record, load_records
from bench.options import add_baseline_argument, chosen, durations
from bench.process import on_two_cores, run_json
from bench.runs import Run, Runner, fleet
from bench.table import Table, fixed, mean_and_worst, summary


@dataclass(frozen=True)
class Row:
    name: str
    record: Record
    # By binary.
    runs: dict[str, Run]

    def excess(self, binary: str) -> float | None:
        solved = self.runs[binary]
        return self.record.excess(solved.distance) if solved.is_complete else None

    def gap(self, binary: str) -> float | None:
        return self.record.gap(self.runs[binary])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(threads=1)
    add_baseline_argument(parser)
    parser.add_argument(
        "--times",
        type=durations,
        default=[1.0, 4.0],
        help="the budgets, unless --time gives just one (default: 1,4)",
    )


def run(args: argparse.Namespace) -> None:
    records, runner = load_records(args.data), Runner(args)
    largest = [name for name, record in records.items() if record.customers == 1000]
    instances = {name: records[name] for name in chosen(args, largest, records)}
    for seconds in args.times if args.time is None else [args.time]:
        sweep(runner.variant(f"{seconds:g}s", time=seconds), instances)


def sweep(runner: Runner, instances: dict[str, Record]) -> None:
    args, runners = runner.args, runner.by_binary()
    cases = [(name, record, seed) for seed in args.seeds for name, record in instances.items()]
    calls = [
        partial(each.solve, record.problem, "fleet", seed)
        for _, record, seed in cases
        for each in runners.values()
    ]
    results = on_two_cores(calls, args.threads)
    titles = [f"{binary} {title}" for binary in runners for title in ("vehicles", "above")]
    table, rows, lines = Table("instance ", "seed", "record", *titles), [], []
    for name, record, seed in cases:
        row = Row(name, record, {binary: next(results) for binary in runners})
        rows.append(row)
        cells = []
        for binary, solved in row.runs.items():
            cells += [fleet(solved), fixed(row.excess(binary), unit="%")]
            if record.is_beaten_by(solved):
                routes = solved.path.with_suffix(".sol")
                check = ["check", record.problem, solved.path, "--objective", "fleet"]
                run_json(args.binary, [*check, "--out", routes])
                lines.append(f"**The {binary} binary beats the record of {name}**: see {routes}")
        table.row(name, seed, record.vehicles, *cells)
    for binary in runners:
        lines += [f"{binary}: {line}" for line in describe(rows, binary, len(args.seeds))]
    summary(f"Sweep: {runner.settings()}", [*lines, f"Results are in {runner.folder}"])


def describe(rows: list[Row], binary: str, seeds: int) -> list[str]:
    complete = [row for row in rows if row.runs[binary].is_complete]
    vehicles = sum(row.runs[binary].vehicles for row in complete) / seeds
    above = vehicles - sum(row.record.vehicles for row in complete) / seeds
    lines = [
        f"{len(complete)} of {len(rows)} runs complete; {vehicles:g} vehicles in all for each "
        f"seed, {above:g} above the records",
        "distance above the record, at any fleet: "
        + mean_and_worst((row.name, row.excess(binary)) for row in rows),
        "at the record's fleet: " + mean_and_worst((row.name, row.gap(binary)) for row in rows),
    ]
    if len(rows[0].runs) > 1:
        alike = [row for row in rows if None not in map(row.gap, row.runs)]
        gaps = mean_and_worst((row.name, row.gap(binary)) for row in alike)
        lines.append(f"where both binaries are at the record's fleet: {gaps}")
    return lines
