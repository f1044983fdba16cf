//! Branch and price with each node in a task of its own, against brute force.

use syncroute_bounds::{Finding, PartitionSettings, search_subtrees};
use syncroute_model::{Stop, check};

use crate::brute_force::complete_plans;
use crate::random::small_day;
use crate::{cases, featured};

#[test]
fn the_pieces_of_a_tree_add_up_to_the_optimum() {
    let (pause, stop, mut handed_on) = (Stop::default(), Stop::default(), 0);
    pause.cancel();
    for seed in 0..cases() / 4 {
        let problem = if seed % 4 == 0 { featured(seed) } else { small_day(seed) };
        let (plans, objective) = (complete_plans(&problem), problem.objective);
        let Some(best) = plans.iter().map(|it| it.cost).min_by(|a, b| objective.compare(a, b))
        else {
            continue;
        };
        let mut rivals =
            plans.iter().filter(|it| !objective.fleet_first || it.cost.vehicles == best.vehicles);
        let mut settings = PartitionSettings::default();
        (settings.start, settings.cuts) = (rivals.next_back().unwrap().plan.clone(), seed % 2 == 0);
        settings.fleet_bound = if objective.fleet_first { best.vehicles } else { 0 };
        let (mut open, mut taken, mut closed) = (Vec::new(), Vec::new(), f64::MAX);
        loop {
            let mut found = None;
            let sink = &mut |finding| {
                _ = if let Finding::Plan(plan) = finding { found.replace(plan) } else { None }
            };
            let ended =
                search_subtrees(&problem, &settings, &taken, [&pause, &stop], sink).unwrap();
            settings.start = found.unwrap_or(settings.start);
            closed = closed.min(ended.objective);
            open.extend(ended.open);
            let bound = open.iter().map(|node| node.objective).fold(closed, f64::min);
            assert!(bound <= best.objective + 1e-12, "seed {seed}: {bound} for {best:?}");
            let Some(node) = open.pop() else { break };
            let mut damaged = node.clone();
            damaged.numbers.pop();
            assert_eq!(
                search_subtrees(&problem, &settings, &[damaged], [&pause, &stop], &mut drop),
                None
            );
            (taken, handed_on) = (vec![node], handed_on + 1);
        }
        let found = check(&problem, &settings.start).cost.objective;
        assert!(
            objective.balance > 0.0 || found - closed < 1e-6,
            "seed {seed}: {closed} for {found}"
        );
    }
    assert!(handed_on > cases() / 50, "{handed_on}");
}
