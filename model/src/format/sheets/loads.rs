//! The columns `demand`, `collect` and `capacity`, of which there may be one for each kind of load.

use crate::ProblemParts;
use crate::format::error::excerpt;
use crate::format::table::{Row, Sheet};
use crate::format::{Findings, ReadError};
use crate::limits::LOAD_KINDS;

#[derive(Default)]
pub(super) struct Loads {
    /// As the titles name them.
    kinds: Vec<Option<String>>,
    /// Whether one sheet has several. If not, all columns are of one kind, whatever they remark.
    are_named: bool,
    /// The kinds that the staff have a column for.
    limited: Vec<usize>,
}

/// The columns of one meaning: each one's index in the sheet, and its kind.
pub(super) struct LoadColumns(Vec<(usize, usize)>);

impl Loads {
    pub(super) fn columns<const N: usize>(
        &mut self,
        sheet: &Sheet<'_>,
        meanings: [&str; N],
    ) -> Result<[LoadColumns; N], ReadError> {
        let stated = meanings.map(|meaning| sheet.kinds(meaning));
        let mut names = stated.iter().flatten().filter_map(|(_, name)| *name);
        let first = names.next();
        self.are_named |= names.any(|it| Some(it) != first) || stated.iter().any(|it| it.len() > 1);
        let mut kind = |name: Option<&str>| {
            self.kinds.iter().position(|it| it.as_deref() == name).unwrap_or_else(|| {
                self.kinds.push(name.map(String::from));
                self.kinds.len() - 1
            })
        };
        let columns = stated.map(|it| it.into_iter().map(|(at, name)| (at, kind(name))).collect());
        let columns = columns.map(LoadColumns);
        if meanings.contains(&"capacity") {
            self.limited = columns.iter().flat_map(|it| &it.0).map(|&(_, kind)| kind).collect();
        }
        LOAD_KINDS.fault(self.kinds.len()).map_or(Ok(columns), |cause| Err(sheet.error(cause)))
    }

    pub(super) fn finish(&self, parts: &mut ProblemParts, findings: &mut Findings) {
        let names = Vec::from_iter(self.kinds.iter().flatten().cloned());
        if !self.are_named {
            if let [one, other] = &names[..] {
                let (one, other) = (excerpt(one), excerpt(other));
                findings.note(ReadError::new(format!("{one} and {other} are read as one load")));
            }
            return as_one_kind(parts);
        }
        if names.len() < self.kinds.len() {
            return findings.add(ReadError::new(format!(
                "there are several kinds of load, so every column of demand, collect or capacity \
                 must name one, as \"demand ({})\" does",
                names[0]
            )));
        }
        for (kind, name) in names.iter().enumerate().filter(|_| !self.limited.is_empty()) {
            if !self.limited.contains(&kind) {
                let (title, name) = (excerpt(&format!("capacity ({name})")), excerpt(name));
                let cause =
                    format!("no carer has room for {name}; give the staff a column {title}");
                findings.add(ReadError::new(cause));
            }
        }
        parts.load_names = names;
    }
}

impl LoadColumns {
    /// The amount of the first kind, and those of the others. An empty cell gives `empty`.
    pub(super) fn read(
        &self,
        row: &Row<'_>,
        empty: f64,
        findings: &mut Findings,
    ) -> (f64, Vec<f64>) {
        let mut amounts = vec![empty];
        for &(index, kind) in &self.0 {
            if let Some(amount) =
                findings.keep(row.amount(index)).flatten().filter(|&it| it != empty)
            {
                amounts.resize(amounts.len().max(kind + 1), empty);
                amounts[kind] = amount;
            }
        }
        (amounts.remove(0), amounts)
    }
}

fn as_one_kind(parts: &mut ProblemParts) {
    let sum = |first: f64, more: &mut Vec<f64>| more.drain(..).fold(first, |sum, it| sum + it);
    for visit in &mut parts.visits {
        visit.demand = sum(visit.demand, &mut visit.more_demand);
        visit.collect = sum(visit.collect, &mut visit.more_collect);
    }
    for shipment in &mut parts.shipments {
        shipment.load = vec![sum(0.0, &mut shipment.load)];
    }
    for vehicle in &mut parts.vehicles {
        vehicle.capacity = vehicle.more_capacity.drain(..).fold(vehicle.capacity, f64::min);
    }
}
