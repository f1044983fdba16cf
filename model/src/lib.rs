//! Problems, plans, the checker and file formats.

mod checker;
mod clock;
mod compat;
mod control;
mod cost;
mod diagnose;
pub mod feature;
mod format;
pub mod generate;
mod globe;
pub mod limits;
mod objective;
mod paths;
mod plain;
mod plan;
mod problem;
mod proof;
mod remedy;
mod replan;
mod report;
mod route;
mod schedule;
mod ties;
mod timed;
mod timetable;
mod travel;
mod validate;
mod violation;

pub use checker::{Verdict, check, check_timed};
pub use clock::clock_time;
pub use control::{Stop, mix_seed};
pub use cost::{Cost, Shortfall};
pub use diagnose::{Diagnosis, diagnose};
pub use format::{
    CodePage, ColumnChoice, ColumnReading, FileFault, PlanFile, ReadError, ReadOptions, Reading,
    Source, UnreadableFile, problem_schema, read_file, read_instant, read_limited, read_plan,
    read_plan_in, read_problem, read_problem_with_notes, write_problem, write_routes,
    write_schedule,
};
pub use globe::{Globe, Position};
pub use objective::Objective;
pub use plain::plain;
pub use plan::{Plan, Route};
pub use problem::{
    Break, Gap, Location, Problem, ProblemParts, Shipment, Vehicle, Visit, Window, tolerance,
};
pub use proof::{FleetBound, Witness};
pub use remedy::{Change, Remedy};
pub use replan::{Affected, CannotReplan, Replan, ReplanEffect, ReplanOptions, ReplanReport};
pub use report::{
    Activity, BoundStep, Bounds, BreakReport, Improvement, MethodAccount, Partner, Report,
    RouteReport, Skipped, Status, Stopped, Unserved, VisitReport, WitnessReport,
};
pub use timed::TimedPlan;
pub use timetable::timetable;
pub use travel::{Matrix, Profile, Rounding, Travel};
pub use validate::{Fault, InvalidProblem};
pub use violation::{Violation, ViolationKind};
