"""Each build's worker under the other's coordinator, alone and in a mixed cluster."""

from pathlib import Path

from bench.servers import fetch
from compat.tests.cluster import DELIVERIES, HOME_CARE, RELEASED, TODAY, ClusterTest


class WorkerTest(ClusterTest):
    def run_every_method(self, coordinator: Path, workers: dict[str, Path]) -> None:
        self.coordinator(coordinator)
        for name, binary in workers.items():
            self.worker(binary, name)
        client = self.today if coordinator == TODAY else self.released
        small = self.generate("small.json", "--customers", 10)
        large = self.generate("large.json", "--customers", 1000)
        matrix = self.matrix_problem(300)

        for problem, options in (
            (DELIVERIES, "--time 4s"),
            (DELIVERIES, "--time 2s --objective distance"),
            (DELIVERIES, "--iterations 20000"),
            (large, "--time 4s"),
            (matrix, "--iterations 1000"),
            (HOME_CARE, "--time 2s"),
            (HOME_CARE, "--time 1s --method sa-ils"),
            (DELIVERIES, "--time 2s --method ruin-recreate"),
            (DELIVERIES, "--time 2s --method pso"),
        ):
            with self.subTest(problem=problem.name, options=options):
                result = self.solve(client, problem, *options.split())
                if problem != HOME_CARE:
                    self.assertGreater(len(result["history"]), 1, "the first plan was the last")
        optima = []
        for method in ("mip", "mip-classic", "cp", "partition"):
            with self.subTest(method=method):
                result = self.solve(client, small, "--method", method)
                self.assertEqual(result["status"], "optimal")
                optima.append(result["objective"])
        self.assertAlmostEqual(min(optima), max(optima), delta=max(optima) * 1e-4)
        [job] = client("submit", DELIVERIES, "--bound-only", "--time", "1s")["jobs"]
        self.await_end(client, job)
        self.assertGreater(client("jobs")["jobs"][-1]["bounds"]["vehicles"], 0)

        tasks = self.tasks_done()
        self.assertTrue(all(tasks[name] > 0 for name in workers), tasks)
        self.assertEqual(self.complaints(), [])
        self.assertIn("\nsyncroute_tasks_lost_total 0\n", fetch(self.http, "/metrics") or "")

    def test_the_released_worker_alone_under_todays_coordinator(self) -> None:
        self.run_every_method(TODAY, {"released": RELEASED})

    def test_both_workers_under_todays_coordinator(self) -> None:
        self.run_every_method(TODAY, {"released": RELEASED, "today": TODAY})

    def test_todays_worker_under_the_released_coordinator(self) -> None:
        self.run_every_method(RELEASED, {"today": TODAY})
