//! The field's table of vehicles and distance by class and size, and the same by instance.

use super::Part;
use crate::campaign::document::{Line, Table, fixed, share};
use crate::campaign::tally::{Pair, Tally};

impl Part<'_> {
    /// Best, mean and record: sums, or else means over the instances.
    pub(super) fn figures(&self, mut line: Line, tally: &Tally, is_sum: bool) -> Line {
        let (count, decimals) = if is_sum { (1, 0) } else { (tally.solved, 2) };
        for (group, pair, decimals) in [
            (if self.has_seeds { "Best" } else { "Found" }, tally.best, decimals),
            ("Mean", if self.has_seeds { tally.mean } else { Pair::default() }, 2),
            ("Record", tally.record, decimals),
        ] {
            let Pair { vehicles, objective } = pair.divided(count);
            line = line.number(group, "Veh.", fixed(vehicles, decimals));
            line = line.number(group, self.value, fixed(objective, 2));
        }
        line
    }

    pub(super) fn gaps(&self, line: Line, tally: &Tally) -> Line {
        let (group, title) = if self.has_seeds { ("Gap %", "Best") } else { ("", "Gap %") };
        line.number(group, title, fixed(tally.best_gap, 2)).number(
            group,
            "Mean",
            fixed(tally.mean_gap.filter(|_| self.has_seeds), 2),
        )
    }
}

pub(super) fn by_class(part: &Part<'_>) -> Table {
    let lines = part.by_class().into_iter().map(|(line, tally, is_total)| {
        let line = line.number("", "Solved", share(tally.solved, tally.instances));
        part.gaps(part.figures(line, &tally, is_total), &tally)
            .number("", "Proved", Some(tally.fleets_proved.to_string()))
            .number("", "To best, s", fixed(tally.seconds_to_best, 2))
    });
    let note = "Means over the solved instances of each class; totals are sums (CNV and CTD). \
        Proved counts the fleets proved minimal.";
    Table::new("By class and size", note, lines)
}

pub(super) fn by_instance(part: &Part<'_>) -> Table {
    let lines = part.entries.iter().map(|&entry| {
        let mut tally = Tally::new([entry]);
        tally.record.vehicles = entry.record_vehicles().map(|vehicles| vehicles as f64);
        tally.record.objective = entry.record_value();
        let proved = [
            (tally.infeasible > 0, "infeasible"),
            (tally.optimal > 0, "optimal"),
            (tally.fleets_proved > 0, "fleet"),
        ];
        let line =
            part.instance_line(entry).number("", "Plans", share(tally.runs_solved, tally.runs));
        part.gaps(part.figures(line, &tally, true), &tally)
            .number("", "Bound", fixed(tally.fleet_bounds, 0))
            .text("Proved", proved.into_iter().find(|it| it.0).map(|it| it.1))
            .number("", "To best, s", fixed(tally.seconds_to_best, 2))
    });
    let note = "Plans counts the runs with a complete plan. Bound is the least number of vehicles.";
    Table::new("By instance", note, lines)
}
