"""Race PyVRP on its own job: distance alone, arcs truncated to tenths, one thread each."""

import argparse
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from bench.best_known import DIMACS_JOB, Record, panel_of
from bench.options import BenchError
from bench.peers import add_python_argument, python_of, run_peer
from bench.process import run_json
from bench.table import Table, fixed, mean, summary

SHORT_SHARE = 0.1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=60.0)
    add_python_argument(parser)


def run(args: argparse.Namespace) -> None:
    cases, python = panel_of(args, 1000), python_of(args)
    args.out.mkdir(parents=True, exist_ok=True)
    short = SHORT_SHARE * args.time
    titles = [f"PyVRP, {args.time:g} s", f"ours, {args.time:g} s", f"ours, {short:g} s"]
    table, rows = Table("instance", "seed", *titles), []
    for record in cases:
        for seed in args.seeds:
            # Side by side, so that both meet the same noise.
            with ThreadPoolExecutor() as pool:
                peer = pool.submit(pyvrp_gap, args, python, record, seed)
                own = own_gap(args, record, seed, args.time)
            rows.append((peer.result(), own, own_gap(args, record, seed, short)))
            table.row(record.problem.stem, seed, *(fixed(gap, unit="%") for gap in rows[-1]))
    means = (fixed(mean(column), unit="%") for column in zip(*rows, strict=True))
    ahead = sum(own < peer for peer, own, _ in rows)
    summary(
        "Mean gap to the best-known distance",
        [
            *(f"{title}: {gap}" for title, gap in zip(titles, means, strict=True)),
            f"Ahead at equal time in {ahead} of {len(rows)} runs",
        ],
    )


def pyvrp_gap(args: argparse.Namespace, python: Path, record: Record, seed: int) -> float:
    plan = args.out / f"peer-{record.problem.stem}-{seed}-pyvrp.sol"
    run_peer(python, "run_pyvrp.py", [record.problem, args.time, seed], plan)
    return checked_gap(args, record, plan)


def own_gap(args: argparse.Namespace, record: Record, seed: int, seconds: float) -> float:
    plan = args.out / f"peer-{record.problem.stem}-{seed}-{seconds:g}s.sol"
    options = ["--time", f"{seconds:g}", "--threads", 1, "--seed", seed, "--method", args.method]
    run_json(args.binary, ["solve", record.problem, *DIMACS_JOB, *options, "--out", plan])
    return checked_gap(args, record, plan)


def checked_gap(args: argparse.Namespace, record: Record, plan: Path) -> float:
    checked = run_json(args.binary, ["check", record.problem, plan, *DIMACS_JOB])
    if checked.code:
        raise BenchError(f"{plan} fails the checker")
    return record.dimacs_gap(checked.output["distance"])
