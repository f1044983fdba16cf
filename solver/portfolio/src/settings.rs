//! What a job asks for. The caller has checked that it suits the problem.

use crate::Parameters;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub search: Search,
    /// At least one of the two is given.
    pub seconds: Option<f64>,
    pub iterations: Option<u64>,
    /// The most slots. With the seed and `iterations`, it decides the plan.
    pub threads: Option<usize>,
    pub seed: u64,
    /// The job is done once its plan is proved within this share of the best.
    pub gap: f64,
    /// `None` where swarms do not run.
    pub swarms: Option<SwarmSettings>,
    /// `None` leaves it to what set covering gains.
    pub set_covering: Option<bool>,
    /// Whether its method runs as the thesis prints it, which not every slot can.
    pub is_faithful: bool,
    /// Whether exact models go without their cuts, and without a search to start them.
    pub is_uncut: bool,
    pub starts_cold: bool,
    pub parameters: Parameters,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Search {
    #[default]
    Auto,
    /// As `Auto`, without swarms, SA-ILS or exact models.
    RuinRecreate,
    SaIls,
    Swarms,
    Exact(ExactModel),
    /// Only a bound on the objective is wanted. A short search gives it a plan to start from.
    ObjectiveBound,
    /// Only a bound on the fleet is wanted, and none above `upper`.
    FleetBound {
        method: BoundMethod,
        upper: Option<usize>,
    },
}

/// How swarms work together. How each one flies is for whoever runs its epochs to say.
#[derive(Clone, Debug, Default)]
pub struct SwarmSettings {
    /// How many of its best particles a swarm passes on each epoch.
    pub migrants: usize,
    pub elimination: bool,
    /// The share of the budget, at its end, that swarms have alone. `None` leaves it to their gains.
    pub share: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ExactModel {
    #[default]
    Mip,
    MipClassic,
    Cp,
    Partition,
}

impl ExactModel {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Mip => "mip",
            Self::MipClassic => "mip-classic",
            Self::Cp => "cp",
            Self::Partition => "partition",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BoundMethod {
    /// Every method; in a task, every cheap one.
    #[default]
    All,
    Capacity,
    Clique,
    Bp,
    Er,
    Erbpp,
    Erbppc,
    Shaving,
    Subsets,
    Lp,
}

impl BoundMethod {
    pub const EVERY: [Self; 10] = [
        Self::All,
        Self::Capacity,
        Self::Clique,
        Self::Bp,
        Self::Er,
        Self::Erbpp,
        Self::Erbppc,
        Self::Shaving,
        Self::Subsets,
        Self::Lp,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::All => "all",
            Self::Capacity => "capacity",
            Self::Clique => "clique",
            Self::Bp => "bp",
            Self::Er => "er",
            Self::Erbpp => "erbpp",
            Self::Erbppc => "erbppc",
            Self::Shaving => "shaving",
            Self::Subsets => "subsets",
            Self::Lp => "lp",
        }
    }
}
