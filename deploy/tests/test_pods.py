"""The manifests' commands, variables, secrets and probes, tried on the real binary."""

import json
import unittest
from urllib.parse import urlsplit

from bench.options import ROOT
from bench.process import Json
from bench.servers import fetch, until
from deploy.tests.autoscaler import Autoscaler
from deploy.tests.node import BINARY, Node

PROBLEM = ROOT / "examples" / "deliveries-200.json"


class PodTest(unittest.TestCase):
    def setUp(self) -> None:
        self.node = Node(self, "keda")
        [trigger] = self.node.manifests.get("ScaledObject", "worker")["spec"]["triggers"]
        self.trigger = trigger["metadata"]
        # Every probe must pass with no worker, or KEDA could never start the first one.
        self.coordinator = self.node.start("coordinator")

    def ask(self, *arguments: object) -> Json:
        done = self.node.execute("coordinator", BINARY, *arguments, "--json")
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return dict(json.loads(done.stdout))

    def workers(self) -> list[Json]:
        return list(self.ask("workers")["workers"])

    def keda_reads(self) -> float:
        url = self.trigger["url"]
        page = fetch(self.node.service_port(url), urlsplit(url).path)
        return float(json.loads(page or "")[self.trigger["valueLocation"]])

    def test_a_job_wakes_workers_outlives_the_pods_and_lets_them_go(self) -> None:
        self.assertEqual(self.keda_reads(), 0)
        [job] = self.ask("submit", PROBLEM, "--time", "1h", "--threads", 1)["jobs"]
        self.assertEqual(self.keda_reads(), 1)

        worker = self.node.start("worker")
        [joined] = until("the worker", self.workers)
        self.assertEqual(joined["name"], "worker-0")
        self.assertEqual(joined["slots"], self.node.manifests.worker_slots())
        until("a plan", lambda: self.ask("status", job)["status"] == "feasible")
        self.assertEqual(self.node.stop("worker", worker), 0)
        before = self.ask("status", job)
        self.assertEqual(self.node.stop("coordinator", self.coordinator), 0)

        self.node.start("coordinator")
        self.assertEqual(self.keda_reads(), 1)
        after = self.ask("status", job)
        self.assertEqual(after["state"], "queued")
        self.assertEqual(after["history"][: len(before["history"])], before["history"])
        self.ask("cancel", job)
        self.assertEqual(self.keda_reads(), 0)
        for server in (worker, self.coordinator):
            self.assertIn("INFO", [event["level"] for event in server.events()])

    def test_a_run_that_lacks_one_slot_gets_its_worker(self) -> None:
        campaign = self.node.folder / "wide.toml"
        campaign.write_text(
            f'root = "{PROBLEM.parent}"\ninstances = ["{PROBLEM.name}"]\n'
            '[[config]]\nname = "wide"\nthreads = 17\niterations = 100\n'
        )
        for _ in range(8):
            self.node.start("worker")
        until("16 slots", lambda: sum(it["slots"] for it in self.workers()) == 16)
        self.ask("campaign", "run", campaign)
        self.assertEqual(self.ask("campaign", "status", "wide")["queued"], 1)

        scaler = self.node.manifests.get("ScaledObject", "worker")["spec"]
        self.assertEqual(Autoscaler(scaler).settle(self.keda_reads(), workers=8), 9)
        self.node.start("worker")
        until("the run", lambda: self.ask("campaign", "status", "wide")["done"] == 1)
        self.assertEqual(Autoscaler(scaler).settle(self.keda_reads(), workers=9), 0)

    def test_slots_follow_the_cpu_limit_rounded_down(self) -> None:
        self.node.manifests.container("worker")["resources"]["limits"]["cpu"] = "3500m"
        self.node.start("worker")
        [joined] = until("the worker", self.workers)
        self.assertEqual(joined["slots"], 3)

    def test_a_worker_pod_cannot_act_as_a_client(self) -> None:
        refused = self.node.execute("worker", BINARY, "jobs")
        self.assertEqual(refused.returncode, 3)
        self.assertIn("token", refused.stderr)

    def test_every_variable_is_one_that_the_binary_reads(self) -> None:
        for name, commands in (("coordinator", ["coordinator", "jobs"]), ("worker", ["worker"])):
            helps = [self.node.execute(name, BINARY, command, "--help") for command in commands]
            for variable in self.node.variables(name).keys() - {"CPU_LIMIT"}:
                self.assertIn(f"[env: {variable}", "".join(done.stdout for done in helps))
