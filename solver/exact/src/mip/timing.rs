//! What grows along a route: time, load and position (Miller, Tucker and Zemlin, 1960).

use syncroute_lp::Name;
use syncroute_model::Stop;

use super::{Leg, Mip, at_least, at_most};
use crate::network::Lag;
use crate::{Halt, heed};

/// A real column for each visit. Limits are in ticks.
struct Amounts {
    columns: Vec<usize>,
    least: Vec<i64>,
    most: Vec<i64>,
    /// The ticks in a column's 1.
    unit: f64,
}

impl Amounts {
    fn of(&self, ticks: i64) -> f64 {
        ticks as f64 / self.unit
    }
}

impl Mip<'_> {
    /// With these rows the program is complete, and its solutions have no subtours.
    pub(crate) fn add_timing(&mut self, stop: &Stop) -> Result<(), Halt> {
        self.add_starts(stop)?;
        self.add_loads(stop)?;
        let network = self.network;
        let mut instant = network.arcs().filter(|&arc| network.is_instant(arc)).peekable();
        if instant.peek().is_some() {
            let count = network.visits().len();
            let positions =
                self.add_amounts("order", vec![1; count], vec![count as i64; count], 1.0);
            instant.for_each(|arc| self.grow(&positions, Lag { lag: 1, ..arc }));
        }
        heed(stop)
    }

    fn add_amounts(
        &mut self,
        word: &'static str,
        least: Vec<i64>,
        most: Vec<i64>,
        unit: f64,
    ) -> Amounts {
        let columns = self.network.visits().map(|visit| {
            let range = least[visit] as f64 / unit..=most[visit] as f64 / unit;
            self.program.add_real(Name::new(word, &[visit]), 0.0, range)
        });
        Amounts { columns: columns.collect(), least, most, unit }
    }

    /// If the arc is used, the amount grows by its lag. The big M is the least that frees the
    /// amounts when it is not.
    fn grow(&mut self, amounts: &Amounts, Lag { from, to, lag }: Lag) {
        let big = amounts.most[from] + lag - amounts.least[to];
        if big > 0 {
            let difference = [(amounts.columns[to], 1.0), (amounts.columns[from], -1.0)];
            let row = self.arc(from, to, -amounts.of(big)).chain(difference);
            self.program.add_row(at_least(amounts.of(lag - big)), row);
        }
    }

    fn add_starts(&mut self, stop: &Stop) -> Result<(), Halt> {
        let network = self.network;
        let unit = self.ticks_in_one(network.clock.horizon(), network.clock.ticks_per_unit());
        let starts =
            self.add_amounts("start", network.earliest.clone(), network.latest.clone(), unit);
        for visit in network.visits() {
            heed(stop)?;
            network.arcs_from(visit).for_each(|arc| self.grow(&starts, arc));
            // The legs in and out narrow the window. For first and last legs this is the shift.
            let (earliest, latest) = (network.earliest[visit], network.latest[visit]);
            let waits = self.into[visit].iter().map(|&column| {
                (column, -starts.of((self.arrival(self.legs[column], visit) - earliest).max(0)))
            });
            let hurries = self.out_of[visit].iter().map(|&column| {
                (column, starts.of((latest - self.departure(self.legs[column], visit)).max(0)))
            });
            let own = [(starts.columns[visit], 1.0)];
            let (waits, hurries): (Vec<_>, Vec<_>) =
                (waits.chain(own).collect(), hurries.chain(own).collect());
            self.program.add_row(at_least(starts.of(earliest)), waits);
            self.program.add_row(at_most(starts.of(latest)), hurries);
        }
        for &Lag { from, to, lag } in &network.links {
            let difference = [(starts.columns[to], 1.0), (starts.columns[from], -1.0)];
            self.program.add_row(at_least(starts.of(lag)), difference);
        }
        Ok(())
    }

    /// The earliest start of `visit` after this leg into it.
    fn arrival(&self, leg: Leg, visit: usize) -> i64 {
        let (network, kind) = (self.network, leg.team.map(|team| self.teams[team].kind));
        let Some(from) = leg.from else { return kind.map_or(0, |kind| kind.as_first[visit]) };
        let leaves =
            kind.map_or(network.earliest[from], |kind| *network.window(kind, from).start());
        leaves + network.delay(from, visit).unwrap_or(0)
    }

    /// The latest start of `visit` before this leg out of it.
    fn departure(&self, leg: Leg, visit: usize) -> i64 {
        let (network, kind) = (self.network, leg.team.map(|team| self.teams[team].kind));
        let Some(to) = leg.to else { return kind.map_or(i64::MAX, |kind| kind.as_last[visit]) };
        let is_due = kind.map_or(network.latest[to], |kind| *network.window(kind, to).end());
        is_due - network.delay(visit, to).unwrap_or(0)
    }

    fn add_loads(&mut self, stop: &Stop) -> Result<(), Halt> {
        let Some(capacities) = self.teams.tracked_capacities() else { return Ok(()) };
        let (network, demands) = (self.network, &self.network.loads.demands);
        let largest = capacities.iter().chain(demands).copied().max().unwrap_or(0);
        let unit = self.ticks_in_one(largest, network.loads.ticks_per_unit());
        let loads = self.add_amounts("load", demands.clone(), vec![largest; demands.len()], unit);
        for visit in network.visits() {
            heed(stop)?;
            for arc in network.arcs_from(visit) {
                self.grow(&loads, Lag { lag: demands[arc.to], ..arc });
            }
            let room = (self.serves.iter().zip(&capacities))
                .filter_map(|(serves, &capacity)| Some((serves[visit]?, -loads.of(capacity))));
            self.program.add_row(at_most(0.0), room.chain([(loads.columns[visit], 1.0)]));
        }
        Ok(())
    }
}
