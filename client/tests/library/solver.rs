//! The callback, and errors.

use std::ops::ControlFlow::{Break, Continue};
use std::time::Duration;

use syncroute_client::model::{Plan, ReadOptions, Route};
use syncroute_client::{Address, Error, Solver, parse, read};

use crate::support::{checkout, example};

fn quick() -> Solver {
    Solver::new().iterations(200).threads(1)
}

#[test]
fn the_last_improvement_that_the_callback_hears_of_is_the_result() {
    let mut heard = Vec::new();
    let result = quick().solve_with(&example("deliveries-200.json"), |progress| {
        heard.extend(progress.best.filter(|_| progress.has_improved));
        Continue(())
    });
    let (result, last) = (result.unwrap(), heard.last().unwrap());
    assert_eq!(last.vehicles, result.vehicles);
    assert!((last.distance - result.distance).abs() < 1e-6);
    assert!(heard.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn a_callback_that_panics_ends_an_endless_job() {
    let solver = Solver::new().time(Duration::from_secs(86_400)).threads(1);
    let problem = example("deliveries-200.json");
    let solve = std::panic::AssertUnwindSafe(|| solver.solve_with(&problem, |_| panic!("mine")));
    assert_eq!(std::panic::catch_unwind(solve).unwrap_err().downcast_ref(), Some(&"mine"));
}

#[tokio::test]
async fn it_can_be_called_inside_a_runtime() {
    assert!(quick().solve(&example("home-care.json")).unwrap().status.is_complete());
}

#[test]
fn the_callback_hears_of_an_outage_and_can_end_the_wait() {
    // It takes connections, and closes them.
    let port = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let mut address = Address::new(port.local_addr().unwrap().to_string());
    std::thread::spawn(move || port.incoming().for_each(drop));
    address.reconnect = Some(Duration::from_secs(86_400));
    let result = quick().cluster(address).solve_with(&example("home-care.json"), |progress| {
        if progress.warnings.is_empty() { Continue(()) } else { Break(()) }
    });
    assert!(matches!(result, Err(Error::Unreachable { .. })), "{result:?}");
}

#[test]
fn bad_input_is_an_error_that_names_its_cause() {
    let problem = example("home-care.json");
    let twice = Plan::new([Route { vehicle: 0, visits: vec![0, 0] }]);
    let faulty = parse("day.json".as_ref(), b"{\"version\": 1,\n]", &ReadOptions::default());
    for (error, cause) in [
        (read(checkout().join("missing.json")).unwrap_err(), "missing.json"),
        (faulty.unwrap_err(), "day.json: line 2"),
        (quick().initial(&twice).solve(&problem).unwrap_err(), "initial"),
        (quick().threads(u32::MAX).solve(&problem).unwrap_err(), "threads"),
        (quick().configure(|it| it.gap = Some(2.0)).solve(&problem).unwrap_err(), "gap"),
        (quick().cluster(Address::new("ftp://127.0.0.1")).solve(&problem).unwrap_err(), "ftp://"),
    ] {
        assert!(error.is_bad_input() && error.to_string().contains(cause), "{error}");
    }
}
