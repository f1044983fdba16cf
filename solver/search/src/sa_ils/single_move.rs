//! Single-move: one visit, with its crew, goes to its best position in any route.

use super::Search;
use super::local_search::apply_best;
use crate::recreate::Reach;

pub(super) fn improve(search: &mut Search) -> Option<bool> {
    let served = search.leaders(true);
    Some(apply_best(search, served, |search, visit| {
        search.remove(visit)
            && search.inserter.insert(
                &mut search.state,
                visit,
                Reach::Everywhere,
                f64::INFINITY,
                &mut search.random,
            )
    }))
}
