//! Writes the native format as people would: an entry to a line, and defaults left out.
//!
//! Its patterns name every field, so that a new one cannot go unwritten.

use super::file::VERSION;
use crate::format::times::MOST_HOURS;
use crate::{
    Gap, Location, Matrix, Objective, Problem, ProblemParts, Rounding, Travel, Vehicle, Visit,
    Window, clock_time,
};

/// The problem as a native file, which reads back as the same problem.
pub fn write_problem(problem: &Problem) -> String {
    let ProblemParts {
        name,
        locations,
        travel,
        rounding,
        vehicles,
        visits,
        together,
        gaps,
        objective,
        clock,
    } = &**problem;
    let mut file = Keys::default();
    file.put("version", VERSION.to_string());
    file.put_if(!name.is_empty(), "name", string(name));
    file.put_if(*clock, "clock", "true".into());
    file.put("locations", lines(locations.iter().map(location)));
    if let Travel::Matrices { time, distance } = travel {
        let mut travel = Keys::default();
        travel.put("time", matrix(time));
        distance.iter().for_each(|distance| travel.put("distance", matrix(distance)));
        file.put("travel", travel.inline());
    } else if let Travel::GreatCircle { speed } = *travel {
        let mut travel = Keys::default();
        travel.put("speed", number(speed));
        file.put("travel", travel.inline());
    }
    file.put_if(*rounding != Rounding::Exact, "rounding", string(rounding.name()));
    file.put("vehicles", lines(vehicles.iter().map(|entry| vehicle(problem, entry))));
    file.put("visits", lines(visits.iter().map(|entry| visit(problem, entry))));
    let group = |group: &Vec<usize>| list(group.iter().map(|&visit| string(&visits[visit].id)));
    file.put_if(!together.is_empty(), "together", lines(together.iter().map(group)));
    file.put_if(!gaps.is_empty(), "gaps", lines(gaps.iter().map(|entry| gap(problem, entry))));
    let Objective { fleet_first, distance, preference, balance } = *objective;
    let mut objective = Keys::default();
    objective.put_if(fleet_first, "fleet_first", "true".into());
    objective.amount("distance", distance);
    objective.amount("preference", preference);
    objective.amount("balance", balance);
    file.put("objective", objective.inline());
    format!("{{\n  {}\n}}\n", file.0.join(",\n  "))
}

fn location(location: &Location) -> String {
    let mut keys = Keys::with_id(&location.id);
    if let Some([x, y]) = location.point {
        keys.put("x", number(x));
        keys.put("y", number(y));
    }
    if let Some(position) = location.position {
        keys.put("lat", number(position.latitude));
        keys.put("lon", number(position.longitude));
    }
    keys.inline()
}

fn vehicle(problem: &Problem, vehicle: &Vehicle) -> String {
    let Vehicle { ref id, count, start, end, capacity, shift, ref skills } = *vehicle;
    let mut keys = Keys::with_id(id);
    keys.put_if(count != 1, "count", count.to_string());
    keys.put("start", string(&problem.locations[start].id));
    keys.put_if(end != start, "end", string(&problem.locations[end].id));
    keys.limit("capacity", capacity);
    keys.window("shift", shift, problem.clock);
    keys.skills(skills);
    keys.inline()
}

fn visit(problem: &Problem, visit: &Visit) -> String {
    let Visit { ref id, location, duration, window, demand, ref skills, ref preferences } = *visit;
    let mut keys = Keys::with_id(id);
    keys.put("location", string(&problem.locations[location].id));
    keys.amount("duration", duration);
    keys.window("window", window, problem.clock);
    keys.amount("demand", demand);
    keys.skills(skills);
    let mut rated = Keys::default();
    for &(vehicle, value) in preferences {
        rated.put(&problem.vehicles[vehicle].id, number(value));
    }
    keys.put_if(!preferences.is_empty(), "preferences", rated.inline());
    keys.inline()
}

fn gap(problem: &Problem, gap: &Gap) -> String {
    let mut keys = Keys::default();
    keys.put("first", string(&problem.visits[gap.first].id));
    keys.put("then", string(&problem.visits[gap.then].id));
    keys.amount("min", gap.min);
    keys.limit("max", gap.max);
    keys.inline()
}

fn matrix(matrix: &Matrix) -> String {
    let rows = matrix.values().chunks(matrix.size().max(1));
    lines(rows.map(|row| list(row.iter().copied().map(number))))
}

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Rust prints the shortest digits that read back as the same double.
fn number(value: f64) -> String {
    if value.is_finite() { value.to_string() } else { "null".into() }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

fn lines(items: impl Iterator<Item = String>) -> String {
    let body = items.collect::<Vec<_>>().join(",\n    ");
    if body.is_empty() { "[]".into() } else { format!("[\n    {body}\n  ]") }
}

/// An object's members, in the order in which they were put.
#[derive(Default)]
struct Keys(Vec<String>);

impl Keys {
    fn with_id(id: &str) -> Self {
        let mut keys = Self::default();
        keys.put("id", string(id));
        keys
    }

    fn put(&mut self, key: &str, value: String) {
        self.0.push(format!("{}: {value}", string(key)));
    }

    fn put_if(&mut self, is_needed: bool, key: &str, value: String) {
        if is_needed {
            self.put(key, value);
        }
    }

    fn amount(&mut self, key: &str, value: f64) {
        self.put_if(value != 0.0, key, number(value));
    }

    fn limit(&mut self, key: &str, value: f64) {
        self.put_if(value.is_finite(), key, number(value));
    }

    fn window(&mut self, key: &str, window: Window, clock: bool) {
        let is_on_the_minute = |time: f64| time.fract() == 0.0 && time < 60.0 * MOST_HOURS;
        let end = |time: f64| {
            if clock && is_on_the_minute(time) { string(&clock_time(time)) } else { number(time) }
        };
        let ends = list([window.open, window.close].into_iter().map(end));
        self.put_if(window != Window::default(), key, ends);
    }

    fn skills(&mut self, skills: &[String]) {
        self.put_if(!skills.is_empty(), "skills", list(skills.iter().map(|skill| string(skill))));
    }

    fn inline(self) -> String {
        format!("{{{}}}", self.0.join(", "))
    }
}
