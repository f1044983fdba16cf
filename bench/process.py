"""Runs the binary, and measures it."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.options import BenchError

Json = dict[str, Any]


@dataclass(frozen=True)
class Finished:
    code: int
    output: Json
    wall_seconds: float
    peak_mb: float


def environment() -> dict[str, str]:
    """Without the user's settings, which could point a command at a real cluster."""
    return {name: value for name, value in os.environ.items() if not name.startswith("SYNCROUTE_")}


def run_json(binary: Path, arguments: Sequence[object]) -> Finished:
    """Run a command with --json.

    Exit code 1, for no complete plan, is an answer. Any other failure is an error.
    """
    command = [str(binary.absolute()), *map(str, arguments), "--json"]
    with tempfile.TemporaryFile() as stdout:
        began = time.monotonic()
        with subprocess.Popen(
            command, stdout=stdout, stderr=subprocess.PIPE, text=True, env=environment()
        ) as child:
            log = list(child.stderr or ())
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = code = os.waitstatus_to_exitcode(status)
        wall_seconds = time.monotonic() - began
        stdout.seek(0)
        text = stdout.read()
    if code not in (0, 1) or not text:
        raise BenchError(f"{' '.join(command)} exited with {code}:\n{''.join(log[-20:])}")
    # Never below the size of this script, which the child had until it became the binary.
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Finished(code, json.loads(text), wall_seconds, peak_bytes / 1e6)
