//! One carer's day, on one page.

use std::collections::{HashMap, HashSet};

use rust_xlsxwriter::XlsxError;
use syncroute_model::{BreakReport, Problem, Travel, Visit, VisitReport, Window, clock_time};

use super::page::{Cell, Column, Page};
use crate::itinerary::Itinerary;
use crate::text::{counted, number};

const COLUMNS: [Column; 8] = [
    ("start", 8.0),
    ("end", 8.0),
    ("visit", 22.0),
    ("place", 26.0),
    ("window", 15.0),
    ("travel", 7.0),
    ("together with", 18.0),
    ("notes", 26.0),
];
/// More rows than these are larger on an upright page.
const MOST_LANDSCAPE_ROWS: u32 = 32;

/// What all the carers' sheets draw on.
pub(super) struct Day<'a> {
    problem: &'a Problem,
    itineraries: &'a [Itinerary<'a>],
    vehicles: HashSet<&'a str>,
    /// By visit: what it does for a shipment.
    shipments: HashMap<&'a str, String>,
}

impl<'a> Day<'a> {
    pub(super) fn new(problem: &'a Problem, itineraries: &'a [Itinerary<'a>]) -> Self {
        let mut shipments = HashMap::new();
        for shipment in &problem.shipments {
            let [pickup, delivery] =
                [shipment.pickup, shipment.delivery].map(|it| &*problem.visits[it].id);
            let load = amounts(problem, |kind| shipment.load_of(kind))
                .map(|it| it + " ")
                .unwrap_or_default();
            shipments.insert(pickup, format!("pick up {load}for {delivery}"));
            shipments.insert(delivery, format!("deliver {load}from {pickup}"));
        }
        let vehicles = problem.vehicles.iter().map(|it| it.id.as_str()).collect();
        Self { problem, itineraries, vehicles, shipments }
    }

    pub(super) fn write(&self, mut page: Page<'_>, it: &Itinerary<'_>) -> Result<(), XlsxError> {
        let (problem, vehicle, route) = (self.problem, it.vehicle, it.route);
        // The reader takes the carer from the heading, so it must not be another's id.
        page.heading(if self.vehicles.contains(&*it.label) { &vehicle.id } else { &it.label })?;
        let [from, to] = [route.departure, route.finish].map(|time| instant(problem, time));
        let is_on_earth = matches!(problem.travel_by(vehicle.profile), Travel::GreatCircle { .. });
        let distance = number(route.distance) + if is_on_earth { " km" } else { "" };
        let (name, visits) = (&problem.name, counted(it.stops.len(), "visit"));
        let name = if name.is_empty() { String::new() } else { format!(" ({name})") };
        page.line(&[&format!("{visits} from {from} to {to}, distance {distance}{name}")])?;
        page.row += 1;
        page.titles(&COLUMNS)?;
        let places = it.places();
        let legs = places.windows(2).map(|ends| problem.time_by(vehicle.profile, ends[0], ends[1]));
        let mut legs =
            vehicle.open_start.then_some(0.0).into_iter().chain(legs).map(|it| self.length(it));
        let base = |place: usize| problem.locations[place].id.as_str();
        let breaks = |done: usize| {
            let taken = route.breaks.iter().filter(move |pause| pause.after_visits == done);
            taken.map(|it: &BreakReport| {
                aside(it.start, Some(it.end), &it.location, Cell::Empty, it.name())
            })
        };
        if !vehicle.open_start {
            page.cells(
                aside(route.departure, None, base(vehicle.start), Cell::Empty, "begin"),
                true,
            )?;
        }
        for (done, (&(visit, timing), travel)) in it.stops.iter().zip(&mut legs).enumerate() {
            breaks(done).try_for_each(|cells| page.cells(cells, true))?;
            page.cells(self.stop(visit, timing, travel), false)?;
        }
        breaks(it.stops.len()).try_for_each(|cells| page.cells(cells, true))?;
        if let Some(travel) = legs.next() {
            let over = (route.overtime > 0.0)
                .then(|| format!("; {} overtime", self.excess(route.overtime)));
            let note = format!("finish{}", over.unwrap_or_default());
            page.cells(aside(route.finish, None, base(vehicle.end), travel, &note), true)?;
        }
        if page.row > MOST_LANDSCAPE_ROWS {
            page.sheet.set_portrait();
        }
        page.sheet.set_print_fit_to_pages(1, 1);
        Ok(())
    }

    fn stop(&self, visit: &Visit, timing: &VisitReport, travel: Cell) -> [Cell; 8] {
        let problem = self.problem;
        let partners = timing.partners.iter().filter_map(|it| self.itineraries.get(it.route));
        let notes = [
            (timing.lateness > 0.0).then(|| format!("{} late", self.excess(timing.lateness))),
            (!visit.skills.is_empty()).then(|| visit.skills.join(", ")),
            amounts(problem, |kind| visit.demand_of(kind)).map(|it| format!("deliver {it}")),
            amounts(problem, |kind| visit.collect_of(kind)).map(|it| format!("collect {it}")),
            self.shipments.get(&*visit.id).cloned(),
        ];
        [
            Cell::Instant(timing.start),
            Cell::Instant(timing.end),
            (&visit.id).into(),
            (&timing.location).into(),
            windows(problem, visit).into(),
            travel,
            Vec::from_iter(partners.map(|partner| &*partner.label)).join(", ").into(),
            Vec::from_iter(notes.into_iter().flatten()).join("; ").into(),
        ]
    }

    /// Never rounded to nothing.
    fn excess(&self, time: f64) -> String {
        if self.problem.clock { format!("{} min", time.round().max(1.0)) } else { number(time) }
    }

    fn length(&self, time: f64) -> Cell {
        Cell::Number(if self.problem.clock { time.round() } else { (time * 100.0).round() / 100.0 })
    }
}

/// A row that is no visit.
fn aside(start: f64, end: Option<f64>, place: &str, travel: Cell, note: &str) -> [Cell; 8] {
    let (start, end) = (Cell::Instant(start), end.map_or(Cell::Empty, Cell::Instant));
    [start, end, Cell::Empty, place.into(), Cell::Empty, travel, Cell::Empty, note.into()]
}

fn instant(problem: &Problem, time: f64) -> String {
    if problem.clock { clock_time(time) } else { number(time) }
}

pub(super) fn windows(problem: &Problem, visit: &Visit) -> String {
    let window = |Window { open, close }| match (instant(problem, open), close.is_finite()) {
        (from, true) if open == close => from,
        (from, true) => format!("{from}–{}", instant(problem, close)),
        (from, false) if open > 0.0 => format!("from {from}"),
        _ => String::new(),
    };
    Vec::from_iter(visit.windows().map(window)).join(", ")
}

/// Such as `30 kg, 2 crates`, unless there is nothing.
fn amounts(problem: &Problem, amount: impl Fn(usize) -> f64) -> Option<String> {
    let named = |kind: usize| match problem.load_names.get(kind) {
        Some(name) => format!("{} {name}", number(amount(kind))),
        None => number(amount(kind)),
    };
    let kinds = (0..problem.load_kinds()).filter(|&kind| amount(kind) > 0.0);
    Some(Vec::from_iter(kinds.map(named)).join(", ")).filter(|text| !text.is_empty())
}
