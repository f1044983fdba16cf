"""Has a release's binary write a store with work under way, and a file of each format."""

import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bench.process import environment, run_json
from bench.servers import Client, Server, durable_coordinator, free_port, until

CAMPAIGN = """\
name = "night"
instances = ["care.json"]
seeds = [1, 2]

[[config]]
name = "short"
iterations = 100
objective = "distance"
threads = 2
"""
RECORDS = "problem,vehicles,best,source\ncare.json,4,147.00,our own run\n"


def options(binary: Path, command: tuple[str, ...] = ()) -> Iterator[str]:
    """A line for each command: its words, then its options."""
    text = subprocess.check_output([binary, *command, "--help"], text=True, env=environment())
    yield " ".join([*command, *re.findall(r"^ {2,6}(?:-\w, )?(--[\w-]+)", text, re.MULTILINE)])
    listed = text.partition("\nCommands:\n")[2].partition("\n\n")[0]
    for name in re.findall(r"^  ([\w-]+)", listed, re.MULTILINE):
        if name != "help":
            yield from options(binary, (*command, name))


def write_files(binary: Path, source: Path, out: Path) -> None:
    care = out / "care.json"
    shutil.copyfile(source / "examples" / "home-care.json", care)
    run_json(binary, ["solve", care, "--threads", 1, "--out", out / "result.json"])
    for name in ("schedule.csv", "routes.sol"):
        run_json(binary, ["check", care, out / "result.json", "--out", out / name])
    (out / "night.toml").write_text(CAMPAIGN)
    (out / "records.csv").write_text(RECORDS)
    table = [str(binary), "records", "--records", str(out / "records.csv")]
    (out / "fingerprints.csv").write_bytes(subprocess.check_output(table))
    (out / "options.txt").write_text("".join(f"{line}\n" for line in options(binary)))


def write_store(binary: Path, out: Path) -> None:
    """The coordinator is killed, so its write-ahead log is left too."""
    port, http = free_port(), free_port()
    client = Client(binary, port, "token")
    problem = out / "deliveries.json"
    run_json(binary, ["generate", "--customers", 150, "--out", problem])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        worker = [binary, "worker", "--threads", 1, *client.options()[:4]]
        with (
            Server(worker, folder / "worker.log"),
            durable_coordinator(binary, folder, port, http, client.token),
        ):
            client("submit", out / "care.json", "--wait")
            # Its runs need more slots than there are, so they stay in the queue.
            client("campaign", "run", out / "night.toml")
            [job] = client("submit", problem, "--time", "3s", "--request-id", "once")["jobs"]
            until("a search", lambda: len(client("status", job)["history"]) > 2)
            seen = client("status", job)
        (out / "store").mkdir(exist_ok=True)
        for file in ("syncroute.db", "syncroute.db-wal"):
            shutil.copyfile(folder / "data" / file, out / "store" / file)
    (out / "last-seen.json").write_text(json.dumps(seen) + "\n")
