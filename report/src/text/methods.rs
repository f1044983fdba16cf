//! Where a job's slot time went, and what each method gained with it.

use syncroute_model::MethodAccount;

use super::words::Align::{Left, Right};
use super::words::table;

/// A method that gained nothing is left out if it had less than these seconds.
const LEAST_SHOWN: f64 = 0.05;

/// A table of the accounts. Empty if there is nothing to show.
pub fn methods(accounts: &[MethodAccount]) -> String {
    let is_shown = |it: &&MethodAccount| {
        it.slot_seconds >= LEAST_SHOWN || it.vehicles_saved > 0 || it.objective_saved > 0.0
    };
    let mut shown: Vec<_> = accounts.iter().filter(is_shown).collect();
    if shown.is_empty() {
        return String::new();
    }
    shown.sort_by(|a, b| b.slot_seconds.total_cmp(&a.slot_seconds));
    let row = |it: &MethodAccount| {
        [
            it.method.clone(),
            format!("{:.1} s", it.slot_seconds),
            it.improvements.to_string(),
            it.vehicles_saved.to_string(),
            format!("{:.2}", it.objective_saved),
        ]
    };
    let titles = ["method", "slot time", "better plans", "vehicles saved", "objective saved"];
    let rows: Vec<_> =
        [titles.map(String::from)].into_iter().chain(shown.into_iter().map(row)).collect();
    format!("Methods\n{}", table([Left, Right, Right, Right, Right], &rows).concat())
}
