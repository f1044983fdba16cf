//! Improves a feasible plan by many short trials. Each changes a few neighbouring routes, anneals
//! them, and is kept only if they are then feasible and better.

mod region;
mod trial;

use syncroute_model::Plan;

use crate::crossover::{Child, assemble_edges, exchange_routes};
use crate::effort::Meter;
use crate::random::Random;
use crate::{Effort, Instance};
use region::Region;
use trial::Trial;

/// The visits of a part are drawn from this range, and the fewest routes that it has from that.
const PART_VISITS: [usize; 2] = [50, 150];
const PART_ROUTES: [usize; 2] = [2, 4];
/// The most routes that a route exchange brings in.
const MOST_EXCHANGED: usize = 4;
/// The routes that are annealed with a child's, to take in what it leaves out.
const NEIGHBOURS_OF_A_CHILD: usize = 2;
/// A child is close to a good plan, so it is annealed from this far down, and briefly.
const CHILD_COOLED: f64 = 0.85;
/// How often a part starts hot and explores. The others keep close to feasible plans, from here on.
const HOT_RATE: f64 = 0.75;
const WARM: f64 = 0.5;
/// How often a part keeps to its windows, for fleets that those make tight, and its laxity then.
const STRICT_RATE: f64 = 0.3;
const STRICT: f64 = 0.002;
/// So many crossovers in a row without a child show that the donors have nothing to give.
const MOST_BARREN: usize = 20;

/// How a trial changes its routes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// It only anneals them again.
    #[default]
    Parts,
    EdgeAssembly,
    RouteExchange,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Improving {
    /// A feasible plan, or some of its routes.
    pub plan: Plan,
    /// How many vehicles of each kind it may use, its own included.
    pub vehicles: Vec<usize>,
    /// Visits that must keep their start, because they are linked to routes outside `plan`.
    pub pins: Vec<(usize, f64)>,
    pub operator: Operator,
    /// Other plans, for a crossover. Their visits that `plan` lacks are skipped.
    pub donors: Vec<Plan>,
    /// A trial's iterations for each of its visits.
    pub depth: f64,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Improved {
    /// No worse than the plan given.
    pub plan: Plan,
    pub iterations: u64,
}

/// Ends early if the rest of the effort is too little for another trial. Returns `None` if the
/// plan does not fit the problem.
pub fn improve(instance: &Instance, start: &Improving, effort: &Effort) -> Option<Improved> {
    let mut region = Region::new(instance, start)?;
    let donors: Vec<_> = start.donors.iter().filter_map(|donor| region.projected(donor)).collect();
    let mut random = Random::new(effort.seed);
    let (mut meter, mut trials, mut barren) = (Meter::new(effort), 0.0, 0);
    while !meter.is_spent() && barren < MOST_BARREN {
        let Some(trial) = draw(&region, start, &donors, &mut random) else {
            barren += 1;
            continue;
        };
        let wanted = (start.depth * trial.visit_count() as f64) as u64;
        meter.iterations += trial.run(&mut region, &meter.portion(wanted, random.seed()));
        (trials, barren) = (trials + 1.0, 0);
        // Another trial should have most of the time that one has taken.
        if meter.progress() * (1.0 + 0.6 / trials) > 1.0 {
            break;
        }
    }
    Some(Improved { iterations: meter.iterations, plan: Plan::new(region.routes) })
}

fn draw(
    region: &Region,
    start: &Improving,
    donors: &[Region],
    random: &mut Random,
) -> Option<Trial> {
    let mut between = |[least, most]: [usize; 2]| least + random.below(most - least + 1);
    let (visits, routes) = (between(PART_VISITS), between(PART_ROUTES));
    let centre = region.random_visit(random)?;
    let donor = donors.get(random.below(donors.len()));
    let mut child = match start.operator {
        Operator::Parts => {
            let mut part = Child { changes: vec![centre], ..Child::default() };
            if random.chance(0.5) {
                part.changes.extend(&region.routes[region.route_of(centre)].visits);
            }
            region.widen(&mut part, routes, visits, random);
            let explores = random.chance(HOT_RATE);
            let cooled = if explores { 0.0 } else { WARM };
            let laxity = if random.chance(STRICT_RATE) { STRICT } else { 1.0 };
            return Some(Trial { child: part, cooled, explores, laxity });
        }
        Operator::EdgeAssembly => {
            let visit_count = region.instance.visits.len();
            assemble_edges(&region.routes, &donor?.routes, visit_count, random)?
        }
        Operator::RouteExchange => {
            let donor = donor?;
            let count = 1 + random.below(MOST_EXCHANGED.min(donor.routes.len() / 2).max(1));
            let near = donor.routes_near(&[centre], &[], count, 0, random);
            let given: Vec<_> = near.iter().map(|&route| &donor.routes[route]).collect();
            exchange_routes(&region.routes, |visit| region.route_of(visit), &given, random)?
        }
    };
    let routes = child.replaced.len() + NEIGHBOURS_OF_A_CHILD;
    region.widen(&mut child, routes, 0, random);
    Some(Trial { child, cooled: CHILD_COOLED, explores: false, laxity: 1.0 })
}
