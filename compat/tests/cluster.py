"""A cluster whose coordinator, workers and clients each come from either build."""

import json
import math
import os
import signal
import tempfile
import unittest
from pathlib import Path

from bench.process import Json, run_json
from bench.servers import PATIENCE_SECONDS, Client, Server, durable_coordinator, free_port, until

TODAY = Path(os.environ["SYNCROUTE_BINARY"])
RELEASED = Path(os.environ["SYNCROUTE_RELEASED_BINARY"])
SOURCE = Path(os.environ["SYNCROUTE_RELEASED_SOURCE"])
DELIVERIES = SOURCE / "examples" / "deliveries-200.json"
HOME_CARE = SOURCE / "examples" / "home-care.json"
TOKEN = "a-token-for-both-builds"


class ClusterTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.port, self.http = free_port(), free_port()
        self.today, self.released = (Client(it, self.port, TOKEN) for it in (TODAY, RELEASED))

    def coordinator(self, binary: Path) -> Server:
        """Each one uses the same address and store."""
        server = durable_coordinator(binary, self.folder, self.port, self.http, TOKEN)
        self.enterContext(server).await_page(self.http)
        return server

    def worker(self, binary: Path, name: str) -> Server:
        cluster = ["--coordinator", f"http://127.0.0.1:{self.port}", "--token", TOKEN]
        command = [binary, "worker", "--threads", 1, "--name", name, "--log-format", "json"]
        server = self.enterContext(Server([*command, *cluster], self.folder / f"{name}.log"))

        def has_joined() -> bool:
            server.confirm_running()
            return name in self.tasks_done()

        until(f"the worker {name}", has_joined)
        return server

    def stop(self, server: Server) -> None:
        server.process.send_signal(signal.SIGTERM)
        self.assertEqual(server.process.wait(PATIENCE_SECONDS), 0)

    def tasks_done(self) -> dict[str, int]:
        return {it["name"]: it["tasks_done"] for it in self.released("workers")["workers"]}

    def generate(self, name: str, *options: object) -> Path:
        run_json(RELEASED, ["generate", *options, "--out", self.folder / name])
        return self.folder / name

    def matrix_problem(self, size: int) -> Path:
        """Its arcs are one-way, so that a matrix that is turned or mixed up gives other costs."""

        def matrix(scale: float) -> list[list[float]]:
            return [
                [(a != b) * round(scale * (2 + math.sin(7 * a + 3 * b)), 3) for b in range(size)]
                for a in range(size)
            ]

        problem = {
            "version": 1,
            "locations": [{"id": f"{it}"} for it in range(size)],
            "travel": {"time": matrix(3), "distance": matrix(10)},
            "vehicles": [{"id": "van", "count": size, "start": "0", "capacity": 20}],
            "visits": [{"id": f"{it}", "location": f"{it}", "demand": 1} for it in range(1, size)],
        }
        (self.folder / "matrix.json").write_text(json.dumps(problem))
        return self.folder / "matrix.json"

    def solve(self, client: Client, problem: Path, *options: object) -> Json:
        """The checked result of a job, which must end in time."""
        [job] = client("submit", problem, *options)["jobs"]
        return self.finish(client, job, problem)

    def await_end(self, client: Client, job: str) -> None:
        def states() -> list[str]:
            return [it["state"] for it in client("jobs")["jobs"] if it["id"] == job]

        until(f"job {job} to end", lambda: states() not in (["queued"], ["running"]))
        self.assertEqual(states(), ["done"], self.complaints())

    def finish(self, client: Client, job: str, problem: Path) -> Json:
        self.await_end(client, job)
        plan = self.folder / f"{job}.json"
        result = client("result", job, "--wait", "--out", plan)
        self.assert_plan_holds(problem, plan, result)
        return result

    def assert_plan_holds(self, problem: Path, plan: Path, result: Json) -> None:
        """Each build must read the file, and find it right and of the stated cost."""
        for binary in (RELEASED, TODAY):
            verdict = run_json(binary, ["check", problem, plan])
            self.assertEqual(verdict.code, 0, verdict.output)
            self.assertEqual(verdict.output["vehicles"], result["vehicles"])
            self.assertAlmostEqual(verdict.output["distance"], result["distance"], places=5)

    def complaints(self) -> list[str]:
        """A job can end well although a worker failed tasks. Only the logs show that."""
        lines = (line for log in self.folder.glob("*.log") for line in log.read_text().splitlines())
        return [line for line in lines if '"level":"WARN"' in line or '"level":"ERROR"' in line]
