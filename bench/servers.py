"""Coordinators and workers on this machine, and their clients."""

import json
import os
import random
import shutil
import socket
import subprocess
import time
import urllib.request
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeVar

from bench.options import BenchError
from bench.process import Json, environment, run_json

PATIENCE_SECONDS = 120
Found = TypeVar("Found")
ports_given: set[int] = set()


def free_port() -> int:
    """Below those that the system gives out, so it stays free while a server restarts."""
    while True:
        port = random.SystemRandom().randrange(20_000, 32_000)
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        if port not in ports_given:
            ports_given.add(port)
            return port


def until(what: str, look: Callable[[], Found | None], seconds: float = PATIENCE_SECONDS) -> Found:
    """The first true value that `look` gives."""
    deadline = time.monotonic() + seconds
    while not (found := look()):
        if time.monotonic() > deadline:
            raise BenchError(f"waited {seconds:g} s in vain for {what}")
        time.sleep(0.1)
    return found


def fetch(port: int, path: str) -> str | None:
    """A page of the monitoring port, or None while it does not answer with success."""
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with without_proxy.open(f"http://127.0.0.1:{port}{path}", timeout=10) as reply:
            return str(reply.read().decode())
    except OSError:
        return None


def slots(port: int) -> Json:
    """Empty while the coordinator is down."""
    return dict(json.loads(fetch(port, "/slots") or "{}"))


class Server:
    """A process that can be killed and started again. Its runs share one log."""

    def __init__(
        self, command: Sequence[object], log: Path, variables: Mapping[str, str] | None = None
    ) -> None:
        self.command = [str(word) for word in command]
        self.log = log
        self.variables = environment() | dict(variables or {})
        self.start()

    def output(self) -> Path:
        return self.log

    def start(self) -> None:
        with self.output().open("ab") as output, self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, stdout=output, stderr=log, env=self.variables
            )

    def confirm_running(self) -> None:
        if (code := self.process.poll()) is not None:
            last_words = self.log.read_text(errors="replace")[-2000:]
            raise BenchError(f"a process exited with {code}. {self.log} ends:\n{last_words}")

    def await_page(self, port: int, path: str = "/readyz") -> None:
        def answers() -> bool:
            self.confirm_running()
            return fetch(port, path) is not None

        until(f"{path} to answer; see {self.log}", answers)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def peak_mb(self) -> float:
        """So far. Only Linux tells."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6

    def cpu_seconds(self) -> float:
        """So far. Only Linux tells."""
        after_name = Path(f"/proc/{self.process.pid}/stat").read_text().rsplit(")", 1)[1].split()
        user, system = map(int, after_name[11:13])
        return (user + system) / os.sysconf("SC_CLK_TCK")

    def events(self) -> list[Json]:
        """The log, which must be in JSON."""
        return [json.loads(line) for line in self.log.read_text().splitlines()]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()


def durable_coordinator(binary: Path, folder: Path, port: int, http: int, token: str) -> Server:
    """Its store and its log go in `folder`."""
    command = [binary.absolute(), "coordinator", "--data", folder / "data", "--log-format", "json"]
    addresses = ["--listen", f"127.0.0.1:{port}", "--http", f"127.0.0.1:{http}"]
    return Server([*command, *addresses], folder / "coordinator.log", {"SYNCROUTE_TOKEN": token})


def nginx(folder: Path, port: int, coordinator_port: int) -> Server:
    """A proxy for the coordinator, in one process. Its files go in `folder`."""
    binary = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
    if not binary:
        raise BenchError("nginx is missing; install it, or give --no-proxy")
    modules = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "nginx.conf").write_text(
        f"""daemon off; master_process off; pid nginx.pid; events {{}}
        http {{
            access_log off; {" ".join(f"{module}_temp_path .;" for module in modules)}
            server {{
                listen 127.0.0.1:{port} http2;
                location / {{
                    grpc_pass grpc://127.0.0.1:{coordinator_port};
                    client_max_body_size 0;
                }}
            }}
        }}"""
    )
    command = [binary, "-p", folder.absolute(), "-c", "nginx.conf", "-e", "stderr"]
    return Server(command, folder / "nginx.log")


@dataclass(frozen=True)
class Client:
    """Runs client commands, which wait for a coordinator that is down."""

    binary: Path
    port: int
    token: str

    def __call__(self, *arguments: object) -> Json:
        return run_json(self.binary, [*arguments, *self.options()]).output

    def options(self) -> list[str]:
        cluster = ["--coordinator", f"http://127.0.0.1:{self.port}", "--token", self.token]
        return [*cluster, "--reconnect", f"{PATIENCE_SECONDS}s"]


class Submission(Server):
    """A `submit` in the background. Its log and its output go beside the problem."""

    def __init__(self, client: Client, problem: Path, options: Sequence[object]) -> None:
        self.problem = problem
        command = [client.binary.absolute(), "submit", problem, "--json", *options]
        super().__init__([*command, *client.options()], problem.with_suffix(".log"))

    def output(self) -> Path:
        return self.problem.with_suffix(".out")

    def answer(self) -> Json | None:
        """None while it runs. Exit code 1, for no complete plan, is an answer."""
        if self.process.poll() is None:
            return None
        if self.process.returncode not in (0, 1):
            self.confirm_running()
        return dict(json.loads(self.output().read_text()))
