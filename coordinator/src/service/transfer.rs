//! The calls that move problems in parts, and backups.

use std::io::Read;
use std::sync::Arc;

use ring::digest::{Context, SHA256};
use syncroute_proto::v1::transfer_service_server::TransferService;
use syncroute_proto::{Assembly, parts, shelf, v1};
use tokio::sync::Semaphore;
use tokio::sync::mpsc::Sender;
use tokio_stream::wrappers::ReceiverStream;
use tonic::codegen::BoxStream;
use tonic::{Request, Response, Status, Streaming};

use super::Reply;
use crate::access::caller;
use crate::hub::Hub;
use crate::store::{Backup, problems};

/// The memory for matrices that are arriving. Further uploads wait. Any one problem fits.
const UPLOAD_MIB: usize = 2 << 10;
const BACKUP_PIECE_BYTES: u64 = 256 << 10;

pub(super) struct Transfers {
    hub: Arc<Hub>,
    upload_room: Semaphore,
}

impl Transfers {
    pub(super) fn new(hub: Arc<Hub>) -> Self {
        Self { hub, upload_room: Semaphore::new(UPLOAD_MIB) }
    }
}

#[tonic::async_trait]
impl TransferService for Transfers {
    type GetProblemStream = BoxStream<v1::GetProblemResponse>;
    type FetchProblemStream = BoxStream<v1::FetchProblemResponse>;
    type GetBackupStream = ReceiverStream<Result<v1::GetBackupResponse, Status>>;

    async fn upload(
        &self,
        request: Request<Streaming<v1::UploadRequest>>,
    ) -> Reply<v1::UploadResponse> {
        let (owner, mut messages) = (caller(&request), request.into_inner());
        let mut first = messages.message().await?.unwrap_or_default();
        let (mut assembly, mut _room) = (None, None);
        let mut next = Some(v1::UploadRequest { part: first.part.take(), ..Default::default() });
        while let Some(message) = next {
            if let Some(part) = message.part {
                let assembly: &mut Assembly = assembly.get_or_insert_default();
                assembly.add(part).map_err(Status::invalid_argument)?;
                if _room.is_none() {
                    let mebibytes = (assembly.matrix_bytes() >> 20).min(UPLOAD_MIB);
                    _room = Some(self.upload_room.acquire_many(mebibytes as u32).await);
                    // A job that is sent again is found by its hash, and does not get this far.
                    if first.job.is_some() {
                        self.hub.check_room_for(&first.problem_hash, assembly.matrix_bytes())?;
                    }
                }
            }
            next = messages.message().await?;
        }
        let upload = move |hub: &Hub| {
            let problem = assembly.map(Assembly::into_problem).transpose();
            hub.upload(first, problem.map_err(Status::invalid_argument)?, &owner)
        };
        self.hub.blocking(upload).await.map(Response::new)
    }

    async fn get_problem(
        &self,
        request: Request<v1::GetProblemRequest>,
    ) -> Reply<Self::GetProblemStream> {
        let problem =
            self.hub.blocking(move |hub| hub.problem_of(&request.get_ref().job_id)).await?;
        Ok(streamed(problem, |part| v1::GetProblemResponse { part }))
    }

    async fn fetch_problem(
        &self,
        request: Request<v1::FetchProblemRequest>,
    ) -> Reply<Self::FetchProblemStream> {
        // The problem of any open job is in memory.
        let hash = &request.get_ref().hash;
        let problem = shelf::get(hash).ok_or_else(|| problems::missing(hash))?;
        Ok(streamed(problem, |part| v1::FetchProblemResponse { part }))
    }

    async fn get_backup(&self, _: Request<v1::GetBackupRequest>) -> Reply<Self::GetBackupStream> {
        let backup = self.hub.blocking(Hub::backup).await?;
        let (pieces, outgoing) = tokio::sync::mpsc::channel(2);
        tokio::task::spawn_blocking(move || send_backup(backup, &pieces));
        Ok(Response::new(ReceiverStream::new(outgoing)))
    }
}

/// A part is made only when the connection has room for it.
fn streamed<T: Send + 'static>(
    problem: Arc<syncroute_model::Problem>,
    message: fn(Option<v1::ProblemPart>) -> T,
) -> Response<BoxStream<T>> {
    let messages = parts(&problem).map(move |part| {
        // It stays on the shelf meanwhile, so that nobody loads a second copy.
        let _shelved = &problem;
        Ok(message(Some(part)))
    });
    Response::new(Box::pin(tokio_stream::iter(messages)))
}

fn send_backup(backup: Backup, pieces: &Sender<Result<v1::GetBackupResponse, Status>>) {
    let mut hash = Context::new(&SHA256);
    let last = loop {
        let mut data = Vec::new();
        match (&backup.file).take(BACKUP_PIECE_BYTES).read_to_end(&mut data) {
            Ok(0) => {
                break Ok(v1::GetBackupResponse { data, sha256: hash.finish().as_ref().into() });
            }
            Ok(_) => hash.update(&data),
            Err(error) => break Err(Status::internal(format!("cannot read the copy: {error}"))),
        }
        if pieces.blocking_send(Ok(v1::GetBackupResponse { data, sha256: Vec::new() })).is_err() {
            return;
        }
    };
    drop(backup);
    let _ = pieces.blocking_send(last);
}
