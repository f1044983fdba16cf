//! A coordinator that can be restarted at the same address on the same data.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU8, Ordering};
use std::time::{Duration, Instant};

use nix::sys::signal::Signal;
use serde_json::{Value, json};
use tonic::transport::{Channel, Endpoint};

use crate::support::{DELIVERIES, Folder, HOME_CARE, Process, Run};

pub(crate) struct Site {
    pub(crate) coordinator: Option<Process>,
    pub(crate) folder: Folder,
    pub(crate) address: String,
}

/// A loopback address of its own, so that nothing takes the port while the coordinator is down.
fn own_address() -> String {
    static LAST: AtomicU8 = AtomicU8::new(1);
    let (host, [high, low, ..]) =
        (LAST.fetch_add(1, Ordering::Relaxed), std::process::id().to_le_bytes());
    if cfg!(target_os = "linux") {
        format!("127.{high}.{low}.{host}:0")
    } else {
        "127.0.0.1:0".into()
    }
}

impl Site {
    /// With no coordinator yet.
    pub(crate) fn empty() -> Self {
        let folder = Folder::with(&[("deliveries.json", DELIVERIES), ("care.json", HOME_CARE)]);
        Self { coordinator: None, folder, address: own_address() }
    }

    pub(crate) fn new() -> Self {
        let mut site = Self::empty();
        site.boot("--data data");
        site
    }

    pub(crate) fn coordinator_command(&self, options: &str) -> String {
        format!("coordinator --listen {} {options}", self.address).trim().into()
    }

    pub(crate) fn boot(&mut self, options: &str) {
        self.adopt(self.folder.start(&self.coordinator_command(options)));
    }

    /// Under a limit such as `-n 40`, which is given to `ulimit`.
    pub(crate) fn boot_within(&mut self, limit: &str, options: &str) {
        self.adopt(self.within(limit, options));
    }

    pub(crate) fn within(&self, limit: &str, options: &str) -> Process {
        let mut limited = std::process::Command::new("/bin/sh");
        limited.args(["-c", &format!(r#"ulimit {limit}; exec "$@""#), "sh"]).env_clear();
        limited.arg(env!("CARGO_BIN_EXE_syncroute")).current_dir(self.folder.0.path());
        limited.args(self.coordinator_command(options).split(' '));
        limited.into()
    }

    pub(crate) fn adopt(&mut self, mut coordinator: Process) {
        let rest = coordinator.wait_for("listening on ");
        self.address = rest.split('"').next().unwrap().into();
        self.coordinator = Some(coordinator);
    }

    /// With SIGKILL.
    pub(crate) fn kill(&mut self) {
        self.coordinator = None;
    }

    /// With SIGTERM.
    pub(crate) fn stop(&mut self) -> Run {
        let coordinator = self.coordinator.take().unwrap();
        coordinator.signal(Signal::SIGTERM);
        coordinator.finish()
    }

    pub(crate) fn wait_for_log(&mut self, marker: &str) -> String {
        self.coordinator.as_mut().unwrap().wait_for(marker)
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.folder.run(&format!("{arguments} --coordinator {}", self.address))
    }

    pub(crate) fn start(&self, arguments: &str) -> Process {
        self.folder.start(&format!("{arguments} --coordinator {}", self.address))
    }

    pub(crate) fn worker(&self) -> Process {
        let mut worker = self.start("worker --threads 1");
        worker.wait_for("connected");
        worker
    }

    pub(crate) fn json(&self, arguments: &str) -> Value {
        self.run(&format!("{arguments} --json")).json(0)
    }

    pub(crate) fn submit(&self, arguments: &str) -> String {
        self.json(&format!("submit {arguments}"))["jobs"][0].as_str().unwrap().into()
    }

    /// Repeats a command until its JSON is as wanted.
    #[track_caller]
    pub(crate) fn until(&self, command: &str, is_wanted: impl Fn(&Value) -> bool) -> Value {
        eventually(|| Some(self.json(command)).filter(&is_wanted))
    }

    pub(crate) async fn channel(&self) -> Channel {
        Endpoint::from_shared(format!("http://{}", self.address)).unwrap().connect().await.unwrap()
    }
}

#[track_caller]
pub(crate) fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(answer) = attempt() {
            return answer;
        }
        assert!(began.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(100));
    }
}

pub(crate) fn is_searching(status: &Value) -> bool {
    status["state"] == "running" && status["history"].as_array().unwrap().len() > 1
}

/// Whether `later` has every plan of `earlier` in its history, and a bound no weaker.
#[track_caller]
pub(crate) fn assert_goes_on_from(later: &Value, earlier: &Value) {
    let history = |result: &Value| result["history"].as_array().unwrap().clone();
    assert!(history(later).starts_with(&history(earlier)), "{later}\n{earlier}");
    assert!(later["bounds"]["vehicles"].as_u64() >= earlier["bounds"]["vehicles"].as_u64());
    // The same routes in another order may add up to other last digits.
    let objective = |step: &Value| step["objective"].as_f64().unwrap();
    assert!((objective(later) - objective(history(later).last().unwrap())).abs() < 1e-6, "{later}");
}

pub(crate) fn problem(text: &str) -> syncroute_proto::v1::Problem {
    (&syncroute_model::read_problem(text.as_bytes(), &Default::default()).unwrap()).into()
}

/// A problem whose few visits lie among many places. `arc` is given seeded random numbers.
pub(crate) fn matrix_problem(places: u64, seed: u64, arc: fn(u64) -> f64) -> String {
    let cell = |at| arc(syncroute_model::mix_seed(seed, at)).to_string();
    let row = |from| (0..places).map(|to| cell(from * places + to)).collect::<Vec<_>>().join(",");
    let rows: Vec<_> = (0..places).map(|from| format!("[{}]", row(from))).collect();
    let locations: Vec<_> = (0..places).map(|id| json!({"id": id.to_string()})).collect();
    let visit = |id: u64| json!({"id": format!("v{id}"), "location": (places - id).to_string()});
    let problem = json!({
        "version": 1,
        "locations": locations,
        "vehicles": [{"id": "van", "start": "0"}],
        "visits": (1..6).map(visit).collect::<Vec<_>>(),
        "travel": {"time": "ROWS"},
    });
    problem.to_string().replace("\"ROWS\"", &format!("[{}]", rows.join(",")))
}

/// Two bytes each, in parts.
pub(crate) fn whole(random: u64) -> f64 {
    (200 + random % 9_000) as f64
}

/// Eight bytes each, however they are sent.
pub(crate) fn irrational(random: u64) -> f64 {
    whole(random).sqrt()
}

/// Every file under `folder`, with its content.
pub(crate) fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| match std::fs::read(&path) {
        Ok(bytes) => BTreeMap::from([(path, bytes)]),
        Err(_) => contents(&path),
    };
    paths.flat_map(read).collect()
}
