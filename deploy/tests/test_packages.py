"""The tarball of `make dist`, and the crates that `cargo package` makes."""

import os
import re
import tarfile
import tempfile
import unittest
from pathlib import Path

from bench.options import ROOT
from deploy.tests.node import BINARY
from deploy.tests.shipped import assert_solves, output


class PackageTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_the_tarball_solves_and_has_completions_and_licences(self) -> None:
        tarball = output(ROOT, "scripts/dist", BINARY, self.folder).strip()
        output(self.folder, "tar", "-xzf", tarball)
        top = Path(tarball.removesuffix(".tar.gz"))
        assert_solves(self, top / "syncroute", top / "examples", self.folder)
        for name in "syncroute.bash", "_syncroute", "syncroute.fish":
            self.assertIn("campaign", (top / "completions" / name).read_text())
        self.assertEqual((top / "LICENSE").read_text(), (ROOT / "LICENSE").read_text())
        for bundled in "HiGHS/LICENSE.txt", "vendor/cadical/LICENSE":
            [licence] = top.glob(f"third-party/*/{bundled}")
            self.assertIn("Permission is hereby granted", licence.read_text())
        self.assertRegex((top / "third-party/README.md").read_text(), r"huub .* MPL-2.0 .* https:")

    def test_each_crate_packs_with_the_files_that_it_includes(self) -> None:
        """Cargo's own check would build HiGHS again."""
        options = ["--workspace", "--no-verify", "--allow-dirty", "--target-dir", self.folder]
        output(ROOT, "cargo", "package", *options)
        crates = list(self.folder.glob("package/syncroute-*.crate"))
        self.assertGreater(len(crates), 10)
        for crate in crates:
            with tarfile.open(crate) as archive:
                names = archive.getnames()
                self.assertIn(f"{crate.stem}/LICENSE", names)
                for name in names:
                    if name.endswith(".rs") and (source := archive.extractfile(name)):
                        text = source.read().decode()
                        for path in re.findall(r'include_(?:str|bytes)!\(\s*"([^"]+)"', text):
                            self.assertIn(os.path.normpath(Path(name).parent / path), names)
