//! Fleet bounds and their witnesses.

use syncroute_model::{FleetBound, Witness};

use crate::{narrow, v1, widen};

/// The name that `syncroute bound --method` knows it by.
pub fn bound_method_name(method: v1::BoundMethod) -> &'static str {
    match method {
        v1::BoundMethod::Unspecified | v1::BoundMethod::All => "all",
        v1::BoundMethod::Capacity => "capacity",
        v1::BoundMethod::Clique => "clique",
        v1::BoundMethod::Bp => "bp",
        v1::BoundMethod::Er => "er",
        v1::BoundMethod::Erbpp => "erbpp",
        v1::BoundMethod::Erbppc => "erbppc",
        v1::BoundMethod::Shaving => "shaving",
        v1::BoundMethod::Subsets => "subsets",
        v1::BoundMethod::Lp => "lp",
    }
}

impl From<&FleetBound> for v1::FleetBound {
    fn from(FleetBound { vehicles, method, witness }: &FleetBound) -> Self {
        Self {
            vehicles: u32::try_from(*vehicles).unwrap_or(u32::MAX),
            method: method.clone(),
            witness: Some(v1::Witness {
                sentence: witness.sentence.clone(),
                visits: narrow(&witness.visits),
                interval: witness.interval.map(Vec::from).unwrap_or_default(),
                prices: witness.prices.clone(),
                neighbours: witness
                    .neighbours
                    .iter()
                    .map(|it| v1::LpNeighbours { nodes: narrow(it) })
                    .collect(),
                heeds_capacity: witness.heeds_capacity,
                needed: witness.needed,
                per_vehicle: witness.per_vehicle,
            }),
        }
    }
}

impl v1::FleetBound {
    /// `None` if its witness does not fit a problem with so many visits.
    pub fn to_model(&self, visit_count: usize) -> Option<FleetBound> {
        let wire = self.witness.as_ref()?;
        let mut witness = Witness::new(&wire.sentence);
        witness.visits = widen(&wire.visits);
        witness.interval = wire.interval.as_slice().try_into().ok();
        witness.prices.clone_from(&wire.prices);
        witness.neighbours = wire.neighbours.iter().map(|list| widen(&list.nodes)).collect();
        witness.heeds_capacity = wire.heeds_capacity;
        witness.needed = wire.needed;
        witness.per_vehicle = wire.per_vehicle;
        let fits = witness
            .visits
            .iter()
            .chain(witness.neighbours.iter().flatten())
            .all(|&visit| visit < visit_count)
            && [0, visit_count].contains(&witness.prices.len())
            && [0, visit_count].contains(&witness.neighbours.len());
        fits.then(|| FleetBound {
            vehicles: self.vehicles as usize,
            method: self.method.clone(),
            witness,
        })
    }
}
