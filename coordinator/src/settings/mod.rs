//! A job's settings: their defaults, whether they suit its problem, and what they ask of its portfolio.

mod pso;
mod size;

use syncroute_model::Problem;
use syncroute_model::feature::Feature;
use syncroute_portfolio::{BoundMethod, ExactModel, Search, Settings};
use syncroute_proto::v1;
use syncroute_search::Method;

/// What `syncroute_exact::cover` declines. The coordinator does not link that crate.
const NOT_FOR_SET_COVERING: [Feature; 6] = [
    Feature::Lateness,
    Feature::Overtime,
    Feature::DurationCost,
    Feature::Prizes,
    Feature::SameVehicle,
    Feature::Shipments,
];

/// Fills in the settings that depend on the problem. The error says why they do not suit it.
pub(crate) fn settle(settings: &mut v1::Settings, problem: &Problem) -> Result<(), String> {
    if let Some(gap) = settings.gap.filter(|gap| !(0.0..=1.0).contains(gap)) {
        return Err(format!("settings.gap: {gap} is not between 0 and 1"));
    }
    if let Search::Exact(model) = search(settings) {
        size::check_fits(wire_model(model), problem)?;
    }
    let heuristic = if search(settings) == Search::SaIls { Method::SaIls } else { Method::General };
    if let Some(feature) = heuristic.declines(problem.features()) {
        return Err(format!("this method cannot plan a problem with {feature}"));
    }
    if settings.faithful && !matches!(search(settings), Search::Swarms | Search::SaIls) {
        return Err("faithful: it is for the pso and sa-ils methods".into());
    }
    pso::settle(settings, problem)?;
    settle_set_covering(settings, problem)
}

fn settle_set_covering(settings: &mut v1::Settings, problem: &Problem) -> Result<(), String> {
    let declined = problem.features().iter().find(|it| NOT_FOR_SET_COVERING.contains(it));
    let declined = declined.map(|feature| format!("it cannot treat {feature}"));
    let obstacle = if settings.method() == v1::Method::SaIls {
        Some("it does not work with the sa-ils method")
    } else if problem.has_links() {
        Some("it takes routes one by one, and `together` and `gaps` tie them to each other")
    } else if problem.objective.balance > 0.0 {
        Some("it prices routes one by one, and balance depends on them all")
    } else {
        declined.as_deref()
    };
    settings.set_covering = match (obstacle, settings.set_covering) {
        (Some(obstacle), Some(true)) => {
            return Err(format!("set covering cannot be used: {obstacle}"));
        }
        (Some(_), _) => Some(false),
        (None, None) if is_auto(settings) => None,
        (None, asked) => asked.or(Some(settings.method() == v1::Method::Pso)),
    };
    Ok(())
}

fn is_auto(settings: &v1::Settings) -> bool {
    matches!(settings.method(), v1::Method::Unspecified | v1::Method::Auto)
}

/// `settings` have been settled.
pub(crate) fn for_portfolio(settings: &v1::Settings) -> Settings {
    let exact = settings.exact.unwrap_or_default();
    Settings {
        search: search(settings),
        seconds: settings.seconds,
        iterations: settings.iterations,
        threads: (settings.threads > 0).then_some(settings.threads as usize),
        seed: settings.seed,
        gap: settings.gap(),
        swarms: settings.pso.map(pso::for_portfolio),
        set_covering: settings.set_covering,
        is_faithful: settings.faithful,
        is_uncut: exact.cuts == Some(false),
        starts_cold: exact.warm_start == Some(false),
        ..Settings::default()
    }
}

fn search(settings: &v1::Settings) -> Search {
    if settings.bound_only.is_some_and(|alone| alone.proves_objective) {
        return Search::ObjectiveBound;
    } else if let Some(alone) = settings.bound_only {
        let is_it = |method: &BoundMethod| wire_bound(*method) == alone.method();
        let method = BoundMethod::EVERY.into_iter().find(is_it).unwrap_or_default();
        return Search::FleetBound { method, upper: alone.upper.map(|upper| upper as usize) };
    }
    match settings.method() {
        v1::Method::Unspecified | v1::Method::Auto => Search::Auto,
        v1::Method::RuinRecreate => Search::RuinRecreate,
        v1::Method::SaIls => Search::SaIls,
        v1::Method::Pso => Search::Swarms,
        v1::Method::Mip => Search::Exact(ExactModel::Mip),
        v1::Method::MipClassic => Search::Exact(ExactModel::MipClassic),
        v1::Method::Cp => Search::Exact(ExactModel::Cp),
        v1::Method::Partition => Search::Exact(ExactModel::Partition),
    }
}

pub(crate) fn wire_model(model: ExactModel) -> v1::ExactModel {
    match model {
        ExactModel::Mip => v1::ExactModel::Mip,
        ExactModel::MipClassic => v1::ExactModel::MipClassic,
        ExactModel::Cp => v1::ExactModel::Cp,
        ExactModel::Partition => v1::ExactModel::Partition,
    }
}

pub(crate) fn wire_bound(method: BoundMethod) -> v1::BoundMethod {
    match method {
        BoundMethod::All => v1::BoundMethod::All,
        BoundMethod::Capacity => v1::BoundMethod::Capacity,
        BoundMethod::Clique => v1::BoundMethod::Clique,
        BoundMethod::Bp => v1::BoundMethod::Bp,
        BoundMethod::Er => v1::BoundMethod::Er,
        BoundMethod::Erbpp => v1::BoundMethod::Erbpp,
        BoundMethod::Erbppc => v1::BoundMethod::Erbppc,
        BoundMethod::Shaving => v1::BoundMethod::Shaving,
        BoundMethod::Subsets => v1::BoundMethod::Subsets,
        BoundMethod::Lp => v1::BoundMethod::Lp,
    }
}
