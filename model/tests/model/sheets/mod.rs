//! Workbooks, and the rules that spreadsheets can state.

mod archives;
mod rules;
mod staff;
mod workbooks;
