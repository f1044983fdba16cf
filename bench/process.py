"""Runs the binary, and measures it."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from bench.options import BenchError

Json = dict[str, Any]
Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Finished:
    code: int
    output: Json
    wall_seconds: float
    peak_mb: float


def environment() -> dict[str, str]:
    """Without the user's settings, which could point a command at a real cluster."""
    return {name: value for name, value in os.environ.items() if not name.startswith("SYNCROUTE_")}


def example(binary: Path, name: str) -> Path:
    """One of the workspace's examples, from the same build as the binary."""
    path = binary.absolute().parent / "examples" / name
    if not path.is_file():
        build = f"cargo build --release --workspace --bin syncroute --example {name}"
        raise BenchError(f"there is no {path}; run `{build}`")
    return path


def on_two_cores(calls: Iterable[Callable[[], Answer]], threads: int = 1) -> Iterator[Answer]:
    """The answers in order. Calls that take one thread each run two at once, others in turns."""
    with ThreadPoolExecutor(2 if threads == 1 else 1) as pool:
        yield from pool.map(lambda call: call(), calls)


def run_json(binary: Path, arguments: Sequence[object]) -> Finished:
    return run_command([str(binary.absolute()), *map(str, arguments), "--json"])


def run_command(command: Sequence[str]) -> Finished:
    """Run a command that prints JSON.

    Exit code 1, for no complete plan, is an answer. Any other failure is an error.
    """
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
