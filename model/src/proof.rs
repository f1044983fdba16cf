//! A lower bound on the fleet, with what proves it.

/// No complete plan uses fewer than `vehicles`.
#[derive(Clone, Debug, PartialEq)]
pub struct FleetBound {
    pub vehicles: usize,
    /// The name that `bound --method` knows it by.
    pub method: String,
    pub witness: Witness,
}

/// The data behind a bound. Each method fills in the parts that it has.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Witness {
    /// The proof in one sentence.
    pub sentence: String,
    /// The visits that the proof is about; empty when it is about all of them.
    pub visits: Vec<usize>,
    /// The interval of time that the proof is about.
    pub interval: Option<[f64; 2]>,
    /// One dual value per visit, for the linear-programming bound.
    pub prices: Vec<f64>,
    /// With those, by visit: the visits that an ng-route still remembers there.
    pub neighbours: Vec<Vec<usize>>,
    /// Whether those routes keep to the largest capacity.
    pub heeds_capacity: bool,
    /// The amount that must be covered: demand, time or the sum of the dual values.
    pub needed: Option<f64>,
    /// The most of that amount that one vehicle can cover.
    pub per_vehicle: Option<f64>,
}

impl Witness {
    pub fn new(sentence: impl Into<String>) -> Self {
        Self { sentence: sentence.into(), ..Self::default() }
    }
}
