//! The calls about jobs and workers.

use prost::Message;
use syncroute_model::Problem;
use syncroute_proto::v1::job_service_client::JobServiceClient;
use syncroute_proto::v1::store_service_client::StoreServiceClient;
use syncroute_proto::{
    MAX_MESSAGE_BYTES, Transport, is_bulky, known_feature_names, v1, whole_bytes,
};
use tonic::Status;

use crate::{Client, Error};

impl Client {
    fn job_service(&self) -> JobServiceClient<Transport> {
        JobServiceClient::new(self.transport()).max_decoding_message_size(2 * MAX_MESSAGE_BYTES)
    }

    /// Queues a job and returns its id. However often it has to be sent, it makes one job.
    /// `request` has no problem of its own.
    pub async fn submit(
        &self,
        problem: &Problem,
        mut request: v1::SubmitJobRequest,
    ) -> Result<String, Error> {
        if request.request_id.is_empty() {
            let random = || getrandom::u64().map_err(Error::internal);
            request.request_id = format!("{:016x}{:016x}", random()?, random()?);
        }
        // A wrong address fails here at once, and a submission that is cut off can be retried.
        if self.is_untried() {
            self.workers().await?;
        }
        let settings = request.settings.unwrap_or_default();
        self.require(|known| {
            [known.lacks_of_problem(problem), known.lacks_of_settings(&settings)].concat()
        })
        .await?;
        if is_bulky(problem)
            && let Some(reply) = self.upload(problem, Some(&request)).await?
        {
            return Ok(reply.job_id);
        }
        check_size(problem, request.encoded_len())?;
        request.problem = Some(problem.into());
        let send = async |request| self.job_service().submit_job(request).await;
        Ok(self.call(request, send).await?.job_id)
    }

    /// A job at a glance.
    pub async fn job(&self, id: &str) -> Result<v1::Job, Error> {
        Ok(self.get(id, false).await?.job.unwrap_or_default())
    }

    /// Like [`Self::job`], but the coordinator is spared the plan, and its notice stays in the job.
    pub async fn glance(&self, id: &str) -> Result<v1::Job, Error> {
        let send = async |request| {
            let mut updates = self.job_service().watch_job(request).await?.into_inner();
            updates.message().await.map(tonic::Response::new)
        };
        let first = self.call(v1::WatchJobRequest { job_id: id.into() }, send).await?;
        Ok(first.and_then(|update| update.job).unwrap_or_default())
    }

    pub(crate) async fn get(
        &self,
        id: &str,
        with_problem: bool,
    ) -> Result<v1::GetJobResponse, Error> {
        let request =
            v1::GetJobRequest { job_id: id.into(), with_problem, features: known_feature_names() };
        let reply =
            self.call(request, async |request| self.job_service().get_job(request).await).await?;
        self.pass_on_notice(reply.job.as_slice());
        Ok(reply)
    }

    /// Shows the job, with each improvement once, until it has ended.
    pub(crate) async fn watch(
        &self,
        id: &str,
        mut show: impl FnMut(&v1::Job, &[v1::Improvement]),
    ) -> Result<(), Error> {
        let (mut shown, mut outage) = (0_usize, None);
        loop {
            let watching = async {
                let request = v1::WatchJobRequest { job_id: id.into() };
                let mut updates = self.job_service().watch_job(request).await?.into_inner();
                // Each stream starts from the first improvement.
                let mut received = 0;
                while let Some(update) = updates.message().await? {
                    self.mark_answered();
                    outage = None;
                    let (job, improvements) = (update.job.unwrap_or_default(), update.improvements);
                    show(&job, improvements.get(shown - received..).unwrap_or_default());
                    received += improvements.len();
                    shown = shown.max(received);
                    if job.has_ended() {
                        return Ok(());
                    }
                }
                Err(Status::unavailable("it closed the connection"))
            };
            match watching.await {
                Ok(()) => return Ok(()),
                Err(status) => self.bear(status, &mut outage).await?,
            }
        }
    }

    /// Ends a job, which keeps its best plan.
    pub async fn cancel(&self, id: &str) -> Result<v1::Job, Error> {
        let request = v1::CancelJobRequest { job_id: id.into() };
        let send = async |request| self.job_service().cancel_job(request).await;
        Ok(self.call(request, send).await?.job.unwrap_or_default())
    }

    /// Returns the ids of the jobs that were deleted.
    pub async fn delete(&self, request: v1::DeleteJobsRequest) -> Result<Vec<String>, Error> {
        let service = || {
            StoreServiceClient::new(self.transport()).max_decoding_message_size(MAX_MESSAGE_BYTES)
        };
        let send = async |request| service().delete_jobs(request).await;
        Ok(self.call(request, send).await?.job_ids)
    }

    pub async fn jobs(&self) -> Result<Vec<v1::Job>, Error> {
        let send = async |request| self.job_service().list_jobs(request).await;
        let jobs = self.call(v1::ListJobsRequest {}, send).await?.jobs;
        self.pass_on_notice(&jobs);
        Ok(jobs)
    }

    pub async fn workers(&self) -> Result<Vec<v1::Worker>, Error> {
        Ok(self.roll_call().await?.workers)
    }

    async fn roll_call(&self) -> Result<v1::ListWorkersResponse, Error> {
        let send = async |request| self.job_service().list_workers(request).await;
        self.call(v1::ListWorkersRequest {}, send).await
    }

    /// Refuses by name what the coordinator would drop unseen. It is not asked about what every
    /// release knows.
    pub(super) async fn require(
        &self,
        lacks: impl Fn(&v1::Knowledge) -> Vec<&'static str>,
    ) -> Result<(), Error> {
        if lacks(&v1::Knowledge::default()).is_empty() {
            return Ok(());
        }
        let lacked = lacks(&self.roll_call().await?.coordinator.unwrap_or_default()).join(", ");
        if lacked.is_empty() {
            return Ok(());
        }
        Err(Error::Invalid(format!(
            "the coordinator is of an older release, and would ignore {lacked}; upgrade it"
        )))
    }

    fn pass_on_notice(&self, jobs: &[v1::Job]) {
        if let Some(job) = jobs.iter().find(|job| !job.notice.is_empty()) {
            self.observer.warning(&job.notice);
        }
    }
}

/// Refuses a message of a whole problem and `other_bytes` before it is made, as the coordinator
/// would hang up half-way.
pub(super) fn check_size(problem: &Problem, other_bytes: usize) -> Result<(), Error> {
    // The problem's field has a key and a length too.
    let bytes = whole_bytes(problem) + other_bytes + 8;
    if bytes <= MAX_MESSAGE_BYTES {
        return Ok(());
    }
    let advice = if is_bulky(problem) { "; a newer coordinator takes it in parts" } else { "" };
    Err(Error::Invalid(format!(
        "the problem {:?} is too large to send: it takes {} MiB, and the limit is {} MiB{advice}",
        problem.name,
        bytes.div_ceil(1 << 20),
        MAX_MESSAGE_BYTES >> 20
    )))
}
