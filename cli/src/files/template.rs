//! `syncroute template`.

use std::path::PathBuf;

use syncroute_model::plain;
use syncroute_report::files::write_bytes;
use syncroute_report::template;

use crate::failure::{Failure, Outcome};
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  syncroute template --out monday.xlsx")]
pub(crate) struct Args {
    /// Where to write it. A file that is there already is never replaced
    #[arg(long, value_name = "FILE.xlsx", default_value = "rota.xlsx")]
    out: PathBuf,
}

pub(super) fn run(Args { out }: &Args, json: bool) -> Result<Outcome, Failure> {
    let name = plain(&out.to_string_lossy());
    if !out.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx")) {
        return Err(Failure::input(format!("cannot write {name}: its name must end in .xlsx")));
    } else if out.exists() {
        return Err(Failure::input(format!("{name} exists; choose another name with --out")));
    }
    write_bytes(out, &template()?)?;
    if json {
        output::print_json(&serde_json::json!({"out": out.to_string_lossy()}))?;
    } else {
        output::print(&format!("Wrote {name}; its Help sheet says how to fill it in\n"))?;
    }
    Ok(Outcome::Success)
}
