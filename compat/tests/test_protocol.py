"""The frozen descriptors that `make lint` holds the protocol to."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from bench.options import ROOT
from compat.tests.cluster import SOURCE

FROZEN = ROOT / "compat" / "protocol.binpb"


def breaking(new: Path, old: Path) -> subprocess.CompletedProcess[str]:
    rules = ["--config", str(SOURCE / "proto" / "buf.yaml")]
    command = ["buf", "breaking", str(new), "--against", str(old), *rules]
    return subprocess.run(command, capture_output=True, text=True)


class ProtocolTest(unittest.TestCase):
    def assert_keeps(self, new: Path, old: Path) -> None:
        verdict = breaking(new, old)
        self.assertEqual(verdict.returncode, 0, verdict.stdout + verdict.stderr)

    def test_todays_protocol_breaks_nothing_of_the_release(self) -> None:
        self.assert_keeps(ROOT / "proto", SOURCE / "proto")

    def test_the_frozen_descriptors_are_those_of_the_release(self) -> None:
        self.assert_keeps(FROZEN, SOURCE / "proto")
        self.assert_keeps(SOURCE / "proto", FROZEN)

    def test_a_renamed_field_is_noticed(self) -> None:
        copy = Path(self.enterContext(tempfile.TemporaryDirectory())) / "proto"
        shutil.copytree(ROOT / "proto", copy)
        file = copy / "syncroute" / "v1" / "job.proto"
        file.write_text(file.read_text().replace("string request_id", "string request_key"))
        self.assertIn("request_key", breaking(copy, FROZEN).stdout)
