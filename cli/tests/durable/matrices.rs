//! Problems that travel and are stored in parts.

use std::io::Write;
use std::process::Stdio;

use syncroute_proto::v1;
use syncroute_proto::v1::job_service_client::JobServiceClient;
use syncroute_proto::v1::transfer_service_client::TransferServiceClient;
use tokio_stream::StreamExt;
use tonic::Code;

use super::relay::Relay;
use super::site::{Site, matrix_problem, problem, whole};
use crate::support::Run;

const CELLS: usize = 400 * 400;

#[tokio::test]
async fn a_matrix_crosses_each_link_once_and_small_and_comes_back_whole() {
    let mut site = Site::new();
    let text = matrix_problem(400, 1, whole);
    site.folder.write("m.json", &text);
    let [client, worker] = [(); 2].map(|()| Relay::to(&site.address, f64::INFINITY));
    let through =
        |relay: &Relay, command: &str| format!("{command} --json --coordinator {}", relay.address);
    let is_matrix = |bytes: usize| (2 * CELLS..3 * CELLS).contains(&bytes);

    let job = site.folder.run(&through(&client, "submit m.json --iterations 50")).json(0)["jobs"]
        [0]
    .clone();
    let job = job.as_str().unwrap();
    assert!(is_matrix(client.take_bytes()[0]));
    site.kill();
    site.boot("--data data");
    let _worker = site.folder.start(&through(&worker, "worker --threads 1"));
    site.folder.run(&through(&client, &format!("result {job} --wait --out plan.json"))).json(0);
    assert!(is_matrix(client.take_bytes()[1]) && is_matrix(worker.take_bytes()[1]));
    site.folder.run("check m.json plan.json --json").json(0);

    site.folder.run(&through(&client, "submit m.json --iterations 50 --wait")).json(0);
    assert!(client.take_bytes().iter().all(|&bytes| bytes < CELLS / 2));
    assert_eq!(site.json("submit m.json --bound-only --time 5s --wait")["vehicles"], 1);

    let request =
        v1::GetJobRequest { job_id: job.into(), with_problem: true, ..Default::default() };
    let reply = JobServiceClient::new(site.channel().await).get_job(request).await.unwrap();
    assert!(reply.into_inner().problem.unwrap().travel == problem(&text).travel);
}

#[test]
fn a_campaign_on_a_matrix_runs_and_its_report_fetches_the_matrix_once() {
    let site = Site::new();
    site.folder.write("m.json", matrix_problem(400, 1, whole));
    let file = "name = 'c'\ninstances = ['m.json']\nseeds = [1, 2, 3]\n[[config]]\nname = 'a'\niterations = 50";
    site.folder.write("c.toml", file);
    let _worker = site.worker();
    site.json("campaign run c.toml");
    site.until("campaign status c", |status| status["done"] == 3);
    let relay = Relay::to(&site.address, f64::INFINITY);
    site.folder
        .run(&format!("campaign report c --plans plans --json --coordinator {}", relay.address))
        .json(0);
    assert!((2 * CELLS..3 * CELLS).contains(&relay.take_bytes()[1]));
    site.folder.run("check m.json plans/a/m-3.json --json").json(0);
}

#[tokio::test]
async fn a_matrix_past_the_limit_is_refused_before_it_has_all_arrived() {
    let site = Site::new();
    let locations = vec![v1::Location::default(); 10_001];
    let problem = Some(v1::Problem { locations, ..Default::default() });
    let part = Some(v1::problem_part::Part::Outline(v1::ProblemOutline {
        problem,
        matrices: 1,
        ..Default::default()
    }));
    let first = v1::UploadRequest { part: Some(v1::ProblemPart { part }), ..Default::default() };
    let endless = tokio_stream::once(first).chain(tokio_stream::pending());
    let status =
        TransferServiceClient::new(site.channel().await).upload(endless).await.unwrap_err();
    assert!(status.code() == Code::InvalidArgument && status.message().contains("limit is 10000"));

    let vrplib = "DIMENSION : 10001\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_SECTION\n";
    for (head, row) in [
        (vrplib, "7 ".repeat(10_001) + "\n"),
        ("{\"travel\": {\"time\": [\n", format!("[{}7],\n", "7, ".repeat(10_000))),
    ] {
        let mut command = site.folder.command("solve /dev/stdin");
        let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        input.write_all(head.as_bytes()).unwrap();
        let rows = (0..10_001).take_while(|_| input.write_all(row.as_bytes()).is_ok()).count();
        drop(input);
        Run::from(child.wait_with_output().unwrap())
            .assert_says(2, &["too many locations in a matrix"]);
        assert!(rows < 1_000, "{rows}");
    }
}
