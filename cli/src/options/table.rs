//! The options of a job, read from a TOML table whose keys are their flags.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::Arc;

use clap::error::{ContextKind, ErrorKind};
use clap::{ArgAction, CommandFactory, Parser, ValueHint};
use syncroute_model::Problem;
use syncroute_proto::v1;
use toml::Value;

use super::solve::{BoundOptions, SolveOptions};
use crate::failure::Failure;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    solve: SolveOptions,
    #[command(flatten)]
    bound: BoundOptions,
}

#[derive(Clone)]
pub(crate) struct JobOptions(Arc<Flags>);

impl JobOptions {
    /// Paths are relative to `folder`. The command line's own parser reads the values.
    pub(crate) fn from_toml(table: &toml::Table, folder: &Path) -> Result<Self, String> {
        let command = Flags::command();
        let mut words = Vec::new();
        for (key, value) in table {
            let long = key.replace('_', "-");
            let may_repeat = command.get_arguments().any(|flag| {
                flag.get_long() == Some(&long) && matches!(flag.get_action(), ArgAction::Append)
            });
            let list = value.as_array().filter(|_| may_repeat);
            for value in list.map_or(std::slice::from_ref(value), Vec::as_slice) {
                words.extend(word(&command, key, value, folder)?);
            }
        }
        let flags = Flags::try_parse_from(words).map_err(|error| in_keys(&error))?;
        Ok(Self(Arc::new(flags)))
    }

    pub(crate) fn settings(&self) -> Result<v1::Settings, Failure> {
        self.0.solve.settings(Some(&self.0.bound))
    }

    pub(crate) fn solve(&self) -> &SolveOptions {
        &self.0.solve
    }

    pub(crate) fn load(&self, file: &Path) -> Result<Problem, Failure> {
        self.0.solve.load(file)
    }

    /// Equal for options that read a file alike.
    pub(crate) fn reading(&self) -> String {
        self.0.solve.reading()
    }

    pub(crate) fn initial(&self, problem: &Problem) -> Result<Option<v1::Plan>, Failure> {
        self.0.solve.initial(problem)
    }
}

/// One key as a word of a command line, or none for a switch that is off.
fn word(
    command: &clap::Command,
    key: &str,
    value: &Value,
    folder: &Path,
) -> Result<Option<OsString>, String> {
    let long = key.replace('_', "-");
    let Some(flag) = command.get_arguments().find(|flag| flag.get_long() == Some(&long)) else {
        let error = command.clone().try_get_matches_from([format!("--{long}")]).err();
        let near = error.and_then(|it| it.get(ContextKind::SuggestedArg).map(ToString::to_string));
        let hint = near.map(|flag| format!("; did you mean {}?", key_of(&flag)));
        return Err(format!("unknown key {key:?}{}", hint.unwrap_or_default()));
    };
    let mut word = OsString::from(format!("--{long}"));
    let text: OsString = match (value, flag.get_action().takes_values()) {
        (Value::Boolean(is_on), false) => return Ok(is_on.then_some(word)),
        (_, false) => return Err(format!("{key} must be true or false")),
        (Value::String(text), _) if long == "osrm-cache" && text == "off" => text.into(),
        (Value::String(path), _) if flag.get_value_hint() == ValueHint::AnyPath => {
            folder.join(path).into()
        }
        (Value::String(text), _) => match text.split_once('=').filter(|_| key == "profile") {
            Some((name, file)) => {
                [OsStr::new(name), folder.join(file).as_os_str()].join(OsStr::new("="))
            }
            None => text.into(),
        },
        (Value::Boolean(is_on), _) => if *is_on { "on" } else { "off" }.into(),
        (Value::Integer(number), _) => number.to_string().into(),
        (Value::Float(number), _) => number.to_string().into(),
        _ => {
            return Err(format!(
                "{key} must be one text or number, not a whole {}",
                value.type_str()
            ));
        }
    };
    word.push("=");
    word.push(text);
    Ok(Some(word))
}

/// `--set-covering <on|off>` as `set_covering`.
fn key_of(flag: &str) -> String {
    flag.trim_start_matches('-').split(' ').next().unwrap_or_default().replace('-', "_")
}

fn in_keys(error: &clap::Error) -> String {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let key = key_of(&context(ContextKind::InvalidArg));
    let value = context(ContextKind::InvalidValue);
    match (error.kind(), std::error::Error::source(error)) {
        (_, Some(cause)) => format!("{key} is {value:?}: {cause}"),
        (ErrorKind::InvalidValue, _) if error.get(ContextKind::ValidValue).is_some() => {
            format!("{key} is {value:?}: use one of {}", context(ContextKind::ValidValue))
        }
        (ErrorKind::ArgumentConflict, _) => match key_of(&context(ContextKind::PriorArg)) {
            other if other == key => format!("{key} is given twice"),
            other => format!("{key} cannot be used with {other}"),
        },
        (ErrorKind::MissingRequiredArgument, _) => format!("another key needs {key} to be set"),
        (kind, _) => format!("{key}: {kind}"),
    }
}
