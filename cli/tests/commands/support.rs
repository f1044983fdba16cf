//! Runs the binary in a scratch folder.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStderr, Command, Output, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::Value;
use tempfile::TempDir;

pub(crate) const HOME_CARE: &str = include_str!("../../../examples/home-care.json");

pub(crate) const DELIVERIES: &str = include_str!("../../../examples/deliveries-200.json");

pub(crate) const SOLOMON: &str = "pair\nVEHICLE\nNUMBER CAPACITY\n2 50\nCUSTOMER\n\
    0 0 0 0 0 200 0\n1 1 1 10 0 60 9\n2 -6 8 15 0 100 9\n";

/// A scratch directory that commands run in.
pub(crate) struct Folder(pub(crate) TempDir);

pub(crate) struct Run {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_syncroute"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).env_clear();
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    pub(crate) fn write(&self, name: &str, text: impl ToString) {
        fs::write(self.0.path().join(name), text.to_string()).unwrap();
    }

    /// Starts a command that is killed if the test ends first.
    pub(crate) fn start(&self, arguments: &str) -> Process {
        self.command(arguments).into()
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

impl Run {
    #[track_caller]
    pub(crate) fn json(&self, code: i32) -> Value {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Errors belong on standard error, with nothing on standard output.
    #[track_caller]
    pub(crate) fn assert_says(&self, code: i32, parts: &[&str]) {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        assert!(code != 2 || self.stdout.is_empty(), "{}", self.stdout);
        let text = if code == 2 { &self.stderr } else { &self.stdout };
        for part in parts {
            assert!(text.contains(part), "{part:?} is not in:\n{text}");
        }
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let code = output.status.code().unwrap();
        Self { code, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

pub(crate) struct Process {
    child: Child,
    stderr: BufReader<ChildStderr>,
}

impl From<Command> for Process {
    fn from(mut command: Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        Self { stderr: BufReader::new(child.stderr.take().unwrap()), child }
    }
}

impl Process {
    /// Reads standard error up to a line that holds `marker`, and returns the rest of that line.
    pub(crate) fn wait_for(&mut self, marker: &str) -> String {
        let mut lines = (&mut self.stderr).lines().map(Result::unwrap);
        let rest = lines.find_map(|line| Some(line.split_once(marker)?.1.to_owned()));
        rest.unwrap_or_else(|| panic!("the process ended without saying {marker:?}"))
    }

    pub(crate) fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.child.id() as i32), signal).unwrap();
    }

    #[cfg(target_os = "linux")]
    pub(crate) fn peak_kilobytes(&self) -> u64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap();
        status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    }

    pub(crate) fn finish(mut self) -> Run {
        let (mut stdout, mut stderr) = (String::new(), String::new());
        self.child.stdout.take().unwrap().read_to_string(&mut stdout).unwrap();
        self.stderr.read_to_string(&mut stderr).unwrap();
        Run { code: self.child.wait().unwrap().code().unwrap(), stdout, stderr }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
