//! Writes out a checked plan's routes, stop by stop.

use super::{BreakReport, Partner, RouteReport, VisitReport};
use crate::checker::{Loads, RouteTimes, excess, route_distance};
use crate::{Problem, Route, Verdict, clock_time};

pub(super) fn routes(problem: &Problem, verdict: &Verdict) -> Vec<RouteReport> {
    let (mut partners, loads) = (partners(problem, &verdict.plan.routes), Loads::new(problem));
    let describe = |(route, times): (&Route, &RouteTimes)| {
        let (mut visits, breaks) = stops(problem, route, times, &verdict.starts);
        for (visit, &index) in visits.iter_mut().zip(&route.visits) {
            visit.partners = std::mem::take(&mut partners[index]);
        }
        let names = problem.load_names.iter().enumerate();
        RouteReport {
            vehicle: problem.vehicles[route.vehicle].id.clone(),
            departure: times.leaving,
            finish: times.back,
            distance: route_distance(problem, route),
            load: loads.peak(route, 0).0,
            loads: names.map(|(kind, name)| (name.clone(), loads.peak(route, kind).0)).collect(),
            service: route.visits.iter().map(|&visit| problem.visits[visit].duration).sum(),
            duration: times.duration(),
            waiting: times.waiting,
            overtime: times.overtime,
            visits,
            breaks,
        }
    };
    verdict.plan.routes.iter().zip(&verdict.times).map(describe).collect()
}

fn partners(problem: &Problem, routes: &[Route]) -> Vec<Vec<Partner>> {
    let mut route_of = vec![None; problem.visits.len()];
    for (number, route) in routes.iter().enumerate() {
        route.visits.iter().for_each(|&visit| route_of[visit] = Some(number));
    }
    let mut others = vec![Vec::new(); problem.visits.len()];
    for group in &problem.together {
        for &visit in group.iter().filter(|&&visit| route_of[visit].is_some()) {
            others[visit].extend(group.iter().copied().filter(|&other| other != visit));
        }
    }
    let partner = |visit: usize| {
        let route = route_of[visit]?;
        let vehicle = problem.vehicles[routes[route].vehicle].id.clone();
        Some(Partner { id: problem.visits[visit].id.clone(), vehicle, route })
    };
    let distinct = |mut others: Vec<usize>| {
        others.sort_unstable();
        others.dedup();
        others.into_iter().filter_map(partner).collect()
    };
    others.into_iter().map(distinct).collect()
}

fn stops(
    problem: &Problem,
    route: &Route,
    times: &RouteTimes,
    starts: &[Option<f64>],
) -> (Vec<VisitReport>, Vec<BreakReport>) {
    let vehicle = &problem.vehicles[route.vehicle];
    let on_clock = |time: f64| problem.clock.then(|| clock_time(time));
    let place = |location: usize| problem.locations[location].id.clone();
    let (mut visits, mut breaks, mut free) = (Vec::new(), Vec::new(), times.leaving);
    for (leg, (from, to)) in route.legs().enumerate() {
        // An open leg has both its ends at the visit.
        let ends = [
            (from, to, vehicle.start, vehicle.open_start),
            (to, from, vehicle.end, vehicle.open_end),
        ];
        let ends = ends.map(|(visit, other, base, is_open)| {
            visit.or(other.filter(|_| is_open)).map_or(base, |visit| problem.visits[visit].location)
        });
        let mut rest = |free: &mut f64, is_after: bool| {
            for taken in
                times.breaks.iter().filter(|it| (it.leg, it.is_after_travel) == (leg, is_after))
            {
                let pause = &vehicle.breaks[taken.index];
                let (start, end) = (taken.start, taken.start + pause.duration);
                breaks.push(BreakReport {
                    start,
                    end,
                    location: place(ends[usize::from(is_after)]),
                    after_visits: leg,
                    wait: excess(start, std::mem::replace(free, end)),
                    off_duty: pause.is_off_duty,
                    start_time: on_clock(start),
                    end_time: on_clock(end),
                });
            }
        };
        rest(&mut free, false);
        free += problem.leg_time(vehicle, from, to);
        let arrival = free;
        rest(&mut free, true);
        let Some(index) = to else { break };
        let (visit, start) = (&problem.visits[index], starts[index].unwrap_or_default());
        let (end, is_on_the_dot) =
            (start + visit.duration, excess(start, arrival) + excess(arrival, start) == 0.0);
        visits.push(VisitReport {
            id: visit.id.clone(),
            start,
            location: place(visit.location),
            arrival: if is_on_the_dot { start } else { arrival },
            wait: excess(start, std::mem::replace(&mut free, end)),
            end,
            lateness: excess(start, visit.window.close),
            start_time: on_clock(start),
            end_time: on_clock(end),
            partners: Vec::new(),
        });
    }
    (visits, breaks)
}
