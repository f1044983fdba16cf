"""Problems from objects, dicts, frames and arrays, and what is wrong with them."""

import dataclasses
import json
import math
import pickle
import re
from datetime import time, timedelta
from pathlib import Path
from typing import Any

import numpy
import pandas
import pytest
from conftest import command

import syncroute
from syncroute import Break, InputError, Location, Objective, Problem, Travel, Vehicle, Visit

TIMES = [[0, 5, 9], [6, 0, 3], [8, 4, 0]]


def small(**changes: Any) -> Problem:
    keys = {"travel": TIMES, "vehicles": [Vehicle("van", 0)], "visits": [Visit("a", 1)]}
    return Problem.from_dict(keys | changes)


def test_the_typed_objects_have_every_key_of_the_file() -> None:
    schema = json.loads(command("schema"))
    for name in "Location Vehicle Visit Break Gap Shipment Travel Objective".split():  # noqa: SIM905
        fields = {field.name for field in dataclasses.fields(getattr(syncroute, name))}
        assert fields == set(schema["$defs"][name]["properties"])
    arguments = set(Problem.__init__.__annotations__) - {"roads", "return"}
    assert arguments == set(schema["properties"]) - {"$schema", "version"}


def test_objects_say_what_a_file_says() -> None:
    lunch = Break(timedelta(minutes=30), (time(12), "13:00"))
    built = Problem(
        name="day",
        locations=[Location(7, lat=52, lon=1)],
        travel=Travel(speed=25),
        profiles={"foot": numpy.zeros((1, 1))},
        vehicles=[Vehicle(1, 7, capacity={"id": 3}, breaks=[lunch], profile="foot")],
        visits=[Visit("a", 7, window=(60, math.inf), preferences={1: -2}, demand={"id": 1})],
        objective=Objective(distance=1, waiting=2),
    )
    rest = {"duration": 30, "window": [720, 780]}
    van = {"id": "1", "start": "7", "capacity": {"id": 3}, "breaks": [rest], "profile": "foot"}
    visit = {"id": "a", "location": "7", "window": [60, None], "preferences": {"1": -2}}
    keys = {
        "version": 1,
        "clock": True,
        "locations": [{"id": "7", "lat": 52, "lon": 1}],
        "travel": {"speed": 25},
        "profiles": {"foot": {"time": [[0]]}},
        "vehicles": [van],
        "visits": [visit | {"demand": {"id": 1}}],
        "objective": {"distance": 1, "waiting": 2},
    }
    Path("day.json").write_text(json.dumps(keys))
    built.save("saved.json")
    assert built == syncroute.read("day.json") == syncroute.read(Path("saved.json"))
    assert built == Problem.from_dict(built.to_dict()) == pickle.loads(pickle.dumps(built))


def test_a_frame_has_gaps_spans_and_lists() -> None:
    columns: dict[str, Any] = {
        "location": [1.0, 2.0],
        "duration": pandas.to_timedelta(["00:20:00", "NaT"]),
        "window_start": [10, None],
        "priority": pandas.array([None, 2], dtype="Int64"),
        "skills": ["hoist; insulin", None],
    }
    visits = [
        Visit("a", 1, duration=20, window=(10, None), skills=["hoist", "insulin"]),
        Visit("b", 2, priority=2),
    ]
    assert small(visits=pandas.DataFrame(columns, index=["a", "b"])) == small(visits=visits)


def test_an_array_of_any_layout_is_the_same_matrix() -> None:
    array = numpy.array(TIMES)
    spaced = numpy.repeat(array, 2, axis=1)[:, ::2]
    layouts = [numpy.asfortranarray(array, float), array.astype(">f4"), spaced]
    shuffled = pandas.DataFrame(array).iloc[[2, 0, 1], [1, 2, 0]]
    places = [Location(number) for number in range(3)]
    for matrix in [*layouts, shuffled, array.astype("timedelta64[m]")]:
        assert small(travel=matrix, locations=places) == small()
    both = small(travel=Travel(array, 2 * array))
    assert syncroute.check(both, [["a"]]).distance == 22


def test_a_labelled_matrix_names_the_locations() -> None:
    matrix = pandas.DataFrame([[7, 0], [0, 1]], index=["x", "y"], columns=["y", "x"])
    problem = small(travel=matrix, vehicles=[Vehicle("van", "x")], visits=[])
    assert problem.to_dict()["travel"]["time"] == [[0, 7], [1, 0]]
    with pytest.raises(InputError, match="a row and a column labelled 'z'"):
        small(travel=matrix, locations=[Location("x"), Location("z")])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"visits": [Visit("a", 1, duration=-1)]}, "visits[0].duration: "),
        ({"visits": [Visit("a", 1, duration=math.inf)]}, "visits[0].duration: inf is not"),
        ({"visits": [Visit("a", 1, window=(0, math.nan))]}, "visits[0].window[1]: nan is not"),
        ({"visits": [Visit("a", 1, demand=10**400)]}, "visits[0].demand: the number is too"),
        ({"visits": [{"id": "a", "location": 1, "durration": 2}]}, '"duration"?'),
        ({"visits": [{"id": object()}]}, "visits[0].id: a value of type object"),
        ({"visits": [Visit("\ud800", 1)]}, "visits[0].id: "),
        ({"visits": pandas.DataFrame([[1, 2]], columns=["id", "id"])}, "'id' is given twice"),
        ({"visits": pandas.DataFrame({"window_end": [pandas.Timestamp(0)]})}, "window[1]: a value"),
        ({"vehicles": []}, "no vehicles"),
        ({"travel": numpy.zeros((2, 3))}, "travel.time: it must be square"),
        ({"travel": numpy.array([[0, math.nan], [1, 0]])}, "travel.time[0][1]: NaN"),
        ({"travel": numpy.array([["a"]])}, "travel.time: it must be a square of numbers"),
        ({"travel": numpy.ma.masked_equal(TIMES, 9)}, "masked"),
        ({"travel": [[0, 1], [1]]}, "travel.time[1]: it has 1 values"),
        ({"travel": Travel(numpy.eye(3), numpy.eye(2))}, "travel.distance: it has 2 rows for 3"),
        ({"profiles": {"foot": -numpy.eye(3)}}, "profiles.foot.time[0][0]: -1 is negative"),
        ({"objective": "speed"}, 'unknown objective "speed"'),
    ],
)
def test_bad_input_names_its_place_and_cause(changes: dict[str, Any], message: str) -> None:
    with pytest.raises(InputError, match=re.escape(message)):
        small(**changes)


def test_every_fault_is_listed_and_a_loop_is_one() -> None:
    with pytest.raises(InputError) as caught:
        small(visits=[Visit("a", 8), Visit("b", 9)])
    places = [fault.split(":")[0] for fault in caught.value.faults]
    assert places == ["visits[0].location", "visits[1].location"]
    loop: list[object] = []
    loop.append(loop)
    with pytest.raises(InputError, match="nested too deeply"):
        small(together=loop)


def test_a_file_is_read_with_options_warnings_and_errors() -> None:
    Path("v.csv").write_text("id,x,y,Takes,skills\na,3,4,20,hoist\n")
    with pytest.warns(syncroute.SyncrouteWarning, match="every skill") as warned:
        problem = syncroute.read("v.csv", depot=(0, 0), column={"duration": "Takes"})
    assert problem.to_dict()["visits"][0]["duration"] == 20 and warned[0].filename == __file__
    with pytest.raises(InputError, match=r"cannot read none\.txt"):
        syncroute.read("none.txt")
    with pytest.raises(InputError, match="speed is"):
        syncroute.read("v.csv", speed=0)
