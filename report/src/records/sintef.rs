//! Route files in the layout that SINTEF asks of new records.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use syncroute_model::{Problem, Report, plain, write_routes};

use crate::text::summary::objective_name;

const LONGEST_NAME: usize = 60;

/// Takes the first free name in `folder`, unless a file on the way has these routes already.
pub(super) fn save(
    instance: &str,
    problem: &Problem,
    report: &Report,
    folder: &Path,
) -> io::Result<PathBuf> {
    let routes = routes(problem, report);
    let safe = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
    let name: String = instance.chars().take(LONGEST_NAME).map(safe).collect();
    let stem = format!("record-{name}-{}-{:.4}", report.vehicles, report.objective);
    let (mut path, mut copy) = (folder.join(format!("{stem}.txt")), 1);
    loop {
        match fs::File::create_new(&path) {
            Ok(mut file) => {
                let text = header(instance, report) + &routes;
                let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
                // Part of a record is worse than none.
                written.inspect_err(|_| drop(fs::remove_file(&path)))?;
                return Ok(path);
            }
            Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error),
            Err(_) if holds(&path, &routes) => return Ok(path),
            Err(_) => copy += 1,
        }
        path = folder.join(format!("{stem}-{copy}.txt"));
    }
}

fn holds(path: &Path, routes: &str) -> bool {
    path.is_file() && fs::read_to_string(path).is_ok_and(|text| text.ends_with(routes))
}

fn header(instance: &str, report: &Report) -> String {
    let date = humantime::format_rfc3339_seconds(SystemTime::now());
    let mut reference = vec![format!("syncroute {}", report.solver_version)];
    reference.extend(report.method.iter().map(|method| format!("method {method}")));
    reference.extend(report.seed.map(|seed| format!("seed {seed}")));
    reference.push(format!("objective {}", objective_name(report.weights)));
    reference.push(format!("{} rounding", report.rounding.name()));
    format!(
        "Instance name : {}\nAuthors       :\nDate          : {date}\nReference     : {}\n",
        plain(instance),
        plain(&reference.join(", "))
    )
}

fn routes(problem: &Problem, report: &Report) -> String {
    let listing = write_routes(problem, report);
    let numbered = listing.lines().filter_map(|line| line.strip_prefix("Route #"));
    let line = |route: &str| {
        let (number, rest) = route.split_at(route.find([' ', ':']).unwrap_or(0));
        format!("Route {number} {}\n", rest.trim_start())
    };
    format!("Solution\n{}", numbered.map(line).collect::<String>())
}
