//! The coordinator dies or stops while jobs run.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};

use nix::sys::signal::Signal;
use serde_json::{Value, json};

use super::site::{Site, assert_goes_on_from, is_searching};

#[test]
fn after_a_kill_the_job_goes_on_from_what_was_shown_and_a_waiting_client_gets_it() {
    let mut site = Site::new();
    let _worker = site.worker();
    let mut client = site.start("submit deliveries.json --time 1h --wait --progress --json");
    let job = client.wait_for("job ").split(':').next().unwrap().to_owned();
    let mut shown = site.until(&format!("status {job}"), is_searching);
    for _ in 0..3 {
        site.kill();
        site.boot("--data data");
        assert_goes_on_from(&site.json(&format!("status {job}")), &shown);
        let goes_on = |status: &Value| status["iterations"].as_u64() > shown["iterations"].as_u64();
        shown = site.until(&format!("status {job}"), goes_on);
    }
    assert!(site.json(&format!("cancel {job}"))["interruptions"].as_u64() >= Some(1));
    let result = client.finish().json(0);
    assert_goes_on_from(&result, &shown);
    assert_eq!(result["stopped"], "cancelled");
    site.kill();
    site.boot("--data data");
    assert_eq!(site.json(&format!("result {job}")), result);
    let file: Value = site.folder.read(&format!("data/results/{job}.json")).parse().unwrap();
    assert_eq!(file["routes"], result["routes"]);
}

#[test]
fn a_job_is_stored_before_the_reply_and_uses_its_time_once() {
    let mut site = Site::new();
    let job = site.submit("deliveries.json --time 4s");
    site.kill();
    site.boot("--data data");
    let worker = site.worker();
    let status = format!("status {job}");
    site.until(&status, |status| status["seconds"].as_f64() > Some(1.0));
    drop(worker);
    let paused = site.until("jobs", |list| list["jobs"][0]["state"] != "running");
    site.kill();
    site.boot("--data data");
    assert_eq!(site.json(&status)["seconds"], paused["jobs"][0]["seconds"]);
    let _worker = site.worker();
    let result = site.json(&format!("result {job} --wait"));
    assert!(result["stopped"] == "time" && result["seconds"].as_f64() >= Some(4.0), "{result}");
}

#[test]
fn sigterm_saves_the_job_to_be_resumed_and_watch_rides_it_out() {
    let mut site = Site::new();
    let mut worker = site.worker();
    let job = site.submit("deliveries.json --time 1h");
    let mut client = site.start(&format!("watch {job} --json"));
    client.wait_for("unserved=0");
    assert_eq!(site.stop().code, 0);
    let file = format!("data/results/{job}.json");
    site.folder.run(&format!("check deliveries.json {file} --json")).json(0);
    let saved: Value = site.folder.read(&file).parse().unwrap();
    assert_eq!(saved["stopped"], "interrupted");
    let unreachable = site.run("jobs");
    assert!(unreachable.code == 3 && unreachable.stderr.contains("cannot reach"));
    client.wait_for("trying for");

    site.boot("--data data");
    worker.wait_for("connected");
    site.until(&format!("status {job}"), is_searching);
    site.json(&format!("cancel {job}"));
    assert_goes_on_from(&client.finish().json(0), &saved);
}

#[test]
fn with_no_data_folder_sigterm_gives_waiting_clients_their_plans() {
    let mut site = Site::empty();
    site.boot("");
    let _worker = site.worker();
    let mut client = site.start("submit deliveries.json --time 1h --wait --progress --json");
    client.wait_for("unserved=0");
    assert_eq!(site.stop().code, 0);
    assert_eq!(client.finish().json(0)["stopped"], "interrupted");
}

#[test]
fn a_client_stops_trying_when_its_time_is_up_or_it_is_interrupted() {
    let mut site = Site::new();
    let _worker = site.worker();
    let job = site.submit("deliveries.json --time 1h");
    let mut clients =
        ["1s", "1h"].map(|time| site.start(&format!("watch {job} --reconnect {time}")));
    clients.iter_mut().for_each(|client| drop(client.wait_for("unserved=")));
    site.kill();
    clients[1].wait_for("trying for 1h");
    clients[1].signal(Signal::SIGINT);
    for client in clients {
        let run = client.finish();
        assert!(run.code == 3 && run.stderr.contains("error: cannot reach"), "{}", run.stderr);
    }
}

/// Copies until either side hangs up. `passes` is told the size of each piece.
fn relay(mut from: &TcpStream, mut to: &TcpStream, passes: impl Fn(usize) -> bool) {
    let mut piece = [0; 4_096];
    while let Ok(size @ 1..) = from.read(&mut piece) {
        if passes(size) && to.write_all(&piece[..size]).is_err() {
            break;
        }
    }
    let _ = to.shutdown(Shutdown::Both);
}

#[test]
fn a_submit_whose_reply_is_lost_makes_one_job() {
    let mut site = Site::new();
    let proxy = TcpListener::bind("127.0.0.1:0").unwrap();
    let (through, address) = (proxy.local_addr().unwrap(), site.address.clone());
    let client =
        site.folder.start(&format!("submit deliveries.json --json --coordinator {through}"));
    let connect = || (proxy.accept().unwrap().0, TcpStream::connect(&address).unwrap());
    let ((near, far), sent) = (connect(), AtomicUsize::new(0));
    std::thread::scope(|threads| {
        threads.spawn(|| {
            relay(&near, &far, |size| sent.fetch_add(size, Ordering::SeqCst) < usize::MAX)
        });
        // Nothing comes back once the problem is on its way.
        threads.spawn(|| relay(&far, &near, |_| sent.load(Ordering::SeqCst) < 2_000));
        site.wait_for_log("job submitted");
        site.kill();
    });
    site.boot("--data data");
    let (near, far) = connect();
    std::thread::scope(|threads| {
        threads.spawn(|| relay(&near, &far, |_| true));
        relay(&far, &near, |_| true);
    });
    let (submitted, listed) = (client.finish().json(0), site.json("jobs"));
    assert_eq!(submitted["jobs"], json!([listed["jobs"][0]["id"]]));
    assert!(listed["jobs"][1].is_null());
}

#[test]
fn a_request_id_names_one_job() {
    let site = Site::new();
    let job = site.submit("care.json --request-id monday");
    assert_eq!(site.submit("care.json --request-id monday"), job);
    assert_ne!(site.submit("care.json --request-id tuesday"), job);
    site.run("submit care.json --seed 9 --request-id monday").assert_says(2, &[&job, "request_id"]);
}
