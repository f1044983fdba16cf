//! Road travel, from a stand-in for the server. `make test-roads` has the real one.

mod cache;
mod failures;
mod mock;
mod travel;

use serde_json::{Value, json};

use crate::support::Folder;

/// A base and visits, each a thousandth of a degree east of the last.
fn street(places: usize) -> Value {
    let location = |it| json!({"id": format!("p{it}"), "lat": 0, "lon": it as f64 / 1e3});
    let visit = |it| json!({"id": format!("v{it}"), "location": format!("p{it}")});
    json!({
        "version": 1,
        "locations": Vec::from_iter((0..places).map(location)),
        "vehicles": [{"id": "van", "start": "p0"}],
        "visits": Vec::from_iter((1..places).map(visit)),
    })
}

fn folder_with(problem: &Value) -> Folder {
    Folder::with(&[("day.json", &problem.to_string())])
}

fn convert(url: &str) -> String {
    format!("convert day.json --osrm-cache off --osrm {url}")
}

#[track_caller]
fn assert_is_street(travel: &Value, places: usize) {
    for (from, to) in (0..places).flat_map(|from| (0..places).map(move |to| (from, to))) {
        let steps = from.abs_diff(to) as f64;
        assert_eq!(travel["time"][from][to], if to > from { steps } else { 2.0 * steps });
        assert_eq!(travel["distance"][from][to], steps / 10.0);
    }
}
