//! A particle swarm, which travels whole to a worker and back.

use syncroute_search::Swarm;

use crate::v1;

impl From<&v1::Swarm> for Swarm {
    fn from(wire: &v1::Swarm) -> Self {
        let mut swarm = Self::default();
        swarm.positions = wire.positions.iter().map(Into::into).collect();
        swarm.personal_bests = wire.personal_bests.iter().map(Into::into).collect();
        (swarm.turn, swarm.is_descending) = (wire.turn as usize, wire.is_descending);
        swarm.idle_moves = wire.idle_moves;
        swarm.success_rates.clone_from(&wire.success_rates);
        swarm
    }
}

impl From<&Swarm> for v1::Swarm {
    fn from(swarm: &Swarm) -> Self {
        Self {
            positions: swarm.positions.iter().map(Into::into).collect(),
            personal_bests: swarm.personal_bests.iter().map(Into::into).collect(),
            turn: u32::try_from(swarm.turn).unwrap_or(u32::MAX),
            is_descending: swarm.is_descending,
            idle_moves: swarm.idle_moves,
            success_rates: swarm.success_rates.clone(),
        }
    }
}
