"""The ScaledObject under the autoscaler's rules, from every number of workers."""

import itertools
import math
import unittest

from deploy.tests.autoscaler import Autoscaler
from deploy.tests.manifests import Manifests


class ScalingTest(unittest.TestCase):
    def setUp(self) -> None:
        manifests = Manifests("keda")
        self.spec = manifests.get("ScaledObject", "worker")["spec"]
        self.slots = manifests.worker_slots()

    def test_the_slots_alone_as_a_target_would_leave_a_run_waiting(self) -> None:
        plain = {"triggers": [{"metadata": {"targetValue": "2"}}], "maxReplicaCount": 20}
        self.assertEqual(Autoscaler(plain).settle(17, workers=8), 8)
        self.assertEqual(Autoscaler(plain).settle(18, workers=8), 9)

    def test_no_slot_that_is_wanted_stays_missing(self) -> None:
        for most in (self.spec["maxReplicaCount"], 200):
            autoscaler = Autoscaler(self.spec | {"maxReplicaCount": most})
            for wanted, before in itertools.product(range(most * self.slots + 1), range(most + 1)):
                after = autoscaler.settle(wanted, before)
                self.assertGreaterEqual(after * self.slots, wanted, f"from {before} workers")

    def test_at_most_one_worker_in_ten_is_started_to_spare(self) -> None:
        autoscaler = Autoscaler(self.spec | {"maxReplicaCount": 1000})
        for wanted in range(400):
            needed = math.ceil(wanted / self.slots)
            self.assertLessEqual(autoscaler.settle(wanted, workers=0), needed + needed // 10)
