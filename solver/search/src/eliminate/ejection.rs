//! Finds where a visit fits if a few others make way, choosing those that have failed least.

use super::tours::{Label, Tour, Tours};
use crate::random::Random;
use crate::score::larger;

const MOST_EJECTED: usize = 5;
/// Long routes have too many subsets to try, so the enumeration stops after this many steps.
const MOST_STEPS: u64 = 100_000;

#[derive(Clone, Copy, Default)]
pub(super) struct Ejection {
    /// The node that the new visit follows; it is not among the ejected.
    pub(super) after: u32,
    ejected: [u32; MOST_EJECTED],
    count: usize,
}

impl Ejection {
    pub(super) fn ejected(&self) -> &[u32] {
        &self.ejected[..self.count]
    }
}

/// The cheapest ejection found, and the steps that it took.
pub(super) fn best_ejection(
    tours: &Tours,
    visit: u32,
    failures: &[u32],
    random: &mut Random,
) -> (Option<Ejection>, u64) {
    let mut search = Search {
        tours,
        newcomer: tours.label(visit),
        failures,
        trial: Ejection::default(),
        best: None,
        best_weight: u64::MAX,
        most_ejected: 0,
        steps: 0,
    };
    let (count, first) = (tours.tours.len(), random.below(tours.tours.len()));
    // Of equally light ejections the first found is taken, so the nearest routes come first.
    let near = tours.neighbours(visit).iter().map(|&other| tours.label(other).route);
    let mut is_listed = vec![false; count];
    let mut is_new = |route: &u32| {
        is_listed.get_mut(*route as usize).is_some_and(|it| !std::mem::replace(it, true))
    };
    let others = (first..count).chain(0..first).map(|route| route as u32);
    let routes: Vec<_> = near.chain(others).filter(&mut is_new).collect();
    // Small ejections are quick to find, and their weight prunes the search for larger ones.
    for most_ejected in 1..=MOST_EJECTED {
        search.most_ejected = most_ejected;
        for &route in &routes {
            if search.best_weight > most_ejected as u64 && tours.is_able(route, visit) {
                search.start(tours.tour(route));
            }
        }
    }
    (search.best, search.steps)
}

struct Search<'a> {
    tours: &'a Tours<'a>,
    newcomer: &'a Label,
    failures: &'a [u32],
    trial: Ejection,
    best: Option<Ejection>,
    best_weight: u64,
    most_ejected: usize,
    steps: u64,
}

/// A route as built so far.
#[derive(Clone, Copy)]
struct Prefix<'a> {
    last: &'a Label,
    last_node: u32,
    departure: f64,
    has_newcomer: bool,
    /// The load that must still go.
    overload: f64,
    /// The sum of the ejected visits' weights.
    weight: u64,
}

impl<'a> Search<'a> {
    fn start(&mut self, tour: &'a Tour) {
        let last = self.tours.label(tour.nodes[0]);
        let overload = last.load_after + self.newcomer.demand - tour.capacity;
        let prefix = Prefix {
            last,
            last_node: tour.nodes[0],
            departure: last.departure,
            has_newcomer: false,
            overload,
            weight: 0,
        };
        self.extend(prefix, &tour.nodes[1..], overload > 0.0, true);
    }

    /// Decides the fate of the nodes in `rest`, in order. Keeping a node goes round the loop;
    /// ejecting one or placing the newcomer recurses.
    fn extend(
        &mut self,
        mut prefix: Prefix<'a>,
        rest: &[u32],
        is_overloaded: bool,
        mut may_place: bool,
    ) {
        let tours = self.tours;
        for (at, &node) in rest.iter().enumerate() {
            self.steps += 1;
            if prefix.weight >= self.best_weight || self.steps > MOST_STEPS {
                return;
            }
            if !prefix.has_newcomer {
                if prefix.departure > self.newcomer.close {
                    return;
                }
                if let Some(placed) = self.drive(prefix, self.newcomer).filter(|_| may_place) {
                    self.trial.after = prefix.last_node;
                    self.extend(
                        Prefix { has_newcomer: true, ..placed },
                        &rest[at..],
                        is_overloaded,
                        false,
                    );
                }
            }
            let label = tours.label(node);
            let arrival = prefix.departure + tours.leg(prefix.last, label).time;
            if prefix.has_newcomer && prefix.overload <= 0.0 && arrival <= label.latest {
                (self.best, self.best_weight) = (Some(self.trial), prefix.weight);
                return;
            }
            if !tours.is_visit(node) {
                return;
            }
            let weight = prefix.weight + 1 + u64::from(self.failures[node as usize]);
            let can_eject =
                self.trial.count < self.most_ejected && tours.instance.links.of(node).is_empty();
            if can_eject && weight < self.best_weight {
                self.trial.ejected[self.trial.count] = node;
                self.trial.count += 1;
                let overload = prefix.overload - label.demand;
                if overload <= 0.0 || self.trial.count < self.most_ejected {
                    // Placing the newcomer right after an ejected node is the same as right before.
                    self.extend(
                        Prefix { overload, weight, ..prefix },
                        &rest[at + 1..],
                        is_overloaded,
                        false,
                    );
                }
                self.trial.count -= 1;
            } else if prefix.has_newcomer
                && (self.trial.count == self.most_ejected || prefix.weight + 1 >= self.best_weight)
            {
                return;
            }
            let Some(kept) = self.drive(prefix, label) else { return };
            prefix = Prefix { last_node: node, ..kept };
            may_place = true;
            // Once a wait has used up the time that the ejections gained, they were for nothing.
            if !is_overloaded
                && !prefix.has_newcomer
                && self.trial.count > 0
                && prefix.departure >= label.departure
            {
                return;
            }
        }
    }

    #[inline(always)]
    fn drive(&self, prefix: Prefix<'a>, to: &'a Label) -> Option<Prefix<'a>> {
        let start = larger(prefix.departure + self.tours.leg(prefix.last, to).time, to.open);
        (start <= to.close).then_some(Prefix { last: to, departure: start + to.duration, ..prefix })
    }
}
