//! Tells from the start of a large file that its matrix is past the limit. What this misses, the
//! file's own reader refuses.

use crate::limits::MATRIX_LOCATIONS;

pub(super) fn fault(head: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(head);
    let head = head.trim_start_matches('\u{feff}').trim_start();
    let (place, size) = if head.starts_with('{') {
        let keys = [("travel", "time"), ("travel", "distance"), ("distances", "distances")];
        keys.into_iter().find_map(|(place, key)| Some((place, first_row_length(head, key)?)))?
    } else {
        ("DIMENSION", explicit_dimension(head)?)
    };
    MATRIX_LOCATIONS.fault(size).map(|cause| format!("{place}: {cause}"))
}

/// Within a JSON string these quotes would be escaped, so only a key can match.
fn first_row_length(json: &str, key: &str) -> Option<usize> {
    let row_length = |after_key: &str| {
        let opened = |text, mark: char| str::trim_start(text).strip_prefix(mark);
        let row = [':', '[', '['].into_iter().try_fold(after_key, opened)?;
        Some(row.bytes().take_while(|&byte| byte != b']').filter(|&byte| byte == b',').count() + 1)
    };
    json.split(&format!("{key:?}")).skip(1).find_map(row_length)
}

fn explicit_dimension(vrplib: &str) -> Option<usize> {
    let after = |key: &str| {
        vrplib.lines().map(str::trim).find_map(|line| {
            let (start, rest) = line.split_at_checked(key.len())?;
            start.eq_ignore_ascii_case(key).then(|| rest.trim_start_matches([' ', '\t', ':']))
        })
    };
    after("EDGE_WEIGHT_SECTION").and(after("DIMENSION"))?.parse().ok()
}
