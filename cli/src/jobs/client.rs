//! A connection to a coordinator, near or far, with its errors turned into exit codes.

use std::time::Duration;

use syncroute_proto::v1::job_service_client::JobServiceClient;
use syncroute_proto::{Bearer, MAX_MESSAGE_BYTES, v1};
use tonic::service::interceptor::InterceptedService;
use tonic::transport::{Channel, Endpoint};
use tonic::{Code, Status, Streaming};

use crate::failure::Failure;
use crate::output::plain;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const KEEPALIVE: Duration = Duration::from_secs(5);
const KEEPALIVE_TIMEOUT: Duration = Duration::from_secs(15);

#[derive(clap::Args)]
pub(crate) struct ClusterArgs {
    /// The coordinator's address
    #[arg(
        long,
        env = "SYNCROUTE_COORDINATOR",
        value_name = "URL",
        default_value = "http://127.0.0.1:7420"
    )]
    coordinator: String,
    /// The token that the coordinator asks for
    #[arg(long, env = "SYNCROUTE_TOKEN", hide_env_values = true)]
    token: Option<String>,
}

impl ClusterArgs {
    pub(crate) fn token(&self) -> Result<Bearer, Failure> {
        Bearer::new(self.token.as_deref()).map_err(Failure::input)
    }

    pub(crate) fn endpoint(&self) -> Result<Endpoint, Failure> {
        let given = &self.coordinator;
        let url = if given.contains("://") { given.clone() } else { format!("http://{given}") };
        let endpoint = Endpoint::from_shared(url)
            .ok()
            .filter(|endpoint| endpoint.uri().scheme_str() == Some("http"));
        let endpoint = endpoint.ok_or_else(|| {
            Failure::input(format!("--coordinator {given:?} is not of the form http://HOST:PORT"))
        })?;
        Ok(endpoint
            .connect_timeout(CONNECT_TIMEOUT)
            .http2_keep_alive_interval(KEEPALIVE)
            .keep_alive_timeout(KEEPALIVE_TIMEOUT))
    }

    /// The first call makes the connection.
    pub(super) fn client(&self) -> Result<Client, Failure> {
        Ok(Client::new(self.endpoint()?.connect_lazy(), self.token()?, &self.coordinator))
    }
}

#[derive(Clone)]
pub(super) struct Client {
    service: JobServiceClient<InterceptedService<Channel, Bearer>>,
    address: String,
}

impl Client {
    pub(super) fn new(channel: Channel, token: Bearer, address: &str) -> Self {
        let service = JobServiceClient::with_interceptor(channel, token)
            .max_decoding_message_size(2 * MAX_MESSAGE_BYTES);
        Self { service, address: plain(address) }
    }

    pub(super) fn failure(&self, status: Status) -> Failure {
        let address = &self.address;
        let message = status.message().lines().map(plain).collect::<Vec<_>>().join("\n       ");
        match status.code() {
            Code::InvalidArgument | Code::NotFound => Failure::input(message),
            Code::OutOfRange => {
                Failure::input(format!("the problem is too large to send: {message}"))
            }
            Code::Unauthenticated => Failure::system(format!(
                "the coordinator at {address} refused: {message} (--token)"
            )),
            Code::Internal if std::error::Error::source(&status).is_none() => {
                Failure::system(format!("the coordinator at {address} failed: {message}"))
            }
            _ => {
                let causes = std::iter::successors(std::error::Error::source(&status), |cause| {
                    cause.source()
                });
                let cause = causes.last().map_or(message, |cause| plain(&cause.to_string()));
                Failure::system(format!("cannot reach the coordinator at {address}: {cause}"))
            }
        }
    }

    fn answer<T>(&self, reply: Result<tonic::Response<T>, Status>) -> Result<T, Failure> {
        reply.map(tonic::Response::into_inner).map_err(|status| self.failure(status))
    }

    pub(super) async fn submit(&self, request: v1::SubmitJobRequest) -> Result<String, Failure> {
        Ok(self.answer(self.service.clone().submit_job(request).await)?.job_id)
    }

    pub(super) async fn get(
        &self,
        id: &str,
        with_problem: bool,
    ) -> Result<v1::GetJobResponse, Failure> {
        self.answer(
            self.service
                .clone()
                .get_job(v1::GetJobRequest { job_id: id.into(), with_problem })
                .await,
        )
    }

    pub(super) async fn watch(&self, id: &str) -> Result<Streaming<v1::WatchJobResponse>, Failure> {
        self.answer(self.service.clone().watch_job(v1::WatchJobRequest { job_id: id.into() }).await)
    }

    pub(super) async fn cancel(&self, id: &str) -> Result<v1::Job, Failure> {
        let reply =
            self.service.clone().cancel_job(v1::CancelJobRequest { job_id: id.into() }).await;
        Ok(self.answer(reply)?.job.unwrap_or_default())
    }

    pub(super) async fn jobs(&self) -> Result<Vec<v1::Job>, Failure> {
        Ok(self.answer(self.service.clone().list_jobs(v1::ListJobsRequest {}).await)?.jobs)
    }

    pub(super) async fn workers(&self) -> Result<Vec<v1::Worker>, Failure> {
        Ok(self.answer(self.service.clone().list_workers(v1::ListWorkersRequest {}).await)?.workers)
    }
}
