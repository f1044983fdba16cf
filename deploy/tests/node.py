"""Runs the manifests' pods as processes of the real binary, doing what a kubelet would.

Volumes become folders, container ports become free ports, and services become loopback.
"""

import base64
import os
import re
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from urllib.parse import urlsplit

from bench.options import ROOT
from bench.process import Json, environment
from bench.servers import PATIENCE_SECONDS, Server, free_port
from deploy.tests.manifests import Manifests, millicores

BINARY = Path(os.environ["SYNCROUTE_BINARY"]).absolute()


class Node:
    def __init__(self, test: unittest.TestCase, overlay: str, root: Path = ROOT) -> None:
        self.test, self.manifests = test, Manifests(overlay, root)
        self.folder = Path(test.enterContext(tempfile.TemporaryDirectory()))
        ports = self.manifests.container("coordinator")["ports"]
        self.ports = {port["containerPort"]: free_port() for port in ports}

    def start(self, name: str, binary: Path = BINARY) -> Server:
        """The image's entry point is the binary."""
        command = [binary, *self.manifests.container(name)["args"]]
        server = Server(command, self.folder / f"{name}.log", self.variables(name))
        self.test.enterContext(server)
        for probe in self.probes(name):
            server.await_page(
                self.ports[self.manifests.container_port(probe["port"])], probe["path"]
            )
        return server

    def probes(self, name: str) -> list[Json]:
        container = self.manifests.container(name)
        return [probe["httpGet"] for key, probe in container.items() if key.endswith("Probe")]

    def stop(self, name: str, server: Server) -> int:
        """The exit code after SIGTERM. Fails if the pod outlasts its grace period."""
        server.process.send_signal(signal.SIGTERM)
        return server.process.wait(
            self.manifests.pod(name)["spec"]["terminationGracePeriodSeconds"]
        )

    def execute(self, name: str, *command: object) -> subprocess.CompletedProcess[str]:
        """As `kubectl exec` does."""
        return subprocess.run(
            [str(word) for word in command],
            env=environment() | self.variables(name),
            capture_output=True,
            text=True,
            timeout=PATIENCE_SECONDS,
        )

    def variables(self, name: str) -> dict[str, str]:
        mounts = self.mount(name)
        values: dict[str, str] = {}
        for variable in self.manifests.container(name)["env"]:
            if "valueFrom" in variable:
                value = self.downward(name, variable["valueFrom"])
            else:
                value = re.sub(r"\$\((\w+)\)", lambda found: values[found[1]], variable["value"])
            values[variable["name"]] = value
        return {key: self.localise(name, value, mounts) for key, value in values.items()}

    def downward(self, name: str, source: Json) -> str:
        if source == {"fieldRef": {"fieldPath": "metadata.name"}}:
            return f"{name}-0"
        field = source["resourceFieldRef"]
        kind, resource = field["resource"].split(".")
        quantity = self.manifests.container(name)["resources"][kind][resource]
        return str(-(-millicores(quantity) // millicores(field.get("divisor", "1"))))

    def mount(self, name: str) -> list[str]:
        """Makes the pod's volumes, and gives their paths in the container."""
        workload = self.manifests.workload(name)["spec"]
        claims = [claim["metadata"]["name"] for claim in workload.get("volumeClaimTemplates", [])]
        volumes = {volume["name"]: volume for volume in workload["template"]["spec"]["volumes"]}
        mounts = self.manifests.container(name)["volumeMounts"]
        for mount in mounts:
            folder = Path(f"{self.folder / name}{mount['mountPath']}")
            if folder.exists():
                continue
            folder.mkdir(parents=True)
            if mount["name"] not in claims and "emptyDir" not in volumes[mount["name"]]:
                secret = self.manifests.get(
                    "Secret", volumes[mount["name"]]["secret"]["secretName"]
                )
                for file, content in secret["data"].items():
                    (folder / file).write_bytes(base64.b64decode(content))
        return [mount["mountPath"] for mount in mounts]

    def localise(self, name: str, value: str, mounts: list[str]) -> str:
        if value.startswith("/"):
            if not any(Path(value).is_relative_to(mount) for mount in mounts):
                raise LookupError(f"{value} is on no volume")
            return f"{self.folder / name}{value}"
        if "://" in value:
            url = urlsplit(value)
            is_own = name == "coordinator" and url.hostname == "127.0.0.1"
            port = self.ports[url.port] if is_own else self.service_port(value)
            return f"{url.scheme}://127.0.0.1:{port}"
        if listening := re.fullmatch(r"(.*):(\d+)", value):
            if listening[1] != "0.0.0.0":
                raise LookupError(f"nothing outside the pod could reach {value}")
            return f"0.0.0.0:{self.ports[int(listening[2])]}"
        return value

    def service_port(self, address: str) -> int:
        url = urlsplit(address)
        return self.ports[self.manifests.behind_service(url.hostname or "", url.port or 0)]
