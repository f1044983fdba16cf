"""The tutorial, the command in the wheel, and the package's neighbours."""

import json
import os
import re
import signal
import subprocess
import sys

import pytest
from conftest import COMMAND, DELIVERIES, ROOT, command

import syncroute


def tutorial() -> list[str]:
    return re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)


def test_the_tutorial_runs(cluster: str) -> None:
    names: dict[str, object] = {}
    for code in tutorial():
        exec(code.replace("http://127.0.0.1:7420", cluster), names)
    assert len(tutorial()) == 8 and isinstance(names["first"], syncroute.Result)


def test_its_first_day_needs_neither_numpy_nor_pandas() -> None:
    alone = "import importlib.util; assert not importlib.util.find_spec('numpy')\n"
    output = subprocess.check_output([sys.executable, "-I", "-c", alone + tutorial()[0]], text=True)
    assert "('insulin', '08:30')" in output


def test_the_command_has_its_output_and_exit_codes() -> None:
    assert command("--version") == f"syncroute {syncroute.__version__}\n"
    for words, cause in [("solve none.json", "cannot read"), ("slove", "Usage: syncroute")]:
        done = subprocess.run([COMMAND, *words.split()], capture_output=True, text=True)
        assert done.returncode == 2 and cause in done.stderr


def test_the_command_keeps_its_plan_on_ctrl_c() -> None:
    words = [COMMAND, "solve", DELIVERIES, "--time", "100s", "--progress", "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stderr and b"vehicles=" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert json.loads(output)["stopped"] == "interrupted" and b"Traceback" not in errors


def test_the_generated_client_works_beside_it(
    cluster: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    subprocess.run([ROOT / "clients/python/generate", "generated"], check=True)
    monkeypatch.setenv("PYTHONPATH", "generated", prepend=os.pathsep)
    monkeypatch.setenv("SYNCROUTE_COORDINATOR", cluster)
    monkeypatch.setenv("SYNCROUTE_TOKEN", "secret")
    output = subprocess.check_output([sys.executable, ROOT / "clients/python/example.py"])
    assert b"2 vehicles, distance 22" in output


def test_the_stub_describes_the_compiled_module() -> None:
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "syncroute._native"], check=True)
