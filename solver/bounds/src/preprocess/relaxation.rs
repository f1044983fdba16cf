//! One easier problem that stands in for a problem with rules that the bounds do not know.

use std::borrow::Cow;

use syncroute_model::{Matrix, Problem, ProblemParts, Travel, Window};

use crate::loads::{Load, fleet};
use crate::support::is_left_to_the_relaxation;

/// A problem may state no larger limit.
const LARGEST_LIMIT: f64 = 1e12;

/// A problem with the same visits and vehicles, of which every complete plan of `problem` is one too,
/// at no higher cost. Its limits are hard, and it has one kind of load, one travel, and no links to
/// optional visits. Its bars, open routes, prizes and costs are those of `problem`.
pub fn relaxation(problem: &Problem) -> Cow<'_, Problem> {
    let has_optional_links =
        || problem.has_links() && problem.visits.iter().any(|it| it.prize.is_some());
    if !problem.features().iter().any(is_left_to_the_relaxation) && !has_optional_links() {
        return Cow::Borrowed(problem);
    }
    let (mut parts, load) = (ProblemParts::clone(problem), Load::tightest(problem));
    let limit = |limit: f64| if limit > LARGEST_LIMIT { f64::INFINITY } else { limit };
    for visit in &mut parts.visits {
        visit.window = Window::new(visit.window.open, limit(visit.latest_start()));
        (visit.demand, visit.collect, visit.max_late) = (load.of(visit), 0.0, 0.0);
        (visit.closed, visit.more_demand, visit.more_collect) = Default::default();
    }
    for vehicle in &mut parts.vehicles {
        vehicle.shift = Window::new(vehicle.shift.open, limit(vehicle.latest_return()));
        (vehicle.capacity, vehicle.max_overtime) = (limit(load.capacity(vehicle)), 0.0);
        (vehicle.max_duration, vehicle.max_distance) = (f64::INFINITY, f64::INFINITY);
        (vehicle.breaks, vehicle.more_capacity, vehicle.max_visits, vehicle.profile) =
            Default::default();
    }
    let is_required = |visit: &usize| problem.visits[*visit].prize.is_none();
    parts.together.iter_mut().for_each(|group| group.retain(is_required));
    parts.together.retain(|group| group.len() > 1);
    parts.gaps.retain(|gap| is_required(&gap.first) && is_required(&gap.then));
    (parts.same_vehicle, parts.different_vehicles, parts.shipments) = Default::default();
    (parts.travel, parts.profiles, parts.load_names) =
        (least_travel(problem), Vec::new(), Vec::new());
    Cow::Owned(Problem::new(parts).expect("it states less than a valid problem does"))
}

/// Each leg's least time and least distance over the profiles in use. Where these differ in more
/// than speed it is a table, in which a detour may be a short cut.
fn least_travel(problem: &Problem) -> Travel {
    let mut profiles: Vec<_> = fleet(problem).map(|vehicle| vehicle.profile).collect();
    profiles.sort_unstable();
    profiles.dedup();
    let travels = || profiles.iter().map(|&profile| problem.travel_by(profile));
    let speed = |travel: &Travel| match *travel {
        Travel::GreatCircle { speed } => Some(speed),
        _ => None,
    };
    if let Some(speeds) = travels().map(speed).collect::<Option<Vec<_>>>() {
        return Travel::GreatCircle { speed: speeds.into_iter().fold(0.0, f64::max) };
    } else if profiles.len() == 1 || travels().all(|travel| *travel == Travel::Euclidean) {
        return problem.travel_by(profiles[0]).clone();
    }
    let size = problem.locations.len();
    let table = |leg: fn(&Problem, Option<usize>, usize, usize) -> f64| {
        let least = |at: usize| {
            let legs = profiles.iter().map(|&profile| leg(problem, profile, at / size, at % size));
            legs.fold(LARGEST_LIMIT, f64::min)
        };
        Matrix::new(size, (0..size * size).map(least).collect()).expect("it is square")
    };
    let is_time = |travel: &Travel| {
        matches!(travel, Travel::Euclidean | Travel::Matrices { distance: None, .. })
    };
    let distance = (!travels().all(is_time)).then(|| table(Problem::distance_by));
    Travel::Matrices { time: table(Problem::time_by), distance }
}
