"""Replacing the released coordinator while it has work."""

from collections.abc import Callable

from bench.servers import Server, Submission, until
from compat.tests.cluster import DELIVERIES, HOME_CARE, RELEASED, TODAY, ClusterTest


def with_keys_of(old: object, new: object) -> object:
    """`new` without the keys that it has gained over `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: with_keys_of(old[key], new[key]) for key in old}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [with_keys_of(*pair) for pair in zip(old, new, strict=True)]
    return new


class UpgradeTest(ClusterTest):
    def upgrade(self, end: Callable[[Server], None]) -> None:
        old = self.coordinator(RELEASED)
        worker = self.worker(RELEASED, "released")
        matrix = self.matrix_problem(100)
        [ended] = self.released("submit", HOME_CARE, "--iterations", 200)["jobs"]
        kept = self.finish(self.released, ended, HOME_CARE)
        request = ["submit", DELIVERIES, "--time", "5s", "--request-id", "once"]
        [job] = self.released(*request)["jobs"]
        until("a search", lambda: len(self.released("status", job)["history"]) > 1)
        worker.kill()
        [waiting] = self.released("submit", matrix, "--iterations", 200)["jobs"]
        before = self.released("status", job)
        self.assertIn(before["state"], ("queued", "running"))
        end(old)

        self.coordinator(TODAY)
        routes = self.today("result", ended)["routes"]
        self.assertEqual(with_keys_of(kept["routes"], routes), kept["routes"])
        for client in (self.released, self.today):
            self.assertEqual(client(*request)["jobs"], [job])
        self.worker(TODAY, "today")
        after = self.finish(self.today, job, DELIVERIES)
        self.assertEqual(after["history"][: len(before["history"])], before["history"])
        self.assertGreater(after["iterations"], before["iterations"])
        self.assertGreaterEqual(after["bounds"]["vehicles"], before["bounds"]["vehicles"] or 0)
        self.finish(self.released, waiting, matrix)
        self.assertEqual([it["id"] for it in self.today("jobs")["jobs"]], [ended, job, waiting])

    def test_today_resumes_a_coordinator_that_was_killed(self) -> None:
        self.upgrade(Server.kill)

    def test_today_resumes_a_coordinator_that_was_stopped(self) -> None:
        self.upgrade(self.stop)

    def test_a_released_worker_and_a_waiting_client_ride_out_the_upgrade(self) -> None:
        old = self.coordinator(RELEASED)
        self.worker(RELEASED, "released")
        problem, plan = self.generate("problem.json"), self.folder / "plan.json"
        options = ["--time", "5s", "--wait", "--out", plan]
        client = self.enterContext(Submission(self.released, problem, options))
        until("a plan", lambda: any(it["vehicles"] for it in self.released("jobs")["jobs"]))
        self.stop(old)
        self.coordinator(TODAY)
        self.assert_plan_holds(problem, plan, until("the client", client.answer))
        [job] = self.today("jobs")["jobs"]
        self.assertEqual(job["state"], "done")
        self.assertGreater(self.tasks_done()["released"], 0)
