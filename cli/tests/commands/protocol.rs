//! The gRPC services, as a program that does not use the CLI sees them.

use syncroute_proto::v1::job_service_client::JobServiceClient;
use syncroute_proto::{MAX_MESSAGE_BYTES, v1};
use tokio_stream::StreamExt;
use tonic::Code;
use tonic::transport::{Channel, Endpoint};
use tonic_health::pb::health_check_response::ServingStatus;
use tonic_health::pb::{HealthCheckRequest, health_client::HealthClient};
use tonic_reflection::pb::v1::ServerReflectionRequest;
use tonic_reflection::pb::v1::server_reflection_client::ServerReflectionClient;
use tonic_reflection::pb::v1::server_reflection_request::MessageRequest;

use super::cluster::Cluster;

async fn connect(cluster: &Cluster) -> Channel {
    Endpoint::from_shared(cluster.url.clone()).unwrap().connect().await.unwrap()
}

/// One van at location 0 and a visit at the last; going up costs 1 a step and going down 2.
fn slope(locations: u32) -> v1::Problem {
    let arc = |cell: u32| {
        let (from, to) = (f64::from(cell / locations), f64::from(cell % locations));
        (to - from).max(2.0 * (from - to))
    };
    let time: Vec<_> = (0..locations * locations).map(arc).collect();
    v1::Problem {
        locations: (0..locations)
            .map(|n| v1::Location { id: n.to_string(), point: None })
            .collect(),
        travel: Some(v1::Travel { distance: time.iter().map(|time| 10.0 * time).collect(), time }),
        vehicles: vec![v1::Vehicle { id: "van".into(), ..Default::default() }],
        visits: vec![v1::Visit { id: "top".into(), location: locations - 1, ..Default::default() }],
        ..Default::default()
    }
}

fn request(problem: v1::Problem) -> v1::SubmitJobRequest {
    let settings = v1::Settings { iterations: Some(10), ..Default::default() };
    v1::SubmitJobRequest { problem: Some(problem), settings: Some(settings), ..Default::default() }
}

#[tokio::test]
async fn health_and_reflection_need_no_token_and_no_worker() {
    let cluster = Cluster::new("--token secret");
    let channel = connect(&cluster).await;
    for service in ["", "syncroute.v1.JobService"] {
        let reply = HealthClient::new(channel.clone())
            .check(HealthCheckRequest { service: service.into() })
            .await;
        assert_eq!(reply.unwrap().into_inner().status(), ServingStatus::Serving);
    }
    let message_request = Some(MessageRequest::ListServices(String::new()));
    let question =
        tokio_stream::once(ServerReflectionRequest { host: String::new(), message_request });
    let answers = ServerReflectionClient::new(channel).server_reflection_info(question).await;
    let answer = format!("{:?}", answers.unwrap().into_inner().next().await);
    assert!(
        answer.contains("syncroute.v1.JobService") && answer.contains("syncroute.v1.WorkerService")
    );
}

#[tokio::test]
async fn two_matrices_of_2000_locations_travel_there_and_back() {
    let cluster = Cluster::new("");
    let _worker = cluster.worker();
    let mut client =
        JobServiceClient::new(connect(&cluster).await).max_decoding_message_size(MAX_MESSAGE_BYTES);
    let job_id = client.submit_job(request(slope(2_000))).await.unwrap().into_inner().job_id;
    let updates = client.watch_job(v1::WatchJobRequest { job_id: job_id.clone() }).await.unwrap();
    let last = updates.into_inner().fold(None, |_, update| update.unwrap().job).await.unwrap();
    assert_eq!((last.state(), last.best.unwrap().distance), (v1::JobState::Done, 59_970.0));
    let reply = client
        .get_job(v1::GetJobRequest { job_id, with_problem: true, ..Default::default() })
        .await
        .unwrap()
        .into_inner();
    assert_eq!(
        reply.result.unwrap().routes[0].visits,
        [v1::ScheduledVisit { id: "top".into(), start: 1_999.0 }]
    );
    assert!(reply.problem.unwrap().travel == slope(2_000).travel);
}

#[tokio::test]
async fn a_rule_is_given_back_only_to_a_client_that_knows_it() {
    let cluster = Cluster::new("");
    let mut client = JobServiceClient::new(connect(&cluster).await);
    let reply = client.list_workers(v1::ListWorkersRequest {}).await.unwrap().into_inner();
    let mut problem = slope(3);
    problem.visits[0].max_late = f64::INFINITY;
    problem.objective = Some(v1::Objective { lateness: 2.0, ..Default::default() });
    // Such a job replaces the objective, and its problem must stay valid.
    let settings =
        Some(v1::Settings { bound_only: Some(Default::default()), ..Default::default() });
    let submitted = client.submit_job(v1::SubmitJobRequest { settings, ..request(problem) }).await;
    let job_id = submitted.unwrap().into_inner().job_id;
    let mut question = v1::GetJobRequest { job_id, with_problem: true, ..Default::default() };
    let refusal = client.get_job(question.clone()).await.unwrap_err();
    assert!(refusal.code() == Code::FailedPrecondition && refusal.message().contains("lateness"));
    question.features = reply.coordinator.unwrap().features;
    let problem = client.get_job(question).await.unwrap().into_inner().problem.unwrap();
    assert_eq!(problem.visits[0].max_late, f64::INFINITY);
}

#[tokio::test]
async fn a_bad_request_is_refused_with_its_place_and_cause() {
    type Spoil = fn(&mut v1::Problem, &mut v1::SubmitJobRequest);
    let cases: [(Spoil, &str); 7] = [
        (|problem, _| problem.vehicles.clear(), "vehicles: the problem has no vehicles"),
        (|problem, _| problem.visits[0].location = 9, "visits[0].location"),
        (
            |problem, _| problem.travel.as_mut().unwrap().time[1] = f64::NAN,
            "travel.time[0][1]: NaN",
        ),
        (|problem, _| problem.travel.as_mut().unwrap().time.push(0.0), "travel.time: 10 entries"),
        (
            |_, request| request.settings.as_mut().unwrap().seconds = Some(f64::NAN),
            "settings.seconds",
        ),
        (|_, request| request.settings.as_mut().unwrap().method = 99, "settings.method"),
        (
            |_, request| {
                request.initial = Some(v1::Plan {
                    routes: vec![v1::Route { vehicle: 0, visits: vec![7], starts: vec![] }],
                })
            },
            "initial: there is no visit number 7",
        ),
    ];
    let cluster = Cluster::new("");
    let mut client = JobServiceClient::new(connect(&cluster).await);
    for (spoil, cause) in cases {
        let (mut problem, mut request) = (slope(3), request(slope(3)));
        spoil(&mut problem, &mut request);
        request.problem = Some(problem);
        let status = client.submit_job(request).await.unwrap_err();
        assert!(
            status.code() == Code::InvalidArgument && status.message().contains(cause),
            "{status}"
        );
    }
}
