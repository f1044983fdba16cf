"""What the tests of the image and of the tarball share."""

import json
import subprocess
import unittest
from pathlib import Path

from bench.process import environment


def output(folder: Path, *command: object) -> str:
    words = [str(word) for word in command]
    run = subprocess.run(words, cwd=folder, env=environment(), capture_output=True, text=True)
    if run.returncode != 0:
        raise AssertionError(f"{words} ended with {run.returncode}:\n{run.stderr}")
    return run.stdout


def assert_solves(test: unittest.TestCase, binary: Path, examples: Path, folder: Path) -> None:
    """HiGHS and the CP solver prove the same optimum, and the checker passes their plans."""
    problem, objectives = examples / "home-care.json", []
    for method in "mip", "cp":
        options = ["--method", method, "--time", "5m", "--out", "plan.json", "--json"]
        result = json.loads(output(folder, binary, "solve", problem, *options))
        test.assertEqual(result["status"], "optimal")
        output(folder, binary, "check", problem, "plan.json")
        objectives.append(result["objective"])
    test.assertAlmostEqual(objectives[0], objectives[1], places=4)
