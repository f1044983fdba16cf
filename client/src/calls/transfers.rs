//! The calls that move problems in parts, and backups.

use std::io::{self, Write};
use std::sync::Arc;

use sha2::{Digest, Sha256};
use syncroute_model::Problem;
use syncroute_proto::v1::transfer_service_client::TransferServiceClient;
use syncroute_proto::{Assembly, MAX_MESSAGE_BYTES, Transport, parts, problem_hash, shelf, v1};
use tonic::{Code, Response, Status, Streaming};

use crate::{Client, Error};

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
    ) -> Result<Option<v1::UploadResponse>, Error> {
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
    pub async fn problem(&self, id: &str) -> Result<Problem, Error> {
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
            Some(assembly) => assembly.into_problem().map_err(Error::internal),
            None => {
                let whole = self.get(id, true).await?.problem.unwrap_or_default();
                whole.try_into().map_err(Error::internal)
            }
        }
    }

    /// Copies the store into what `open` gives, and into another if the connection is lost. The
    /// inner error is the copy's own.
    pub async fn backup<File: Write>(
        &self,
        open: impl Fn() -> io::Result<File>,
    ) -> Result<io::Result<File>, Error> {
        let send = async |request| {
            let pieces = self.transfer_service().get_backup(request).await?.into_inner();
            self.mark_answered();
            match open() {
                Ok(copy) => receive(pieces, copy).await.map(Response::new),
                error => Ok(Response::new(error)),
            }
        };
        self.call(v1::GetBackupRequest {}, send).await
    }
}

async fn receive<File: Write>(
    mut pieces: Streaming<v1::GetBackupResponse>,
    mut copy: File,
) -> Result<io::Result<File>, Status> {
    let mut hash = Sha256::new();
    while let Some(v1::GetBackupResponse { data, sha256 }) = pieces.message().await? {
        hash.update(&data);
        if let Err(error) = copy.write_all(&data) {
            return Ok(Err(error));
        } else if !sha256.is_empty() {
            let is_whole = hash.finalize().to_vec() == sha256;
            return is_whole
                .then_some(Ok(copy))
                .ok_or(Status::data_loss("the copy arrived damaged"));
        }
    }
    Err(Status::unavailable("it closed the connection"))
}
