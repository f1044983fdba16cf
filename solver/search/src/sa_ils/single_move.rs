//! Single-move: one visit, with its crew, goes to its best position in any route.

use super::Search;
use super::local_search::apply_best;
use crate::recreate::Reach;
use crate::score::Score;

pub(super) fn improve(search: &mut Search) -> Option<bool> {
    let served = search.leaders(true);
    let weights = search.state.instance.objective;
    let (before, is_additive) =
        (Score::of_routes(&search.state), weights.balance == 0.0 && !weights.fleet_first);
    Some(apply_best(search, served, |search, visit| {
        search.remove(visit) && {
            // Most visits are best where they are, and a ceiling saves putting them back.
            let saved = before - Score::of_routes(&search.state);
            let ceiling = if is_additive { saved - 1e-9 * before.abs() } else { f64::INFINITY };
            search.inserter.insert(
                &mut search.state,
                visit,
                Reach::Everywhere,
                ceiling,
                &mut search.random,
            )
        }
    }))
}
