"""The options that every suite takes."""

import argparse
import os
import tomllib
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("SYNCROUTE_DATA", ROOT.parent / "shared" / "data"))


class BenchError(Exception):
    """The benchmark cannot go on, or the binary gave a wrong answer."""


def words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",") if word.strip()]


def seconds(text: str) -> float:
    return float(text.removesuffix("s"))


def integers(text: str) -> list[int]:
    return [int(word) for word in text.split(",")]


def durations(text: str) -> list[float]:
    return [seconds(word) for word in words(text)]


def add_baseline_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--baseline", type=Path, metavar="BINARY", help="an earlier release, to run beside"
    )


def add_common_arguments(parser: argparse.ArgumentParser) -> None:
    binary = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / "syncroute"
    add = parser.add_argument
    add("--time", type=seconds, help="seconds for each run (default: %(default)s)")
    add("--threads", type=int, default=2, help="threads for each run (default: %(default)s)")
    add("--seeds", type=integers, default=[1], help="such as 1,2,3 (default: 1)")
    add("--method", default="auto", help="default: %(default)s")
    add("--only", type=words, metavar="NAMES", help="only these instances, separated by commas")
    add("--binary", type=Path, default=binary, help="default: %(default)s")
    add("--data", type=Path, default=DATA, help="default: %(default)s")
    add("--out", type=Path, default=ROOT / "bench" / "out", help="where results are kept")


def chosen(args: argparse.Namespace, default: Iterable[str], known: Iterable[str]) -> list[str]:
    """The instances named by --only, which may be any that are `known`, or else `default`."""
    names = list(args.only or default)
    if unknown := set(names) - set(known):
        raise BenchError(f"unknown instances: {', '.join(sorted(unknown))}")
    return names


def campaign_files(name: str, data: Path) -> dict[str, Path]:
    """The instances of one of this folder's campaigns, by name."""
    campaign = tomllib.loads((ROOT / "bench" / f"{name}.toml").read_text(encoding="utf-8"))
    return {file.stem: file for glob in campaign["instances"] for file in sorted(data.glob(glob))}
