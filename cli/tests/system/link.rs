//! Links that are slow, and links that die without a word.

use std::time::{Duration, Instant};

use nix::sys::signal::Signal;

use crate::relay::Relay;
use crate::site::{Site, irrational, matrix_problem};

#[test]
fn at_one_megabit_a_matrix_reaches_the_coordinator_a_worker_and_a_client() {
    let site = Site::new();
    // Each takes over 30 s to cross, which is longer than any time limit on the way.
    site.folder.write("first.json", matrix_problem(700, 1, irrational));
    site.folder.write("second.json", matrix_problem(700, 2, irrational));
    let relay = Relay::to(&site.address, 1e6);
    let slowly = |command: &str| {
        site.folder.start(&format!("{command} --json --coordinator {}", relay.address))
    };
    let job = site.submit("first.json --time 3s");
    let _worker = slowly("worker --threads 1");
    let clients = [slowly("submit second.json --time 1h"), slowly(&format!("result {job} --wait"))];
    site.until("workers", |list| list["workers"][0]["tasks_done"].as_u64() > Some(0));
    assert_eq!(site.json("workers")["workers"][0]["id"], 1);
    let first = site.json(&format!("result {job} --wait"));
    assert!(first["seconds"].as_f64() < Some(5.0), "the journey was on the job's clock: {first}");
    for client in clients {
        let run = client.finish();
        assert!(run.code == 0 && !run.stderr.contains("cannot reach"), "{}", run.stderr);
    }
}

#[test]
fn a_coordinator_that_falls_silent_is_given_up_and_found_again() {
    let site = Site::new();
    let mut worker = site.worker();
    let job = site.submit("deliveries.json --time 1h");
    let mut client = site.start(&format!("watch {job} --json"));
    client.wait_for("unserved=0");
    let (coordinator, began) = (site.coordinator.as_ref().unwrap(), Instant::now());
    coordinator.signal(Signal::SIGSTOP);
    client.wait_for("trying for");
    worker.wait_for("no coordinator");
    assert!(began.elapsed() < Duration::from_secs(60));
    coordinator.signal(Signal::SIGCONT);
    worker.wait_for("connected");
    site.json(&format!("cancel {job}"));
    client.finish().json(0);
}
