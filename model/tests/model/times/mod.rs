//! The rules of a working day, and the timetable.

mod enumeration;
mod rules;
mod support;
mod timetables;
