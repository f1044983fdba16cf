//! `salvage`.

use std::path::PathBuf;

use serde_json::json;
use syncroute_coordinator::{Salvage, salvage};
use syncroute_model::plain;
use syncroute_report::text::counted;

use crate::failure::Failure;
use crate::output::{print, print_json};

const MOST_NAMED: usize = 10;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  syncroute salvage --data ./data --out ./data-2")]
pub(crate) struct Args {
    /// The damaged data folder, which is left as it is
    #[arg(long, value_name = "DIR")]
    data: PathBuf,
    /// A new or empty folder, on which to start the coordinator afterwards
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub(super) fn run(Args { data, out }: &Args, json: bool) -> Result<(), Failure> {
    crate::signals::survive_file_size_limit();
    let Salvage { jobs, from_files, without_plan, lost, files, damaged_files, has_gaps, .. } =
        salvage(data, out)
            .map_err(|error| Failure::input(format!("cannot salvage {data:?}: {error}")))?;
    if json {
        return print_json(&json!({
            "jobs": jobs,
            "from_files": from_files,
            "without_plan": without_plan,
            "lost": lost,
            "files": files,
            "damaged_files": damaged_files,
            "has_gaps": has_gaps,
        }));
    }
    let (jobs, files) = (counted(jobs, "job"), counted(files, "result file"));
    let mut lines = vec![format!("{} has {jobs} and {files}", out.display())];
    for (what, ids) in [
        ("plan taken from the result file", from_files),
        ("plan lost; run again unless cancelled or failed", without_plan),
        ("not in the new store, though a result file may be there", lost),
        ("result file damaged", damaged_files),
    ] {
        if !ids.is_empty() {
            let more = if ids.len() > MOST_NAMED { " ... (--json lists all)" } else { "" };
            let named = ids[..ids.len().min(MOST_NAMED)].join(" ");
            lines.push(format!("  {}, {what}: {named}{more}", counted(ids.len(), "job")));
        }
    }
    if has_gaps {
        lines.push(
            "  parts of the store could not be read, and other jobs may have been there".into(),
        );
    }
    print(&lines.iter().map(|line| plain(line) + "\n").collect::<String>())
}
