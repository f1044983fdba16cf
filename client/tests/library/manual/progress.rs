use std::ops::ControlFlow;
use syncroute_client::model::{Problem, Report};
use syncroute_client::{Error, Solver};

fn first_complete_plan(problem: &Problem) -> Result<Report, Error> {
    Solver::new().solve_with(problem, |progress| match progress.best {
        Some(best) if best.unserved == 0 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    })
}
