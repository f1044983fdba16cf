//! The examples of docs/rust.md, which must be these files to the letter.

use crate::support::checkout;

#[test]
fn the_page_shows_the_code_that_is_run() {
    let page = std::fs::read_to_string(checkout().join("docs/rust.md")).unwrap();
    let blocks = page.split("```rust\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let files = [include_str!("solve.rs"), include_str!("progress.rs"), include_str!("cluster.rs")];
    assert_eq!(Vec::from_iter(blocks), files);
}

mod solve {
    include!("solve.rs");

    #[test]
    fn five_lines_solve_a_problem() {
        // No other test has a relative path.
        std::env::set_current_dir(super::checkout()).unwrap();
        main().unwrap();
    }
}

mod progress {
    include!("progress.rs");

    #[test]
    fn the_callback_stops_the_run_and_the_plan_is_kept() {
        let result = first_complete_plan(&crate::support::example("deliveries-200.json")).unwrap();
        assert_eq!(result.stopped, Some(syncroute_client::model::Stopped::Interrupted));
        assert!(result.status.is_complete());
    }
}

mod cluster {
    use crate::support::{Cluster, TOKEN, example};

    include!("cluster.rs");

    #[test]
    fn a_cluster_gives_the_plan_that_this_process_does() {
        let (cluster, problem) = (Cluster::start(), example("deliveries-200.json"));
        let there = solve_there(&problem, &cluster.url, TOKEN).unwrap();
        let here = Solver::new().iterations(200).threads(1).solve(&problem).unwrap();
        assert!(here.status.is_complete());
        assert_eq!(there.routes, here.routes);
        let refusal = solve_there(&problem, &cluster.url, "wrong").unwrap_err();
        assert!(matches!(refusal, Error::Unauthenticated { .. }), "{refusal}");
    }
}
