"""Prove Bredström and Rönnqvist's home-care instances optimal, by method and objective."""

import argparse
import csv
import json
from dataclasses import dataclass

from bench.options import ROOT, BenchError, chosen, words
from bench.process import run_json
from bench.table import Table, fixed, mean, summary

# The published table's column for each objective.
COLUMNS = {"distance": "travel_hours", "preference": "preference", "balance": "balance_hours"}
HOURS_IN_HORIZON = 9
# Published values have two decimals.
PUBLISHED_ERROR = 0.005
# The thesis prints -675.90 in Table 4.3, which is below the optimum, and this in Table 5.2.
CORRECTED = {("10S", "preference"): -675.81}
SWITCHES = {"cold": ["--warm-start", "off"], "uncut": ["--cuts", "off"]}


@dataclass(frozen=True)
class Attempt:
    variant: str
    objective: str
    name: str
    is_proved: bool
    gap: float | None
    seconds: float
    peak_mb: float


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=60.0)
    add = parser.add_argument
    add("--objectives", type=words, default=list(COLUMNS), help=f"default: {','.join(COLUMNS)}")
    add("--variants", type=words, help="methods, with switches as in mip,mip+cold,mip+uncut")


def run(args: argparse.Namespace) -> None:
    with (args.data / "bredstrom" / "best-known.csv").open(newline="") as file:
        rows = {
            row["instance"]: row for row in csv.DictReader(file) if row["instance"][-1] in "SML"
        }
    variants = args.variants or [args.method]
    switches = {switch for variant in variants for switch in variant.split("+")[1:]}
    if unknown := (set(args.objectives) - set(COLUMNS)) | (switches - set(SWITCHES)):
        raise BenchError(f"unknown objectives or switches: {', '.join(sorted(unknown))}")
    table = Table(
        *("variant          ", "objective ", "instance", "value", "bound", "published"),
        *("proved by ", "seconds", "peak MB"),
    )
    groups = [
        [attempt(args, table, variant, objective, rows[name]) for name in chosen(args, rows, rows)]
        for objective in args.objectives
        for variant in variants
    ]
    summary(f"Proofs in {args.time:g} s on {args.threads} threads", map(tally, groups))


def attempt(
    args: argparse.Namespace, table: Table, variant: str, objective: str, row: dict[str, str]
) -> Attempt:
    name, (method, *switches) = row["instance"], variant.split("+")
    problem = args.data / "bredstrom" / f"{name}.json"
    command = [
        *("solve", problem, "--objective", objective, "--method", method),
        *("--time", f"{args.time:g}", "--threads", args.threads, "--seed", args.seeds[0]),
        *(word for switch in switches for word in SWITCHES[switch]),
    ]
    finished = run_json(args.binary, command)
    result, bounds = finished.output, finished.output["bounds"]
    args.out.mkdir(parents=True, exist_ok=True)
    (args.out / f"exact-{name}-{objective}-{variant}.json").write_text(json.dumps(result))
    scale = 1 if objective == "preference" else HOURS_IN_HORIZON / int(row["horizon"])
    published = CORRECTED.get((name, objective), float(row[COLUMNS[objective]]))
    bound = None if bounds["objective"] is None else bounds["objective"] * scale
    kept = (scale * cost for cost in kept_costs(args, name, objective))
    if bound is not None and bound > min([published + PUBLISHED_ERROR, *kept]) + 1e-9:
        raise BenchError(f"{name}, {objective}, {variant}: the bound {bound} is above a known plan")
    is_proved = result["status"] == "optimal"
    table.row(
        *(variant, objective, name, fixed(result["objective"] * scale), fixed(bound)),
        *(fixed(published), bounds["objective_method"] if is_proved else "-"),
        *(fixed(finished.wall_seconds, 1), fixed(finished.peak_mb, 0)),
    )
    gap = bounds.get("gap")
    return Attempt(
        variant, objective, name, is_proved, gap, finished.wall_seconds, finished.peak_mb
    )


def kept_costs(args: argparse.Namespace, name: str, objective: str) -> list[float]:
    """The objective of each plan that the project keeps for this instance."""
    problem = args.data / "bredstrom" / f"{name}.json"
    return [
        run_json(args.binary, ["check", problem, plan, "--objective", objective]).output[
            "objective"
        ]
        for plan in (ROOT / "bench" / "plans").glob(f"{name}-*")
    ]


def tally(attempts: list[Attempt]) -> str:
    unproved = [
        f"{one.name} at {fixed(one.gap and 100 * one.gap, 1, '%')}"
        for one in attempts
        if not one.is_proved
    ]
    return (
        f"`{attempts[0].variant}`, {attempts[0].objective}: "
        f"{len(attempts) - len(unproved)} of {len(attempts)} proved, "
        f"{fixed(mean(one.seconds for one in attempts), 1)} s on average, "
        f"at most {max(one.peak_mb for one in attempts):.0f} MB"
        + (f"; open: {', '.join(unproved)}" if unproved else "")
    )
