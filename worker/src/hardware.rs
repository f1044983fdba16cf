//! Says what this machine is, so that a report can say what its times were measured on.

use std::env::consts::{ARCH, OS};

pub(crate) fn describe() -> String {
    let processors = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let mut fields = processors.lines().filter_map(|line| line.split_once(':'));
    let model = fields.find(|(key, _)| key.trim() == "model name");
    let model = model.map_or("unknown processor", |(_, model)| model.trim());
    match std::thread::available_parallelism().map_or(1, usize::from) {
        1 => format!("{model}, 1 core, {OS} {ARCH}"),
        cores => format!("{model}, {cores} cores, {OS} {ARCH}"),
    }
}
