//! Li and Lim's layout for pick-ups and deliveries: the fleet, then nine columns for each task.

use super::benchmark::{Benchmark, Node, Sequence};
use super::text::{Line, Text};
use super::{Findings, ReadError};
use crate::Shipment;
use crate::limits::VISITS;

const COLUMNS: [&str; 9] =
    ["number", "x", "y", "load", "ready time", "due date", "service time", "pick-up", "delivery"];

/// Goes by most of the first rows, so that a damaged one gets this reader's message.
pub(super) fn recognises(text: &Text<'_>) -> bool {
    let rows = text.below_title().skip(1).take(5);
    let widths: Vec<_> = rows.map(|row| row.words().take(COLUMNS.len() + 1).count()).collect();
    2 * widths.iter().filter(|&&width| width == COLUMNS.len()).count() > widths.len()
}

pub(super) fn read(text: &Text<'_>, findings: &mut Findings) -> Result<Benchmark, ReadError> {
    let mut lines = text.below_title();
    let first = lines.next().ok_or_else(|| ReadError::new("the file is empty"))?;
    let fleet = findings.keep(fleet(first));
    let (mut nodes, mut tasks, mut sequence) = (Vec::new(), Vec::new(), Sequence::from(0));
    for row in lines {
        if let Some(cause) = VISITS.fault(nodes.len()) {
            return Err(row.error(cause));
        }
        let number = row.count("task number", row.words().next().unwrap_or_default());
        let fault = sequence.step(findings.keep(number));
        fault.into_iter().for_each(|cause| findings.add(row.error(cause)));
        if let Some((node, task)) = task(row, findings) {
            nodes.push(node);
            tasks.push(task);
        }
        findings.stop_if_full()?;
    }
    // Tasks name each other by number, which means nothing once a row is lost.
    findings.stop_if_any()?;
    let shipments = shipments(&tasks, findings)?;
    if let Some((depot, task)) = nodes.first().zip(tasks.first())
        && (depot.service > 0.0 || task.load != 0.0 || task.pickup + task.delivery > 0)
    {
        findings.add(task.row.error("task 0 is the depot, so it has no load, service or partner"));
    }
    let (vehicles, capacity) = fleet.unzip();
    Ok(Benchmark { shipments, ..Benchmark::of_one_depot(nodes, vehicles, capacity) })
}

fn fleet(line: Line<'_>) -> Result<(usize, f64), ReadError> {
    let [vehicles, capacity, speed] = line.columns(["vehicles", "capacity", "speed"])?;
    // Published copies have either, and mean that time is distance.
    if ![0.0, 1.0].contains(&line.amount("speed", speed)?) {
        return Err(line.error(format!("a speed of {speed} is not supported; it must be 1")));
    }
    Ok((line.count("number of vehicles", vehicles)?, line.amount("capacity", capacity)?))
}

/// A pick-up names its delivery, and a delivery its pick-up. The other number is 0.
struct Task<'a> {
    row: Line<'a>,
    load: f64,
    pickup: usize,
    delivery: usize,
}

fn task<'a>(row: Line<'a>, findings: &mut Findings) -> Option<(Node, Task<'a>)> {
    let [_, x, y, load, ready, due, service, pickup, delivery] =
        findings.keep(row.columns(COLUMNS))?;
    let point = row.point(x, y, findings);
    let load = findings.keep(row.signed("load", load));
    let window = row.window(ready, due, findings);
    let service = findings.keep(row.amount("service time", service));
    let pickup = findings.keep(row.count("pick-up", pickup));
    let delivery = findings.keep(row.count("delivery", delivery));
    let node = Node { point, window: window?, service: service?, ..Node::default() };
    Some((node, Task { row, load: load?, pickup: pickup?, delivery: delivery? }))
}

fn shipments(tasks: &[Task<'_>], findings: &mut Findings) -> Result<Vec<Shipment>, ReadError> {
    let mut shipments = Vec::new();
    for (number, task) in tasks.iter().enumerate().skip(1) {
        match task.fault(number, tasks) {
            Some(cause) => findings.add(task.row.error(cause)),
            None if task.delivery > 0 => {
                shipments.push(Shipment::new(number - 1, task.delivery - 1, vec![task.load]));
            }
            None => {}
        }
        findings.stop_if_full()?;
    }
    Ok(shipments)
}

impl Task<'_> {
    fn fault(&self, number: usize, tasks: &[Self]) -> Option<String> {
        let (role, other) = match (self.pickup, self.delivery) {
            (0, other @ 1..) => ("delivery", other),
            (other @ 1.., 0) => ("pick-up", other),
            _ => return Some("a task names either its pick-up or its delivery".into()),
        };
        let is_pickup = self.pickup == 0;
        let cause = match tasks.get(other) {
            None => format!("but the file ends with task {}", tasks.len() - 1),
            Some(it) if number != if is_pickup { it.pickup } else { it.delivery } => {
                format!("which does not name task {number} in return")
            }
            Some(it) if is_pickup && (self.load < 0.0 || it.load != -self.load) => format!(
                "and their loads are {} and {}; a delivery's is its pick-up's, made negative",
                self.load, it.load
            ),
            Some(_) => return None,
        };
        Some(format!("the {role} of task {number} is task {other}, {cause}"))
    }
}
