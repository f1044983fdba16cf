//! Li and Lim's layout.

use syncroute_model::{Objective, Shipment, Window};

use crate::support::{assert_says, faulty_lines, read, refusal, verdict};

pub(crate) const LI_LIM: &str = "2 10 1
0 0 0 0 0 200 0 0 0
1 10 0 6 0 100 5 0 3
2 40 0 -7 0 100 5 4 0
3 30 0 -6 20 100 5 1 0
4 20 0 7 0 100 5 0 2
";

#[test]
fn tasks_pair_up_as_shipments() {
    let problem = read(LI_LIM);
    assert_eq!(problem.shipments, [Shipment::new(0, 2, vec![6.0]), Shipment::new(3, 1, vec![7.0])]);
    let (van, task) = (&problem.vehicles[0], &problem.visits[2]);
    assert_eq!((van.count, van.capacity, van.shift.close), (2, 10.0, 200.0));
    assert_eq!((task.demand, task.duration, task.window), (0.0, 5.0, Window::new(20.0, 100.0)));
    assert_eq!(problem.objective, Objective::FLEET);
    for text in [
        LI_LIM.replace(' ', "\t").replace('\n', "\r\n"),
        LI_LIM.replace(' ', ";"),
        LI_LIM.replace("2 10 1", "Tuesday\n2 10 0"),
    ] {
        assert_eq!(read(&text), problem, "{text}");
    }
}

#[test]
fn a_route_carries_each_load_from_its_pickup_to_its_delivery() {
    let problem = read(LI_LIM);
    let right = verdict(&problem, "Instance name : four\nSolution\nRoute  0 : 1 3 4 2");
    assert_eq!((right.is_complete(), right.cost.distance), (true, 100.0));
    for wrong in ["Route 1 : 1 4 3 2", "Route 1 : 3 1 4 2", "Route 1 : 1 2\nRoute 2 : 4 3"] {
        assert!(!verdict(&problem, wrong).is_feasible(), "{wrong}");
    }
}

#[test]
fn damage_is_refused_with_its_line() {
    for (from, to, words) in [
        ("2 10 1", "2 10 3", "line 1: a speed of 3"),
        ("2 10 1", "2 10", "line 1: expected 3 values"),
        ("200 0 0 0", "200 4 0 0", "line 2: task 0 is the depot"),
        ("5 0 3", "5 0", "line 3: expected 9 values"),
        ("5 0 3", "5 0 0", "line 3: a task names either"),
        ("5 0 3", "5 0 2", "line 3: the delivery of task 1 is task 2, which does not name"),
        ("-6", "-5", "line 3: the delivery of task 1 is task 3, and their loads are 6 and -5"),
        ("4 20 0 7 0 100 5 0 2", "", "line 4: the pick-up of task 2 is task 4, but the file ends"),
        ("2 40 0 -7 0 100 5 4 0\n", "", "line 4: expected customer 2, found 3"),
    ] {
        assert_says(&refusal(&LI_LIM.replace(from, to)), &[words]);
    }
    assert_eq!(faulty_lines(&LI_LIM.replace("-7", "x").replace("20 100", "120 100")), [4, 5]);
}
