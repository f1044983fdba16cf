//! The optimal split of a giant tour into routes (Prins, 2004), as a shortest path over its cuts.

use std::ops::Range;

use super::fleet::Fleet;
use super::position::Fitness;
use crate::effort::Meter;

const STARTS_PER_CLOCK_READING: usize = 128;

/// The best way to deal with the tour up to a cut.
#[derive(Clone, Copy)]
struct Label {
    fitness: Fitness,
    /// Where the route that ends here begins; `None` if the visit before the cut is left out.
    route_from: Option<usize>,
}

/// The stretches of `tour` that serve the most visits, then use the fewest routes if
/// `counts_routes`, then are shortest. `None` if the time ran out.
pub(super) fn split(
    fleet: &Fleet,
    tour: &[u32],
    counts_routes: bool,
    meter: &Meter,
) -> Option<Vec<Range<usize>>> {
    let all_left_out =
        |unserved| Label { fitness: Fitness { unserved, ..Fitness::default() }, route_from: None };
    let mut labels: Vec<_> = (0..=tour.len()).map(all_left_out).collect();
    for from in 0..tour.len() {
        if (from + 1) % STARTS_PER_CLOCK_READING == 0 && meter.is_stopped() {
            return None;
        }
        let before = labels[from].fitness;
        let skipping = Fitness { unserved: before.unserved + 1, ..before };
        if skipping < labels[from + 1].fitness {
            labels[from + 1] = Label { fitness: skipping, route_from: None };
        }
        let opened = Fitness { vehicles: before.vehicles + usize::from(counts_routes), ..before };
        // With long routes, this spares most of the work.
        if opened >= labels[tour.len()].fitness {
            continue;
        }
        let mut head = fleet.set_out();
        for (&visit, label) in tour[from..].iter().zip(&mut labels[from + 1..]) {
            let Some(further) = fleet.go_on(head, visit) else { break };
            head = further;
            // Being too late to go home ends nothing: a later visit may be a short cut.
            let Some(length) = fleet.go_home(head) else { continue };
            let fitness = Fitness { distance: opened.distance + length, ..opened };
            if fitness < label.fitness {
                *label = Label { fitness, route_from: Some(from) };
            }
        }
    }
    let (mut routes, mut cut) = (Vec::new(), tour.len());
    while cut > 0 {
        routes.extend(labels[cut].route_from.map(|from| from..cut));
        cut = labels[cut].route_from.unwrap_or(cut - 1);
    }
    routes.reverse();
    Some(routes)
}
