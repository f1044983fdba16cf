"""The Dockerfile's steps on a copy of the build context, which no engine is needed to work out."""

import fnmatch
import os
import re
import shutil
import tempfile
import tomllib
import unittest
from pathlib import Path

from bench.options import ROOT
from deploy.tests.shipped import assert_solves, output


def is_in_context(path: Path) -> bool:
    """Docker's rule: patterns start at the top and cover whole folders, and the last one wins."""
    parts, is_kept = path.relative_to(ROOT).parts, True
    for line in (ROOT / ".dockerignore").read_text().splitlines():
        if line and not line.startswith("#"):
            pattern = line.removeprefix("!").split("/")
            if len(pattern) <= len(parts) and all(map(fnmatch.fnmatchcase, parts, pattern)):
                is_kept = line.startswith("!")
    return is_kept and path.exists()


def copy_context(copy: Path) -> None:
    """All keeps its time, so Cargo builds again only if a file that it read is missing."""
    names = output(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    for name in names.rstrip("\0").split("\0"):
        if is_in_context(ROOT / name):
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, copy / name, follow_symlinks=False)
    for folder in copy.glob("**/"):
        shutil.copystat(ROOT / folder.relative_to(copy), folder)


class ImageTest(unittest.TestCase):
    def test_the_steps_make_an_image_that_solves_from_the_context_alone(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        context, image = folder / "context", folder / "image"
        copy_context(context)
        dockerfile = (ROOT / "deploy" / "Dockerfile").read_text()
        target = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
        for step in re.findall(r"^RUN (.*)", dockerfile, re.MULTILINE):
            words = [image if word == "/image" else word for word in step.split()]
            output(context, "env", f"CARGO_TARGET_DIR={target}", *words)
        shutil.rmtree(context)

        copied = re.findall(r"^COPY --from=build.* /image/(\w+)", dockerfile, re.MULTILINE)
        self.assertCountEqual(copied, [path.name for path in image.iterdir()])
        shared = image / "root/usr/share/syncroute"
        self.assertTrue((shared / "third-party/README.md").is_file())
        self.assertTrue((image / "root/etc/ssl/certs/ca-certificates.crt").is_file())
        assert_solves(self, image / "root/usr/local/bin/syncroute", shared, image / "data")

    def test_the_context_holds_the_settings_that_only_a_first_build_reads(self) -> None:
        settings = ROOT / ".cargo" / "config.toml"
        variables = tomllib.loads(settings.read_text())["env"]
        for path in settings, ROOT / variables["CMAKE_TOOLCHAIN_FILE"]["value"]:
            self.assertTrue(is_in_context(path), path)

    def test_the_context_leaves_out_the_folder_of_the_secrets(self) -> None:
        self.assertFalse(is_in_context(ROOT / "deploy" / "kubernetes" / "base"))
