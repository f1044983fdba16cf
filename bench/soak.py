"""Kill workers, the coordinator and a proxy at random under jobs, and see that nothing is lost."""

import argparse
import json
import random
import secrets
import time
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

from bench.ledger import Ledger
from bench.options import ROOT, BenchError
from bench.process import Json, run_json
from bench.servers import (
    PATIENCE_SECONDS,
    Client,
    Server,
    Submission,
    durable_coordinator,
    free_port,
    nginx,
    slots,
    until,
)
from bench.table import summary

OPEN_JOBS = 6
COORDINATOR_SHARE = 1 / 3
PROXY_SHARE = 1 / 8
SECONDS_BETWEEN_KILLS = (0.3, 2.0)
# Each kind of problem, with the methods that take turns on it.
KINDS = [
    (["homberger", "--customers", "200"], ["auto", "ruin-recreate", "pso"]),
    (["home-care", "--visits", "40"], ["auto", "ruin-recreate", "sa-ils"]),
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # It makes its own problems.
    parser.set_defaults(time=0.5, threads=1, data=ROOT)
    parser.add_argument("--jobs", type=int, default=200, help="at least (default: %(default)s)")
    parser.add_argument("--kills", type=int, default=50, help="at least (default: %(default)s)")
    parser.add_argument("--workers", type=int, default=3, help="default: %(default)s")
    parser.add_argument("--no-proxy", action="store_true", help="without nginx on the way")


def run(args: argparse.Namespace) -> None:
    for seed in args.seeds:
        folder = args.out / f"soak-{time.strftime('%Y%m%d-%H%M%S')}-{seed}"
        folder.mkdir(parents=True)
        print(f"The logs and the store are in {folder}", flush=True)
        with ExitStack() as stack:
            soak = Soak(args, seed, folder, stack)
            soak.endure()
            summary(f"Soak with seed {seed}: nothing was lost", soak.audit())


class Soak:
    def __init__(self, args: argparse.Namespace, seed: int, folder: Path, stack: ExitStack) -> None:
        self.args, self.folder, self.random = args, folder, random.Random(seed)
        self.began = time.monotonic()
        self.ledger = Ledger()
        self.kills: Counter[str] = Counter()
        self.stack = stack
        self.submissions: list[Submission] = []
        port, self.http, token = free_port(), free_port(), secrets.token_hex()
        self.coordinator = stack.enter_context(
            durable_coordinator(args.binary, folder, port, self.http, token)
        )
        self.proxies: list[Server] = []
        if not args.no_proxy:
            port, behind = free_port(), port
            self.proxies.append(stack.enter_context(nginx(folder, port, behind)))
        self.client = Client(args.binary, port, token)
        command = ["nice", "-n", 3, args.binary.absolute(), "worker", "--threads", 1]
        variables = {"SYNCROUTE_COORDINATOR": f"http://127.0.0.1:{port}", "SYNCROUTE_TOKEN": token}
        self.workers = [
            stack.enter_context(Server(command, folder / f"worker-{number}.log", variables))
            for number in range(args.workers)
        ]

    def endure(self) -> None:
        next_kill, ended, last_end = 0.0, 0, time.monotonic()
        while self.needs_more_jobs() or ended < len(self.submissions):
            for server in (self.coordinator, *self.proxies, *self.workers):
                server.confirm_running()
            listed = self.jobs()
            unlisted = [it for it in self.submissions if it.problem.stem not in listed]
            acknowledged = {it.problem.stem for it in unlisted if it.answer()}
            while self.needs_more_jobs() and len(self.submissions) < ended + OPEN_JOBS:
                self.submit()
            # A kill is owed when the jobs run ahead, so that there are enough before the last ends.
            is_owed = self.kills.total() < self.args.kills * len(self.submissions) / self.args.jobs
            is_due = is_owed or time.monotonic() > next_kill
            is_killing = is_due and slots(self.http).get("slots_busy", 0) > 0
            # What was shown just before a kill is the likeliest to be lost.
            self.ledger.note(self.client("jobs"))
            if lost := acknowledged - self.jobs().keys():
                raise BenchError(f"these jobs were acknowledged and then lost: {sorted(lost)}")
            if is_killing:
                self.kill_one()
                next_kill = time.monotonic() + self.random.uniform(*SECONDS_BETWEEN_KILLS)
            if (now_ended := len(self.ledger.latest) - len(self.ledger.open_jobs())) > ended:
                ended, last_end = now_ended, time.monotonic()
            elif time.monotonic() > last_end + PATIENCE_SECONDS + self.args.time:
                raise BenchError(f"these jobs do not end: {self.ledger.open_jobs()}")
            time.sleep(0.15)

    def needs_more_jobs(self) -> bool:
        return bool(len(self.submissions) < self.args.jobs or self.kills.total() < self.args.kills)

    def jobs(self) -> dict[str, str]:
        """The ids of those that have been listed, by name."""
        return {entry["name"]: job for job, entry in self.ledger.latest.items()}

    def submit(self) -> None:
        """Every other client waits for its result, through whatever happens."""
        number = len(self.submissions)
        kind, methods = self.random.choice(KINDS)
        problem = self.folder / f"problem-{number}.json"
        run_json(self.args.binary, ["generate", *kind, "--seed", number, "--out", problem])
        # The name tells which submission a job came from.
        problem.write_text(json.dumps(json.loads(problem.read_text()) | {"name": problem.stem}))
        options = ["--time", f"{self.args.time}s", "--threads", self.args.threads]
        options += ["--method", self.random.choice(methods), *["--wait"] * (number % 2)]
        self.submissions.append(self.stack.enter_context(Submission(self.client, problem, options)))

    def kill_one(self) -> None:
        draw = self.random.random()
        if draw < COORDINATOR_SHARE:
            kind, victim = "coordinator", self.coordinator
        elif self.proxies and draw < COORDINATOR_SHARE + PROXY_SHARE:
            kind, victim = "proxy", self.proxies[0]
        else:
            kind, victim = "worker", self.random.choice(self.workers)
        victim.kill()
        self.kills[kind] += 1
        time.sleep(self.random.uniform(0, 0.3))
        victim.start()

    def audit(self) -> list[str]:
        answers = {it.problem: until(f"{it.log} to end", it.answer) for it in self.submissions}
        # From here on, every answer comes from the disk.
        self.coordinator.kill()
        self.coordinator.start()
        self.ledger.note(self.client("jobs"))
        jobs = self.jobs()
        if not len(self.ledger.latest) == len(jobs) == len(self.submissions):
            raise BenchError(f"{len(self.submissions)} submissions made {len(self.ledger.latest)}")
        for problem, answer in answers.items():
            self.audit_job(jobs[problem.stem], problem, answer)
        events = self.coordinator.events()
        ends = Counter(event["job"] for event in events if event["message"] == "job ended")
        if twice := [job for job, count in ends.items() if count > 1]:
            raise BenchError(f"these jobs ended more than once: {twice}")
        longest = max(entry["seconds"] for entry in self.ledger.latest.values())
        complete = sum(entry["unserved"] == 0 for entry in self.ledger.latest.values())
        return [
            f"{len(jobs)} jobs of {self.args.time:g} s on {len(self.workers)} workers, in "
            f"{time.monotonic() - self.began:.0f} s; the longest used {longest:.2f} s",
            f"Killed with SIGKILL while tasks ran: the coordinator {self.kills['coordinator']} "
            f"times, and workers {self.kills['worker']} times",
            f"Every call went through nginx, which was killed {self.kills['proxy']} times"
            if self.proxies
            else "There was no proxy",
            f"Each submission made one job, and each job ended once; {len(ends)} ends were logged",
            f"All {self.ledger.plans_seen()} plans shown on the way are in their jobs' histories, "
            "which never get worse",
            "Each result is what its waiting client and its file hold. `check` finds no rule "
            f"broken, and {complete} of the plans complete",
        ]

    def audit_job(self, job: str, problem: Path, told: Json) -> None:
        result, saved = self.client("result", job), self.folder / "data" / "results" / f"{job}.json"
        self.ledger.confirm(job, result, saved, problem, self.args.binary)
        if json.loads(saved.read_text())["routes"] != result["routes"]:
            raise BenchError(f"{saved} does not hold the plan of job {job}")
        if told.get("jobs") != [job] and told.get("routes") != result["routes"]:
            raise BenchError(f"the client that submitted job {job} was told something else")
