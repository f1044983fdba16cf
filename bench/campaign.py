"""Queue and report campaigns of 10,000 runs, and measure the time and memory that this takes."""

import argparse
import csv
import re
import tempfile
from pathlib import Path

from bench.cluster import await_port, service
from bench.options import BenchError
from bench.process import Finished, run_json
from bench.servers import free_port
from bench.table import Table, fixed

# 50 instances, so that the seeds make up the number of runs.
LARGE = 'instances = ["homberger/1000/[CR][12]_*.txt", "homberger/1000/RC1_*.txt"]'
SMALL = 'instances = ["solomon/[CR][12]*.txt", "solomon/RC1*.txt", "solomon/RC20[12].txt"]'
INSTANCES = 50
CONFIGS = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--runs", type=int, default=10_000, help="a multiple of 200")


def run(args: argparse.Namespace) -> None:
    if args.runs <= 0 or args.runs % (INSTANCES * CONFIGS):
        raise BenchError(f"--runs must be a multiple of {INSTANCES * CONFIGS}")
    with tempfile.TemporaryDirectory() as scratch:
        folder, port = Path(scratch), free_port()
        url = f"http://127.0.0.1:{port}"
        command = [str(args.binary.absolute()), "coordinator", "--listen", f"127.0.0.1:{port}"]
        with service([*command, "--data", str(folder / "data")], folder / "log") as coordinator:
            await_port(coordinator, port, folder)
            steps = Steps(args, folder, url, coordinator.pid)
            steps.queue("large", LARGE, 'time = "10m"')
            steps.report("large", "queued")
            steps.measure("large: cancel", "cancel", "large")
            # These runs are as short as can be, since only their number matters.
            file = steps.queue("small", SMALL, 'iterations = 100\nmethod = "ruin-recreate"')
            worker = [command[0], "worker", "--threads", str(args.threads), "--coordinator", url]
            with service(worker, folder / "worker.log"):
                steps.measure("small: do the runs", "run", file, "--root", args.data, "--wait")
            steps.report("small", "done")


class Steps:
    def __init__(self, args: argparse.Namespace, folder: Path, url: str, coordinator: int) -> None:
        self.args, self.folder, self.url, self.coordinator = args, folder, url, coordinator
        self.table = Table(f"{args.runs} runs".ljust(28), "seconds", "client MB", "coordinator MB")

    def measure(self, title: str, *arguments: object) -> Finished:
        finished = run_json(self.args.binary, ["campaign", *arguments, "--coordinator", self.url])
        memory = fixed(finished.peak_mb, 0), fixed(peak_mb(self.coordinator), 0)
        self.table.row(title, fixed(finished.wall_seconds), *memory)
        return finished

    def queue(self, name: str, instances: str, options: str) -> Path:
        file = self.folder / f"{name}.toml"
        seeds = list(range(self.args.runs // (INSTANCES * CONFIGS)))
        configs = (f'[[config]]\nname = "c{number}"\n{options}\n' for number in range(CONFIGS))
        file.write_text(f"{instances}\nseeds = {seeds}\n{''.join(configs)}")
        for step, added in ("queue", self.args.runs), ("queue again", 0):
            answer = self.measure(f"{name}: {step}", "run", file, "--root", self.args.data).output
            if answer["added"] != added:
                raise BenchError(f"{answer['added']} runs were added, not {added}")
        return file

    def report(self, name: str, state: str) -> None:
        """One command makes every format: the JSON that it prints, and five files."""
        files = [self.folder / f"{name}.{ending}" for ending in ("csv", "html", "md", "tex", "txt")]
        self.measure(f"{name}: status", "status", name)
        self.measure(f"{name}: report, all formats", "report", name, *(f"--out={f}" for f in files))
        with files[0].open(newline="") as table:
            count = sum(row["state"] == state for row in csv.DictReader(table))
        if count != self.args.runs:
            raise BenchError(f"the report has {count} runs that are {state}, not {self.args.runs}")


def peak_mb(process: int) -> float | None:
    """Only Linux tells this of a process that is still running."""
    status = Path(f"/proc/{process}/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) * 1024 / 1e6 if found else None
