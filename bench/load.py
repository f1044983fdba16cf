"""Load a coordinator with simulated workers: time to hand a task out, CPU and memory (Linux).

The workers join first, and then the clients start, over at most 5 s. Slots count as busy or idle
from when the last client starts: until then some have no job, which is not the coordinator's
fault, but making a first plan and sending the problem out do count against it. A task that is
still running at the end counts for the time that it has run.
"""

import argparse
import json
import resource
import secrets
import time
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from bench.options import ROOT, BenchError, integers, seconds
from bench.process import Json, example
from bench.servers import PATIENCE_SECONDS, Server, durable_coordinator, free_port, until
from bench.table import Table, fixed, summary

MEMORY_READINGS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # It makes its own problems.
    parser.set_defaults(time=180.0, data=ROOT)
    add = parser.add_argument
    add("--workers", type=integers, default=[500], help="such as 500,2000 (default: 500)")
    add(
        "--shares",
        type=integers,
        default=[50],
        help="slots of each job, such as 1,50 (default: 50)",
    )
    add("--visits", type=int, default=1000, help="of each job (default: %(default)s)")
    add("--job-time", type=seconds, default=60.0, help="of each job (default: %(default)s)")


@dataclass(frozen=True)
class Reading:
    at: float
    cpu_seconds: float
    simulator_cpu_seconds: float
    memory_mb: float
    peak_mb: float


def run(args: argparse.Namespace) -> None:
    simulator = example(args.binary, "simulated_workers")
    if max(args.shares) > min(args.workers):
        raise BenchError("a job's share cannot be more than the workers")
    # Each worker is a connection, and the usual limit is 1,024 open files.
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    table = Table(
        *("workers", "jobs", "tasks/s", "p50 ms", "p99 ms", "max ms", "slots busy"),
        *("cores", "peak MB", "simulator cores"),
    )
    notes = []
    for workers in args.workers:
        for share in args.shares:
            report, readings = measure(args, simulator, workers, share)
            first, last = readings[0], readings[-1]
            span = last.at - first.at
            table.row(
                *(workers, workers // share, round(report["tasks"] / args.time)),
                *(fixed(report["wait_ms"][rank], 1) for rank in ("p50", "p99", "max")),
                fixed(100 * report["busy_slots"] / workers, 1, "%"),
                *(fixed((last.cpu_seconds - first.cpu_seconds) / span), round(last.peak_mb)),
                fixed((last.simulator_cpu_seconds - first.simulator_cpu_seconds) / span),
            )
            notes.append(f"{workers} workers, {share} to a job: {describe(report, readings)}")
    summary(f"{args.time:g} s of jobs with {args.visits} visits and {args.job_time:g} s", notes)


def measure(
    args: argparse.Namespace, simulator: Path, workers: int, share: int
) -> tuple[Json, list[Reading]]:
    """The simulator's report, and a reading at the start and after each tenth of the time."""
    folder = args.out / f"load-{time.strftime('%Y%m%d-%H%M%S')}-{workers}-{share}"
    folder.mkdir(parents=True)
    port, http, token = free_port(), free_port(), secrets.token_hex()
    command = [simulator, "--port", port, "--workers", workers, "--share", share]
    command += ["--visits", args.visits, "--job-seconds", args.job_time, "--seconds", args.time]
    with durable_coordinator(args.binary, folder, port, http, token) as coordinator:
        coordinator.await_page(http)
        with Server(command, folder / "simulator.log", {"SYNCROUTE_TOKEN": token}) as load:
            until("the workers to join", load.log.read_text)
            began, readings = time.monotonic(), []
            for step in range(MEMORY_READINGS + 1):
                # The last reading must come before the simulator ends.
                due = began + min(step / MEMORY_READINGS * args.time, args.time - 1)
                time.sleep(max(0, due - time.monotonic()))
                coordinator.confirm_running()
                load.confirm_running()
                readings.append(read(coordinator, load))
            if load.process.wait(PATIENCE_SECONDS):
                load.confirm_running()
            return json.loads(load.log.read_text().splitlines()[-1]), readings


def read(coordinator: Server, simulator: Server) -> Reading:
    lines = Path(f"/proc/{coordinator.process.pid}/status").read_text().splitlines()
    status = {line.split(":")[0]: line.split()[1:] for line in lines}
    memory, peak = (int(status[key][0]) * 1024 / 1e6 for key in ("VmRSS", "VmHWM"))
    cpu = coordinator.cpu_seconds(), simulator.cpu_seconds()
    return Reading(time.monotonic(), *cpu, memory, peak)


def describe(report: Json, readings: list[Reading]) -> str:
    memory = ", ".join(fixed(reading.memory_mb, 0) for reading in readings[1:])
    cores = max((b.cpu_seconds - a.cpu_seconds) / (b.at - a.at) for a, b in pairwise(readings))
    return (
        f"MB after each tenth of the time: {memory}; at most {cores:.2f} cores in a tenth; "
        f"{report['jobs_done']} jobs done and {report['improvements']} better plans stored; "
        f"p99 of the tasks that come with a problem: {fixed(report['first_wait_ms']['p99'], 1)} ms"
    )
