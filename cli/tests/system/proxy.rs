//! nginx between the coordinator and all else, set up as docs/proxies.md says.

use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::time::Duration;

use nix::sys::signal::Signal;

use crate::site::{Site, eventually, irrational, matrix_problem};
use crate::support::Process;

const DOCUMENTED: &str = include_str!("../../../docs/proxies.md");

/// Returns its address too. `edit` may change the documented `location` block.
fn nginx(site: &Site, edit: impl Fn(&str) -> String) -> (Process, String) {
    let host = site.address.split(':').next().unwrap();
    let address = TcpListener::bind((host, 0)).unwrap().local_addr().unwrap().to_string();
    let location = &DOCUMENTED[DOCUMENTED.find("    location / {").unwrap()..];
    let location =
        edit(&location[..=location.find('}').unwrap()]).replace("127.0.0.1:7420", &site.address);
    let folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|it| format!("{it}_temp_path .;"))
        .concat();
    let settings = format!(
        "daemon off; master_process off; pid nginx.pid; events {{}}
        http {{ access_log off; {folders} server {{ listen {address} http2; {location} }} }}"
    );
    site.folder.write("nginx.conf", settings);
    let mut command = Command::new("nginx");
    command.args(["-c", "nginx.conf", "-e", "nginx.log", "-p"]).arg(site.folder.0.path());
    let nginx = command.into();
    eventually(|| TcpStream::connect(&address).ok());
    (nginx, address)
}

#[test]
fn behind_nginx_a_restart_ends_no_client_and_floods_no_log() {
    let mut site = Site::new();
    let (_nginx, proxy) = nginx(&site, str::to_owned);
    let start =
        |site: &Site, command: &str| site.folder.start(&format!("{command} --coordinator {proxy}"));
    let mut worker = start(&site, "worker --threads 1");
    let mut client = start(&site, "submit deliveries.json --time 1h --wait --progress --json");
    let job = client.wait_for("job ").split(':').next().unwrap().to_owned();
    client.wait_for("unserved=0");
    worker.wait_for("connected");
    for is_gentle in [false, true] {
        std::thread::sleep(Duration::from_secs(2));
        if is_gentle {
            drop(site.stop())
        } else {
            site.kill()
        }
        let refused = start(&site, "jobs").finish();
        assert!(refused.code == 3 && refused.stderr.contains("502"), "{}", refused.stderr);
        std::thread::sleep(Duration::from_secs(3));
        site.boot("--data data");
        site.until("workers", |list| list["workers"][0]["busy_slots"] == 1);
    }
    site.json(&format!("cancel {job}"));
    assert_eq!(client.finish().json(0)["stopped"], "cancelled");

    site.folder.write("m.json", matrix_problem(500, 1, irrational));
    start(&site, "submit m.json --iterations 10 --wait --json").finish().json(0);
    start(&site, "backup --out copy.db --json").finish().json(0);
    worker.signal(Signal::SIGTERM);
    let log = worker.finish().stderr;
    assert!(
        log.matches("no coordinator").count() == 2 && log.matches("connected").count() == 2,
        "{log}"
    );
}

#[test]
fn an_idle_worker_and_a_waiting_client_outlast_the_proxys_idle_limit() {
    let site = Site::new();
    let (_nginx, proxy) = nginx(&site, |location| location.replace("10m", "20s"));
    let start = |command: &str| site.folder.start(&format!("{command} --coordinator {proxy}"));
    let mut worker = start("worker --threads 1");
    worker.wait_for("connected");
    let idle = Site::new();
    let (_other, other) = nginx(&idle, |location| location.replace("10m", "20s"));
    let client = idle
        .folder
        .start(&format!("submit care.json --iterations 10 --wait --coordinator {other}"));
    std::thread::sleep(Duration::from_secs(45));
    assert_eq!(site.json("workers")["workers"][0]["id"], 1);
    let _worker = idle.worker();
    let run = client.finish();
    assert!(run.code == 0 && !run.stderr.contains("cannot reach"), "{}", run.stderr);
}

#[test]
fn a_proxys_limit_on_size_is_named() {
    let site = Site::new();
    let (_nginx, proxy) = nginx(&site, |location| location.replace("size 0", "size 1m"));
    site.folder.write("m.json", matrix_problem(500, 1, irrational));
    let run = site.folder.run(&format!("submit m.json --coordinator {proxy}"));
    run.assert_says(2, &["too large", "413"]);
}
