//! The features that take more than a line to draw.

use super::Dice;
use crate::{Break, ProblemParts, Profile, Shipment, Travel, Vehicle, Visit, Window};

/// Changes about two in three.
pub(super) fn some<T>(all: &mut [T], dice: &mut Dice, mut change: impl FnMut(&mut T, &mut Dice)) {
    for one in all {
        if !dice.one_in(3) {
            change(one, dice);
        }
    }
}

/// Windows move earlier and narrow, so that being late is often the only way or the cheapest.
pub(super) fn lateness(parts: &mut ProblemParts, dice: &mut Dice) {
    (parts.objective.lateness, parts.objective.max_lateness) = (dice.amount(3), dice.amount(3));
    some(&mut parts.visits, dice, |visit, dice| {
        let open = (visit.window.open - dice.amount(10)).max(0.0);
        visit.window = Window::new(open, open + dice.amount(4));
        visit.max_late = if dice.one_in(3) { f64::INFINITY } else { 3.0 + dice.amount(14) };
    });
}

pub(super) fn several_windows(visits: &mut [Visit], dice: &mut Dice) {
    some(visits, dice, |visit, dice| {
        let (mut windows, mut open) = (Vec::new(), (visit.window.open - dice.amount(8)).max(0.0));
        for _ in 0..1 + usize::from(dice.one_in(4)) {
            let close = open + dice.amount(3);
            windows.push(Window::new(open, close));
            open = close + 2.0 + dice.amount(6);
        }
        windows.push(Window::new(open, visit.window.close.max(open + dice.amount(4))));
        visit.set_windows(&windows);
    });
}

/// They count only where visits are left out, so the fleet is often cut.
pub(super) fn priorities(parts: &mut ProblemParts, dice: &mut Dice) {
    some(&mut parts.visits, dice, |visit, dice| visit.priority = Some([1, 2, 5][dice.below(3)]));
    if dice.one_in(2) {
        parts.vehicles[0].count = 1;
    }
}

pub(super) fn bars(parts: &mut ProblemParts, dice: &mut Dice) {
    let vehicles = parts.vehicles.len();
    some(&mut parts.visits, dice, |visit, dice| {
        let count = 1 + usize::from(dice.one_in(10));
        visit.barred = dice.some_of(vehicles, count);
    });
}

pub(super) fn second_load(parts: &mut ProblemParts, dice: &mut Dice) {
    parts.load_names = vec!["kg".into(), "crates".into()];
    some(&mut parts.visits, dice, |visit, dice| visit.more_demand = vec![dice.amount(4)]);
    some(&mut parts.vehicles, dice, |it, dice| it.more_capacity = vec![3.0 + dice.amount(4)]);
}

pub(super) fn collections(parts: &mut ProblemParts, dice: &mut Dice) {
    let kinds = parts.load_kinds();
    some(&mut parts.visits, dice, |visit, dice| {
        visit.collect = dice.amount(5);
        visit.more_collect = (1..kinds).map(|_| dice.amount(4)).collect();
    });
}

/// A shipment's visits mostly have no demand, and the pick-up mostly has the earlier window.
pub(super) fn shipments(parts: &mut ProblemParts, dice: &mut Dice) {
    let count = 1 + dice.below(parts.visits.len() / 2);
    for pair in dice.some_of(parts.visits.len(), 2 * count).chunks_mut(2) {
        if !dice.one_in(6) {
            pair.sort_by_key(|&visit| parts.visits[visit].window.open as u32);
            pair.iter().for_each(|&visit| parts.visits[visit].demand = 0.0);
        }
        let load = (0..parts.load_kinds()).map(|kind| dice.amount(6 - 2 * kind)).collect();
        parts.shipments.push(Shipment::new(pair[0], pair[1], load));
    }
}

/// One break, two, or a split shift.
pub(super) fn breaks(vehicle: &mut Vehicle, dice: &mut Dice) {
    let (open, duration) = (6.0 + dice.amount(12), 1.0 + dice.amount(5));
    if dice.one_in(4) {
        let Window { open: first, close: last } = vehicle.shift;
        return vehicle.set_shifts(&[Window::new(first, open), Window::new(open + duration, last)]);
    }
    vehicle.breaks.push(Break::new(duration, Window::new(open, open + dice.amount(8))));
    if dice.one_in(4) {
        let open = open + duration + dice.amount(6);
        vehicle
            .breaks
            .push(Break::new(1.0 + dice.amount(3), Window::new(open, open + dice.amount(6))));
    }
}

/// The shift ends earlier, so that the overtime is used.
pub(super) fn overtime(vehicle: &mut Vehicle, dice: &mut Dice) {
    let close = 12.0 + dice.amount(14);
    vehicle.max_overtime = vehicle.shift.close - close - dice.amount(3);
    vehicle.shift.close = close;
}

pub(super) fn profiles(parts: &mut ProblemParts, dice: &mut Dice) {
    let places = parts.locations.len();
    for name in ["bicycle", "foot"].into_iter().take(1 + dice.below(2)) {
        let distance = dice.one_in(2).then(|| dice.matrix(places));
        let travel = Travel::Matrices { time: dice.matrix(places), distance };
        parts
            .profiles
            .push(Profile::new(name, if dice.one_in(4) { Travel::Euclidean } else { travel }));
    }
    let count = parts.profiles.len();
    some(&mut parts.vehicles, dice, |vehicle, dice| vehicle.profile = Some(dice.below(count)));
}

/// One or two, which may overlap.
pub(super) fn groups(visits: usize, dice: &mut Dice) -> Vec<Vec<usize>> {
    let count = 1 + dice.below(3) / 2;
    let group = |_| {
        let size = 2 + usize::from(dice.one_in(5));
        dice.some_of(visits, size)
    };
    (0..count).map(group).collect()
}
