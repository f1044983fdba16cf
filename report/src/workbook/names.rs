//! Names for sheets, which Excel limits more than ids are.

use std::collections::HashSet;

use super::{LEFT_OUT, OVERVIEW};

/// Of UTF-16.
const MOST_UNITS: usize = 31;
/// Excel keeps this one for itself.
const HISTORY: &str = "History";

/// As near to `labels` as is allowed, and all different in any letter case.
pub(super) fn sheet_names<'a>(labels: impl Iterator<Item = &'a str>) -> Vec<String> {
    let key = |name: &str| name.to_lowercase().to_uppercase();
    let mut taken = HashSet::from([OVERVIEW, LEFT_OUT, HISTORY].map(key));
    let name = |(label, route): (&str, usize)| {
        let numbers = (route..).map(|number| format!(" ({number})"));
        let mut names = [String::new()].into_iter().chain(numbers).map(|end| fitted(label, &end));
        names.find(|name| taken.insert(key(name))).unwrap_or_default()
    };
    labels.zip(1..).map(name).collect()
}

fn fitted(label: &str, ending: &str) -> String {
    let is_barred = |c: char| c.is_control() || "*?:[]\\/\u{fffe}\u{ffff}".contains(c);
    let mut room = MOST_UNITS - ending.len();
    let fits = |c: &char| room.checked_sub(c.len_utf16()).map(|left| room = left).is_some();
    let name: String =
        label.chars().map(|c| if is_barred(c) { '-' } else { c }).take_while(fits).collect();
    match name.trim_matches(|c: char| c == '\'' || c.is_whitespace()) {
        "" => format!("route{ending}"),
        name => format!("{name}{ending}"),
    }
}
