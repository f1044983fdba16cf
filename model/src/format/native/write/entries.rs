//! The entries of the file's lists.

use super::keys::{Keys, list, number, string, window};
use crate::{Break, Gap, Location, Problem, Shipment, Vehicle, Visit, Window};

pub(super) fn location(location: &Location) -> String {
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

pub(super) fn vehicle(problem: &Problem, index: usize) -> String {
    let vehicle = &problem.vehicles[index];
    let Vehicle {
        ref id,
        count,
        start,
        end,
        capacity,
        shift,
        ref skills,
        ref breaks,
        max_duration,
        max_distance,
        max_overtime,
        max_visits,
        open_start,
        open_end,
        fixed_cost,
        distance_cost,
        ref more_capacity,
        profile,
    } = *vehicle;
    let mut keys = Keys::with_id(id);
    keys.put_if(count != 1, "count", count.to_string());
    keys.put("start", string(&problem.locations[start].id));
    keys.put_if(end != start, "end", string(&problem.locations[end].id));
    if problem.load_names.is_empty() {
        keys.limit("capacity", capacity);
    } else if index == 0 || capacity.is_finite() || !more_capacity.is_empty() {
        // The first vehicle gives the names their order.
        let mut room = Keys::default();
        for (kind, name) in problem.load_names.iter().enumerate() {
            room.put(name, number(vehicle.capacity_of(kind)));
        }
        keys.put("capacity", room.inline());
    }
    let shifts = split_shift(vehicle);
    keys.windows("shift", shifts.as_deref().unwrap_or(&[shift]), problem.clock);
    keys.texts("skills", skills.iter());
    let stated = || breaks.iter().filter(|it| shifts.is_none() || !it.is_off_duty);
    let pauses = list(stated().map(|it| pause(it, problem.clock)));
    keys.put_if(stated().next().is_some(), "breaks", pauses);
    keys.limit("max_duration", max_duration);
    keys.amount("max_overtime", max_overtime);
    keys.limit("max_distance", max_distance);
    keys.maybe("max_visits", max_visits.map(|most| most.to_string()));
    keys.flag("open_start", open_start);
    keys.flag("open_end", open_end);
    keys.amount("fixed_cost", fixed_cost);
    keys.put_if(distance_cost != 1.0, "distance_cost", number(distance_cost));
    keys.maybe("profile", profile.map(|profile| string(&problem.profiles[profile].name)));
    keys.inline()
}

/// The shifts that give just this vehicle's hull and time off, if there are any.
fn split_shift(vehicle: &Vehicle) -> Option<Vec<Window>> {
    let time_off = || vehicle.breaks.iter().filter(|pause| pause.is_off_duty);
    let (mut shifts, mut open) = (Vec::new(), vehicle.shift.open);
    for pause in time_off() {
        shifts.push(Window::new(open, pause.window.open));
        open = pause.window.open + pause.duration;
    }
    shifts.push(Window::new(open, vehicle.shift.close));
    let mut read = Vehicle::new("", 0);
    read.set_shifts(&shifts);
    let is_same = read.shift == vehicle.shift && read.breaks.iter().eq(time_off());
    (is_same && shifts.iter().all(|shift| shift.open <= shift.close)).then_some(shifts)
}

fn pause(pause: &Break, clock: bool) -> String {
    let Break { duration, window: starts, is_off_duty } = *pause;
    let mut keys = Keys::default();
    keys.put("duration", number(duration));
    keys.put("window", window(starts, clock));
    keys.flag("off_duty", is_off_duty);
    keys.inline()
}

pub(super) fn visit(problem: &Problem, visit: &Visit) -> String {
    let Visit {
        ref id,
        location,
        duration,
        window: _,
        demand: _,
        ref skills,
        ref preferences,
        closed: _,
        max_late,
        priority,
        prize,
        ref barred,
        collect: _,
        more_demand: _,
        more_collect: _,
        planned_vehicle,
    } = *visit;
    let name = |vehicle: usize| &problem.vehicles[vehicle].id;
    let mut keys = Keys::with_id(id);
    keys.put("location", string(&problem.locations[location].id));
    keys.amount("duration", duration);
    keys.windows("window", &visit.windows().collect::<Vec<_>>(), problem.clock);
    keys.amount("max_late", max_late);
    keys.maybe("priority", priority.map(|priority| priority.to_string()));
    keys.maybe("prize", prize.map(number));
    keys.load("demand", &problem.load_names, |kind| visit.demand_of(kind));
    keys.load("collect", &problem.load_names, |kind| visit.collect_of(kind));
    keys.texts("skills", skills.iter());
    let mut rated = Keys::default();
    preferences.iter().for_each(|&(vehicle, value)| rated.put(name(vehicle), number(value)));
    keys.put_if(!preferences.is_empty(), "preferences", rated.inline());
    keys.texts("barred", barred.iter().copied().map(name));
    keys.maybe("planned_vehicle", planned_vehicle.map(|vehicle| string(name(vehicle))));
    keys.inline()
}

pub(super) fn gap(problem: &Problem, gap: &Gap) -> String {
    let mut keys = Keys::default();
    keys.put("first", string(&problem.visits[gap.first].id));
    keys.put("then", string(&problem.visits[gap.then].id));
    keys.amount("min", gap.min);
    keys.limit("max", gap.max);
    keys.inline()
}

pub(super) fn shipment(problem: &Problem, shipment: &Shipment) -> String {
    let Shipment { pickup, delivery, load: _ } = *shipment;
    let mut keys = Keys::default();
    keys.put("pickup", string(&problem.visits[pickup].id));
    keys.put("delivery", string(&problem.visits[delivery].id));
    keys.load("load", &problem.load_names, |kind| shipment.load_of(kind));
    keys.inline()
}
