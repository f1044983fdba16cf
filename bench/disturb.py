"""Measure what a troublesome further worker, or a restart, costs a job over gRPC (Linux).

Each case is set against one healthy one-slot worker alone. The further worker is far (50 ms each
way), slow (stopped for three quarters of the time), frozen (as soon as it has a task) or flapping
(killed every 2 s). A restart has no further worker, and kills the coordinator half way. Busy is
the healthy worker's CPU time over the time that the client waited.
"""

import argparse
import secrets
import signal
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from itertools import product
from threading import Event

from bench.best_known import Record, load_records
from bench.options import BenchError, add_baseline_argument, chosen, words
from bench.relay import relay
from bench.runs import Run, Runner, fleet
from bench.servers import Client, Server, durable_coordinator, free_port, slots, until
from bench.table import Table, fixed, mean, mean_and_worst, summary

CASES = ("far", "slow", "frozen", "flapping", "restart")
ONE_WAY_SECONDS = 0.05
RUNNING_SECONDS, STOPPED_SECONDS = 0.01, 0.03
FLAP_SECONDS = 2
# Waits for so many seconds at most, and says whether the job has ended.
Wait = Callable[[float], bool]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=15.0)
    add_baseline_argument(parser)
    parser.add_argument("--cases", type=words, default=CASES, help=f"default: {','.join(CASES)}")


def run(args: argparse.Namespace) -> None:
    if unknown := set(args.cases) - set(CASES):
        raise BenchError(f"unknown cases: {', '.join(sorted(unknown))}")
    if args.threads < 2:
        raise BenchError("the job needs --threads 2 to use a further worker")
    records, runner = load_records(args.data), Runner(args)
    runners, names = runner.by_binary(), chosen(args, ["R1_10_4"], records)
    table = Table("instance", "seed", "binary", "case", "vehicles", "above", "points", "busy")
    outcomes: dict[str, list[tuple[str, float | None, float]]] = {}
    for seed, name, binary in product(args.seeds, names, runners):
        record = records[name]
        for case in "alone", *args.cases:
            solved, busy = trial(
                runners[binary].variant(f"{name}-{seed}-{case}"), record, seed, case
            )
            if case == "alone":
                alone = solved
            above, points = record.excess(solved.distance), None
            if solved.is_complete and fleet(solved) == fleet(alone):
                points = above - record.excess(alone.distance)
            outcomes.setdefault(f"{binary}, {case}", []).append((name, points, busy))
            table.row(
                *(name, seed, binary, case, fleet(solved)),
                *(fixed(above, unit="%"), fixed(points), fixed(busy, 0, "%")),
            )
    lines = [f"{title}: {describe(rows)}" for title, rows in outcomes.items()]
    summary(
        f"Points lost against one worker alone: {runner.settings()}",
        [*lines, f"Results are in {runner.folder}"],
    )


def describe(rows: list[tuple[str, float | None, float]]) -> str:
    losses = mean_and_worst(((name, points) for name, points, _ in rows), unit="")
    unequal, busy = sum(points is None for _, points, _ in rows), [it for _, _, it in rows]
    return (
        f"{losses}; {unequal} at another fleet; "
        f"busy {fixed(mean(busy), 0, '%')}, at worst {min(busy):.0f}%"
    )


def trial(runner: Runner, record: Record, seed: int, case: str) -> tuple[Run, float]:
    """A job on a cluster of its own, and the percent of it for which the healthy worker worked."""
    binary, folder, http = runner.args.binary, runner.folder, free_port()
    client = Client(binary, free_port(), secrets.token_hex())
    with ThreadPoolExecutor(1) as background, ExitStack() as stack:

        def start_worker(name: str, port: int) -> Server:
            command = [binary.absolute(), "worker", "--threads", 1, "--name", name]
            command += replace(client, port=port).options()
            return stack.enter_context(Server(command, folder / f"{name}.log"))

        coordinator = durable_coordinator(binary, folder, client.port, http, client.token)
        stack.enter_context(coordinator).await_page(http)
        workers = [start_worker("healthy", client.port)]
        if case == "far":
            port = stack.enter_context(relay(client.port, ONE_WAY_SECONDS))
            workers.append(start_worker(case, port))
        elif case not in ("alone", "restart"):
            workers.append(start_worker(case, client.port))
        until("the workers to join", lambda: slots(http).get("workers") == len(workers))
        healthy, further, ended = workers[0], workers[-1], Event()
        troubles: dict[str, Callable[[], object]] = {
            "slow": lambda: throttle(further, ended.wait),
            "frozen": lambda: freeze(further, client, ended.wait),
            "flapping": lambda: flap(further, ended.wait),
            "restart": lambda: restart_after(runner.args.time / 2, coordinator, ended.wait),
        }
        trouble = background.submit(troubles.get(case, lambda: None))
        before = healthy.cpu_seconds()
        try:
            solved = runner.submit(client.options(), record.problem, "fleet", seed)
        finally:
            # The trouble must be over before the processes are, or it could start one again.
            ended.set()
            trouble.result()
        healthy.confirm_running()
        return solved, 100 * (healthy.cpu_seconds() - before) / solved.wall_seconds


def throttle(worker: Server, wait: Wait) -> None:
    while not wait(RUNNING_SECONDS):
        worker.process.send_signal(signal.SIGSTOP)
        time.sleep(STOPPED_SECONDS)
        worker.process.send_signal(signal.SIGCONT)


def freeze(worker: Server, client: Client, wait: Wait) -> None:
    while not wait(0.05):
        if any(it["name"] == "frozen" and it["busy_slots"] for it in client("workers")["workers"]):
            worker.process.send_signal(signal.SIGSTOP)
            return
    raise BenchError("the job ended before the further worker had a task to freeze with")


def flap(worker: Server, wait: Wait) -> None:
    while restart_after(FLAP_SECONDS, worker, wait):
        pass


def restart_after(seconds: float, server: Server, wait: Wait) -> bool:
    """False if the job ends first."""
    if wait(seconds):
        return False
    server.kill()
    server.start()
    return True
