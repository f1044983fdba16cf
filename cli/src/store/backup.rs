//! `backup`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::json;
use sha2::{Digest, Sha256};
use syncroute_proto::v1::GetBackupResponse;
use tempfile::NamedTempFile;
use tonic::{Status, Streaming};

use crate::failure::Failure;
use crate::jobs::{Client, ClusterArgs, LocalStore, with_local_store};
use crate::output::{check_writable, plain, print, print_json};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  syncroute backup --out monday.db\n\n\
    To restore it, put it in an empty folder as syncroute.db, and start a coordinator there.")]
pub(crate) struct Args {
    /// The copy. An older file stays until the new one is whole
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Use no coordinator, but this data folder, whether or not one is running on it
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    #[command(flatten)]
    cluster: ClusterArgs,
}

pub(super) async fn run(Args { out, data, cluster }: Args, json: bool) -> Result<(), Failure> {
    let refuse = |cause: &dyn std::fmt::Display| {
        Failure::input(plain(&format!("cannot write {}: {cause}", out.display())))
    };
    check_writable(&out)?;
    // A link stays, and the file behind it is replaced.
    let target =
        out.canonicalize().or_else(|_| std::path::absolute(&out)).map_err(|it| refuse(&it))?;
    if out.exists() && !out.is_file() {
        return Err(refuse(&"it is not a plain file"));
    } else if target.ends_with("syncroute.db") && target.with_file_name("lock").exists() {
        return Err(refuse(&"it is a data folder's own store; choose another name or folder"));
    }
    let fetch = async |client: Client| client.backup(async |it| receive(it, &target).await).await;
    let received = match &data {
        Some(data) => with_local_store(data, LocalStore::Read, fetch).await?,
        None => fetch(cluster.client()?).await?,
    };
    let keep = |draft: NamedTempFile| {
        draft.as_file().sync_all()?;
        Ok(draft.persist(&target)?.metadata()?.len())
    };
    let bytes = received.and_then(keep).map_err(|error: io::Error| refuse(&error))?;
    if json {
        return print_json(&json!({ "file": out.to_string_lossy(), "bytes": bytes }));
    }
    print(&plain(&format!("copied the store to {} ({:.1} MB)", out.display(), bytes as f64 / 1e6)))
}

/// Into a draft beside `target`. The inner error is on this side.
async fn receive(
    mut pieces: Streaming<GetBackupResponse>,
    target: &Path,
) -> Result<io::Result<NamedTempFile>, Status> {
    let mut draft = match NamedTempFile::with_prefix_in(".syncroute-", target.with_file_name("")) {
        Ok(draft) => draft,
        error => return Ok(error),
    };
    let mut hash = Sha256::new();
    while let Some(GetBackupResponse { data, sha256 }) = pieces.message().await? {
        hash.update(&data);
        if let Err(error) = draft.write_all(&data) {
            return Ok(Err(error));
        } else if !sha256.is_empty() {
            let is_whole = hash.finalize().to_vec() == sha256;
            return is_whole
                .then_some(Ok(draft))
                .ok_or(Status::data_loss("the copy arrived damaged"));
        }
    }
    Err(Status::unavailable("it closed the connection"))
}
