//! `backup`.

use std::io;
use std::path::PathBuf;

use serde_json::json;
use syncroute_client::{Client, LocalStore};
use syncroute_model::plain;
use syncroute_report::files::check_writable;
use tempfile::NamedTempFile;

use crate::cluster::{ClusterArgs, with_local_store};
use crate::failure::Failure;
use crate::output::{print, print_json};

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
    let draft = || NamedTempFile::with_prefix_in(".syncroute-", target.with_file_name(""));
    let fetch = async |client: Client| Ok(client.backup(draft).await?);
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
