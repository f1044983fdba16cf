//! Two visits of one vehicle do not overlap.

use syncroute_model::Stop;

use super::Cp;
use super::engine::Flag;
use crate::network::Lag;
use crate::{Halt, heed};

impl Cp<'_> {
    /// Whether a route is in time whenever each two of its visits are.
    pub(super) fn is_order_enough(&self) -> bool {
        let network = self.network;
        let is_direct = |way: Lag| network.delay(way.from, way.to) == Some(way.lag) && way.lag > 0;
        network.visits().all(|from| {
            let mut able = network.kinds.iter().filter(|kind| kind.serves[from]);
            network.visits().filter_map(|to| network.way(from, to)).all(is_direct)
                && able.all(|kind| {
                    let (earliest, latest) = network.window(kind, from).into_inner();
                    kind.as_first[from] <= earliest && kind.as_last[from] >= latest
                })
        })
    }

    /// Each team must be one vehicle.
    pub(super) fn add_pairs(&mut self, has_arcs: bool, stop: &Stop) -> Result<(), Halt> {
        let network = self.network;
        for a in network.visits() {
            heed(stop)?;
            for b in 0..a {
                let ways = [network.way(a, b), network.way(b, a)];
                if let [Some(way), None] | [None, Some(way)] = ways
                    && !has_arcs
                    && network.latest[way.from] + way.lag <= network.earliest[way.to]
                {
                    self.choices.follows[way.from][way.to] = true.into();
                    continue;
                }
                let [forth, back] =
                    ways.map(|way| way.map_or(false.into(), |way| self.add_order(way)));
                let share = match ways {
                    [_, None] => forth,
                    [None, _] => back,
                    _ => {
                        let share = self.engine.flag();
                        self.engine.exactly_one([forth, back, !share]);
                        share
                    }
                };
                for serves in &self.choices.serves {
                    self.engine.clause([!serves[a], !serves[b], share]);
                }
                self.keep_team_if(share, a, b);
            }
        }
        Ok(())
    }

    fn add_order(&mut self, Lag { from, to, lag }: Lag) -> Flag {
        let (flag, starts) = (self.engine.flag(), &self.choices.starts);
        self.engine.lag_if(flag, starts[from], starts[to], lag);
        self.choices.follows[from][to] = flag;
        flag
    }

    pub(super) fn keep_team_if(&mut self, flag: Flag, a: usize, b: usize) {
        for serves in self.choices.serves.iter().filter(|_| self.teams.len() > 1) {
            self.engine.clause([!flag, !serves[a], serves[b]]);
            self.engine.clause([!flag, serves[a], !serves[b]]);
        }
    }
}
