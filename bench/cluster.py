"""Compare one-thread workers over gRPC with `solve` on as many threads, in alternating runs."""

import argparse
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from bench.best_known import Record, load_records
from bench.options import BenchError, campaign_files, chosen
from bench.process import environment
from bench.runs import Run, Runner, fleet
from bench.table import Table, fixed, mean, summary

START_SECONDS = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(time=60.0)


def run(args: argparse.Namespace) -> None:
    records, runner = load_records(args.data), Runner(args)
    panel = campaign_files("panel", args.data)
    cases = [(name, seed) for seed in args.seeds for name in chosen(args, panel, records)]
    local, remote, differences = [], [], []
    with cluster(args.binary, args.threads, runner.folder) as url:
        table = Table(
            *("instance", "seed", "record", "solve vehicles", "cluster vehicles"),
            *("solve distance", "cluster distance", "difference"),
        )
        for turn, (name, seed) in enumerate(cases):
            record = records[name]
            # Taking turns to go first cancels any drift in the machine's speed.
            if turn % 2:
                submitted = runner.submit(["--coordinator", url], record.problem, "fleet", seed)
                solved = runner.solve(record.problem, "fleet", seed)
            else:
                solved = runner.solve(record.problem, "fleet", seed)
                submitted = runner.submit(["--coordinator", url], record.problem, "fleet", seed)
            local.append((record, solved))
            remote.append((record, submitted))
            compares = solved.is_complete and fleet(solved) == fleet(submitted)
            differences.append(
                100 * (submitted.distance / solved.distance - 1) if compares else None
            )
            table.row(
                *(name, seed, record.vehicles, fleet(solved), fleet(submitted)),
                *(fixed(solved.distance), fixed(submitted.distance)),
                fixed(differences[-1], unit="%"),
            )
    summary(
        f"Cluster against solve: {runner.settings()}",
        [
            f"`solve`: {quality(local, len(args.seeds))}",
            f"Cluster: {quality(remote, len(args.seeds))}",
            f"Mean difference in distance at equal fleets: {fixed(mean(differences), unit='%')}",
            f"Results are in {runner.folder}",
        ],
    )


def quality(runs: Sequence[tuple[Record, Run]], seeds: int) -> str:
    complete = [(record, solved) for record, solved in runs if solved.is_complete]
    above = sum(solved.vehicles - record.vehicles for record, solved in complete) / seeds
    gaps = [gap for record, solved in runs if (gap := record.gap(solved)) is not None]
    return (
        f"{len(complete)} of {len(runs)} runs complete; {above:g} vehicles above the records "
        f"for each seed; mean distance gap {fixed(mean(gaps), unit='%')} "
        f"over the {len(gaps)} runs at the record fleet"
    )


@contextmanager
def cluster(binary: Path, workers: int, logs: Path) -> Iterator[str]:
    """A coordinator and its workers on this machine, for the length of the block."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    with ExitStack() as stack:
        store = stack.enter_context(tempfile.TemporaryDirectory())
        command = [str(binary.absolute()), "coordinator", "--listen", f"127.0.0.1:{port}"]
        coordinator = stack.enter_context(
            service([*command, "--data", store], logs / "coordinator.log")
        )
        await_port(coordinator, port, logs)
        command = [str(binary.absolute()), "worker", "--threads", "1", "--coordinator", url]
        started = [
            stack.enter_context(service(command, logs / f"worker-{number}.log"))
            for number in range(workers)
        ]
        # A job's clock starts with its first worker, so the others should be there by then.
        time.sleep(1)
        if any(worker.poll() is not None for worker in started):
            raise BenchError(f"a worker did not start; see the logs in {logs}")
        yield url


@contextmanager
def service(command: list[str], log: Path) -> Iterator[subprocess.Popen[bytes]]:
    with (
        log.open("wb") as file,
        subprocess.Popen(command, stdout=file, stderr=file, env=environment()) as child,
    ):
        try:
            yield child
        finally:
            child.terminate()
            try:
                child.wait(5)
            except subprocess.TimeoutExpired:
                child.kill()


def await_port(coordinator: subprocess.Popen[bytes], port: int, logs: Path) -> None:
    deadline = time.monotonic() + START_SECONDS
    while coordinator.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)
    raise BenchError(f"the coordinator did not start; see the logs in {logs}")
