//! What a problem may ask for beyond short routes, and what a method does about it.
//!
//! A method, reader or writer declares its [`Support`] in a `match` with no wildcard, so that a new
//! feature does not compile until each of them has decided.

mod benchmarks;
mod detect;
mod kinds;
mod set;
mod support;

pub use set::Features;
pub use support::{Effect, Format, Support};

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
    /// Some vehicle cannot carry all the load of some kind.
    Capacity = "capacities", Restriction;
    Skills = "skills", Restriction;
    Together = "synchronised visits", Restriction;
    Gaps = "gaps between visits", Restriction;
    /// Fewer vehicles rank before the weighted sum.
    FleetFirst = "the fleet objective", Cost;
    /// Some are stated, and have a weight. They may be negative.
    Preferences = "preferences", Cost;
    Balance = "the balance objective", Cost;
    /// Some visit may start after its window.
    Lateness = "lateness", Freedom;
    /// A restriction, as a visit's `window` is the hull of its windows.
    SeveralWindows = "several windows", Restriction;
    /// Not all visits have the same. They rank only plans that are not complete.
    Priorities = "priorities", Cost;
    Prizes = "optional visits", Freedom;
    Barred = "barred vehicles", Restriction;
    Loads = "several kinds of load", Restriction;
    Collections = "collected loads", Restriction;
    Shipments = "shipments", Restriction;
    /// Split shifts too.
    Breaks = "breaks", Restriction;
    MaxDuration = "limits on duration", Restriction;
    /// Some vehicle may return after its shift.
    Overtime = "overtime", Freedom;
    MaxDistance = "limits on distance", Restriction;
    MaxVisits = "limits on visits", Restriction;
    OpenRoutes = "open routes", Freedom;
    FixedCosts = "fixed costs", Cost;
    /// A factor below 1 makes a route cheaper than its distance.
    DistanceCosts = "costs per distance", Freedom;
    Profiles = "travel profiles", Freedom;
    SameVehicle = "visits by the same vehicle", Restriction;
    DifferentVehicles = "visits by different vehicles", Restriction;
    /// Duration or waiting has a weight.
    DurationCost = "costs of duration or waiting", Cost;
    /// Some visit has a planned vehicle, and changes have a weight.
    Changes = "changes of vehicle", Cost;
    /// Always with `Rounding`. It is named apart for the builds that know only the other rules.
    Thousandths = "rounding to thousandths", Freedom;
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

impl Format {
    /// A problem format treats what it can state. It declines the rest, and never gives a problem
    /// that has it. A plan format treats a feature if it keeps all that the checker needs for it.
    pub fn support(self, feature: Feature) -> Support {
        use {Feature as F, Format::*};
        if matches!(self, Solomon | Vrplib | Cordeau | LiLim | Hhcrsp) {
            return benchmarks::support(self, feature);
        }
        let lacking: &[Self] = match feature {
            // The objective and the rounding are options of every reader.
            F::Rounding | F::Thousandths | F::FleetFirst | F::Balance => &[],
            F::Windows | F::Shifts | F::Capacity => &[],
            F::MixedFleet | F::Depots | F::Matrices | F::Skills | F::Together => &[],
            F::Gaps | F::Preferences => &[],
            F::Lateness
            | F::SeveralWindows
            | F::Priorities
            | F::Prizes
            | F::Barred
            | F::Loads
            | F::Collections
            | F::Shipments
            | F::Breaks
            | F::MaxDuration
            | F::Overtime
            | F::MaxDistance
            | F::MaxVisits
            | F::OpenRoutes
            | F::FixedCosts
            | F::DistanceCosts
            | F::Profiles
            | F::SameVehicle
            | F::DifferentVehicles
            | F::DurationCost => &[TimedPlan, Routes],
            // The planned vehicles come from a plan, not from a sheet.
            F::Changes => &[Spreadsheet, TimedPlan, Routes],
        };
        if lacking.contains(&self) { Support::Declines } else { Support::Treats }
    }
}

/// Of [`diagnose`](crate::diagnose), whose proofs are about one visit, one group or a chain of gaps.
pub(crate) fn diagnosis_support(feature: Feature) -> Support {
    use Feature as F;
    match feature {
        F::MixedFleet | F::Depots | F::Matrices | F::Rounding | F::Thousandths => Support::Treats,
        F::Lateness | F::Overtime | F::OpenRoutes | F::Profiles | F::Prizes => Support::Treats,
        F::Windows | F::SeveralWindows | F::Shifts | F::Breaks => Support::Relaxes,
        F::Capacity | F::Loads | F::Collections | F::Skills | F::Barred => Support::Relaxes,
        F::MaxDuration | F::MaxDistance | F::MaxVisits | F::Shipments => Support::Relaxes,
        F::Together | F::Gaps | F::SameVehicle | F::DifferentVehicles => Support::Relaxes,
        // No cost makes a visit impossible.
        F::FleetFirst | F::Preferences | F::Balance | F::Priorities => Support::Relaxes,
        F::FixedCosts | F::DistanceCosts | F::DurationCost | F::Changes => Support::Relaxes,
    }
}
