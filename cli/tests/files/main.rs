//! `check`, `convert` and `generate`, through the binary.

mod check;
mod convert;
mod generate;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const HOME_CARE: &str = include_str!("../../../examples/home-care.json");

const SOLOMON: &str = "pair\nVEHICLE\nNUMBER CAPACITY\n2 50\nCUSTOMER\n\
    0 0 0 0 0 200 0\n1 1 1 10 0 60 9\n2 -6 8 15 0 100 9\n";

/// A scratch directory that commands run in.
struct Folder(TempDir);

struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_syncroute"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

impl Run {
    #[track_caller]
    fn json(&self, code: i32) -> Value {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Errors belong on standard error, with nothing on standard output.
    #[track_caller]
    fn assert_says(&self, code: i32, parts: &[&str]) {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        assert!(code != 2 || self.stdout.is_empty(), "{}", self.stdout);
        let text = if code == 2 { &self.stderr } else { &self.stdout };
        for part in parts {
            assert!(text.contains(part), "{part:?} is not in:\n{text}");
        }
    }
}
