//! Who gets in, and how much they may ask.

use std::io::Read;
use std::net::TcpStream;
use std::time::Duration;

use syncroute_proto::v1;
use syncroute_proto::v1::campaign_service_client::CampaignServiceClient;
use syncroute_proto::v1::job_service_client::JobServiceClient;
use syncroute_proto::v1::store_service_client::StoreServiceClient;
use tonic::Code;

use super::site::{Site, problem};
use crate::support::HOME_CARE;

#[tokio::test]
async fn tokens_come_from_files_guard_every_service_and_stay_out_of_json_logs() {
    let mut site = Site::empty();
    site.folder.write("clients", "secret-one\n");
    site.folder.write("workers", "secret-two\r\n");
    site.boot("--token-file clients --worker-token-file workers --log-format json");
    site.json("submit care.json --token secret-one");
    site.json("jobs --token-file clients");
    assert_eq!(site.run("jobs --token-file workers").code, 3);
    assert_eq!(site.run("worker --token-file clients").code, 3);
    site.start("worker --cpus 500m --token-file workers").wait_for("connected");
    site.run("jobs --token-file missing").assert_says(2, &["--token-file", "missing"]);
    site.run("jobs --token-file clients --token other").assert_says(2, &["both"]);
    site.folder.write("empty", "\n");
    site.folder
        .run("coordinator --listen 127.0.0.1:0 --token-file empty")
        .assert_says(2, &["empty"]);

    let mut campaigns = CampaignServiceClient::new(site.channel().await);
    let listed = campaigns.list_campaigns(v1::ListCampaignsRequest {}).await;
    let mut store = StoreServiceClient::new(site.channel().await);
    let deleted = store.delete_jobs(v1::DeleteJobsRequest::default()).await;
    assert_eq!(
        [listed.unwrap_err().code(), deleted.unwrap_err().code()],
        [Code::Unauthenticated; 2]
    );

    let logs = site.stop().stderr;
    assert!(logs.contains(r#""message":"job submitted""#) && !logs.contains("secret"), "{logs}");
    assert!(
        logs.lines().all(|line| line.parse::<serde_json::Value>().unwrap()["level"].is_string())
    );
}

#[test]
fn over_tls_only_a_trusted_coordinator_is_used() {
    let mut site = Site::empty();
    let host = site.address.split(':').next().unwrap().to_owned();
    for name in ["own", "other"] {
        let made = rcgen::generate_simple_self_signed([host.clone()]).unwrap();
        site.folder.write(&format!("{name}.crt"), made.cert.pem());
        site.folder.write(&format!("{name}.key"), made.signing_key.serialize_pem());
    }
    let mismatched = site.coordinator_command("--tls-cert own.crt --tls-key other.key");
    site.folder.run(&mismatched).assert_says(2, &["TLS certificate and key"]);
    site.boot("--tls-cert own.crt --tls-key own.key");
    let mut worker = site.start("worker --threads 1 --tls-ca own.crt");
    worker.wait_for("connected");
    site.json("submit care.json --iterations 50 --wait --tls-ca own.crt");
    let distrusted = site.run("jobs --tls-ca other.crt");
    assert!(
        distrusted.code == 3 && distrusted.stderr.contains("certificate"),
        "{}",
        distrusted.stderr
    );
    assert_eq!(site.run("submit care.json").code, 3);
    site.run("jobs --tls-ca own.key").assert_says(2, &["no certificate"]);
    let plain = format!("jobs --tls-ca own.crt --coordinator http://{}", site.address);
    site.folder.run(&plain).assert_says(2, &["not encrypted"]);
}

#[test]
fn a_full_queue_refuses_jobs_until_one_ends() {
    let mut site = Site::empty();
    site.boot("--max-queue 1");
    let job = site.submit("care.json --request-id first");
    let refused = site.run("submit care.json");
    assert!(refused.code == 3 && refused.stderr.contains("--max-queue"), "{}", refused.stderr);
    assert_eq!(site.submit("care.json --request-id first"), job);
    site.json(&format!("cancel {job}"));
    site.submit("care.json");
}

#[test]
fn idle_connections_lock_nobody_out_and_are_closed() {
    let mut site = Site::empty();
    let host = site.address.replace(":0", "");
    let mut limited = site.within("-n 256", &format!("--data data --token secret --http {host}:0"));
    let monitor = limited.wait_for("monitoring on ");
    site.adopt(limited);
    let mut worker = site.start("worker --threads 1 --token secret");
    worker.wait_for("connected");
    let crowd = |address: &str| [(); 375].map(|()| TcpStream::connect(address).unwrap());
    let crowds = [crowd(&site.address), crowd(&monitor)];
    site.wait_for_log("too many connections have shown no token");
    site.json("submit care.json --iterations 10 --wait --token secret");
    for mut idler in crowds.into_iter().flatten() {
        idler.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        idler.read_to_end(&mut Vec::new()).unwrap();
    }
    assert_eq!(site.json("workers --token secret")["workers"][0]["id"], 1);
    assert!(!site.stop().stderr.contains("cannot accept"));
}

#[test]
fn with_too_many_clients_it_says_so_and_recovers() {
    let mut site = Site::empty();
    site.boot_within("-n 40", "--data data");
    let job = site.submit("care.json");
    let crowd: Vec<_> = (0..30).map(|_| site.start(&format!("watch {job}"))).collect();
    site.wait_for_log("cannot accept a connection");
    drop(crowd);
    assert_eq!(site.json("jobs")["jobs"][0]["id"], job);
}

#[tokio::test]
async fn a_small_message_cannot_make_the_coordinator_allocate_much() {
    type Swell = fn(&mut v1::Problem);
    let cases: [Swell; 3] = [
        |problem| problem.vehicles[0].count = Some(u32::MAX),
        |problem| problem.together = vec![Default::default(); 1_100_000],
        |problem| {
            let visit = problem.visits[0].clone();
            let copy = |n: u32| v1::Visit { id: n.to_string(), ..visit.clone() };
            problem.visits.extend((0..120_000).map(copy));
        },
    ];
    let site = Site::new();
    let mut client = JobServiceClient::new(site.channel().await);
    for swell in cases {
        let mut problem = problem(HOME_CARE);
        swell(&mut problem);
        let request = v1::SubmitJobRequest { problem: Some(problem), ..Default::default() };
        let status = client.submit_job(request).await.unwrap_err();
        assert!(
            status.code() == Code::InvalidArgument && status.message().contains("limit"),
            "{status}"
        );
    }
    #[cfg(target_os = "linux")]
    assert!(site.coordinator.as_ref().unwrap().peak_kilobytes() < 200_000);
}
