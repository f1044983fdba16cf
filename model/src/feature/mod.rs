//! What a problem may ask for beyond short routes, and what a method does about it.
//!
//! A method, reader or writer declares its [`Support`] in a `match` with no wildcard, so that a new
//! feature does not compile until each of them has decided.

mod detect;
mod set;

pub use set::Features;

/// Lists each feature once, so that none can be missing from `ALL` or lack a name or an effect.
macro_rules! features {
    ($($(#[$doc:meta])* $feature:ident = $name:literal, $effect:ident;)*) => {
        /// Grows between releases, and is exhaustive on purpose.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Feature {
            $($(#[$doc])* $feature,)*
        }

        impl Feature {
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$feature),*];

            /// For messages and for the protocol, so it never changes.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$feature => $name,)*
                }
            }

            pub fn effect(self) -> Effect {
                match self {
                    $(Self::$feature => Effect::$effect,)*
                }
            }
        }
    };
}

features! {
    /// There are several [kinds of vehicle](crate::Problem::vehicle_kinds).
    MixedFleet = "a mixed fleet", Freedom;
    /// Not all routes start and end at one location.
    Depots = "several depots", Freedom;
    /// Travel is given by tables: it may be asymmetric, and a detour may be a short cut.
    Matrices = "travel matrices", Freedom;
    /// Each arc is rounded, so a detour may be slightly shorter than the direct way.
    Rounding = "rounded travel", Freedom;
    Windows = "time windows", Restriction;
    Shifts = "shifts", Restriction;
    /// Some vehicle cannot carry all the demand.
    Capacity = "capacities", Restriction;
    Skills = "skills", Restriction;
    Together = "synchronised visits", Restriction;
    Gaps = "gaps between visits", Restriction;
    /// Fewer vehicles rank before the weighted sum.
    FleetFirst = "the fleet objective", Cost;
    /// Some are stated, and have a weight. They may be negative.
    Preferences = "preferences", Cost;
    Balance = "the balance objective", Cost;
}

impl Feature {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|feature| feature.name() == name)
    }
}

impl std::fmt::Display for Feature {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// What a feature does to the set of plans, and so what comes of ignoring it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It forbids plans. A lower bound that ignores it stays true.
    Restriction,
    /// It allows plans, or makes them cheaper. A lower bound that ignores it is false.
    Freedom,
    /// It ranks plans. A lower bound may leave out only a cost that is never negative.
    Cost,
}

/// What a method does with a feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    /// It takes the feature into account exactly.
    Treats,
    /// It works on an easier problem, which keeps every plan at no higher cost. Its proofs hold,
    /// and its plans are proposals for the checker.
    Relaxes,
    /// It must not be given a problem with the feature.
    Declines,
}
