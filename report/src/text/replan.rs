//! Who is affected by a day that was planned again, and how.

use std::collections::BTreeMap;

use syncroute_model::{Affected, Problem, ReplanEffect, ReplanReport, Report, plain};

use super::words::{Align::Left, block, counted, instant, natural, number, table};

pub(super) fn render(problem: &Problem, report: &Report) -> String {
    let Some(replan) = &report.replan else { return String::new() };
    let rows = |rows: Vec<[String; 2]>| table([Left, Left], &rows).concat();
    let blocks = [
        format!("{}\n", plain(&heading(problem, report, replan))),
        block("Visits affected", rows(by_visit(problem, replan))),
        block("Vehicles affected", rows(by_vehicle(replan))),
    ];
    blocks.into_iter().filter(|block| !block.is_empty()).collect::<Vec<_>>().join("\n")
}

pub(crate) fn heading(problem: &Problem, report: &Report, replan: &ReplanReport) -> String {
    let mut text = format!("Replanned at {}", instant(problem.clock, replan.now));
    if !replan.absent.is_empty() {
        text += &format!(" without {}", replan.absent.join(", "));
    }
    text += &format!(": {} had begun", counted(replan.begun, "visit"));
    if replan.under_way > 0 {
        text += &format!(", {} under way", counted(replan.under_way, "journey"));
    }
    if replan.affected.is_empty() {
        return text + "; nobody is affected";
    }
    let (changes, cost) = (counted(report.changes, "change"), number(replan.change_cost));
    format!("{text}; {changes} of vehicle, at {cost} each")
}

pub(crate) fn by_visit(problem: &Problem, replan: &ReplanReport) -> Vec<[String; 2]> {
    let booking = |vehicle: &Option<String>, start: Option<f64>| {
        let at = start.map(|start| format!(" at {}", instant(problem.clock, start)));
        vehicle.clone().unwrap_or_default() + &at.unwrap_or_default()
    };
    let row = |it: &Affected| {
        let (old, new) = (booking(&it.old_vehicle, it.old_start), booking(&it.vehicle, it.start));
        let how = match it.effect {
            ReplanEffect::Reassigned => format!("reassigned to {new}, was {old}"),
            ReplanEffect::Added => format!("added to {new}"),
            ReplanEffect::Dropped => format!("left out, was {old}"),
            ReplanEffect::Cancelled => format!("cancelled, was {old}"),
            _ => format!("moved to {new}, was{}", booking(&None, it.old_start)),
        };
        [it.visit.clone(), how]
    };
    replan.affected.iter().map(row).collect()
}

pub(crate) fn by_vehicle(replan: &ReplanReport) -> Vec<[String; 2]> {
    const HOW: [&str; 3] = ["gains", "loses", "has new times for"];
    let mut vehicles = BTreeMap::<_, [Vec<&str>; 3]>::new();
    for it in &replan.affected {
        let is_moved = it.effect == ReplanEffect::Moved;
        let ends =
            [(&it.vehicle, !is_moved), (&it.old_vehicle, !is_moved), (&it.vehicle, is_moved)];
        for (how, (vehicle, applies)) in ends.into_iter().enumerate() {
            if let Some(vehicle) = vehicle.as_ref().filter(|_| applies) {
                vehicles.entry((natural(vehicle), vehicle)).or_default()[how].push(&it.visit);
            }
        }
    }
    let rows = vehicles.into_iter().map(|((_, vehicle), visits)| {
        let parts = HOW.iter().zip(visits).filter(|(_, visits)| !visits.is_empty());
        let parts: Vec<_> =
            parts.map(|(how, visits)| format!("{how} {}", visits.join(", "))).collect();
        [vehicle.clone(), parts.join("; ")]
    });
    rows.collect()
}
