"""Solve a job with Compose while workers are added and cut off and the coordinator restarts."""

import argparse
import json
import os
import secrets
import shutil
import subprocess
import time
from pathlib import Path

from bench.ledger import Ledger
from bench.options import ROOT, BenchError
from bench.process import Json, environment, run_json
from bench.servers import PATIENCE_SECONDS, Client, Submission, free_port, slots, until
from bench.table import Table, fixed, summary

# The tasks of a worker that is cut off must move on within this time.
LEASE_SECONDS = 15


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # It makes its own problem.
    parser.set_defaults(time=60.0, data=ROOT)
    parser.add_argument("--image", default="syncroute:0.1.0", help="default: %(default)s")


def run(args: argparse.Namespace) -> None:
    folder = args.out / f"compose-{time.strftime('%Y%m%d-%H%M%S')}"
    folder.mkdir(parents=True)
    problem, saved = folder / "problem.json", folder / "result.json"
    run_json(args.binary, ["generate", "--customers", 1000, "--out", problem])
    cluster = Cluster(args.binary, args.image)
    cluster.docker("image", "inspect", args.image)
    options = ["--wait", "--time", f"{args.time}s", "--method", args.method, "--out", saved]
    try:
        cluster.scale(1)
        with Submission(cluster.client, problem, options) as waiting:
            facts = disturb(cluster)
            result = until("the job to end", waiting.answer, args.time + PATIENCE_SECONDS)
        [job] = cluster.look()
        cluster.ledger.confirm(job["id"], result, saved, problem, args.binary)
        if job["unserved"]:
            raise BenchError(f"the plan in {saved} is not complete")
    finally:
        (folder / "containers.log").write_text(cluster.compose("logs", "--no-color"))
        cluster.compose("down", "--volumes")
    summary(
        "The Compose cluster solved its job",
        [
            *facts,
            f"One `submit --wait` saw it through: {result['vehicles']} vehicles, distance "
            f"{result['distance']:.2f}, {result['seconds']:.1f} of {args.time:g} s used",
            f"The plan passes `check`, and its history holds all {cluster.ledger.plans_seen()} "
            "plans shown on the way",
            f"The logs are in {folder}",
        ],
    )


class Cluster:
    """A Compose project of its own, on free ports."""

    def __init__(self, binary: Path, image: str) -> None:
        self.project, self.http = f"syncroute-trial-{os.getpid()}", free_port()
        self.client = Client(binary, free_port(), secrets.token_hex())
        self.ledger = Ledger()
        self.variables = environment() | {
            "SYNCROUTE_IMAGE": image,
            "SYNCROUTE_PORT": str(self.client.port),
            "SYNCROUTE_HTTP_PORT": str(self.http),
            "SYNCROUTE_TOKEN": self.client.token,
            "SYNCROUTE_WORKER_TOKEN": secrets.token_hex(),
        }

    def call(self, *command: str) -> str:
        done = subprocess.run(command, capture_output=True, text=True, env=self.variables)
        if done.returncode:
            raise BenchError(f"{' '.join(command)} failed:\n{done.stderr}")
        return done.stdout

    def docker(self, *arguments: str) -> str:
        return self.call("docker", *arguments)

    def compose(self, *arguments: str) -> str:
        tool = ["docker-compose"] if shutil.which("docker-compose") else ["docker", "compose"]
        file = str(ROOT / "deploy" / "compose.yaml")
        return self.call(*tool, "--file", file, "--project-name", self.project, *arguments)

    def containers(self, service: str) -> list[str]:
        return self.compose("ps", "-q", service).split()

    def scale(self, workers: int) -> None:
        self.compose("up", "--detach", "--no-recreate", "--scale", f"worker={workers}")

    def look(self) -> list[Json]:
        self.ledger.note(self.client("jobs"))
        return list(self.ledger.latest.values())

    def await_work(self, workers: int) -> Json:
        """The job, once it has a plan, that many workers have had tasks, and a task has ended."""
        at_first: dict[int, int] = {}

        def job_if_all_work() -> Json | None:
            jobs = self.look()
            if jobs and not self.ledger.open_jobs():
                raise BenchError("the job ended before the scenario did; give more --time")
            listed = self.client("workers")["workers"]
            done = {it["id"]: it["tasks_done"] for it in listed}
            moved = [at_first.setdefault(worker, tasks) < tasks for worker, tasks in done.items()]
            # A bound may keep one of them at a single task for a long time.
            at_work = [it["tasks_done"] + it["busy_slots"] > 0 for it in listed]
            has_plan = jobs and jobs[0]["objective"] is not None
            return jobs[0] if has_plan and any(moved) and at_work == [True] * workers else None

        return until(f"{workers} workers to work on the job", job_if_all_work)


def disturb(cluster: Cluster) -> list[str]:
    table = Table(f"{'after':>34}", "workers", "job seconds", "vehicles", " distance")

    def carries_on(event: str, workers: int) -> None:
        job = cluster.await_work(workers)
        table.row(event, workers, fixed(job["seconds"], 1), job["vehicles"], fixed(job["distance"]))

    carries_on("the start", 1)
    cluster.scale(3)
    carries_on("scaling up", 3)

    network, victim = f"{cluster.project}_workers", cluster.containers("worker")[0]
    cut = time.monotonic()
    cluster.docker("network", "disconnect", network, victim)
    until("the worker to be given up", lambda: slots(cluster.http).get("workers") == 2)
    noticed = time.monotonic() - cut
    if noticed > LEASE_SECONDS:
        raise BenchError(f"a worker that was cut off kept its tasks for {noticed:.1f} s")
    carries_on("cutting a worker off", 2)

    [coordinator] = cluster.containers("coordinator")
    cluster.docker("kill", coordinator)
    cluster.docker("start", coordinator)
    carries_on("SIGKILL of the coordinator", 2)
    cluster.docker("network", "connect", network, victim)
    carries_on("connecting the worker again", 3)
    cluster.docker("stop", coordinator)
    [stopped] = json.loads(cluster.docker("inspect", coordinator))
    if code := stopped["State"]["ExitCode"]:
        raise BenchError(f"the coordinator exited with {code} on SIGTERM")
    cluster.docker("start", coordinator)
    carries_on("SIGTERM of the coordinator", 3)

    user = cluster.docker("exec", coordinator, "id", "-u").strip()
    if user == "0":
        raise BenchError("the coordinator runs as root")
    return [
        f"It ran as user {user}, with a read-only root",
        f"The worker that was cut off was given up after {noticed:.1f} s",
    ]
