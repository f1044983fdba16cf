"""The image's build context, which no engine is needed to work out."""

import fnmatch
import re
import tomllib
import unittest
from pathlib import Path

from bench.options import ROOT


def is_in_context(path: Path) -> bool:
    """Docker's rule: patterns start at the top and cover whole folders, and the last one wins."""
    parts, is_kept = path.resolve().relative_to(ROOT).parts, True
    for line in (ROOT / ".dockerignore").read_text().splitlines():
        if line and not line.startswith("#"):
            pattern = line.removeprefix("!").split("/")
            if len(pattern) <= len(parts) and all(map(fnmatch.fnmatchcase, parts, pattern)):
                is_kept = line.startswith("!")
    return is_kept and path.exists()


def build_inputs() -> list[Path]:
    """The crates' files, those that they include, and those that Cargo's settings name."""
    settings = ROOT / ".cargo" / "config.toml"
    inputs = [settings, ROOT / "Cargo.toml", ROOT / "Cargo.lock", *ROOT.glob("proto/**/*.proto")]
    for variable in tomllib.loads(settings.read_text())["env"].values():
        if isinstance(variable, dict) and variable.get("relative"):
            inputs.append(ROOT / variable["value"])
    for member in tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["members"]:
        inputs += [*ROOT.glob(f"{member}/Cargo.toml"), *ROOT.glob(f"{member}/build.rs")]
        for source in ROOT.glob(f"{member}/src/**/*.rs"):
            included = re.findall(r'include_(?:str|bytes)!\(\s*"([^"]+)"', source.read_text())
            inputs += [source, *(source.parent / name for name in included)]
    return inputs


class ImageTest(unittest.TestCase):
    def test_the_context_holds_all_that_the_build_reads(self) -> None:
        inputs = [*build_inputs(), ROOT / "scripts" / "setup", ROOT / "LICENSE"]
        self.assertIn(ROOT / "solver" / "lp" / "highs.cmake", inputs)
        self.assertEqual([path for path in inputs if not is_in_context(path)], [])

    def test_the_context_leaves_out_the_folder_of_the_secrets(self) -> None:
        self.assertFalse(is_in_context(ROOT / "deploy" / "kubernetes" / "base"))
