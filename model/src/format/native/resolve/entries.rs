//! The entries of the file's lists.

use std::fmt::Arguments;

use super::{Known, Resolver, each};
use crate::format::error::excerpt;
use crate::format::native::entries::{BreakEntry, VehicleEntry, VisitEntry};
use crate::format::native::file::{GapEntry, LocationEntry, ShipmentEntry};
use crate::{Break, Gap, Location, Position, Shipment, Vehicle, Visit, Window};

impl Resolver<'_, '_> {
    pub(super) fn location(&mut self, index: usize, entry: &LocationEntry) -> Location {
        let id = self.id(&entry.id, "locations", index);
        let mut pair = |first: Option<f64>, second: Option<f64>, names: &str| {
            if first.is_some() != second.is_some() {
                let cause = format!("{} has only one of {names}", excerpt(&id));
                self.log.path(format_args!("locations[{index}]"), cause);
            }
            first.zip(second)
        };
        let point = pair(entry.x, entry.y, "x and y").map(<[f64; 2]>::from);
        let position = pair(entry.lat, entry.lon, "lat and lon");
        Location { id, point, position: position.map(|(lat, lon)| Position::new(lat, lon)) }
    }

    pub(super) fn vehicle(
        &mut self,
        index: usize,
        entry: &VehicleEntry,
        known: &Known<'_>,
    ) -> Vehicle {
        let at = format_args!("vehicles[{index}]");
        let start = self.find_required(&known.places, &entry.start, format_args!("{at}.start"));
        let end =
            entry.end.as_ref().map(|end| self.find(&known.places, end, format_args!("{at}.end")));
        let (capacity, more_capacity) = self.load(&entry.capacity, format_args!("{at}.capacity"));
        let mut shifts = self.windows(&entry.shift, &entry.shifts, format_args!("{at}.shift"));
        if shifts.len() > 1 && shifts.iter().any(|shift| shift.open > shift.close) {
            self.log.path(format_args!("{at}.shifts"), "one ends before it starts".into());
            // What lies between them would only give further faults.
            shifts = vec![Window::default()];
        }
        let mut vehicle = Vehicle {
            count: self.whole(entry.count.unwrap_or(1.0), format_args!("{at}.count")),
            end: end.unwrap_or(start),
            capacity,
            more_capacity,
            skills: entry.skills.clone(),
            max_duration: entry.max_duration.unwrap_or(f64::INFINITY),
            max_distance: entry.max_distance.unwrap_or(f64::INFINITY),
            max_overtime: entry.max_overtime.unwrap_or(f64::INFINITY),
            max_visits: entry
                .max_visits
                .map(|most| self.whole(most, format_args!("{at}.max_visits"))),
            open_start: entry.open_start,
            open_end: entry.open_end,
            fixed_cost: entry.fixed_cost,
            distance_cost: entry.distance_cost.unwrap_or(1.0),
            profile: (entry.profile.as_ref())
                .map(|name| self.find(&known.profiles, name, format_args!("{at}.profile"))),
            ..Vehicle::new(self.id(&entry.id, "vehicles", index), start)
        };
        vehicle.set_shifts(&shifts);
        // These go first, so that a fault names a break by its place in the file.
        let breaks =
            each(&entry.breaks, |number, it| self.pause(it, format_args!("{at}.breaks[{number}]")));
        vehicle.breaks.splice(..0, breaks);
        vehicle
    }

    fn pause(&mut self, entry: &BreakEntry, at: Arguments<'_>) -> Break {
        let duration = self.required(&entry.duration, format_args!("{at}.duration"));
        let path = format_args!("{at}.window");
        let window = self.required(&entry.window, path).map(|span| self.window(span, path));
        Break {
            duration: duration.copied().unwrap_or_default(),
            window: window.unwrap_or_default(),
            is_off_duty: entry.off_duty,
        }
    }

    pub(super) fn visit(&mut self, index: usize, entry: &VisitEntry, known: &Known<'_>) -> Visit {
        let (at, fleet) = (format_args!("visits[{index}]"), &known.fleet);
        let id = self.id(&entry.id, "visits", index);
        let location =
            self.find_required(&known.places, &entry.location, format_args!("{at}.location"));
        let (demand, more_demand) = self.load(&entry.demand, format_args!("{at}.demand"));
        let (collect, more_collect) = self.load(&entry.collect, format_args!("{at}.collect"));
        let mut visit = Visit {
            duration: entry.duration,
            max_late: entry.max_late.unwrap_or(f64::INFINITY),
            priority: entry.priority.map(|it| self.priority(it, format_args!("{at}.priority"))),
            prize: entry.prize,
            demand,
            more_demand,
            collect,
            more_collect,
            skills: entry.skills.clone(),
            preferences: each(&entry.preferences.0, |_, (id, value)| {
                (self.find(fleet, id, format_args!("{at}.preferences.{id}")), *value)
            }),
            barred: each(&entry.barred, |number, id| {
                self.find(fleet, id, format_args!("{at}.barred[{number}]"))
            }),
            planned_vehicle: (entry.planned_vehicle.as_ref())
                .map(|id| self.find(fleet, id, format_args!("{at}.planned_vehicle"))),
            ..Visit::new(id, location)
        };
        visit.set_windows(&self.windows(
            &entry.window,
            &entry.windows,
            format_args!("{at}.window"),
        ));
        visit
    }

    fn priority(&mut self, number: f64, path: Arguments<'_>) -> u32 {
        u32::try_from(self.whole(number, path)).unwrap_or_else(|_| {
            self.log.path(path, format!("{number} is too large; the limit is {}", u32::MAX));
            1
        })
    }

    pub(super) fn groups(
        &mut self,
        key: &str,
        groups: &[Vec<String>],
        known: &Known<'_>,
    ) -> Vec<Vec<usize>> {
        each(groups, |index, group| {
            each(group, |member, id| {
                self.find(&known.stops, id, format_args!("{key}[{index}][{member}]"))
            })
        })
    }

    pub(super) fn gap(&mut self, index: usize, entry: &GapEntry, known: &Known<'_>) -> Gap {
        let (at, stops) = (format_args!("gaps[{index}]"), &known.stops);
        let first = self.find_required(stops, &entry.first, format_args!("{at}.first"));
        let then = self.find_required(stops, &entry.then, format_args!("{at}.then"));
        Gap::new(first, then, entry.min, entry.max.unwrap_or(f64::INFINITY))
    }

    pub(super) fn shipment(
        &mut self,
        index: usize,
        entry: &ShipmentEntry,
        known: &Known<'_>,
    ) -> Shipment {
        let (at, stops) = (format_args!("shipments[{index}]"), &known.stops);
        let pickup = self.find_required(stops, &entry.pickup, format_args!("{at}.pickup"));
        let delivery = self.find_required(stops, &entry.delivery, format_args!("{at}.delivery"));
        let (first, mut load) = self.load(&entry.load, format_args!("{at}.load"));
        load.insert(0, first);
        Shipment::new(pickup, delivery, load)
    }
}
