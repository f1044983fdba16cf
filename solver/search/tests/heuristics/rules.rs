//! Tiny problems with every mix of rules, against brute force.

use syncroute_model::feature::{Feature, Features};
use syncroute_model::generate::{optimum, some_features, tiny};

use crate::brute_force::is_as_good;
use crate::ruin_and_recreate;

/// The draws whose best plan no run finds.
fn missed(draws: impl Iterator<Item = (Features, u64)>) -> Vec<(Features, u64)> {
    let is_missed = |&(features, seed): &(Features, u64)| {
        let mut problems = (seed * 1_000..).map(|draw| tiny(features, draw));
        let problem = problems.find(|it| it.visits.len() <= 5).unwrap();
        let best = optimum(&problem).cost;
        let mut runs = (0..6).map(|run| ruin_and_recreate(&problem, run, 500).cost);
        !runs.any(|found| is_as_good(&problem, &found, &best))
    };
    draws.filter(is_missed).collect()
}

#[test]
fn each_rule_alone_and_with_links_gets_its_best_plan() {
    let links = [Features::NONE, Features::NONE.with(Feature::Together).with(Feature::Gaps)];
    let mixes = Feature::ALL.into_iter().flat_map(|it| links.map(|links| links.with(it)));
    assert_eq!(missed(mixes.flat_map(|features| (0..4).map(move |seed| (features, seed)))), []);
}

#[test]
fn any_mix_of_rules_gets_its_best_plan() {
    assert_eq!(missed((0..500).map(|seed| (some_features(seed), seed))), []);
}
