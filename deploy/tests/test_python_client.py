"""The Python client, generated from the protocol, against a cluster with tokens and TLS."""

import json
import sys
import unittest

from bench.options import ROOT
from deploy.tests.node import BINARY, Node

EXAMPLE = ROOT / "clients" / "python" / "example.py"


class PythonClientTest(unittest.TestCase):
    def setUp(self) -> None:
        self.node = Node(self, "base")
        self.node.start("coordinator")

    def test_it_submits_a_job_and_reads_its_result(self) -> None:
        self.node.start("worker")
        done = self.node.execute("coordinator", sys.executable, EXAMPLE)
        self.assertEqual(done.returncode, 0, done.stderr)
        [job] = json.loads(self.node.execute("coordinator", BINARY, "jobs", "--json").stdout)[
            "jobs"
        ]
        # Both carers go 5 to the lift. One goes 5 back, and the other 4 to breakfast and 3 back.
        self.assertIn(f"job {job['id']}: 2 vehicles, distance 22\n", done.stdout)
        # The lift starts as late as it must for nobody to wait before breakfast.
        for visit in ("lift at 76", "lift-help at 76", "breakfast at 100"):
            self.assertIn(visit, done.stdout)

    def test_it_says_when_its_token_is_refused(self) -> None:
        done = self.node.execute("worker", sys.executable, EXAMPLE)
        self.assertEqual(done.returncode, 3)
        self.assertIn("UNAUTHENTICATED", done.stderr)
