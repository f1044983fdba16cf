//! The tables of the configurations that only bound the fleet.

use super::Part;
use crate::campaign::document::{Table, fixed, share};
use crate::campaign::tally::Tally;

pub(super) fn by_class(part: &Part<'_>) -> Table {
    let lines = part.by_class().into_iter().map(|(line, tally, is_total)| {
        let (count, decimals) = if is_total { (1, 0) } else { (tally.bounded, 2) };
        let fleet = |sum: Option<f64>| fixed(sum.map(|sum| sum / count as f64), decimals);
        let mut methods: Vec<_> = tally.proved_by.iter().collect();
        methods.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        let methods: Vec<_> =
            methods.iter().map(|(name, count)| format!("{name} {count}")).collect();
        line.number("", "Bounded", share(tally.bounded, tally.instances))
            .number("Vehicles", "Bound", fleet(tally.fleet_bounds))
            .number("Vehicles", "Best known", fleet(tally.least_fleets))
            .number("", "Proved", Some(tally.fleets_proved.to_string()))
            .number("", "Seconds", fixed(tally.seconds, 2))
            .text("Proved by", (!methods.is_empty()).then(|| methods.join(", ")).as_deref())
    });
    let note = "Means over each class; totals are sums. A fleet is proved minimal where the bound \
        meets the best known: the record, or a plan of this campaign.";
    Table::new("Fleet bounds by class and size", note, lines)
}

pub(super) fn by_instance(part: &Part<'_>) -> Table {
    let lines = part.entries.iter().map(|&entry| {
        let bound = entry.fleet_bound();
        (part.instance_line(entry))
            .number("Vehicles", "Bound", bound.map(|(vehicles, _)| vehicles.to_string()))
            .best(entry.is_fleet_proved())
            .number("Vehicles", "Best known", entry.least_fleet.map(|fleet| fleet.to_string()))
            .text("Method", bound.map(|(_, method)| method))
            .text("Proved", entry.is_fleet_proved().then_some("fleet"))
            .number("", "Seconds", fixed(Tally::new([entry]).seconds, 2))
    });
    Table::new("Fleet bounds by instance", "", lines)
}
