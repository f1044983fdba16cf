//! Travel between places, laid out for the search. A place is a location that is in use.

use syncroute_model::{Globe, Matrix, Problem, Rounding, Travel};

use crate::route::Leg;

/// Above this a table no longer fits the caches. Straight lines are then quicker to compute, and
/// a matrix is not worth a copy.
const MOST_TABLED_POINTS: usize = 2_100;

/// The legs into and out of one place.
pub(crate) trait Star {
    fn inward(&self, from: u32) -> Leg;
    fn outward(&self, to: u32) -> Leg;
}

pub(crate) enum Legs {
    Table(Table),
    Points(Points),
    Sphere(Sphere),
    Shared(Shared),
}

/// Evaluates `$body` with `$star` as the [`Star`] of a place, or as those of two places. It is
/// compiled once for each layout.
macro_rules! with_star {
    ($legs:expr, $place:expr, |$star:ident| $body:expr) => {
        with_star!($legs, [$place], |[$star]| $body)
    };
    ($legs:expr, $places:expr, |[$($star:ident),+]| $body:expr) => {{
        use $crate::instance::Legs;
        macro_rules! on {
            ($value:expr) => {{
                let [$($star),+] = $places.map($value);
                $body
            }};
        }
        match $legs {
            Legs::Points(points) => on!(|place| points.star(place)),
            Legs::Sphere(sphere) => on!(|place| sphere.star(place)),
            Legs::Shared(shared) => on!(|place| shared.star(place)),
            Legs::Table(table) if table.is_plain() => on!(|place| table.plain_star(place)),
            Legs::Table(table) => on!(|place| table.star(place)),
        }
    }};
}
pub(crate) use with_star;

impl Legs {
    /// The problem's own legs, those of the profiles in use, and the place of each location in use.
    pub(crate) fn new(problem: &Problem) -> (Self, Vec<Option<Self>>, Vec<u32>) {
        let depots = problem.vehicles.iter().flat_map(|vehicle| [vehicle.start, vehicle.end]);
        let mut used: Vec<_> =
            depots.chain(problem.visits.iter().map(|visit| visit.location)).collect();
        used.sort_unstable();
        used.dedup();
        let is_tabled = used.len() <= MOST_TABLED_POINTS;
        match is_tabled {
            true => chain_by_nearness(problem, &mut used),
            false => used = (0..problem.locations.len()).collect(),
        }
        let legs = |profile: Option<usize>| match is_tabled {
            true => Self::Table(Table::new(problem, profile, &used)),
            false => Self::untabled(problem, problem.travel_by(profile)),
        };
        let profiles = (0..problem.profiles.len()).map(Some).map(|profile| {
            problem.vehicles.iter().any(|vehicle| vehicle.profile == profile).then(|| legs(profile))
        });
        let mut places = vec![u32::MAX; problem.locations.len()];
        used.iter().zip(0..).for_each(|(&location, place)| places[location] = place);
        (legs(None), profiles.collect(), places)
    }

    /// Its places are the problem's locations.
    fn untabled(problem: &Problem, travel: &Travel) -> Self {
        let (locations, rounding) = (problem.locations.iter(), problem.rounding);
        match travel {
            Travel::Matrices { time, distance } => {
                Self::Shared(Shared { time: time.clone(), distance: distance.clone(), rounding })
            }
            Travel::GreatCircle { speed } => {
                let globe = Globe::new(locations.filter_map(|it| it.position), *speed);
                Self::Sphere(Sphere { globe, rounding })
            }
            _ => {
                let points = locations.map(|it| it.point.unwrap_or_default()).collect();
                Self::Points(Points { points, rounding })
            }
        }
    }

    pub(crate) fn is_length_time(&self) -> bool {
        match self {
            Self::Table(table) => table.paired == 0,
            Self::Points(_) => true,
            Self::Sphere(_) => false,
            Self::Shared(shared) => shared.distance.is_none(),
        }
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        !matches!(self, Self::Table(Table { inward: Some(_), .. }) | Self::Shared(_))
    }

    #[inline(always)]
    pub(crate) fn get(&self, from: u32, to: u32) -> Leg {
        match self {
            Self::Table(table) => {
                table.leg(&table.outward, from as usize * table.size + to as usize)
            }
            Self::Points(points) => points.star(from).outward(to),
            Self::Sphere(sphere) => sphere.star(from).outward(to),
            Self::Shared(shared) => shared.leg(from, to),
        }
    }
}

/// Numbers near places alike, so that the entries that a scan reads share cache lines.
fn chain_by_nearness(problem: &Problem, locations: &mut [usize]) {
    for done in 1..locations.len() {
        let last = locations[done - 1];
        let lengths = (done..locations.len()).map(|at| (problem.distance(last, locations[at]), at));
        let nearest = lengths.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(done, |(_, at)| at);
        locations.swap(done, nearest);
    }
}

pub(crate) struct Table {
    size: usize,
    /// 1 when each time is followed by its own distance, 0 when distance is time.
    paired: usize,
    outward: Vec<f64>,
    /// The transpose, when it differs, so that both directions are read along a row.
    inward: Option<Vec<f64>>,
}

impl Table {
    fn new(problem: &Problem, profile: Option<usize>, locations: &[usize]) -> Self {
        let travel = problem.travel_by(profile);
        let paired = matches!(
            travel,
            Travel::Matrices { distance: Some(_), .. } | Travel::GreatCircle { .. }
        );
        let fill = |transposed: bool| {
            let mut values = Vec::with_capacity(locations.len().pow(2) << usize::from(paired));
            for &row in locations {
                for &column in locations {
                    let (from, to) = if transposed { (column, row) } else { (row, column) };
                    values.push(problem.time_by(profile, from, to));
                    if paired {
                        values.push(problem.distance_by(profile, from, to));
                    }
                }
            }
            values
        };
        let outward = fill(false);
        let inward = matches!(travel, Travel::Matrices { .. }).then(|| fill(true));
        let inward = inward.filter(|inward| *inward != outward);
        Self { size: locations.len(), paired: paired.into(), outward, inward }
    }

    #[inline(always)]
    fn leg(&self, values: &[f64], cell: usize) -> Leg {
        let at = cell << self.paired;
        Leg { time: values[at], distance: values[at + self.paired] }
    }

    #[inline]
    fn row<'a>(&self, values: &'a [f64], place: u32) -> &'a [f64] {
        let width = self.size << self.paired;
        &values[place as usize * width..][..width]
    }

    #[inline]
    pub(crate) fn star(&self, place: u32) -> impl Star {
        let inward = self.row(self.inward.as_ref().unwrap_or(&self.outward), place);
        TableStar { table: self, inward, outward: self.row(&self.outward, place) }
    }

    /// Whether it is symmetric, and distance is time.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.paired == 0 && self.inward.is_none()
    }

    /// A leaner star, for a plain table.
    #[inline]
    pub(crate) fn plain_star(&self, place: u32) -> impl Star {
        PlainStar(self.row(&self.outward, place))
    }
}

struct TableStar<'a> {
    table: &'a Table,
    inward: &'a [f64],
    outward: &'a [f64],
}

impl Star for TableStar<'_> {
    #[inline(always)]
    fn inward(&self, from: u32) -> Leg {
        self.table.leg(self.inward, from as usize)
    }

    #[inline(always)]
    fn outward(&self, to: u32) -> Leg {
        self.table.leg(self.outward, to as usize)
    }
}

struct PlainStar<'a>(&'a [f64]);

impl Star for PlainStar<'_> {
    #[inline(always)]
    fn inward(&self, from: u32) -> Leg {
        self.outward(from)
    }

    #[inline(always)]
    fn outward(&self, to: u32) -> Leg {
        let length = self.0[to as usize];
        Leg { time: length, distance: length }
    }
}

pub(crate) struct Points {
    points: Vec<[f64; 2]>,
    rounding: Rounding,
}

impl Points {
    #[inline]
    pub(crate) fn star(&self, place: u32) -> impl Star {
        PointStar { all: self, centre: self.points[place as usize] }
    }
}

struct PointStar<'a> {
    all: &'a Points,
    centre: [f64; 2],
}

impl Star for PointStar<'_> {
    #[inline(always)]
    fn inward(&self, from: u32) -> Leg {
        self.outward(from)
    }

    #[inline(always)]
    fn outward(&self, to: u32) -> Leg {
        let [x, y] = self.all.points[to as usize];
        let (dx, dy) = (self.centre[0] - x, self.centre[1] - y);
        let length = self.all.rounding.apply((dx * dx + dy * dy).sqrt());
        Leg { time: length, distance: length }
    }
}

pub(crate) struct Sphere {
    globe: Globe,
    rounding: Rounding,
}

impl Sphere {
    #[inline]
    pub(crate) fn star(&self, place: u32) -> impl Star {
        SphereStar { all: self, centre: place as usize }
    }
}

struct SphereStar<'a> {
    all: &'a Sphere,
    centre: usize,
}

impl Star for SphereStar<'_> {
    #[inline(always)]
    fn inward(&self, from: u32) -> Leg {
        self.outward(from)
    }

    #[inline]
    fn outward(&self, to: u32) -> Leg {
        let Sphere { globe, rounding } = self.all;
        let length = globe.kilometres(self.centre, to as usize);
        Leg { time: rounding.apply(globe.minutes(length)), distance: rounding.apply(length) }
    }
}

/// The problem's own matrices, whose clones share their cells.
pub(crate) struct Shared {
    time: Matrix,
    distance: Option<Matrix>,
    rounding: Rounding,
}

impl Shared {
    fn leg(&self, from: u32, to: u32) -> Leg {
        let read = |matrix: &Matrix| self.rounding.apply(matrix.get(from as usize, to as usize));
        let time = read(&self.time);
        Leg { time, distance: self.distance.as_ref().map_or(time, read) }
    }

    #[inline]
    pub(crate) fn star(&self, place: u32) -> impl Star {
        SharedStar { all: self, centre: place }
    }
}

struct SharedStar<'a> {
    all: &'a Shared,
    centre: u32,
}

impl Star for SharedStar<'_> {
    fn inward(&self, from: u32) -> Leg {
        self.all.leg(from, self.centre)
    }

    fn outward(&self, to: u32) -> Leg {
        self.all.leg(self.centre, to)
    }
}
