//! The calls that move problems in parts, and backups.

use std::sync::Arc;

use syncroute_model::Problem;
use syncroute_proto::v1::transfer_service_client::TransferServiceClient;
use syncroute_proto::{Assembly, MAX_MESSAGE_BYTES, Transport, parts, problem_hash, shelf, v1};
use tonic::{Code, Response, Status, Streaming};

use super::client::Client;
use crate::failure::Failure;

impl Client {
    fn transfer_service(&self) -> TransferServiceClient<Transport> {
        TransferServiceClient::new(self.transport())
            .max_decoding_message_size(2 * MAX_MESSAGE_BYTES)
    }

    /// Sends the problem only if the coordinator lacks it. `None` if that is too old for parts.
    pub(super) async fn upload(
        &self,
        problem: &Problem,
        job: Option<&v1::SubmitJobRequest>,
    ) -> Result<Option<v1::UploadResponse>, Failure> {
        let problem_hash = problem_hash(problem);
        let _shelved = shelf::put(&problem_hash, Arc::new(problem.clone()));
        let first = v1::UploadRequest { problem_hash, job: job.cloned(), part: None };
        let send = async || match self
            .transfer_service()
            .upload(tokio_stream::once(first.clone()))
            .await
        {
            Err(status) if status.code() == Code::NotFound => {
                let message = |part| v1::UploadRequest { part: Some(part), ..Default::default() };
                let messages = std::iter::once(first.clone()).chain(parts(problem).map(message));
                self.transfer_service().upload(tokio_stream::iter(messages)).await
            }
            reply => reply,
        };
        Ok(self.call_unless(Code::Unimplemented, send).await?.map(Response::into_inner))
    }

    /// The problem of a job.
    pub(crate) async fn problem(&self, id: &str) -> Result<Problem, Failure> {
        let send = async || {
            let request = v1::GetProblemRequest { job_id: id.into() };
            let mut parts = self.transfer_service().get_problem(request).await?.into_inner();
            let mut assembly = Assembly::default();
            while let Some(message) = parts.message().await? {
                self.mark_answered();
                assembly.add(message.part.unwrap_or_default()).map_err(Status::internal)?;
            }
            Ok(assembly)
        };
        match self.call_unless(Code::Unimplemented, send).await? {
            Some(assembly) => assembly.into_problem().map_err(Failure::system),
            None => {
                let whole = self.get(id, true).await?.problem.unwrap_or_default();
                whole.try_into().map_err(Failure::system)
            }
        }
    }

    /// `receive` is called again, with a new copy, if the connection is lost.
    pub(crate) async fn backup<T>(
        &self,
        receive: impl AsyncFn(Streaming<v1::GetBackupResponse>) -> Result<T, Status>,
    ) -> Result<T, Failure> {
        let send = async |request| {
            let pieces = self.transfer_service().get_backup(request).await?.into_inner();
            self.mark_answered();
            receive(pieces).await.map(Response::new)
        };
        self.call(v1::GetBackupRequest {}, send).await
    }
}
