"""Other solvers. Their scripts run in a Python of their own, and print route files."""

import argparse
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from bench.options import ROOT, BenchError

PEERS = ROOT / "bench" / "peers"


def add_python_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--python", type=Path, help="one that has the peers (default: make one)")


def python_of(args: argparse.Namespace) -> Path:
    return args.python or install(args.out / "peers")


def install(folder: Path) -> Path:
    python = folder / "bin" / "python"
    pip = ["-m", "pip", "install", "--quiet", "--requirement", str(PEERS / "requirements.txt")]
    for command in [sys.executable, "-m", "venv", str(folder)], [str(python), *pip]:
        if subprocess.run(command, check=False).returncode:
            raise BenchError(f"{' '.join(command)} failed")
    return python


def run_peer(
    python: Path, script: str, arguments: Sequence[object], plan: Path, limit: float | None = None
) -> bool:
    """Return whether it ended within `limit` seconds. A peer may never heed its own limit."""
    command = [str(python), str(PEERS / script), *map(str, arguments)]
    with plan.open("wb") as file:
        try:
            code = subprocess.run(command, stdout=file, check=False, timeout=limit).returncode
        except subprocess.TimeoutExpired:
            return False
    if code:
        raise BenchError(f"{' '.join(command)} failed")
    return True
