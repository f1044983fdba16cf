//! The rules that tie visits to each other, and their contradictions.

use std::collections::{HashMap, HashSet};

use super::values::{index_fault, limit_fault};
use super::{Audit, amount_fault, number_fault};
use crate::{Shipment, limits};

impl Audit<'_> {
    pub(super) fn ties(&mut self) {
        let (parts, before) = (self.parts, self.faults.len());
        self.groups("together", &parts.together, true);
        self.groups("same_vehicle", &parts.same_vehicle, false);
        self.groups("different_vehicles", &parts.different_vehicles, true);
        self.gaps();
        self.shipments();
        // Only then are all the indices known to be in range.
        if self.faults.len() == before && before < super::MAX_FAULTS {
            self.contradictions();
        }
    }

    fn groups(&mut self, key: &str, groups: &[Vec<usize>], needs_a_route_each: bool) {
        for (index, group) in groups.iter().enumerate() {
            let cause = if group.len() < 2 {
                Some("a group needs two or more visits".into())
            } else {
                (limits::GROUP_SIZE.fault(group.len()).filter(|_| needs_a_route_each))
                    .or_else(|| self.members_fault(group))
            };
            self.note(format_args!("{key}[{index}]"), cause);
        }
    }

    fn gaps(&mut self) {
        let parts = self.parts;
        for (index, gap) in parts.gaps.iter().enumerate() {
            let (min, max) = (gap.min, gap.max);
            let cause = self.members_fault(&[gap.first, gap.then]).or_else(|| {
                let cause = (number_fault(min).or_else(|| limit_fault(max, number_fault)))
                    .or_else(|| (min > max).then(|| format!("min {min} is above max {max}")))?;
                let (first, then) = (&parts.visits[gap.first].id, &parts.visits[gap.then].id);
                Some(format!("the gap from {first:?} to {then:?}: {cause}"))
            });
            self.note(format_args!("gaps[{index}]"), cause);
        }
    }

    fn shipments(&mut self) {
        let parts = self.parts;
        let mut owners = HashMap::new();
        for (index, Shipment { pickup, delivery, load }) in parts.shipments.iter().enumerate() {
            let cause = self.members_fault(&[*pickup, *delivery]).or_else(|| {
                [pickup, delivery].into_iter().find_map(|&visit| {
                    let (other, id) = (owners.insert(visit, index)?, &parts.visits[visit].id);
                    Some(format!("{id:?} is also in shipments[{other}]; give each its own visits"))
                })
            });
            self.note(format_args!("shipments[{index}]"), cause);
            let cause = (load.split_first())
                .and_then(|(&first, more)| self.load_fault(first, more, amount_fault));
            self.note(format_args!("shipments[{index}].load"), cause);
        }
    }

    fn members_fault(&self, members: &[usize]) -> Option<String> {
        let visits = &self.parts.visits;
        let mut seen = HashSet::new();
        members.iter().find_map(|&visit| {
            index_fault(visit, visits.len(), "visit").or_else(|| {
                (!seen.insert(visit)).then(|| format!("{:?} is named twice", visits[visit].id))
            })
        })
    }

    /// Two visits that must share a route, directly or through others, and also must not.
    fn contradictions(&mut self) {
        let parts = self.parts;
        if parts.same_vehicle.is_empty() && parts.shipments.is_empty() {
            return;
        }
        let mut routes = Routes((0..parts.visits.len()).collect());
        let pairs = parts.same_vehicle.iter().flat_map(|group| group.windows(2));
        pairs.for_each(|pair| routes.join(pair[0], pair[1]));
        parts.shipments.iter().for_each(|it| routes.join(it.pickup, it.delivery));
        let apart =
            [("together", &parts.together), ("different_vehicles", &parts.different_vehicles)];
        for (key, groups) in apart {
            for (index, group) in groups.iter().enumerate() {
                let mut seen = HashMap::new();
                let clash =
                    group.iter().find_map(|&it| Some([seen.insert(routes.of(it), it)?, it]));
                if let Some(pair) = clash.filter(|_| self.faults.len() < super::MAX_FAULTS) {
                    let [one, other] = pair.map(|visit| &parts.visits[visit].id);
                    let cause = format!(
                        "{one:?} and {other:?} need different vehicles, but {} them on one",
                        self.what_joins(pair)
                    );
                    self.note(format_args!("{key}[{index}]"), Some(cause));
                }
            }
        }
    }

    fn what_joins(&self, pair: [usize; 2]) -> String {
        let holds = |group: &[usize]| pair.iter().all(|visit| group.contains(visit));
        let group = self.parts.same_vehicle.iter().position(|group| holds(group));
        let shipment = self.parts.shipments.iter().position(|it| holds(&[it.pickup, it.delivery]));
        match (group, shipment) {
            (Some(index), _) => format!("same_vehicle[{index}] puts"),
            (_, Some(index)) => format!("shipments[{index}] puts"),
            _ => "same_vehicle groups or shipments that overlap put".into(),
        }
    }
}

/// Disjoint sets of the visits that share a route.
struct Routes(Vec<usize>);

impl Routes {
    fn of(&mut self, mut visit: usize) -> usize {
        while self.0[visit] != visit {
            self.0[visit] = self.0[self.0[visit]];
            visit = self.0[visit];
        }
        visit
    }

    fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.of(one), self.of(other));
        self.0[other] = one;
    }
}
