"""The tests run against an installed wheel, in a scratch folder that has the examples."""

import os
import shutil
import socket
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
COMMAND = str(Path(sys.executable).with_name("syncroute"))
DELIVERIES = "examples/deliveries-200.json"


@pytest.fixture(autouse=True)
def scratch(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("SYNCROUTE_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def cluster() -> Iterator[str]:
    """The URL of a coordinator with a worker, both run by the wheel's command."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    url = f"http://{address}"
    serve = f"coordinator --listen {address} --data data --token secret --worker-token w"
    work = f"worker --coordinator {url} --token w --threads 1"
    processes = [subprocess.Popen([COMMAND, *serve.split()])]
    try:
        command(f"jobs --coordinator {url} --token secret --reconnect 60s")
        processes.append(subprocess.Popen([COMMAND, *work.split()]))
        yield url
    finally:
        for process in processes:
            process.kill()
            process.wait()


def command(words: str) -> str:
    return subprocess.check_output([COMMAND, *words.split()], text=True, timeout=120)
