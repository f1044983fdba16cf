//! 2-opt*: two routes swap their tails.

use super::Search;
use super::local_search::apply_best;
use crate::exchange::{Exchange, Stretch};
use crate::score::Score;

pub(super) fn improve(search: &mut Search) -> Option<bool> {
    let sample = search.sample(search.visits_per_vehicle());
    let state = &search.state;
    let unevenness = Score::of(state).unevenness;
    let spares = (0..state.instance.kinds.len()).filter_map(|kind| state.spare_routes(kind).next());
    let routes: Vec<_> = state.used_routes().iter().copied().chain(spares).collect();
    let mut promising = Vec::new();
    for visit in sample {
        let own = Stretch::tail(state, state.node(visit).previous());
        for &route in routes.iter().filter(|&&route| route != state.route_of(visit)) {
            for cut in std::iter::once(state.start(route)).chain(state.visits_of(route)) {
                let exchange = Exchange([own, Stretch::tail(state, cut)]);
                if exchange.price(state, unevenness).is_some_and(|change| change < 0.0) {
                    promising.push(exchange);
                }
            }
        }
        if search.meter.is_stopped() {
            break;
        }
    }
    Some(apply_best(search, promising, |search, exchange| {
        exchange.apply(&mut search.state, &mut search.scratch)
    }))
}
