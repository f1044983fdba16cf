use std::sync::Arc;
use std::time::Duration;

use syncroute_model::{Stop, read_problem};
use syncroute_proto::v1::task::Work;
use syncroute_proto::v1::task_ended::Outcome;
use syncroute_proto::v1::{Finding, Task};

use tonic::{Code, Status};

use crate::problems::with_retries;
use crate::run::{Prepared, run_task};

const PAIR: &str = "pair\nVEHICLE\nNUMBER CAPACITY\n2 50\nCUSTOMER\n\
    0 0 0 0 0 200 0\n1 1 1 10 0 60 9\n2 -6 8 15 0 100 9\n";

#[test]
fn a_panic_fails_its_task_and_the_next_one_runs() {
    let problem = read_problem(PAIR.as_bytes(), &Default::default()).unwrap();
    let prepared = Arc::new(Prepared::new(problem));
    // SA-ILS reports its first plan from inside the solver.
    let run = |report: &dyn Fn(Finding)| {
        let task = Task { work: Some(Work::SaIls(Default::default())), ..Default::default() };
        let stop = Stop::default().within(Duration::from_millis(200));
        run_task(Ok(Arc::clone(&prepared)), task, &stop, report).outcome
    };
    let failure = Outcome::Failure("the solver panicked: on purpose".into());
    assert_eq!(run(&|_| panic!("on purpose")), Some(failure));
    assert!(matches!(run(&|_| {}), Some(Outcome::SaIls(_))));
}

#[tokio::test]
async fn a_fetch_is_tried_again_unless_that_cannot_help() {
    let tries = async |failures: usize, code: Code| {
        let mut count = 0;
        let fetch = || {
            count += 1;
            std::future::ready(if count > failures { Ok(()) } else { Err(Status::new(code, "no")) })
        };
        (with_retries(&[0.0; 3], fetch).await.is_ok(), count)
    };
    assert_eq!(tries(3, Code::Unavailable).await, (true, 4));
    assert_eq!(tries(4, Code::Internal).await, (false, 4));
    assert_eq!(tries(1, Code::NotFound).await, (false, 1));
    assert_eq!(tries(1, Code::Unauthenticated).await, (false, 1));
}
