"""The manifests on paper: their schemas, and whether their parts fit each other."""

import base64
import re
import subprocess
import tomllib
import unittest
from urllib.parse import urlsplit

from bench.options import ROOT
from bench.process import Json
from deploy.tests.manifests import OVERLAYS, Manifests, render, selects

KUBERNETES_VERSIONS = ("1.30", "1.37")


def validate(text: str, version: str) -> subprocess.CompletedProcess[str]:
    command = ["kubernetes-validate", "--strict", "--kubernetes-version", version, "-"]
    return subprocess.run(command, input=text, capture_output=True, text=True)


def admits(rules: list[Json], port: int, pod: Json | None = None, namespace: str = "") -> bool:
    """Whether a policy's rules name a pod of their own namespace, or another namespace."""

    def names(peer: Json) -> bool:
        if pod:
            return "podSelector" in peer and selects(peer["podSelector"]["matchLabels"], pod)
        labels = {"kubernetes.io/metadata.name": namespace}
        return peer == {"namespaceSelector": {"matchLabels": labels}}

    for rule in rules:
        peers = rule.get("from") or rule.get("to")
        if port in [it["port"] for it in rule["ports"]] and (not peers or any(map(names, peers))):
            return True
    return False


class ManifestTest(unittest.TestCase):
    def test_every_built_in_kind_passes_strict_validation(self) -> None:
        for overlay, version in zip(OVERLAYS, KUBERNETES_VERSIONS, strict=True):
            verdict = validate(render(overlay), version)
            self.assertEqual(verdict.returncode, 0, verdict.stdout)
            # The validator only warns of a kind that it does not know, so count what passed.
            built_in = [it for it in Manifests(overlay).objects if it["kind"] != "ScaledObject"]
            self.assertEqual(verdict.stdout.count(" passed for "), len(built_in), verdict.stdout)

    def test_the_validator_refuses_a_misspelt_field(self) -> None:
        misspelt = render("base").replace("readinessProbe", "readynessProbe")
        verdict = validate(misspelt, KUBERNETES_VERSIONS[-1])
        self.assertEqual(verdict.returncode, 1)
        self.assertIn("readynessProbe", verdict.stdout)

    def test_pods_and_compose_name_the_image_of_this_version(self) -> None:
        cargo = tomllib.loads((ROOT / "Cargo.toml").read_text())
        image = f"syncroute:{cargo['workspace']['package']['version']}"
        self.assertIn(image, (ROOT / "deploy" / "compose.yaml").read_text())
        for name in ("coordinator", "worker"):
            self.assertEqual(Manifests("base").container(name)["image"], image)

    def test_a_corrected_template_replaces_a_pod_that_never_became_ready(self) -> None:
        for overlay in OVERLAYS:
            coordinator = Manifests(overlay).workload("coordinator")["spec"]
            self.assertEqual(coordinator["podManagementPolicy"], "Parallel")
            # OnDelete, or a partition, would leave the pod alone too.
            self.assertNotIn("updateStrategy", coordinator)
            self.assertEqual(coordinator["replicas"], 1)

    def test_no_probe_kills_a_coordinator_that_is_still_opening_its_store(self) -> None:
        container = Manifests("base").container("coordinator")
        for probe in ("startupProbe", "livenessProbe"):
            self.assertEqual(container[probe]["httpGet"]["path"], "/healthz")

    def test_the_image_user_may_write_to_the_volume(self) -> None:
        [group] = re.findall(r"USER \d+:(\d+)", (ROOT / "deploy" / "Dockerfile").read_text())
        pod = Manifests("base").pod("coordinator")
        self.assertEqual(pod["spec"]["securityContext"]["fsGroup"], int(group))

    def test_the_certificate_names_the_host_that_workers_dial(self) -> None:
        manifests = Manifests("base")
        [volume] = (it for it in manifests.pod("coordinator")["spec"]["volumes"] if "secret" in it)
        secret = manifests.get("Secret", volume["secret"]["secretName"])
        variables = {it["name"]: it.get("value") for it in manifests.container("worker")["env"]}
        host = urlsplit(variables["SYNCROUTE_COORDINATOR"]).hostname
        verdict = subprocess.check_output(
            ["openssl", "x509", "-noout", "-checkhost", host],
            input=base64.b64decode(secret["data"]["tls.crt"]),
        )
        self.assertIn(b"does match", verdict)

    def test_the_policies_let_workers_and_keda_in_and_no_further(self) -> None:
        manifests = Manifests("keda")
        pods = {name: manifests.pod(name) for name in ("coordinator", "worker")}
        policies = {name: manifests.get("NetworkPolicy", name)["spec"] for name in pods}
        for name, policy in policies.items():
            self.assertTrue(selects(policy["podSelector"]["matchLabels"], pods[name]))
            self.assertEqual(policy["policyTypes"], ["Ingress", "Egress"])
        grpc, http = map(manifests.container_port, ("grpc", "http"))
        inward, outward = policies["coordinator"]["ingress"], policies["worker"]["egress"]
        self.assertTrue(admits(outward, grpc, pods["coordinator"]))
        self.assertTrue(admits(outward, 53, namespace="kube-system"))
        self.assertTrue(admits(inward, grpc, pods["worker"]))
        self.assertTrue(admits(inward, http, namespace="keda"))
        self.assertFalse(admits(inward, http, pods["worker"]))
        self.assertFalse(admits(inward, grpc, namespace="keda"))
        self.assertFalse(admits(inward, grpc, namespace="default"))

    def test_keda_alone_sets_the_number_of_workers_down_to_zero(self) -> None:
        manifests = Manifests("keda")
        scaler = manifests.get("ScaledObject", "worker")["spec"]
        self.assertEqual(scaler["minReplicaCount"], 0)
        target = manifests.get("Deployment", scaler["scaleTargetRef"]["name"])
        self.assertNotIn("replicas", target["spec"])
