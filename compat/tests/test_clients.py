"""Each build's client against the other's coordinator."""

import subprocess
import sys
from pathlib import Path

from bench.process import environment
from bench.servers import PATIENCE_SECONDS, Client, until
from compat.tests.cluster import DELIVERIES, HOME_CARE, RELEASED, SOURCE, TODAY, TOKEN, ClusterTest

CAMPAIGN = f"""
root = "{HOME_CARE.parent}"
instances = ["{HOME_CARE.name}"]
seeds = [1, 2]

[[config]]
name = "short"
iterations = 200
"""


class ClientTest(ClusterTest):
    def use_every_command(self, client: Client, servers: Path) -> None:
        self.coordinator(servers)
        self.worker(servers, "worker")
        self.assertEqual([it["slots"] for it in client("workers")["workers"]], [1])
        self.follow_jobs(client)
        self.cancel_and_delete(client)
        self.run_a_campaign(client)

    def follow_jobs(self, client: Client) -> None:
        # Over 4 MiB on the wire, which is more than one message by gRPC's default.
        matrix, plan = self.matrix_problem(600), self.folder / "plan.json"
        for problem in (HOME_CARE, DELIVERIES, matrix):
            request = ["submit", problem, "--iterations", 200, "--request-id", problem.name]
            result = client(*request, "--wait", "--out", plan)
            self.assert_plan_holds(problem, plan, result)
            [job] = client(*request)["jobs"]
            for command in ("status", "watch", "result"):
                self.assertEqual(client(command, job)["routes"], result["routes"])
        self.assertEqual([it["state"] for it in client("jobs")["jobs"]], ["done"] * 3)
        resumed = self.solve(client, matrix, "--iterations", 10, "--initial", plan)
        self.assertLessEqual(resumed["objective"], result["objective"] + 1e-6)

    def cancel_and_delete(self, client: Client) -> None:
        [job] = client("submit", DELIVERIES, "--time", "1h")["jobs"]
        until("a plan", lambda: client("status", job)["status"] == "feasible")
        self.assertEqual(client("cancel", job)["state"], "cancelled")
        self.assertEqual(client("result", job)["stopped"], "cancelled")
        self.assertEqual(client("delete", job)["deleted"], [job])
        self.assertEqual(len(client("delete", "--older-than", 0, "--files")["deleted"]), 4)
        self.assertEqual(client("jobs")["jobs"], [])

    def run_a_campaign(self, client: Client) -> None:
        file = self.folder / "night.toml"
        file.write_text(CAMPAIGN)
        client("campaign", "run", file, "--wait")
        runs = client("campaign", "report", "night")["runs"]
        self.assertEqual([(it["seed"], it["state"]) for it in runs], [(1, "done"), (2, "done")])
        # Either build must know the runs as its own, and so queue none again.
        for other in (self.released, self.today):
            other("campaign", "run", file)
            self.assertEqual(other("campaign", "status", "night")["done"], 2)
        client("campaign", "delete", "night")
        self.assertEqual(client("campaign", "list")["campaigns"], [])

    def test_the_released_client_with_todays_coordinator(self) -> None:
        self.use_every_command(self.released, TODAY)

    def test_todays_client_with_the_released_coordinator(self) -> None:
        self.use_every_command(self.today, RELEASED)

    def test_the_released_python_example_with_todays_coordinator(self) -> None:
        self.coordinator(TODAY)
        self.worker(TODAY, "worker")
        python, stubs = SOURCE / "clients" / "python", self.folder / "stubs"
        subprocess.run([python / "generate", stubs], check=True)
        variables = {
            "PYTHONPATH": str(stubs),
            "SYNCROUTE_COORDINATOR": f"http://127.0.0.1:{self.port}",
            "SYNCROUTE_TOKEN": TOKEN,
        }
        printed = subprocess.check_output(
            [sys.executable, python / "example.py"],
            env=environment() | variables,
            text=True,
            timeout=PATIENCE_SECONDS,
        )
        # Both carers go 5 to the lift. One goes 5 back, and the other 4 to breakfast and 3 back.
        for part in ("2 vehicles, distance 22\n", "lift at 76", "lift-help at 76", "breakfast at"):
            self.assertIn(part, printed)
