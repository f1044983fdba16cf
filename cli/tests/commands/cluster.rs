//! A coordinator and workers as real processes on loopback.

use std::time::Duration;

use nix::sys::signal::Signal;
use serde_json::{Value, json};

use crate::support::{DELIVERIES, Folder, HOME_CARE, Process, Run};

pub(crate) struct Cluster {
    _coordinator: Process,
    pub(crate) url: String,
    pub(crate) folder: Folder,
}

impl Cluster {
    pub(crate) fn new(options: &str) -> Self {
        let folder = Folder::with(&[("deliveries.json", DELIVERIES), ("care.json", HOME_CARE)]);
        let mut coordinator =
            folder.start(format!("coordinator --listen 127.0.0.1:0 --data data {options}").trim());
        Self {
            url: format!("http://{}", coordinator.wait_for("listening on ")),
            _coordinator: coordinator,
            folder,
        }
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.folder.run(&format!("{arguments} --coordinator {}", self.url))
    }

    fn start(&self, arguments: &str) -> Process {
        self.folder.start(&format!("{arguments} --coordinator {}", self.url))
    }

    pub(crate) fn worker(&self) -> Process {
        let mut worker = self.start("worker --threads 1");
        worker.wait_for("connected");
        worker
    }

    fn submit(&self, arguments: &str) -> String {
        self.run(&format!("submit {arguments} --json")).json(0)["jobs"][0].as_str().unwrap().into()
    }

    /// Repeats a command until its JSON is as wanted.
    #[track_caller]
    fn until(&self, command: &str, is_wanted: impl Fn(&Value) -> bool) -> Value {
        for _ in 0..2_000 {
            let answer = self.run(&format!("{command} --json")).json(0);
            if is_wanted(&answer) {
                return answer;
            }
            std::thread::sleep(Duration::from_millis(30));
        }
        panic!("`{command}` never gave what was wanted");
    }
}

fn is_searching(status: &Value) -> bool {
    status["state"] == "running" && status["method"] == "ruin-recreate"
}

#[test]
fn a_job_waits_for_a_worker_and_gives_the_plan_that_solve_gives() {
    let cluster = Cluster::new("");
    let options = "deliveries.json --iterations 20000 --threads 2 --seed 5";
    let job = cluster.submit(options);
    let waiting = cluster.run(&format!("status {job} --json")).json(0);
    assert_eq!(
        json!([waiting["state"], waiting["status"], waiting["seconds"]]),
        json!(["queued", "unknown", 0.0])
    );
    let _worker = cluster.worker();
    let result = cluster.run(&format!("result {job} --wait --json --out plan.sol")).json(0);
    assert_eq!(
        result["routes"],
        cluster.folder.run(&format!("solve {options} --json")).json(0)["routes"]
    );
    cluster.folder.run("check deliveries.json plan.sol --json").json(0);
    cluster.run("jobs").assert_says(0, &[&job, "done"]);
    cluster.run(&format!("watch {job}")).assert_says(0, &["feasible"]);
}

#[test]
fn a_worker_that_joins_gets_work_and_a_killed_one_is_not_missed() {
    let cluster = Cluster::new("");
    let first = cluster.worker();
    let job = cluster.submit("deliveries.json --time 5m");
    cluster.until(&format!("status {job}"), is_searching);
    let _second = cluster.worker();
    cluster.until("workers", |list| list["workers"][1]["tasks_done"].as_u64() > Some(0));
    first.signal(Signal::SIGKILL);
    let list = cluster.until("workers", |list| list["workers"][1].is_null());
    let done = list["workers"][0]["tasks_done"].as_u64().unwrap();
    cluster.until("workers", |list| list["workers"][0]["tasks_done"].as_u64() > Some(done + 2));
    assert_eq!(cluster.run(&format!("cancel {job} --json")).json(0)["state"], "cancelled");
    assert_eq!(cluster.run(&format!("result {job} --json")).json(0)["stopped"], "cancelled");
}

#[test]
fn jobs_share_one_slot() {
    let cluster = Cluster::new("");
    let _worker = cluster.worker();
    let long = cluster.submit("deliveries.json --time 1h --method sa-ils");
    let both =
        cluster.run("submit care.json deliveries.json --iterations 50 --wait --json").json(0);
    assert_eq!(
        json!([both["results"][0]["state"], both["results"][1]["state"]]),
        json!(["done", "done"])
    );
    assert_eq!(cluster.run(&format!("status {long} --json")).json(0)["state"], "running");
}

#[test]
fn interrupting_a_client_saves_the_plan_and_leaves_the_job_running() {
    let cluster = Cluster::new("");
    let _worker = cluster.worker();
    let mut client =
        cluster.start("submit deliveries.json --time 5m --wait --progress --json --out best.json");
    client.wait_for("unserved=0");
    client.signal(Signal::SIGINT);
    assert_eq!(client.finish().json(0)["stopped"], "interrupted");
    cluster.folder.run("check deliveries.json best.json --json").json(0);
    assert_eq!(cluster.run("jobs --json").json(0)["jobs"][0]["state"], "running");
}

#[test]
fn each_token_admits_only_its_own_side() {
    let cluster = Cluster::new("--token for-clients --worker-token for-workers");
    assert_eq!(cluster.run("jobs --json --token for-clients").json(0), json!({"jobs": []}));
    for command in ["jobs", "jobs --token for-workers", "worker --token for-clients"] {
        let run = cluster.run(command);
        assert!(
            run.code == 3 && run.stderr.contains("token") && !run.stderr.contains("for-"),
            "{}",
            run.stderr
        );
    }
    cluster.start("worker --threads 1 --token for-workers").wait_for("connected");
}

#[test]
fn bad_requests_start_nothing() {
    let cluster = Cluster::new("");
    cluster.run("status 123").assert_says(2, &["no job \"123\""]);
    cluster.run("submit care.json missing.json").assert_says(2, &["missing.json"]);
    cluster.run("submit care.json --out plan.json").assert_says(2, &["--wait"]);
    cluster.folder.run("coordinator --listen 0.0.0.0:0").assert_says(2, &["--token", "--insecure"]);
    assert_eq!(cluster.run("jobs --json").json(0), json!({"jobs": []}));
}
