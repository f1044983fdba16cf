//! The words in which features and their handling are declared.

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

/// A kind of file that is read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Native,
    Spreadsheet,
    Solomon,
    Vrplib,
    Cordeau,
    /// Results and schedules, which hold a plan with its times.
    TimedPlan,
    /// Route files and tours, which hold only the order of the visits.
    Routes,
    LiLim,
    Hhcrsp,
}
