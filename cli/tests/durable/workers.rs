//! Workers that freeze, leave or keep dying, and clients that do not read.

use nix::sys::signal::Signal;
use syncroute_proto::v1::finding::Found;
use syncroute_proto::v1::job_service_client::JobServiceClient;
use syncroute_proto::v1::work_request::Report;
use syncroute_proto::v1::work_response::Order;
use syncroute_proto::v1::worker_service_client::WorkerServiceClient;
use syncroute_proto::{PROTOCOL_VERSION, v1};
use tokio::sync::mpsc::Sender;
use tokio_stream::StreamExt;
use tokio_stream::wrappers::ReceiverStream;
use tonic::Streaming;
use tonic::transport::{Channel, Endpoint};

use super::site::{Site, assert_goes_on_from, is_searching};

/// A worker that says hello and nothing more. It hangs up when this is dropped.
async fn mute_worker(
    channel: Channel,
    sends_heartbeats: bool,
) -> (Sender<v1::WorkRequest>, Streaming<v1::WorkResponse>) {
    let hello = v1::Hello {
        protocol_version: PROTOCOL_VERSION,
        slots: 1,
        sends_heartbeats,
        ..Default::default()
    };
    let (reports, outgoing) = tokio::sync::mpsc::channel(1);
    reports.send(v1::WorkRequest { report: Some(Report::Hello(hello)) }).await.unwrap();
    let orders = WorkerServiceClient::new(channel).work(ReceiverStream::new(outgoing)).await;
    (reports, orders.unwrap().into_inner())
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn silent_workers_are_dropped_and_a_frozen_one_comes_back_when_it_thaws() {
    let site = Site::new();
    let mut frozen = site.worker();
    // With a budget of work its tasks have no time limit, so only its silence gives it away.
    let job = site.submit("deliveries.json --iterations 1000000000 --threads 1");
    site.until(&format!("status {job}"), is_searching);
    // Its connection still answers pings, as a proxy's would.
    let _behind_a_proxy = mute_worker(site.channel().await, true).await;
    frozen.signal(Signal::SIGSTOP);
    let _healthy = site.worker();
    let list = site.until("workers", |list| list["workers"][1].is_null());
    assert_eq!(list["workers"][0]["id"], 3);
    site.until("workers", |list| list["workers"][0]["tasks_done"].as_u64() > Some(0));
    assert!(site.json(&format!("cancel {job}"))["interruptions"].as_u64() > Some(0));
    frozen.signal(Signal::SIGCONT);
    frozen.wait_for("connected");
}

#[test]
fn on_sigterm_a_worker_hands_in_its_task_and_exits() {
    let site = Site::new();
    let worker = site.worker();
    // Under `fleet` its task could be a bound, which counts no iterations.
    let job = site.submit("deliveries.json --time 1h --method ruin-recreate --objective distance");
    let shown = site.until(&format!("status {job}"), is_searching);
    // Its next task must get going, to have something to hand in.
    std::thread::sleep(std::time::Duration::from_millis(400));
    // Frozen, it cannot report before it is told to leave.
    worker.signal(Signal::SIGSTOP);
    let before = site.json(&format!("status {job}"));
    worker.signal(Signal::SIGTERM);
    worker.signal(Signal::SIGCONT);
    assert_eq!(worker.finish().code, 0);
    let after = site.until(&format!("status {job}"), |status| status["state"] == "queued");
    assert!(after["iterations"].as_u64() > shown["iterations"].as_u64());
    assert_goes_on_from(&after, &before);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_task_that_keeps_killing_workers_is_given_up_with_a_message() {
    let site = Site::new();
    let job = site.submit("care.json --iterations 100 --threads 1");
    let channel = site.channel().await;
    let dying = tokio::spawn(async move {
        loop {
            let (_reports, orders) = mute_worker(channel.clone(), false).await;
            let is_task = |order: &Option<Order>| matches!(order, Some(Order::Task(_)));
            orders.filter(|it| it.as_ref().is_ok_and(|it| is_task(&it.order))).next().await;
        }
    });
    let run = site.run(&format!("result {job} --wait"));
    dying.abort();
    assert!(run.code == 3 && run.stderr.contains("workers in a row"), "{}", run.stderr);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn a_plan_that_fails_the_checker_is_dropped_and_logged() {
    let mut site = Site::new();
    let job = site.submit("care.json");
    let (reports, _orders) = mute_worker(site.channel().await, false).await;
    let twice =
        v1::Plan { routes: vec![v1::Route { vehicle: 0, visits: vec![0, 0], starts: vec![] }] };
    let found = Some(Found::Plan(twice));
    let finding = v1::Finding { job_id: job.clone(), method: "careless".into(), found };
    reports.send(v1::WorkRequest { report: Some(Report::Finding(finding)) }).await.unwrap();
    assert!(site.wait_for_log("fails the checker").contains("careless"));
    assert_eq!(site.json(&format!("status {job}"))["routes"], serde_json::json!([]));
}

#[tokio::test]
async fn a_client_that_does_not_read_blocks_nobody() {
    let site = Site::new();
    let _worker = site.worker();
    let job_id = site.submit("deliveries.json --time 1h");
    let endpoint = Endpoint::from_shared(format!("http://{}", site.address));
    let narrow = endpoint.unwrap().initial_stream_window_size(16).connect().await.unwrap();
    let request = v1::WatchJobRequest { job_id: job_id.clone() };
    let _stuck = JobServiceClient::new(narrow).watch_job(request).await.unwrap();
    assert_eq!(
        site.json("submit care.json --iterations 50 --wait")["unserved"],
        serde_json::json!([])
    );
    assert_eq!(site.json(&format!("cancel {job_id}"))["state"], "cancelled");
}
