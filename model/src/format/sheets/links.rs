//! What ties rows of the visits sheet: groups, gaps and shipments.

use std::collections::HashMap;

use super::names::{Names, is_whole_number, key};
use super::{Draft, VisitRow};
use crate::format::error::excerpt;
use crate::format::table::{Mention, Row, yes_or_no};
use crate::format::{Findings, ReadError};
use crate::limits::{GAPS, GROUP_SIZE};
use crate::{Gap, ProblemParts, Shipment};

const GROUPS: [&str; 3] = ["same carer", "different carers", "together"];

pub(super) struct Stated {
    groups: [Option<Mention>; 3],
    after: Option<Mention>,
    min_gap: Option<f64>,
    max_gap: f64,
    pickup: Option<Mention>,
}

pub(super) fn read(row: &Row<'_>, findings: &mut Findings) -> Stated {
    let mut mention = |column| findings.keep(row.mention(column)).flatten();
    let (groups, after, pickup) =
        (GROUPS.map(&mut mention), mention("after"), mention("picked up at"));
    let min_gap = findings.keep(row.minutes("min gap")).flatten();
    let max_gap = findings.keep(row.allowance("max gap", 0.0)).flatten();
    if let Some((min, max)) = min_gap.zip(max_gap).filter(|(min, max)| min > max) {
        findings
            .add(row.error("min gap", format!("{min} minutes is above the largest gap, {max}")));
    } else if row.has_nothing("after") && min_gap.or(max_gap).is_some_and(|gap| gap > 0.0) {
        let column = if min_gap.is_some() { "min gap" } else { "max gap" };
        findings.add(row.error(column, "a gap needs the id of the earlier visit under \"after\""));
    }
    Stated { groups, after, min_gap, max_gap: max_gap.unwrap_or(f64::INFINITY), pickup }
}

pub(super) fn add(draft: &mut Draft, findings: &mut Findings) {
    let ids: Names = draft.rows.iter().map(|row| row.id.as_str()).collect();
    let [same, different, together] = [0, 1, 2].map(|column| groups(draft, column, &ids, findings));
    let Draft { parts, rows, .. } = draft;
    let everyone =
        |group: &Vec<usize>| group.iter().flat_map(|&it| rows[it].visits.clone()).collect();
    parts.different_vehicles.extend(different.iter().map(everyone));
    parts.together.extend(together.iter().map(everyone));
    for group in same {
        // The first people of these rows are one carer, and so are the second.
        let nth = |person| {
            Vec::from_iter(group.iter().filter_map(|&it| rows[it].visits.clone().nth(person)))
        };
        parts.same_vehicle.extend((0..).map(nth).take_while(|visits| visits.len() > 1));
    }
    let mut is_shipped = vec![false; rows.len()];
    for (index, row) in rows.iter().enumerate() {
        let other = |mention: &Mention, name: &str| match ids.find(name) {
            Some(other) if other == index => Err(mention.error("it names its own row")),
            found => found.ok_or_else(|| mention.error(ids.lack("visit", name))),
        };
        if let Some(after) = &row.links.after {
            for name in after.names(|name| ids.has(name)) {
                let first = other(after, name).map(|first| rows[first].visits.start);
                findings.keep(first.and_then(|first| add_gap(parts, first, row, after)));
            }
        }
        if let Some(pickup) = &row.links.pickup
            && let Some(first) = findings.keep(other(pickup, &pickup.text))
        {
            if [first, index]
                .map(|row| std::mem::replace(&mut is_shipped[row], true))
                .contains(&true)
            {
                let cause = "a visit can be in one shipment only; give each its own two rows";
                findings.add(pickup.error(cause));
            }
            findings.keep(add_shipment(parts, rows[first].visits.start, row.visits.start, pickup));
        }
        if findings.stop_if_full().is_err() {
            return;
        }
    }
}

/// The rows that share a label. `yes` stands for the row's place, and an id takes in that row.
fn groups(draft: &Draft, column: usize, ids: &Names, findings: &mut Findings) -> Vec<Vec<usize>> {
    let (mut groups, mut indices) = (Vec::<(&Mention, bool, Vec<usize>)>::new(), HashMap::new());
    for (index, row) in draft.rows.iter().enumerate() {
        let Some(mention) = &row.links.groups[column] else { continue };
        let label = match yes_or_no(&mention.text) {
            Some(false) => continue,
            Some(true) => Err(draft.parts.visits[row.visits.start].location),
            None => Ok(key(&mention.text)),
        };
        let is_label = label.is_ok();
        let group = *indices.entry(label).or_insert(groups.len());
        if group == groups.len() {
            groups.push((mention, is_label, Vec::new()));
        }
        groups[group].2.push(index);
    }
    let carers = if groups.is_empty() { Names::default() } else { draft.carers() };
    for (mention, _, rows) in groups.iter_mut().filter(|(_, is_label, _)| *is_label) {
        let (label, is_number) = (excerpt(&mention.text), is_whole_number(&key(&mention.text)));
        // A number that several rows share is more likely a label than an id.
        let named = ids.find(&mention.text).filter(|_| !is_number || rows.len() == 1);
        rows.extend(named.filter(|named| !rows.contains(named)));
        if key(&mention.text) == "0" && named.is_none() {
            findings.add(mention.error("0 may be a group or mean no; write yes, no or a name"));
        } else if !is_number && named.is_none() && carers.has(&mention.text) {
            let cause =
                format!("{label} is a carer, who belongs under \"preferred\" or \"allowed\"");
            findings.add(mention.error(cause));
        } else if let Some(cause) = GROUP_SIZE.fault(rows.len()) {
            findings.add(mention.error(cause));
        } else if rows.len() == 1 {
            findings.note(mention.error(format!("no other row is in the group {label}")));
        }
    }
    groups.into_iter().map(|(_, _, rows)| rows).filter(|rows| rows.len() > 1).collect()
}

/// Unless the row says otherwise, it starts once the first is over.
fn add_gap(
    parts: &mut ProblemParts,
    first: usize,
    row: &VisitRow,
    after: &Mention,
) -> Result<(), ReadError> {
    let (Stated { min_gap, max_gap, .. }, duration) = (&row.links, parts.visits[first].duration);
    if min_gap.is_none() && duration > *max_gap {
        return Err(after.error(format!(
            "gaps count from that visit's start, and it lasts {duration} minutes; raise \
             \"max gap\", or give a \"min gap\" if the two may overlap"
        )));
    }
    GAPS.fault(parts.gaps.len() + 1).map_or(Ok(()), |cause| Err(after.error(cause)))?;
    parts.gaps.push(Gap::new(first, row.visits.start, min_gap.unwrap_or(duration), *max_gap));
    Ok(())
}

/// Its load is what the delivery's row demands, or what the pickup's collects.
fn add_shipment(
    parts: &mut ProblemParts,
    pickup: usize,
    delivery: usize,
    mention: &Mention,
) -> Result<(), ReadError> {
    let take = |first: &mut f64, more: &mut Vec<f64>| {
        Vec::from_iter([std::mem::take(first)].into_iter().chain(more.drain(..)))
    };
    let visit = &mut parts.visits[pickup];
    let collected = take(&mut visit.collect, &mut visit.more_collect);
    let visit = &mut parts.visits[delivery];
    let demanded = take(&mut visit.demand, &mut visit.more_demand);
    let mut loads = vec![collected, demanded];
    loads.retain(|load| load.iter().any(|&amount| amount > 0.0));
    loads.dedup();
    if loads.len() > 1 {
        return Err(mention.error("this row's demand is not what that row collects; keep one"));
    }
    parts.shipments.push(Shipment::new(pickup, delivery, loads.pop().unwrap_or(vec![0.0])));
    Ok(())
}
