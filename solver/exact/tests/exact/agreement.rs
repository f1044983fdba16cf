//! All three models find what brute force finds, and prove it.

use syncroute_exact::{Settings, solve};
use syncroute_model::feature::Feature;
use syncroute_model::{Objective, Problem, Stop, generate};

use crate::support::{MODELS, Run, assert_all_prove, ranked_plans, seeds};
use crate::{dense, tiny};

fn assert_agreement(problems: impl Iterator<Item = (u64, Problem)>) {
    let feasible: Vec<_> =
        problems.map(|(seed, it)| assert_all_prove(&it, &format!("seed {seed}"))).collect();
    for answer in [true, false] {
        assert!(feasible.iter().filter(|&&it| it == answer).count() > feasible.len() / 20);
    }
}

#[test]
fn on_whole_numbers_with_every_feature() {
    assert_agreement(seeds(120).map(|seed| (seed, tiny::problem(seed, 5))));
}

#[test]
fn on_every_mix_of_rules() {
    let (mut runs, mut proved) = (0, 0);
    for seed in seeds(120) {
        let problem = generate::tiny(generate::some_features(seed), seed);
        if problem.features().contains(Feature::Prizes) {
            let declined = solve(&problem, &Settings::new(MODELS[0]), &Stop::default(), &mut drop);
            assert_eq!(declined.unwrap_err().to_string(), "it cannot treat optional visits");
            continue;
        }
        let ranked = (problem.visits.len() <= 4).then(|| ranked_plans(&problem));
        for (ranked, model) in ranked.iter().flat_map(|it| MODELS.map(|model| (it, model))) {
            let mut settings = Settings::new(model);
            (settings.cuts, settings.most_nodes) = (seed % 2 == 0, Some(300));
            settings.start = ranked.last().filter(|_| seed % 3 == 0).map(|it| it.plan.clone());
            let run = Run::new(&problem, &settings, &Stop::default());
            run.assert_sound(&problem, ranked, &format!("seed {seed}, {model:?}"));
            (runs, proved) = (runs + 1, proved + usize::from(run.is_proved(&problem)));
        }
    }
    assert!(runs > 60 && proved > runs / 2, "{proved} of {runs}");
}

#[test]
fn on_real_numbers_with_like_vehicles() {
    let problem = |seed| Problem::new(dense::parts(seed, 5, 2 + seed as usize % 2)).unwrap();
    assert_agreement(seeds(8).map(|seed| (seed, problem(seed))));
}

#[test]
fn with_each_other_beyond_brute_force() {
    for seed in seeds(4) {
        let problem = Problem::new(dense::parts(seed, 8, 3)).unwrap();
        let costs = MODELS.map(|model| {
            let run = Run::new(&problem, &Settings::new(model), &Stop::default());
            assert!(run.is_proved(&problem), "seed {seed}, {model:?}: {run:?}");
            run.cost(&problem).map_or(f64::MAX, |cost| cost.objective)
        });
        assert!(costs.iter().all(|cost| (cost - costs[0]).abs() < 1e-4), "seed {seed}: {costs:?}");
    }
}

#[test]
fn the_start_is_the_first_incumbent_in_any_order_of_its_routes() {
    let mut parts = dense::parts(0, 9, 4);
    parts.objective = Objective::new(false, 1.0, 0.0, 1.0);
    let mut poor = parts.clone();
    poor.objective = Objective::new(false, 0.0, 0.0, 0.0);
    let (problem, poor) = (Problem::new(parts).unwrap(), Problem::new(poor).unwrap());
    let mut start = Run::new(&poor, &Settings::new(MODELS[2]), &Stop::default()).plans.remove(0);
    let objective = syncroute_model::check(&problem, &start).cost.objective;
    for model in MODELS {
        for _ in 0..start.routes.len() {
            start.routes.rotate_left(1);
            let mut settings = Settings::new(model);
            (settings.start, settings.most_nodes) = (Some(start.clone()), Some(1));
            let first = Run::new(&problem, &settings, &Stop::default()).first_incumbent;
            assert!(first.is_some_and(|it| (it - objective).abs() < 1e-9), "{model:?}: {first:?}");
        }
    }
}
