"""Gets rustdoc's JSON for a workspace's libraries, from the files of an ordinary build."""

import json
import os
import subprocess
import tempfile
import tomllib
from pathlib import Path

from bench.process import Json

BUILD = "cargo build --release --locked --workspace --bin syncroute --message-format json"


def libraries(source: Path) -> dict[str, Json]:
    """By crate name. `cargo doc` would go through every dependency again."""
    lines = subprocess.check_output(BUILD.split(), cwd=source, text=True).splitlines()
    messages = [json.loads(line) for line in lines]
    # Build scripts have unoptimised copies of some libraries.
    built = {
        it["target"]["name"]: it
        for it in messages
        if it["reason"] == "compiler-artifact"
        and "lib" in it["target"]["kind"]
        and it["profile"]["opt_level"] != "0"
    }
    outputs = {it["package_id"]: it["out_dir"] for it in messages if "out_dir" in it}

    def document(name: str) -> Json:
        crate = built[name]
        manifest = tomllib.loads(Path(crate["manifest_path"]).read_text())
        command = ["rustdoc", crate["target"]["src_path"], "--crate-name", name, "--edition=2024"]
        command += ["--crate-type=lib", "-Zunstable-options", "--output-format=json"]
        command += ["-L", f"dependency={Path(crate['filenames'][0]).parent}"]
        for dependency in (it.replace("-", "_") for it in manifest["dependencies"]):
            command += ["--extern", f"{dependency}={built[dependency]['filenames'][0]}"]
        variables = {"RUSTC_BOOTSTRAP": "1", "OUT_DIR": outputs.get(crate["package_id"], "")}
        variables |= {"CARGO_PKG_VERSION": "0"}
        with tempfile.TemporaryDirectory() as out:
            subprocess.run([*command, "-o", out], env=os.environ | variables, check=True)
            return dict(json.loads((Path(out) / f"{name}.json").read_text()))

    return {name: document(name) for name in sorted(built) if name.startswith("syncroute_")}
