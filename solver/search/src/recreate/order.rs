//! The order in which removed visits are put back.

use crate::instance::{Instance, Site};
use crate::random::Random;

/// Sorts `visits` by a rule drawn at random.
pub(crate) fn draw_order(instance: &Instance, visits: &mut [u32], random: &mut Random) {
    random.shuffle(visits);
    let mut sort = |key: fn(&Site, f64) -> f64| {
        let key = |&visit: &u32| {
            key(&instance.visits[visit as usize], instance.remoteness[visit as usize])
        };
        visits.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)));
    };
    match random.below(16) {
        0..4 => {}
        4..8 if instance.objective.balance > 0.0 => sort(|site, _| -site.duration),
        4..8 => sort(|site, _| -site.demand),
        8..10 => sort(|_, remoteness| -remoteness),
        10 => sort(|_, remoteness| remoteness),
        11..14 => sort(|site, _| site.close - site.open),
        14 => sort(|site, _| site.open),
        _ => sort(|site, _| -site.close),
    }
}
