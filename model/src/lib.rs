//! Problems, plans, the checker and file formats.

mod checker;
mod control;
mod objective;
mod plan;
mod problem;
mod proof;
mod schedule;
mod travel;
mod validate;
mod violation;

pub use checker::{Verdict, check, check_timed};
pub use control::{Stop, mix_seed};
pub use objective::{Cost, Objective};
pub use plan::{Plan, Route};
pub use problem::{Gap, Location, Problem, ProblemParts, Vehicle, Visit, Window, tolerance};
pub use proof::{FleetBound, Witness};
pub use travel::{Matrix, Rounding, Travel};
pub use validate::{Fault, InvalidProblem};
pub use violation::{Violation, ViolationKind};
