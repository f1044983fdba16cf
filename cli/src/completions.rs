//! `syncroute completions`.

use clap_complete::Shell;

use crate::failure::{Failure, Outcome};
use crate::output::{print, print_json};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    source <(syncroute completions bash)\n  \
    syncroute completions zsh > ~/.zfunc/_syncroute\n  \
    syncroute completions fish > ~/.config/fish/completions/syncroute.fish")]
pub(crate) struct Args {
    #[arg(value_enum)]
    shell: Shell,
}

pub(crate) fn run(args: &Args, mut cli: clap::Command, json: bool) -> Result<Outcome, Failure> {
    // The generator panics if its output is closed, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut cli, "syncroute", &mut script);
    let script = String::from_utf8_lossy(&script);
    if json {
        print_json(&serde_json::json!({"shell": args.shell.to_string(), "script": script}))?;
    } else {
        print(&script)?;
    }
    Ok(Outcome::Success)
}
