//! The values of `--method` for a bound.

use syncroute_proto::v1;

#[derive(clap::ValueEnum, Clone, Copy)]
pub(crate) enum BoundMethod {
    /// Every method below, the most promising first
    All,
    /// The demand, packed into vehicles
    Capacity,
    /// Visits of which no two can share a vehicle
    Clique,
    /// The least time that each visit takes, packed into working days
    Bp,
    /// Energetic reasoning: the work that must be done within an interval
    Er,
    /// Energetic reasoning with bin packing
    Erbpp,
    /// Energetic reasoning with bin packing under conflicts
    Erbppc,
    /// Energetic reasoning that also rules out starts and arcs by trying them
    Shaving,
    /// Solves exactly the visits trapped by an interval
    Subsets,
    /// Linear programming, by column generation
    Lp,
}

impl BoundMethod {
    pub(crate) fn settings(self, upper: Option<u32>) -> v1::BoundSettings {
        let method = match self {
            Self::All => v1::BoundMethod::All,
            Self::Capacity => v1::BoundMethod::Capacity,
            Self::Clique => v1::BoundMethod::Clique,
            Self::Bp => v1::BoundMethod::Bp,
            Self::Er => v1::BoundMethod::Er,
            Self::Erbpp => v1::BoundMethod::Erbpp,
            Self::Erbppc => v1::BoundMethod::Erbppc,
            Self::Shaving => v1::BoundMethod::Shaving,
            Self::Subsets => v1::BoundMethod::Subsets,
            Self::Lp => v1::BoundMethod::Lp,
        };
        v1::BoundSettings { method: method.into(), upper, ..Default::default() }
    }
}
