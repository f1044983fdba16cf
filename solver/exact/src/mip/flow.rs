//! The legs, and the rows that join them into routes.

use syncroute_lp::Name;
use syncroute_model::Stop;

use super::{Leg, Mip, at_most, each};
use crate::{Halt, heed};

impl Mip<'_> {
    pub(super) fn add_flow(&mut self, is_classic: bool, stop: &Stop) -> Result<(), Halt> {
        self.add_arcs(is_classic, stop)?;
        let ends: Vec<_> = (0..self.teams.len()).map(|team| self.add_ends(team)).collect();
        for (team, (firsts, lasts)) in ends.into_iter().enumerate() {
            self.add_team(team, firsts, lasts);
        }
        let (fewest, most) = self.network.vehicles.clone().into_inner();
        self.program.add_row(fewest as f64..=most as f64, each(self.routes.clone(), 1.0));
        for visit in self.network.visits() {
            heed(stop)?;
            let servers = self.serves.iter().filter_map(|serves| serves[visit]);
            self.program.add_row(1.0..=1.0, each(servers, 1.0));
            for legs in [self.into[visit].clone(), self.out_of[visit].clone()] {
                if !is_classic {
                    self.program.add_row(1.0..=1.0, each(legs.clone(), 1.0));
                }
                self.tie_to_teams(visit, &legs, is_classic);
            }
            if !is_classic && self.teams.len() > 1 {
                (0..visit).for_each(|other| self.keep_team_between(visit, other));
            }
        }
        Ok(())
    }

    fn add_leg(&mut self, leg: Leg, name: Name, price: f64) -> usize {
        let column = self.add_choice(name, price);
        self.legs.push(leg);
        leg.from.inspect(|&from| self.out_of[from].push(column));
        leg.to.inspect(|&to| self.into[to].push(column));
        column
    }

    fn add_arcs(&mut self, is_classic: bool, stop: &Stop) -> Result<(), Halt> {
        let network = self.network;
        for from in network.visits() {
            heed(stop)?;
            for arc in network.arcs_from(from) {
                let (to, first) = (arc.to, self.legs.len() as u32);
                let price = self.prices.arc(from, to);
                let leg = Leg { from: Some(from), to: Some(to), team: None };
                if is_classic {
                    for team in 0..self.teams.len() {
                        if network.can_drive(self.teams[team].kind, arc) {
                            let name = Name::new("arc", &[from, to, team]);
                            self.add_leg(Leg { team: Some(team), ..leg }, name, price);
                        }
                    }
                } else {
                    self.add_leg(leg, Name::new("arc", &[from, to]), price);
                }
                self.arcs[from][to] = first..self.legs.len() as u32;
            }
        }
        Ok(())
    }

    /// Returns the columns of the team's first and last legs.
    fn add_ends(&mut self, team: usize) -> (Vec<usize>, Vec<usize>) {
        let (network, kind) = (self.network, self.teams[team].kind);
        let (mut firsts, mut lasts) = (Vec::new(), Vec::new());
        for visit in network.visits() {
            if network.can_begin(kind, visit) {
                let leg = Leg { from: None, to: Some(visit), team: Some(team) };
                let name = Name::new("first", &[visit, team]);
                firsts.push(self.add_leg(leg, name, self.prices.first(kind, visit)));
            }
            if network.can_end(kind, visit) {
                let leg = Leg { from: Some(visit), to: None, team: Some(team) };
                let name = Name::new("last", &[visit, team]);
                lasts.push(self.add_leg(leg, name, self.prices.last(kind, visit)));
            }
        }
        (firsts, lasts)
    }

    fn add_team(&mut self, team: usize, firsts: Vec<usize>, lasts: Vec<usize>) {
        let (kind, size) = (self.teams[team].kind, self.teams[team].size as f64);
        let cost = self.cost(self.prices.per_vehicle);
        let routes = self.program.add_whole(Name::new("routes", &[team]), cost, 0.0..=size);
        for legs in [firsts, lasts] {
            self.program.add_row(0.0..=0.0, each(legs, 1.0).chain([(routes, -1.0)]));
        }
        self.routes.push(routes);
        let serves = self.network.visits().map(|visit| {
            let name = Name::new("serves", &[visit, team]);
            kind.serves[visit].then(|| self.add_choice(name, self.prices.serving(kind, visit)))
        });
        let serves = serves.collect();
        self.serves.push(serves);
    }

    /// A team drives one of its `legs`, all into or all out of `visit`, only if it serves the visit.
    fn tie_to_teams(&mut self, visit: usize, legs: &[usize], is_classic: bool) {
        let mut by_team = vec![Vec::new(); self.teams.len()];
        for &column in legs {
            self.legs[column].team.inspect(|&team| by_team[team].push(column));
        }
        for (team, own) in by_team.into_iter().enumerate() {
            if let Some(serves) = self.serves[team][visit].filter(|_| is_classic || !own.is_empty())
            {
                let range = if is_classic { 0.0..=0.0 } else { at_most(0.0) };
                self.program.add_row(range, each(own, 1.0).chain([(serves, -1.0)]));
            }
        }
    }

    /// An arc either way between two visits gives them the same team.
    fn keep_team_between(&mut self, a: usize, b: usize) {
        let arcs: Vec<_> = self.arc(a, b, 1.0).chain(self.arc(b, a, 1.0)).collect();
        for serves in self.serves.iter().filter(|_| !arcs.is_empty()) {
            for (one, other) in [(serves[a], serves[b]), (serves[b], serves[a])] {
                if one.is_some() {
                    let teams = each(one, 1.0).chain(each(other, -1.0));
                    self.program.add_row(at_most(1.0), teams.chain(arcs.iter().copied()));
                }
            }
        }
    }
}
