//! The tables that set configurations beside each other.

use std::collections::HashMap;

use super::{Part, group_line, value_title};
use crate::campaign::Results;
use crate::campaign::document::{Line, Table, fixed, share};
use crate::campaign::entry::Entry;
use crate::campaign::results::NO_CLASS;
use crate::campaign::tally::{Group, Pair, Tally};

/// More would not fit on a page.
const MOST_SIDE_BY_SIDE: usize = 5;

fn each_config<'a>(part: &'a Part<'_>) -> impl Iterator<Item = (Line, Tally)> + 'a {
    part.configs.iter().map(|&config| {
        let line = Line::default().text("Config", Some(&part.results.configs[config].name));
        (line, Tally::new(part.results.entries_of(config)))
    })
}

pub(super) fn totals(part: &Part<'_>) -> Table {
    let lines = each_config(part).zip(&part.configs).map(|((line, tally), &config)| {
        let unit = Some(part.results.configs[config].unit.as_str()).filter(|it| !it.is_empty());
        let line = (line.number("", "Runs done", share(tally.runs_done, tally.runs))).number(
            "",
            "Solved",
            share(tally.solved, tally.instances),
        );
        part.figures(line, &tally, true).text("Unit", unit)
    });
    let note = match part.has_seeds {
        true => "Sums over the solved instances, of the best seed and of the mean over seeds.",
        false => "Sums over the solved instances.",
    };
    Table::new("Totals", note, lines)
}

pub(super) fn quality(part: &Part<'_>) -> Table {
    let lines = each_config(part).map(|(line, tally)| {
        let (reached, of) = (tally.records_reached, tally.with_record);
        let line =
            (line.number("", "Records reached", (of > 0).then(|| format!("{reached}/{of}"))))
                .number("", "Extra veh.", tally.extra_vehicles.map(|extra| extra.to_string()));
        (part.gaps(line, &tally))
            .number("Proved", "Fleet", Some(tally.fleets_proved.to_string()))
            .number("Proved", "Optimal", Some(tally.optimal.to_string()))
            .number(
                "Proved",
                "Infeasible",
                (tally.infeasible > 0).then(|| tally.infeasible.to_string()),
            )
            .number("Mean seconds", "To best", fixed(tally.seconds_to_best, 2))
            .number("Mean seconds", "In all", fixed(tally.seconds, 2))
    });
    let note = match part.entries.iter().any(|entry| entry.record_vehicles().is_some()) {
        true => "Gaps are means over the plans that have the record's number of vehicles.",
        false => "",
    };
    Table::new("Quality and time", note, lines)
}

pub(super) fn versus(results: &Results) -> Table {
    let signed =
        |text: String| match text.starts_with('-') || text.chars().all(|c| "0.".contains(c)) {
            true => text,
            false => format!("+{text}"),
        };
    let lines = results.comparisons().into_iter().map(|it| {
        (Line::default().text("Config", Some(it.config)).text("Against", Some(it.baseline)))
            .number("", "Pairs", Some(it.pairs.to_string()))
            .number("", "Better", Some(it.better.to_string()))
            .number("", "Equal", Some(it.equal.to_string()))
            .number("", "Worse", Some(it.worse.to_string()))
            .number("Change", "Vehicles", Some(signed(it.extra_vehicles.to_string())))
            .number("Change", "Objective %", fixed(it.change, 2).map(signed))
    });
    let note = "Runs with the same instance and seed. The change in vehicles is a sum; that in the \
        objective is a mean, at equal fleets if vehicles count first.";
    Table::new("Run against run", note, lines)
}

pub(super) fn side_by_side(results: &Results) -> Vec<Table> {
    let mut tables = Vec::new();
    for family in results.families().iter().filter(|family| family.len() > 1) {
        let entries = solved_by_all(results, family);
        let is_fleet_first =
            entries.iter().filter_map(|it| it.best()?.run.objective()).any(|it| it.fleet_first);
        let has_classes = entries.iter().any(|entry| entry.class != NO_CLASS);
        let value = value_title(results, family);
        // Ranked as they are shown, so that figures that look equal are.
        let rank = |pair: Pair| {
            let shown = |figure: Option<f64>| (100.0 * figure.unwrap_or(0.0)).round();
            (if is_fleet_first { shown(pair.vehicles) } else { 0.0 }, shown(pair.objective))
        };
        let groups = Group::all(&entries);
        let pairs_of = |group: &Group<'_>| -> Vec<Pair> {
            let tallies = family.iter().filter_map(|&config| group.tally(config));
            tallies.map(|it| it.mean.divided(group.class.map_or(1, |_| it.solved))).collect()
        };
        let figures: Vec<_> = groups.iter().map(pairs_of).collect();
        let numbered: Vec<_> = family.iter().enumerate().collect();
        for shown in numbered.chunks(MOST_SIDE_BY_SIDE) {
            let lines = groups.iter().zip(&figures).map(|(group, pairs)| {
                let count = group.entries.len() / family.len();
                let line =
                    group_line(group, has_classes).number("", "Instances", Some(count.to_string()));
                shown.iter().fold(line, |line, &(at, &config)| {
                    let (name, own) = (&results.configs[config].name, rank(pairs[at]));
                    let is_best = pairs.iter().all(|&other| own <= rank(other))
                        && pairs.iter().any(|&other| own < rank(other));
                    (line.number(name, "Veh.", fixed(pairs[at].vehicles, 2)).best(is_best))
                        .number(name, value, fixed(pairs[at].objective, 2))
                        .best(is_best)
                })
            });
            let note =
                "Means over seeds, on the instances that all have solved. The best is marked.";
            tables.push(Table::new("Side by side", note, lines));
        }
    }
    tables
}

fn solved_by_all<'a>(results: &'a Results, family: &[usize]) -> Vec<&'a Entry> {
    let is_solved = |entry: &&Entry| family.contains(&entry.config) && entry.best().is_some();
    let mut entries: Vec<_> = results.entries.iter().filter(is_solved).collect();
    let mut solvers = HashMap::<_, usize>::new();
    entries
        .iter()
        .for_each(|it| *solvers.entry((&it.instance, &it.problem_hash)).or_default() += 1);
    entries.retain(|it| solvers[&(&it.instance, &it.problem_hash)] == family.len());
    entries
}
