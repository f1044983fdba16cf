//! The Gantt chart: a row for each vehicle, with its visits' windows underneath.

use minijinja::{Value, context};
use syncroute_model::BreakReport;

use super::scene::{Scene, Stop, Tour};
use crate::html::axis::Axis;
use crate::html::{pixels, shortened};

const WIDTH: f64 = 1160.0;
const LONGEST_LABEL: usize = 22;
const LETTER: f64 = 6.3;
/// The height of a line of times, which comes again after so many rows.
const RULER: f64 = 20.0;
const ROWS_PER_RULER: usize = 25;
const FEW_ROUTES: usize = 24;

#[derive(Clone, Copy)]
struct Sizes {
    bar: f64,
    lane: f64,
    most_lanes: usize,
    space: f64,
}

const ROOMY: Sizes = Sizes { bar: 20.0, lane: 4.0, most_lanes: 8, space: 12.0 };
const TIGHT: Sizes = Sizes { bar: 9.0, lane: 2.0, most_lanes: 3, space: 4.0 };

struct Chart<'a> {
    scene: &'a Scene<'a>,
    axis: Axis,
    sizes: Sizes,
}

pub(super) fn draw(scene: &Scene<'_>) -> Value {
    let letters = scene.tours.iter().map(|tour| tour.label.chars().count()).max().unwrap_or(0);
    let left = pixels(14.0 + 6.6 * letters.min(LONGEST_LABEL) as f64);
    let is_roomy = scene.tours.len() <= FEW_ROUTES;
    let axis = scene.time_axis([left, WIDTH - 18.0]);
    let chart = Chart { scene, axis, sizes: if is_roomy { ROOMY } else { TIGHT } };
    let (mut rows, mut tops, mut rulers, mut y) = (Vec::new(), Vec::new(), Vec::new(), 0.0);
    for (number, tour) in scene.tours.iter().enumerate() {
        if number % ROWS_PER_RULER == 0 && (number == 0 || number + 5 < scene.tours.len()) {
            rulers.push(y + 13.0);
            y += RULER;
        }
        let (row, height) = chart.row(tour, y);
        rows.push(row);
        tops.push(y + chart.sizes.space / 2.0);
        y += height;
    }
    rulers.push(y + 14.0);
    context! {
        left, rows, rulers, is_roomy,
        bottom => y,
        height => y + RULER,
        bar => chart.sizes.bar,
        space => chart.sizes.space,
        ticks => scene.time_ticks(&axis, 16),
        together => chart.together(&tops),
        gaps => chart.gaps(&tops),
    }
}

impl Chart<'_> {
    /// The left end and the width.
    fn span(&self, from: f64, to: f64) -> [f64; 2] {
        let left = self.axis.at(from);
        [left, pixels(self.axis.at(to) - left).max(0.0)]
    }

    fn row(&self, tour: &Tour<'_>, top: f64) -> (Value, f64) {
        let Sizes { bar, lane, space, .. } = self.sizes;
        let (windows, lanes) = self.windows(tour);
        let height = bar + space + lanes as f64 * lane;
        let shift = tour.vehicle.shift;
        let off_duty = [self.span(f64::MIN, shift.open), self.span(shift.close, f64::INFINITY)];
        let between = tour.vehicle.breaks.iter().filter(|pause| pause.is_off_duty);
        let off_duty =
            between.map(|it| self.span(it.window.open, it.waived_from())).chain(off_duty);
        let breaks = tour.route.breaks.iter().filter(|pause| !pause.off_duty);
        let waits = tour.route.activities().filter_map(|activity| {
            let (_, [start, _, wait]) = activity.place_and_times();
            let span = self.span(start - wait, start);
            (span[1] > 0.0).then(|| context! { span, text => self.scene.length(wait) })
        });
        let row = context! {
            waits => Vec::from_iter(waits),
            breaks => Vec::from_iter(breaks.map(|pause| self.pause(pause))),
            top, height, windows,
            label => shortened(&tour.label, LONGEST_LABEL),
            title => self.scene.describe_tour(tour),
            colour => tour.colour,
            away => self.span(tour.route.departure, tour.route.finish),
            off_duty => Vec::from_iter(off_duty.filter(|span| span[1] > 0.0)),
            stops => Vec::from_iter(tour.stops.iter().map(|stop| self.stop(tour, stop))),
        };
        (row, height)
    }

    fn pause(&self, pause: &BreakReport) -> Value {
        let (start, end) = (self.scene.time(pause.start), self.scene.time(pause.end));
        let title = format!("break at {}: {start} – {end}", pause.location);
        context! { span => self.span(pause.start, pause.end), title }
    }

    fn stop(&self, tour: &Tour<'_>, stop: &Stop<'_>) -> Value {
        let timing = stop.timing;
        let [x, width] = self.span(timing.start, timing.end);
        let room = ((width - 3.0) / LETTER) as usize;
        // A cut number would read as another number.
        let fits = room >= timing.id.chars().count() || room >= 5;
        let windows = stop.visit.windows().map(|window| self.span(window.open, window.close));
        context! {
            x,
            width => width.max(2.0),
            text => fits.then(|| shortened(&timing.id, room)),
            title => self.scene.describe_stop(tour, stop),
            late => (timing.lateness > 0.0).then(|| self.span(timing.start - timing.lateness, timing.start)),
            windows => Vec::from_iter(windows),
            is_wrong => stop.is_wrong,
        }
    }

    /// One path for the windows that limit anything, each hung from its visit's start in the first
    /// lane that is free; and the number of lanes.
    fn windows(&self, tour: &Tour<'_>) -> (String, usize) {
        let Sizes { bar, lane, most_lanes, .. } = self.sizes;
        let (mut path, mut ends) = (String::new(), Vec::<f64>::new());
        for stop in &tour.stops {
            let window = stop.visit.window;
            let [open, close, start] =
                [window.open, window.close, stop.timing.start].map(|it| self.axis.at(it));
            if stop.visit.closed.is_empty()
                && close - open >= 0.85 * (self.axis.at(f64::INFINITY) - self.axis.at(f64::MIN))
            {
                continue;
            }
            let free = ends.iter().position(|&end| end + 3.0 < open.min(start));
            if free.is_none() && ends.len() < most_lanes {
                ends.push(0.0);
            }
            let earliest = (0..ends.len()).min_by(|&a, &b| ends[a].total_cmp(&ends[b]));
            let index = free.or(earliest).unwrap_or(0);
            ends[index] = ends[index].max(close).max(start);
            let y = bar + lane * (index as f64 + 1.0);
            path += &format!("M{start} {bar}V{y}");
            for window in stop.visit.windows() {
                path +=
                    &format!("M{} {y}H{}", self.axis.at(window.open), self.axis.at(window.close));
            }
        }
        (path, ends.len())
    }

    /// The middle of a visit's left edge, if it is served.
    fn anchor(&self, tops: &[f64], visit: usize) -> Option<[f64; 2]> {
        let (tour, start) = self.scene.served[visit]?;
        Some([self.axis.at(start), tops[tour] + self.sizes.bar / 2.0])
    }

    fn link(&self, tops: &[f64], visits: &[usize], title: String) -> Option<Value> {
        let points: Vec<_> = visits.iter().filter_map(|&visit| self.anchor(tops, visit)).collect();
        let tours =
            visits.iter().filter_map(|&visit| Some(self.scene.served[visit]?.0.to_string()));
        let tours = Vec::from_iter(tours).join(" ");
        (points.len() > 1).then(|| context! { points, title, tours })
    }

    fn together(&self, tops: &[f64]) -> Vec<Value> {
        let problem = self.scene.problem;
        let link = |group: &Vec<usize>| {
            let ids: Vec<_> =
                group.iter().map(|&visit| problem.visits[visit].id.as_str()).collect();
            self.link(tops, group, format!("together: {}", ids.join(", ")))
        };
        problem.together.iter().filter_map(link).collect()
    }

    fn gaps(&self, tops: &[f64]) -> Vec<Value> {
        let problem = self.scene.problem;
        let links = problem.gaps.iter().filter_map(|gap| {
            let [first, then] = [gap.first, gap.then].map(|visit| &problem.visits[visit].id);
            let title = format!("{then} starts {} after {first}", super::timetable::delay(gap));
            self.link(tops, &[gap.first, gap.then], title)
        });
        links.collect()
    }
}
