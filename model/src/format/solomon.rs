//! Solomon's layout, which Gehring and Homberger share: a header, then seven columns per node.

use super::benchmark::{Benchmark, Node, Sequence};
use super::error::excerpt;
use super::text::{Line, Text, looks_numeric};
use super::{Findings, ReadError, ReadOptions};
use crate::limits::{TEXT_BYTES, VISITS};

const COLUMNS: [&str; 7] = ["number", "x", "y", "demand", "ready time", "due date", "service time"];

pub(super) fn read(
    text: &Text<'_>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Benchmark, ReadError> {
    let mut rows = text.statements().skip_while(is_header).peekable();
    if rows.peek().is_none() {
        return Err(unrecognised(text));
    }
    let nodes = nodes(rows, findings)?;
    let mut header = Header { customers: nodes.len().saturating_sub(1), ..Header::default() };
    for line in text.statements().take_while(is_header) {
        let read = header.read(line, options);
        findings.keep(read);
        findings.stop_if_full()?;
    }
    if options.vehicles.is_none() {
        header.doubt().into_iter().for_each(|note| findings.note(note));
    }
    Ok(Benchmark {
        name: header.name.map(|line| text.name(line, findings)).unwrap_or_default(),
        ..Benchmark::of_one_depot(nodes, header.vehicles, header.capacity)
    })
}

/// A depot's row with a damaged value must not pass for the problem's name.
fn is_header(line: &Line<'_>) -> bool {
    let numbers =
        |among: usize| line.words().take(among).filter(|word| looks_numeric(word)).count();
    let is_damaged_row = numbers(COLUMNS.len()) >= 5 && line.words().count() == COLUMNS.len();
    numbers(3) < 3 && !is_damaged_row
}

fn unrecognised(text: &Text<'_>) -> ReadError {
    let mut first_lines =
        text.statements().take(30).filter(|line| line.text.len() <= TEXT_BYTES.most);
    let explained = first_lines.find_map(|line| {
        if line.text.starts_with('{') {
            Some(line.error("JSON seems to begin here; remove the text above it"))
        } else {
            let is_titles = line.text.to_ascii_lowercase().contains("xcoord");
            is_titles.then(|| line.error("no rows of numbers follow the column titles"))
        }
    });
    explained.unwrap_or_else(|| {
        ReadError::new(
            "this is not a problem file; the formats are native JSON, Solomon, VRPLIB, Cordeau, \
             Li and Lim, hhcrsp, and a spreadsheet of visits with the columns id, place, window and duration",
        )
    })
}

fn nodes<'a>(
    rows: impl Iterator<Item = Line<'a>>,
    findings: &mut Findings,
) -> Result<Vec<Node>, ReadError> {
    let (mut nodes, mut sequence) = (Vec::new(), Sequence::default());
    for row in rows.filter(|row| !row.text.eq_ignore_ascii_case("EOF")) {
        if let Some(cause) = VISITS.fault(nodes.len()) {
            return Err(row.error(cause));
        }
        let words = findings.keep(row.columns(COLUMNS));
        let number = words.and_then(|[word, ..]| findings.keep(row.count("customer number", word)));
        let node = words.and_then(|words| node(row, words, findings)).unwrap_or_default();
        if nodes.is_empty() && (number > Some(1) || node.demand > 0.0 || node.service > 0.0) {
            findings.add(row.error(
                "the first row must be the depot: number 0 or 1, with no demand or service time",
            ));
        }
        sequence.step(number).into_iter().for_each(|cause| findings.add(row.error(cause)));
        nodes.push(node);
        findings.stop_if_full()?;
    }
    Ok(nodes)
}

fn node(row: Line<'_>, words: [&str; 7], findings: &mut Findings) -> Option<Node> {
    let [_, x, y, demand, ready, due, service] = words;
    let point = row.point(x, y, findings);
    let demand = findings.keep(row.amount("demand", demand));
    let window = row.window(ready, due, findings);
    let service = findings.keep(row.amount("service time", service));
    Some(Node { point, demand: demand?, window: window?, service: service?, ..Node::default() })
}

#[derive(Default)]
struct Header<'a> {
    customers: usize,
    name: Option<Line<'a>>,
    vehicles: Option<usize>,
    capacity: Option<f64>,
    /// The line that gave `vehicles` with no title.
    untitled: Option<Line<'a>>,
    /// The last line, in lower case.
    previous: String,
}

impl<'a> Header<'a> {
    fn read(&mut self, line: Line<'a>, options: &ReadOptions) -> Result<(), ReadError> {
        if let Some(cause) = TEXT_BYTES.fault(line.text.len()) {
            return Err(line.error(cause));
        }
        let lower = line.text.to_ascii_lowercase();
        let previous = std::mem::replace(&mut self.previous, lower.clone());
        let is_gap = |c: char| c.is_whitespace() || c == ':' || c == '=';
        let words: Vec<_> = lower.split(is_gap).filter(|word| !word.is_empty()).collect();
        match words[..] {
            [first, second] if looks_numeric(first) && looks_numeric(second) => {
                if self.capacity.is_some() {
                    return Err(line.error("the vehicles and their capacity are given twice"));
                }
                let is_reversed = previous.starts_with("capacity");
                let (count, capacity) = if is_reversed { (second, first) } else { (first, second) };
                self.capacity = Some(line.amount("capacity", capacity)?);
                let count = line.count("number of vehicles", count)?;
                self.vehicles = Some(count);
                self.untitled = Some(line).filter(|_| !previous.contains("capacity"));
                // A bare count of the customers, read as the fleet, limits nothing.
                if self.untitled.is_some() && count != self.customers && options.vehicles.is_none()
                {
                    return Err(line.error(format!(
                        "{count} has no title, and may count vehicles or customers; \
                         give the fleet with --vehicles"
                    )));
                }
            }
            ["vehicle", "number", count] | ["vehicles" | "number", count]
                if looks_numeric(count) =>
            {
                self.vehicles = Some(line.count("number of vehicles", count)?);
            }
            ["capacity", capacity] if looks_numeric(capacity) => {
                self.capacity = Some(line.amount("capacity", capacity)?);
            }
            ["vehicle" | "vehicles" | "customer" | "customers"]
            | ["number", "capacity"]
            | ["capacity", "number"] => {}
            _ if lower.contains("demand") && words.len() >= COLUMNS.len() => {
                column_order(line, &lower)?
            }
            _ if previous.ends_with("capacity") => {
                let found = excerpt(line.text);
                return Err(line.error(format!(
                    "expected the number of vehicles and their capacity, found {found}"
                )));
            }
            [first, ..] if looks_numeric(first) && !previous.is_empty() => {
                return Err(line
                    .error(format!("{} is neither a header nor a whole row", excerpt(line.text))));
            }
            // Below a title of the user's own, the name is the last line before the fleet.
            _ if self.capacity.is_none() => self.name = Some(line),
            _ => {}
        }
        Ok(())
    }

    /// What is assumed about a fleet that the file does not clearly state.
    fn doubt(&self) -> Option<ReadError> {
        let assumed = "so there is a vehicle for each customer; --vehicles sets the fleet";
        match (self.untitled, self.vehicles) {
            (Some(line), Some(count)) => Some(line.error(format!(
                "{count} has no title, and may count vehicles or customers, {assumed}"
            ))),
            (_, None) => Some(ReadError::new(format!("the file states no fleet, {assumed}"))),
            _ => None,
        }
    }
}

/// Columns are read by position, so titles in another order would be misread.
fn column_order(line: Line<'_>, titles: &str) -> Result<(), ReadError> {
    let known = ["xcoord", "ycoord", "demand", "ready", "due", "service"];
    if known.iter().filter_map(|title| titles.find(title)).is_sorted() {
        return Ok(());
    }
    Err(line.error(format!("the columns must be in the order {}", COLUMNS.join(", "))))
}
