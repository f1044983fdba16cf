//! Each visit has one leg in and one leg out.

use syncroute_model::Stop;

use super::Cp;
use super::engine::Number;
use crate::network::{Lag, Square};
use crate::{Halt, heed};

impl Cp<'_> {
    pub(super) fn add_arcs(&mut self, has_pairs: bool, stop: &Stop) -> Result<(), Halt> {
        let (network, count) = (self.network, self.network.visits().len());
        let orders = std::mem::replace(&mut self.choices.follows, Square::new(count, false.into()));
        let positions = (network.arcs().any(|arc| network.is_instant(arc))).then(|| {
            network.visits().map(|_| self.engine.number(1..=count as i64)).collect::<Vec<_>>()
        });
        let loads = self.add_loads();
        for from in network.visits() {
            heed(stop)?;
            for arc @ Lag { to, lag, .. } in network.arcs_from(from) {
                let flag = self.engine.flag();
                self.choices.follows[from][to] = flag;
                self.engine.clause([!flag, !self.choices.follows[to][from]]);
                if has_pairs {
                    self.engine.clause([!flag, orders[from][to]]);
                } else {
                    self.keep_team_if(flag, from, to);
                }
                let mut grow = |amounts: &[Number], by| {
                    self.engine.lag_if(flag, amounts[from], amounts[to], by)
                };
                if !has_pairs || network.way(from, to).is_none_or(|way| way.lag < lag) {
                    grow(&self.choices.starts, lag);
                }
                positions.iter().filter(|_| network.is_instant(arc)).for_each(|it| grow(it, 1));
                loads.iter().for_each(|loads| grow(loads, network.loads.demands[to]));
            }
        }
        (0..self.teams.len()).for_each(|team| self.add_ends(team));
        for visit in network.visits() {
            heed(stop)?;
            let choices = &self.choices;
            let arcs_in = network.visits().map(|from| choices.follows[from][visit]);
            self.engine.exactly_one(arcs_in.chain(choices.firsts.iter().map(|it| it[visit])));
            let arcs_out = choices.follows[visit].iter().copied();
            self.engine.exactly_one(arcs_out.chain(choices.lasts.iter().map(|it| it[visit])));
        }
        Ok(())
    }

    fn add_ends(&mut self, team: usize) {
        let (network, kind, engine) = (self.network, self.teams[team].kind, &mut self.engine);
        let (mut firsts, mut lasts) = (Vec::new(), Vec::new());
        for visit in network.visits() {
            let (start, serves) = (self.choices.starts[visit], self.choices.serves[team][visit]);
            let first = engine.flag_if(network.can_begin(kind, visit));
            let last = engine.flag_if(network.can_end(kind, visit));
            engine.lag_if(first, kind.as_first[visit].into(), start, 0);
            engine.lag_if(last, start, kind.as_last[visit].into(), 0);
            engine.clause([!first, serves]);
            engine.clause([!last, serves]);
            firsts.push(first);
            lasts.push(last);
        }
        for ends in [&firsts, &lasts] {
            engine.sum_within(ends.iter().map(|&it| it.into()), self.teams[team].size as i64);
        }
        self.routes.extend(&firsts);
        self.choices.firsts.push(firsts);
        self.choices.lasts.push(lasts);
    }

    /// What a vehicle has carried up to and with each visit, if some team needs to know.
    fn add_loads(&mut self) -> Option<Vec<Number>> {
        let capacities = self.teams.tracked_capacities()?;
        let largest = capacities.iter().copied().max()?;
        let loads = self.network.loads.demands.iter().enumerate().map(|(visit, &demand)| {
            let load = self.engine.number(demand..=largest.max(demand));
            for (serves, &capacity) in self.choices.serves.iter().zip(&capacities) {
                self.engine.lag_if(serves[visit], load, capacity.into(), 0);
            }
            load
        });
        Some(loads.collect())
    }
}
