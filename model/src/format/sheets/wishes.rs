//! The carers that a visit prefers, dislikes, allows or bars.

use super::Draft;
use super::names::Names;
use crate::format::columns::{IGNORE, option};
use crate::format::table::{Mention, Row};
use crate::format::{Findings, ReadError};
use crate::limits::{BARS, PREFERENCES};
use crate::validate::amount_fault;

const COLUMNS: [&str; 4] = ["preferred", "disliked", "allowed", "barred"];

pub(super) struct Stated([Option<Mention>; 4]);

pub(super) fn read(row: &Row<'_>, findings: &mut Findings) -> Stated {
    Stated(COLUMNS.map(|column| findings.keep(row.mention(column)).flatten()))
}

/// For a day without a staff sheet.
pub(super) fn refuse(draft: &Draft, findings: &mut Findings) {
    for column in 0..COLUMNS.len() {
        if let Some(mention) = draft.rows.iter().find_map(|row| row.wishes.0[column].as_ref()) {
            let ignore = option(IGNORE, mention.title());
            findings.add(mention.error(format!("it names a carer; add --staff, or {ignore}")));
        }
    }
}

struct Staff {
    carers: Names,
    off_duty: Names,
    /// The first wish for somebody unknown, and how many there are.
    unknown: Option<(ReadError, usize)>,
    is_anyone_known: bool,
}

pub(super) fn add(draft: &mut Draft, findings: &mut Findings) {
    let (carers, off_duty) = (draft.carers(), draft.off_duty.iter().map(String::as_str).collect());
    let mut staff = Staff { carers, off_duty, unknown: None, is_anyone_known: false };
    let (mut bars, mut costs) = (0, 0);
    for row in &draft.rows {
        let [preferred, disliked, allowed, barred] = &row.wishes.0;
        let mut preferences = Vec::new();
        for (mention, sign) in [(preferred, -1.0), (disliked, 1.0)] {
            if let Some(mention) = mention {
                findings.keep(staff.weigh(mention, sign, &mut preferences));
            }
        }
        let mut list = |mention: &Option<Mention>| findings.keep(staff.list(mention.as_ref()?));
        let (mut bar, allowed) = (list(barred).unwrap_or_default(), list(allowed));
        if let Some(allowed) = allowed {
            bar.extend(
                (0..draft.parts.vehicles.len()).filter(|it| allowed.binary_search(it).is_err()),
            );
            bar.sort_unstable();
            bar.dedup();
        }
        preferences.sort_by_key(|&(carer, _)| carer);
        (bars, costs) =
            (bars + bar.len() * row.visits.len(), costs + preferences.len() * row.visits.len());
        if let Some(cause) = BARS.fault(bars).or(PREFERENCES.fault(costs)) {
            return findings.add(ReadError::new(cause));
        } else if findings.stop_if_full().is_err() {
            return;
        }
        for visit in &mut draft.parts.visits[row.visits.clone()] {
            (visit.barred, visit.preferences) = (bar.clone(), preferences.clone());
        }
    }
    // A favourite may be away today. If all are, the column more likely holds something else.
    match staff.unknown {
        Some((error, _)) if !staff.is_anyone_known => findings.add(error),
        Some((mut note, count)) => {
            let more = if count > 1 { format!(", with {} more", count - 1) } else { String::new() };
            note.faults[0].cause += &format!(" (this wish is ignored{more})");
            findings.note(note);
        }
        None => {}
    }
}

impl Staff {
    fn knows(&self, name: &str) -> bool {
        self.carers.has(name) || self.off_duty.has(name)
    }

    /// In order. A rule about somebody unknown may be meant for somebody who works today.
    fn list(&self, mention: &Mention) -> Result<Vec<usize>, ReadError> {
        let names = mention.names(|name| self.knows(name));
        if let Some(name) = names.iter().find(|name| !self.knows(name)) {
            let lack = self.carers.lack("carer", name);
            return Err(mention.error(format!("{lack} (one who is away needs a row with count 0)")));
        }
        let mut carers = Vec::from_iter(names.iter().filter_map(|name| self.carers.find(name)));
        carers.sort_unstable();
        carers.dedup();
        Ok(carers)
    }

    /// Each name counts once, or as often as it says, as in `ann=2`.
    fn weigh(
        &mut self,
        mention: &Mention,
        sign: f64,
        preferences: &mut Vec<(usize, f64)>,
    ) -> Result<(), ReadError> {
        let is_one = |text: &str| self.knows(text.rsplit_once('=').map_or(text, |it| it.0.trim()));
        for item in mention.names(|text| self.knows(text) || is_one(text)) {
            let weighed = item.rsplit_once('=').filter(|_| !self.knows(item));
            let (name, strength) = weighed.map_or((item, "1"), |it| (it.0.trim(), it.1.trim()));
            let strength = strength.replace(',', ".").parse().ok();
            let strength: f64 = (strength.filter(|&it| amount_fault(it).is_none()))
                .ok_or_else(|| mention.error("a strength is a number, 0 or more, as in ann=2"))?;
            self.is_anyone_known |= self.knows(name);
            match self.carers.find(name) {
                Some(carer) if preferences.iter().any(|it| it.0 == carer) => {
                    return Err(mention.error(format!("this row has two wishes about {name:?}")));
                }
                Some(carer) => preferences.push((carer, sign * strength + 0.0)),
                None if self.off_duty.has(name) => {}
                None => {
                    let first = || (mention.error(self.carers.lack("carer", name)), 0);
                    self.unknown.get_or_insert_with(first).1 += 1;
                }
            }
        }
        Ok(())
    }
}
