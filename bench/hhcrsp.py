"""Solve the hhcrsp home-care instances, and keep the plans that beat their records."""

import argparse
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bench.options import ROOT, words
from bench.process import on_two_cores, run_json
from bench.runs import Run, Runner
from bench.sets import Instance, add_subset_arguments, load, subset
from bench.table import Table, fixed, largest, mean, mean_and_worst, summary

FAMILIES = ["mankowska", "kummer", "italian"]
LARGE = 200
# The records have three decimals.
PRECISION = 0.001


@dataclass(frozen=True)
class Row:
    instance: Instance
    run: Run

    @property
    def gap(self) -> float | None:
        return self.instance.gap(self.run.objective)

    @property
    def is_reached(self) -> bool:
        cost = self.run.objective
        return cost is not None and cost <= self.instance.best + PRECISION

    @property
    def group(self) -> tuple[str, str]:
        """No two Italian instances have one size."""
        family, size = self.instance.row["family"], patients(self.instance)
        if family == "italian":
            return family, f"{LARGE} or more" if size >= LARGE else f"under {LARGE}"
        return family, str(size)


def patients(instance: Instance) -> int:
    return int(instance.row["patients"])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=20.0, threads=1)
    add_subset_arguments(parser)
    add = parser.add_argument
    add("--families", type=words, default=FAMILIES, help=f"of {','.join(FAMILIES)}")
    add("--min-patients", type=int, default=0, metavar="N")
    add("--max-patients", type=int, default=10_000, metavar="N")
    plans = ROOT / "bench" / "plans" / "hhcrsp"
    add("--plans", type=Path, default=plans, help="where records are kept (default: %(default)s)")


def run(args: argparse.Namespace) -> None:
    sizes, runner = range(args.min_patients, args.max_patients + 1), Runner(args)
    wanted = (it for it in load(args.data, "hhcrsp") if it.row["family"] in args.families)
    instances = subset(args, [it for it in wanted if patients(it) in sizes])
    cases = [(instance, seed) for seed in args.seeds for instance in instances]
    calls = [partial(runner.solve_as_stated, instance.problem, seed) for instance, seed in cases]
    width = max(len(instance.name) for instance in instances)
    table = Table("instance".ljust(width), "seed", "cost", "record", "gap", "kept")
    rows, kept = [], 0
    for (instance, seed), solved in zip(cases, on_two_cores(calls, args.threads), strict=True):
        rows.append(Row(instance, solved))
        kept += (is_kept := keep(args, rows[-1]))
        figures = fixed(solved.objective, 3), fixed(instance.best, 3), fixed(rows[-1].gap, unit="%")
        table.row(instance.name, seed, *figures, "yes" if is_kept else "")
    by_group(rows)
    where = [f"{kept} plans were kept in {args.plans}", f"Results are in {runner.folder}"]
    summary(f"hhcrsp: {runner.settings()}", [*describe(rows), *where])


def keep(args: argparse.Namespace, row: Row) -> bool:
    """Routes are enough, as the earliest starts are the best. A better plan is never replaced."""
    problem, path = row.instance.problem, args.plans / f"{row.instance.name}.sol"
    if not row.run.result.get("best_known", {}).get("new_record"):
        return False
    if path.is_file():
        before = run_json(args.binary, ["check", problem, path])
        if not before.code and before.output["objective"] <= row.run.result["objective"] + 1e-6:
            return False
    args.plans.mkdir(parents=True, exist_ok=True)
    run_json(args.binary, ["check", problem, row.run.path, "--out", path])
    return True


def by_group(rows: list[Row]) -> None:
    table = Table("family   ", "patients   ", "runs", "complete", "reached", "mean gap", "worst")
    for group in dict.fromkeys(row.group for row in rows):
        members = [row for row in rows if row.group == group]
        gaps = [row.gap for row in members]
        table.row(
            *(*group, len(members), len(gaps) - gaps.count(None)),
            sum(row.is_reached for row in members),
            *(fixed(mean(gaps), unit="%"), fixed(largest(gaps), unit="%")),
        )


def describe(rows: list[Row]) -> list[str]:
    proved = [row for row in rows if row.run.result.get("best_known", {}).get("proved")]
    missed = "".join(f"; not {row.instance.name}" for row in proved if not row.is_reached)
    large = [row for row in rows if patients(row.instance) >= LARGE]
    return [
        f"{sum(row.run.is_complete for row in rows)} of {len(rows)} runs complete",
        "Gap to the record: " + mean_and_worst((row.instance.name, row.gap) for row in rows),
        f"With {LARGE} patients or more: "
        + mean_and_worst((row.instance.name, row.gap) for row in large),
        f"{sum(row.is_reached for row in proved)} of {len(proved)} proved optima reached{missed}",
    ]
