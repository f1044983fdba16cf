//! Solomon's layout, which Gehring and Homberger share: a header, then seven columns per node.

use super::benchmark::{Benchmark, Node};
use super::error::excerpt;
use super::text::{Line, Text, looks_numeric};
use super::{ReadError, ReadOptions};

const COLUMNS: [&str; 7] = ["number", "x", "y", "demand", "ready time", "due date", "service time"];
const FORMATS: &str = "the formats are native JSON, Solomon and VRPLIB";

pub(super) fn read(text: &Text<'_>, options: &ReadOptions) -> Result<Benchmark, ReadError> {
    let lines: Vec<_> = text.lines().filter(|line| !line.text.starts_with('#')).collect();
    let is_row = |line: &Line<'_>| line.words().take_while(|word| looks_numeric(word)).count() > 2;
    let Some(first_row) = lines.iter().position(is_row) else { return Err(unrecognised(&lines)) };
    let (header, rows) = lines.split_at(first_row);
    if let [first, second, ..] = rows
        && (first.words().count(), second.words().count()) == (4, 2)
    {
        return Err(first.error(format!("Cordeau's layout is not supported; {FORMATS}")));
    }
    let mut benchmark = Benchmark { nodes: nodes(rows)?, ..Benchmark::default() };
    read_header(header, options, &mut benchmark)?;
    Ok(benchmark)
}

fn unrecognised(lines: &[Line<'_>]) -> ReadError {
    let is_separated = |line: &&Line<'_>| {
        let separators = line.text.matches([',', ';']).count();
        separators > 1 && 2 * separators >= line.words().count()
    };
    let is_titles = |line: &&Line<'_>| line.text.to_ascii_lowercase().contains("xcoord");
    if 2 * lines.iter().filter(is_separated).count() > lines.len() {
        ReadError::new(format!("CSV files are not supported; {FORMATS}"))
    } else if let Some(titles) = lines.iter().find(is_titles) {
        titles.error("no rows of numbers follow the column titles")
    } else {
        ReadError::new(format!("this is not a problem file; {FORMATS}"))
    }
}

fn nodes(rows: &[Line<'_>]) -> Result<Vec<Node>, ReadError> {
    let mut nodes = Vec::with_capacity(rows.len());
    let mut depot_number = 0;
    for &row in rows.iter().filter(|row| !row.text.eq_ignore_ascii_case("EOF")) {
        let [number, x, y, demand, ready, due, service] = row.columns(COLUMNS)?;
        let number = row.count("customer number", number)?;
        let node = Node {
            point: Some([row.signed("x", x)?, row.signed("y", y)?]),
            demand: row.amount("demand", demand)?,
            window: row.window(ready, due)?,
            service: row.amount("service time", service)?,
        };
        if nodes.is_empty() {
            if number > 1 || node.demand > 0.0 || node.service > 0.0 {
                return Err(row.error(
                    "the first row must be the depot: number 0 or 1, with no demand or service time",
                ));
            }
            depot_number = number;
        }
        let expected = depot_number + nodes.len();
        if number != expected {
            return Err(row.error(format!(
                "expected customer {expected}, found {number}; a row is missing, repeated or out of order"
            )));
        }
        nodes.push(node);
    }
    Ok(nodes)
}

fn read_header(
    header: &[Line<'_>],
    options: &ReadOptions,
    into: &mut Benchmark,
) -> Result<(), ReadError> {
    let mut previous = String::new();
    for &line in header {
        let lower = line.text.to_ascii_lowercase();
        let words: Vec<_> =
            lower.split([' ', '\t', ':', '=']).filter(|word| !word.is_empty()).collect();
        match words[..] {
            [first, second] if looks_numeric(first) && looks_numeric(second) => {
                if into.capacity.is_some() {
                    return Err(line.error("the vehicles and their capacity are given twice"));
                }
                let is_reversed = previous.starts_with("capacity");
                let (count, capacity) = if is_reversed { (second, first) } else { (first, second) };
                let count = line.count("number of vehicles", count)?;
                // A bare count of the customers, read as the fleet, limits nothing.
                let is_clear = previous.contains("capacity") || count + 1 == into.nodes.len();
                if !is_clear && options.vehicles.is_none() {
                    return Err(line.error(format!(
                        "{count} has no title, and may count vehicles or customers; \
                         give the fleet with --vehicles"
                    )));
                }
                into.vehicles = Some(count);
                into.capacity = Some(line.amount("capacity", capacity)?);
            }
            ["vehicle", "number", count] | ["vehicles" | "number", count]
                if looks_numeric(count) =>
            {
                into.vehicles = Some(line.count("number of vehicles", count)?);
            }
            ["capacity", capacity] if looks_numeric(capacity) => {
                into.capacity = Some(line.amount("capacity", capacity)?);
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
            _ if into.capacity.is_none() => into.name = line.text.into(),
            _ => {}
        }
        previous = lower;
    }
    Ok(())
}

/// Columns are read by position, so titles in another order would be misread.
fn column_order(line: Line<'_>, titles: &str) -> Result<(), ReadError> {
    let known = ["xcoord", "ycoord", "demand", "ready", "due", "service"];
    if known.iter().filter_map(|title| titles.find(title)).is_sorted() {
        return Ok(());
    }
    Err(line.error(format!("the columns must be in the order {}", COLUMNS.join(", "))))
}
