"""Renders the manifests as a user would, with secrets made for the test."""

import functools
import shutil
import subprocess
import tempfile
from pathlib import Path

import yaml

from bench.options import ROOT
from bench.process import Json

OVERLAYS = ("base", "keda")


@functools.cache
def render(overlay: str, root: Path = ROOT) -> str:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "kubernetes"
        # A user's own secrets may be in the clone.
        without_secrets = shutil.ignore_patterns("secrets")
        shutil.copytree(root / "deploy" / "kubernetes", copy, ignore=without_secrets)
        subprocess.run([copy / "make-secrets"], check=True, capture_output=True)
        return subprocess.check_output(["kubectl", "kustomize", copy / overlay], text=True)


class Manifests:
    def __init__(self, overlay: str, root: Path = ROOT) -> None:
        self.objects: list[Json] = list(yaml.safe_load_all(render(overlay, root)))

    def get(self, kind: str, name: str) -> Json:
        [found] = (
            it for it in self.objects if (it["kind"], it["metadata"]["name"]) == (kind, name)
        )
        return found

    def workload(self, name: str) -> Json:
        return self.get("StatefulSet" if name == "coordinator" else "Deployment", name)

    def pod(self, name: str) -> Json:
        return dict(self.workload(name)["spec"]["template"])

    def container(self, name: str) -> Json:
        [container] = self.pod(name)["spec"]["containers"]
        return dict(container)

    def worker_slots(self) -> int:
        return max(1, millicores(self.container("worker")["resources"]["limits"]["cpu"]) // 1000)

    def container_port(self, port: int | str) -> int:
        """A port of the coordinator, by its name or its number."""
        ports = self.container("coordinator")["ports"]
        [found] = (it["containerPort"] for it in ports if port in (it["name"], it["containerPort"]))
        return int(found)

    def behind_service(self, host: str, port: int) -> int:
        """The port of the coordinator that a service's name and port lead to."""
        name = host.split(".")[0]
        service = self.get("Service", name)
        if host not in (name, f"{name}.{service['metadata']['namespace']}.svc"):
            raise LookupError(f"no service is named {host}")
        if not selects(service["spec"]["selector"], self.pod("coordinator")):
            raise LookupError(f"the service {name} does not select the coordinator")
        [target] = (it["targetPort"] for it in service["spec"]["ports"] if it["port"] == port)
        return self.container_port(target)


def selects(labels: Json, pod: Json) -> bool:
    return bool(labels.items() <= pod["metadata"]["labels"].items())


def millicores(quantity: str) -> int:
    return int(quantity[:-1]) if quantity.endswith("m") else round(float(quantity) * 1000)
