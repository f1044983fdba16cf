//! Which exact models a job tries.

use syncroute_model::Problem;
use syncroute_proto::v1::{self, ExactModel};

use super::size::check_fits;

/// Up to this many visits a proof is likely enough to take a slot from the search.
const MOST_VISITS_BESIDE_SEARCH: usize = 80;
/// Up to this many, it is tried once the search has converged.
const MOST_VISITS_AFTER_SEARCH: usize = 120;

/// The model that the settings name, if their method is an exact one.
pub(super) fn named_model(settings: &v1::Settings) -> Option<ExactModel> {
    match settings.method() {
        v1::Method::Mip => Some(ExactModel::Mip),
        v1::Method::MipClassic => Some(ExactModel::MipClassic),
        v1::Method::Cp => Some(ExactModel::Cp),
        v1::Method::Partition => Some(ExactModel::Partition),
        _ => None,
    }
}

/// The models that `auto` tries, the most promising first.
pub(super) fn suited_models(problem: &Problem) -> &'static [ExactModel] {
    let weights = problem.objective;
    if problem.visits.len() > MOST_VISITS_AFTER_SEARCH {
        &[]
    } else if weights.balance > 0.0 && weights.distance == 0.0 && weights.preference == 0.0 {
        // A linear relaxation shares work out evenly, and so says little about balance.
        &[ExactModel::Cp, ExactModel::Mip]
    } else if weights.balance > 0.0 {
        &[ExactModel::Mip, ExactModel::Cp]
    } else {
        &[ExactModel::Partition, ExactModel::Mip]
    }
}

pub(super) fn is_worth_a_search_slot(problem: &Problem) -> bool {
    problem.visits.len() <= MOST_VISITS_BESIDE_SEARCH
}

/// The error says why the settings do not suit the problem.
pub(in crate::strategy) fn check(settings: &v1::Settings, problem: &Problem) -> Result<(), String> {
    if let Some(gap) = settings.gap.filter(|gap| !(0.0..=1.0).contains(gap)) {
        return Err(format!("settings.gap: {gap} is not between 0 and 1"));
    }
    let model = named_model(settings).filter(|_| settings.bound_only.is_none());
    model.map_or(Ok(()), |model| check_fits(model, problem))
}
