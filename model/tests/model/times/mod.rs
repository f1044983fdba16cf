//! The rules of a working day, its timetable, its result, and planning it again.

mod enumeration;
mod remedies;
mod replanning;
mod results;
mod rules;
mod support;
mod timetables;
