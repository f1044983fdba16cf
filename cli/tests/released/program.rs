//! A program written for the release, which solves one problem in two ways.

use syncroute_coordinator::{Config, serve};
use syncroute_exact::{Model, Settings, solve};
use syncroute_model::{Problem, ReadOptions, Stop, check, read_problem};
use syncroute_proto::v1::job_service_client::JobServiceClient;
use syncroute_proto::{Bearer, plan_of, v1};
use tokio_stream::wrappers::TcpListenerStream;
use tonic::transport::Endpoint;

/// One van goes round a rectangle of 3 by 4.
fn rectangle() -> Problem {
    let text = "rectangle\nVEHICLE\nNUMBER CAPACITY\n2 50\nCUSTOMER\n0 0 0 0 0 200 0\n\
        1 3 4 10 0 100 1\n2 0 4 10 0 100 1\n3 3 0 10 0 100 1\n";
    read_problem(text.as_bytes(), &ReadOptions::default()).unwrap()
}

#[test]
fn an_exact_model_finds_the_best_plan() {
    let (problem, mut distances) = (rectangle(), Vec::new());
    solve(&problem, &Settings::new(Model::Reduced), &Stop::default(), &mut |finding| {
        if let syncroute_exact::Finding::Plan(plan) = finding {
            distances.push(check(&problem, &plan).cost.distance);
        }
    })
    .unwrap();
    assert_eq!(distances.last(), Some(&14.0));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_cluster_in_the_program_finds_it_too() {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    let channel = Endpoint::from_shared(address).unwrap().connect_lazy();
    // Spawning them also holds their futures to being `Send`.
    let connections = TcpListenerStream::new(listener);
    tokio::spawn(serve(Config::default(), connections, std::future::pending()));
    tokio::spawn(syncroute_worker::work(channel.clone(), Bearer::default(), "own", 1));

    let mut jobs = JobServiceClient::with_interceptor(channel, Bearer::default());
    let request = v1::SubmitJobRequest {
        problem: Some((&rectangle()).into()),
        settings: Some(v1::Settings { seconds: Some(60.0), ..Default::default() }),
        ..Default::default()
    };
    let job_id = jobs.submit_job(request).await.unwrap().into_inner().job_id;
    #[allow(clippy::needless_update)]
    let request = v1::WatchJobRequest { job_id: job_id.clone(), ..Default::default() };
    let mut updates = jobs.watch_job(request).await.unwrap().into_inner();
    while updates.message().await.unwrap().is_some() {}
    let request = v1::GetJobRequest { job_id, ..Default::default() };
    let result = jobs.get_job(request).await.unwrap().into_inner().result.unwrap();
    assert_eq!(check(&rectangle(), &plan_of(&result.plan)).cost.distance, 14.0);
}
