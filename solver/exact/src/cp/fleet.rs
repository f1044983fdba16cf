//! The rules about who serves whom: shifts, capacity, the number of routes and the order of twins.

use super::Cp;
use super::engine::Number;

impl Cp<'_> {
    pub(super) fn add_fleet_rules(&mut self, cuts: bool) {
        let network = self.network;
        for visit in network.visits() {
            self.engine.exactly_one(self.choices.serves.iter().map(|serves| serves[visit]));
        }
        for team in 0..self.teams.len() {
            self.add_team_rules(team);
        }
        let (fewest, most) = network.vehicles.clone().into_inner();
        let routes = || self.routes.iter().map(|&flag| Number::from(flag));
        self.engine.sum_within(routes(), most as i64);
        self.engine.sum_within(routes().map(|route| -route), -(fewest as i64));
        // That no vehicle has two visits of a clique is said pair by pair already.
        let vehicles: usize = self.teams.iter().map(|team| team.size).sum();
        for clique in network.cliques.iter().filter(|clique| cuts && clique.len() == vehicles) {
            for serves in &self.choices.serves {
                self.engine.clause(clique.iter().map(|&visit| serves[visit]));
            }
        }
    }

    fn add_team_rules(&mut self, index: usize) {
        let (network, team, engine) = (self.network, self.teams[index], &mut self.engine);
        let serves = &self.choices.serves[index];
        for visit in network.visits().filter(|&visit| team.kind.serves[visit]) {
            let (earliest, latest) = network.window(team.kind, visit).into_inner();
            engine.lag_if(serves[visit], earliest.into(), self.choices.starts[visit], 0);
            engine.lag_if(serves[visit], self.choices.starts[visit], latest.into(), 0);
        }
        if let Some(capacity) = team.kind.capacity {
            let loads = serves.iter().zip(&network.loads.demands).map(|(&it, &demand)| it * demand);
            engine.sum_within(loads, capacity * team.size as i64);
        }
        if team.is_twin {
            let mut earlier = Vec::new();
            for &visit in &self.teams.ranked {
                engine.clause(earlier.iter().copied().chain([!serves[visit]]));
                earlier.push(self.choices.serves[index - 1][visit]);
            }
        }
        if self.choices.firsts.is_empty() {
            let is_used = engine.flag();
            serves.iter().for_each(|&serves| engine.clause([!serves, is_used]));
            engine.clause(serves.iter().copied().chain([!is_used]));
            self.routes.push(is_used);
        }
    }
}
