"""Freezes the release whose sources are in the folder named, and builds it there if need be."""

import argparse
import os
import subprocess
from pathlib import Path

from bench.options import ROOT
from compat.freeze.files import write_files, write_store
from compat.freeze.program import programs
from compat.freeze.rustdoc import libraries

# The command line's crate depends on all the others.
TESTED_BY_THE_WORKER = ("bounds", "search")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m compat.freeze", description=__doc__)
    parser.add_argument("source", type=Path)
    source = parser.parse_args().source.absolute()

    for crate, text in programs(libraries(source)).items():
        name = crate.removeprefix("syncroute_")
        host = "worker" if name in TESTED_BY_THE_WORKER else "cli"
        (ROOT / host / "tests" / "released" / "items" / f"{name}.rs").write_text(text)

    image = ["--exclude-source-info", "--output", str(ROOT / "compat" / "protocol.binpb")]
    subprocess.run(["buf", "build", source / "proto", *image], check=True)

    binary = source / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "syncroute"
    frozen = ROOT / "cli" / "tests" / "released" / "frozen"
    write_files(binary, source, frozen)
    write_store(binary, frozen)


if __name__ == "__main__":
    main()
