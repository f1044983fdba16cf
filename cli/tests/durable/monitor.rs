//! The plain HTTP port.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};

use super::site::{Site, eventually};

/// The body, if the status is 200.
fn get(address: &str, path: &str) -> Option<String> {
    let (mut stream, mut reply) = (TcpStream::connect(address).unwrap(), String::new());
    write!(stream, "GET {path} HTTP/1.0\r\n\r\n").unwrap();
    stream.read_to_string(&mut reply).unwrap();
    let (head, body) = reply.split_once("\r\n\r\n").unwrap();
    head.lines().next()?.contains(" 200 ").then(|| body.into())
}

#[test]
fn it_shows_health_and_the_slots_wanted_and_nothing_of_any_job() {
    let mut site = Site::empty();
    let options = "--data data --http 127.0.0.1:0 --slots-per-job 5 --token secret";
    let mut coordinator = site.folder.start(&site.coordinator_command(options));
    let http = coordinator.wait_for("monitoring on ");
    site.adopt(coordinator);
    assert_eq!(get(&http, "/healthz").unwrap(), "ok\n");
    eventually(|| get(&http, "/readyz"));
    let slots = || get(&http, "/slots").unwrap().parse::<Value>().unwrap();
    assert_eq!(slots()["slots_wanted"], 0);

    let job = site.submit("care.json --iterations 50 --threads 2 --token secret");
    site.submit("care.json --iterations 50 --token secret");
    let waiting =
        json!({"slots_wanted": 7, "slots": 0, "slots_busy": 0, "workers": 0, "jobs_open": 2});
    assert_eq!(slots(), waiting);
    let _worker = site.start("worker --cpus 2500m --token secret");
    let has_ended = |text: &String| text.contains("syncroute_jobs_ended_total{state=\"done\"} 2\n");
    let metrics = eventually(|| get(&http, "/metrics").filter(has_ended));
    assert!(
        metrics.contains("syncroute_slots 2\n") && metrics.contains("syncroute_slots_wanted 0\n")
    );
    assert!(metrics.ends_with("# EOF\n") && !metrics.contains(&job));
    assert_eq!(get(&http, "/jobs"), None);
}
