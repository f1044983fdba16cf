"""Rules and options that the release lacks never reach it unseen."""

import json
import subprocess
from pathlib import Path

from bench.process import environment
from bench.servers import PATIENCE_SECONDS, until
from compat.tests.cluster import DELIVERIES, HOME_CARE, RELEASED, TODAY, TOKEN, ClusterTest


class RuleTest(ClusterTest):
    def with_keys(self, name: str, **keys: object) -> Path:
        """The example of home care, with these keys for its first vehicle."""
        problem = json.loads(HOME_CARE.read_text())
        problem["vehicles"][0] |= keys
        (self.folder / name).write_text(json.dumps(problem))
        return self.folder / name

    def refusal(self, binary: Path, *arguments: object) -> str:
        cluster = ["--coordinator", f"http://127.0.0.1:{self.port}", "--token", TOKEN]
        run = subprocess.run(
            [binary, *map(str, arguments), *cluster],
            env=environment(),
            capture_output=True,
            text=True,
            timeout=PATIENCE_SECONDS,
            check=False,
        )
        self.assertEqual(run.returncode, 2, run.stderr)
        return run.stderr

    def test_todays_client_names_what_the_released_coordinator_would_ignore(self) -> None:
        self.coordinator(RELEASED)
        limited = self.with_keys("limited.json", max_visits=3)
        campaign = self.folder / "night.toml"
        campaign.write_text('instances = ["limited.json"]\n[[config]]\nname = "a"\ntime = "1s"\n')
        for arguments, name in (
            (["submit", limited], "limits on visits"),
            (["campaign", "run", campaign], "limits on visits"),
            (["submit", DELIVERIES, "--rounding", "thousandths"], "rounding to thousandths"),
            (["submit", DELIVERIES, "--objective", "distance,overtime"], "overtime"),
            (["submit", DELIVERIES, "--method", "pso", "--faithful"], "--faithful"),
        ):
            self.assertIn(f"would ignore {name}", self.refusal(TODAY, *arguments))
        self.assertEqual(self.today("jobs")["jobs"], [])

    def test_the_released_worker_and_client_are_not_given_a_newer_problem(self) -> None:
        self.coordinator(TODAY)
        self.worker(RELEASED, "released")
        limited = self.with_keys("limited.json", max_visits=3)
        [job] = self.today("submit", limited, "--iterations", 200)["jobs"]
        self.today("submit", DELIVERIES, "--rounding", "thousandths", "--iterations", 200)
        until("both to wait", lambda: all(it.get("obstacle") for it in self.today("jobs")["jobs"]))
        self.worker(TODAY, "today")
        self.await_end(self.today, job)
        self.assertEqual(self.tasks_done()["released"], 0)
        self.assertIn("limits on visits", self.refusal(RELEASED, "result", job))
