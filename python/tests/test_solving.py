"""Solving, checking and proving, here and on a cluster."""

import html
import json
import os
import pickle
import signal
import threading
from pathlib import Path
from typing import Any

import pytest
from conftest import DELIVERIES, command

import syncroute
from syncroute import Coordinator, InputError, Location, Problem, Progress, Vehicle, Visit


def line(name: str = "near") -> Problem:
    """Two visits at one spot, at the times 10 and 50, and between them one across the base."""
    return Problem(
        locations=[Location("base", 0, 0), Location("east", 10, 0), Location("west", -10, 0)],
        vehicles=[Vehicle("van", "base", count=2)],
        visits=[
            Visit(name, "east", window=(10, 10)),
            Visit("across", "west", window=(30, 30)),
            Visit("back", "east", window=(50, 50)),
        ],
    )


def test_the_plan_is_the_commands_here_and_on_a_cluster(cluster: str) -> None:
    words = f"solve {DELIVERIES} --customers 40 --iterations 300 --threads 1 --seed 7 --json"
    expected, problem = json.loads(command(words)), syncroute.read(DELIVERIES, customers=40)
    for where in None, Coordinator(cluster, token="secret"):
        result = syncroute.solve(problem, iterations=300, threads=1, seed=7, coordinator=where)
        assert result.to_dict()["routes"] == expected["routes"]
    with pytest.raises(syncroute.Error, match="refused") as caught:
        syncroute.solve(problem, coordinator=cluster)
    assert not isinstance(caught.value, InputError)


def test_the_objective_can_be_replaced_and_proved() -> None:
    short, few = syncroute.solve(line()), syncroute.solve(line(), objective="fleet")
    assert [(it.vehicles, it.distance) for it in (short, few)] == [(2, 40), (1, 60)]
    proof = syncroute.bound(line(), prove="objective")
    assert proof.objective == pytest.approx(40, abs=0.01)
    fleet = syncroute.bound("examples/home-care.json", time=10, certificate="proof.json")
    verified = json.loads(command("verify examples/home-care.json proof.json --json"))
    assert verified["vehicles"] == fleet.vehicles > 1
    assert syncroute.bound(line(), method="clique").methods["clique"] == 1


def test_a_plan_is_checked_in_every_form() -> None:
    result = syncroute.solve(line())
    result.save("plan.csv")
    ids = [[stop.id for stop in route.visits] for route in result.routes]
    plans: list[Any] = [result, result.routes, result.to_dict(), "plan.csv", ids]
    for plan in plans:
        checked = syncroute.check(line(), plan)
        assert (checked.complete, checked.distance, checked.violations) == (True, 40, [])
    wrong = [["across", "near", "back"]]
    checked = syncroute.check(line(), wrong)
    assert not checked.complete and checked.violations[0].visits == ["near"]
    with pytest.raises(InputError, match="initial plan breaks"):
        syncroute.solve(line(), initial=wrong)
    assert syncroute.solve(line(), initial=result, time=0).distance == 40


def test_a_result_is_a_frame_a_picture_and_a_pickle() -> None:
    result = pickle.loads(pickle.dumps(syncroute.solve(line('"><b>'))))
    starts = result.schedule().set_index("visit")["start"].to_dict()
    assert starts == {'"><b>': 10, "across": 30, "back": 50}
    page = html.unescape(result._repr_html_().split('srcdoc="')[1].split('"')[0])
    assert page == result.to_html() and "<svg" in page and '"><b>' not in page
    result.save("plan.html")
    assert Path("plan.html").read_text() == page and "across" in str(result)
    with pytest.raises(InputError, match="must end in"):
        result.save("plan.doc")


def test_a_visit_that_cannot_be_served_is_no_exception() -> None:
    keys = line().to_dict()
    keys["visits"][0]["skills"] = ["hoist"]
    result = syncroute.solve(keys, iterations=50)
    assert result.status == "infeasible" and "hoist" in result.unserved[0].reason


def test_other_threads_run_and_ctrl_c_keeps_the_best_plan() -> None:
    has_plan, seen = threading.Event(), []

    def interrupt() -> None:
        if has_plan.wait(60):
            os.kill(os.getpid(), signal.SIGINT)

    def watch(progress: Progress) -> None:
        if progress.unserved == 0:
            seen.append(progress.vehicles)
            has_plan.set()

    # A job that a shell starts in the background has the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    result = syncroute.solve(DELIVERIES, time=100, progress=watch)
    assert result.stopped == "interrupted" and result.complete and seen
    assert syncroute.check(DELIVERIES, result).distance == result.distance


def test_a_callback_that_raises_ends_the_search() -> None:
    with pytest.raises(ZeroDivisionError):
        syncroute.solve(DELIVERIES, time="1h", progress=lambda _: 1 / 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time": -1}, "time is"),
        ({"time": float("nan")}, "time is"),
        ({"threads": 10**9}, "threads is"),
        ({"method": "magic"}, "use one of auto"),
        ({"pso_inertia": 7}, "inertia"),
        ({"coordinator": "ftp://127.0.0.1"}, "not of the form"),
        ({"initial": [["nobody"]]}, "nobody"),
        ({"certificate": "none/proof.json"}, "no directory"),
    ],
)
def test_a_bad_option_is_named(options: dict[str, Any], message: str) -> None:
    with pytest.raises(InputError, match=message):
        syncroute.solve(line(), **options)


def test_an_option_of_another_call_is_not_ignored() -> None:
    with pytest.raises(TypeError, match="'speed'"):
        syncroute.solve(line(), speed=30)  # type: ignore[call-arg]
