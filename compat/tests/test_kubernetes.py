"""The released manifests, with today's image and before today's manifests."""

import json
import unittest

from bench.process import Json
from compat.tests.cluster import HOME_CARE, RELEASED, SOURCE, TODAY
from deploy.tests.manifests import OVERLAYS, Manifests
from deploy.tests.node import Node

# What a Kubernetes server refuses to change in an object that exists.
IMMUTABLE = {
    "Deployment": ("selector",),
    "Service": ("clusterIP",),
    "StatefulSet": ("podManagementPolicy", "selector", "serviceName", "volumeClaimTemplates"),
}


def by_name(manifests: Manifests) -> dict[tuple[str, str, str], Json]:
    """Without the secrets, whose names follow their content."""
    return {
        (it["kind"], it["metadata"].get("namespace", ""), it["metadata"]["name"]): it
        for it in manifests.objects
        if it["kind"] != "Secret"
    }


class KubernetesTest(unittest.TestCase):
    def test_only_the_documented_field_keeps_apply_from_upgrading(self) -> None:
        for overlay in OVERLAYS:
            old, new = by_name(Manifests(overlay, SOURCE)), by_name(Manifests(overlay))
            self.assertLessEqual(old.keys(), new.keys(), "`apply` would leave these behind")
            changed = [
                (kind, field)
                for (kind, namespace, name), before in old.items()
                for field in IMMUTABLE.get(kind, ())
                if before["spec"].get(field) != new[kind, namespace, name]["spec"].get(field)
            ]
            self.assertEqual(changed, [("StatefulSet", "podManagementPolicy")])
            # The upgrade deletes the StatefulSet, and counts on its claim being kept.
            spec = old["StatefulSet", "syncroute", "coordinator"]["spec"]
            self.assertNotIn("persistentVolumeClaimRetentionPolicy", spec)

    def test_a_job_outlives_a_new_image_under_the_released_manifests(self) -> None:
        node = Node(self, "base", SOURCE)

        def ask(*arguments: object) -> Json:
            done = node.execute("coordinator", RELEASED, *arguments, "--json")
            self.assertEqual(done.returncode, 0, done.stderr)
            return dict(json.loads(done.stdout))

        old = node.start("coordinator", RELEASED)
        [job] = ask("submit", HOME_CARE, "--iterations", 200)["jobs"]
        self.assertEqual(node.stop("coordinator", old), 0)
        node.start("coordinator", TODAY)
        node.start("worker", TODAY)
        self.assertEqual(ask("result", job, "--wait")["unserved"], [])
