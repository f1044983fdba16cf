//! The bound on distance by column generation, and certificates, against brute force.

use syncroute_bounds::{self as bounds, DualSolution, Goal, LpState, improve_duals, price_exactly};
use syncroute_model::generate::Homberger;
use syncroute_model::{
    Location, Objective, Plan, Problem, ProblemParts, Rounding, Route, Stop, Vehicle, Visit,
    Window, check, mix_seed,
};
use syncroute_verify::{Certificate, Cut, DistanceClaim, FleetClaim, Routes, check_fleet, verify};

use crate::brute_force::{complete_plans, smallest_plans};
use crate::random::{small_day, tiny_problem};
use crate::{cases, cheap, dear, featured, tiny, with_objective};

fn problems() -> impl Iterator<Item = (u64, Problem)> {
    let problem = |seed: u64| match seed % 8 {
        0 => small_day(seed),
        1 => {
            let mut parts = tiny::problem(seed, 5).into_parts();
            parts.visits.iter_mut().for_each(|visit| visit.window = Window::default());
            parts.vehicles.iter_mut().for_each(|vehicle| vehicle.shift = Window::default());
            Problem::new(parts).unwrap()
        }
        2 | 3 => with_objective(
            tiny_problem(seed),
            [Objective::DISTANCE, Objective::FLEET][seed as usize / 8 % 2],
        ),
        4 => tiny::problem(seed, 5),
        _ => featured(seed),
    };
    (0..cases() / 2).map(move |seed| (seed, problem(seed)))
}

pub(crate) fn settled(problem: &Problem, plan: &Plan, stages: usize) -> DualSolution {
    let (mut state, stop) = (LpState::default(), Stop::default());
    (0..stages)
        .map(|_| improve_duals(problem, plan, &mut state, 300, &stop).unwrap())
        .last()
        .unwrap()
        .solution
}

/// With other dual values, and with cuts that nothing called for.
pub(crate) fn shaken(solution: &DualSolution, seed: u64) -> DualSolution {
    let (mut wild, count, mut throws) = (solution.clone(), solution.duals.len() as u32, 0..);
    let mut below = |limit: u64| mix_seed(seed, throws.next().unwrap()) % limit;
    wild.duals.iter_mut().for_each(|dual| *dual += below(9) as f64 / 2.0 - 2.0);
    for _ in 0..below(5) {
        let mut cut = bounds::Cut::default();
        (cut.visits, cut.dual) =
            ((0..count).filter(|_| below(3) > 0).collect(), below(8) as f64 / 2.0);
        if cut.visits.len() >= 3 && below(2) == 0 {
            cut.memory.clone_from(&cut.visits);
            (3..cut.memory.len()).for_each(|_| _ = cut.visits.remove(below(3) as usize));
        }
        wild.cuts.extend((!cut.visits.is_empty()).then_some(cut));
    }
    wild
}

/// The bounds on distance and on the objective.
pub(crate) fn priced(problem: &Problem, solution: &DualSolution, parts: usize) -> Option<[f64; 2]> {
    (0..parts).try_fold([f64::MAX; 2], |least, part| {
        let priced = price_exactly(problem, solution, [part, parts], &Stop::default())?;
        let is_as_given = priced.rescaled.neighbours == solution.neighbours;
        is_as_given.then(|| [least[0].min(priced.distance), least[1].min(priced.objective)])
    })
}

pub(crate) fn routes(duals: &[f64], neighbours: &[Vec<u32>], heeds_capacity: bool) -> Routes {
    let neighbours = neighbours.iter().map(|list| list.iter().map(|&it| it as usize).collect());
    Routes { duals: duals.to_vec(), neighbours: neighbours.collect(), heeds_capacity }
}

/// The objective that the checker of certificates finds, if the claim holds.
pub(crate) fn verified(
    problem: &Problem,
    solution: &DualSolution,
    at_least: f64,
) -> Result<f64, String> {
    let routes = routes(&solution.duals, &solution.neighbours, solution.heeds_capacity);
    let mut certificate = Certificate::new(problem);
    let cut = |cut: &bounds::Cut| {
        let [visits, memory] = [&cut.visits, &cut.memory]
            .map(|list| list.iter().map(|&it| it as usize).collect::<Vec<_>>());
        match memory.is_empty() {
            true => Cut::Capacity { visits, dual: cut.dual },
            false => Cut::SubsetRow { visits: visits.try_into().unwrap(), memory, dual: cut.dual },
        }
    };
    let (most_vehicles, cuts) = (solution.most_vehicles, solution.cuts.iter().map(cut).collect());
    certificate.distance = Some(DistanceClaim { at_least, most_vehicles, routes, cuts });
    verify(problem, &certificate).map(|verified| verified.objective.unwrap())
}

#[test]
fn no_dual_values_give_a_bound_above_the_optimum_and_each_bound_is_verified() {
    let (mut feasible, mut proved, mut near) = (0, 0, 0);
    for (seed, problem) in problems().filter(|it| !it.1.visits.is_empty()) {
        let plans = complete_plans(&problem);
        let Some(start) = plans.get(seed as usize % plans.len().max(1)) else { continue };
        let good = settled(&problem, &start.plan, 1);
        let about = || {
            plans.iter().filter(|it| good.most_vehicles.is_none_or(|most| it.cost.vehicles <= most))
        };
        let shortest = about().map(|it| it.cost.distance).fold(f64::MAX, f64::min);
        let best = about().map(|it| it.cost.objective).fold(f64::MAX, f64::min);
        let wild = shaken(&good, seed);
        feasible += 1;
        for solution in [&good, &wild] {
            let Some([distance, objective]) = priced(&problem, solution, 1) else { continue };
            assert!(
                distance <= shortest && objective <= best + 1e-12,
                "seed {seed}: {objective} for {best}"
            );
            let in_parts = priced(&problem, solution, 3).map_or(distance, |it| it[0]);
            assert!((in_parts - distance).abs() < 1e-9, "seed {seed}: {in_parts} for {distance}");
            let checked = verified(&problem, solution, distance * (1.0 - 1e-7) - 1e-7);
            assert!(
                checked.as_ref().is_ok_and(|&it| it <= best + 1e-9),
                "seed {seed}: {checked:?} for {best}"
            );
            assert!(verified(&problem, solution, shortest + 1e-6).is_err(), "seed {seed}");
            proved += 1;
            near += usize::from(distance > 0.97 * shortest);
        }
    }
    assert!(
        feasible > cases() as usize / 10 && proved > feasible * 3 / 2,
        "{proved} of {feasible}"
    );
    assert!(near > feasible / 4, "{near} of {feasible}");
}

#[test]
fn no_claim_of_too_many_vehicles_is_verified() {
    let mut held = [0; 2];
    for (seed, problem) in problems() {
        let Some(fewest) = smallest_plans(&problem).first().map(|plan| plan.routes.len()) else {
            continue;
        };
        let (count, vehicles) = (problem.visits.len(), fewest + 1);
        let mut claims = vec![FleetClaim::Capacity { vehicles }];
        for subset in 1..1_usize << count {
            let has = |visit: &usize| subset >> visit & 1 == 1;
            claims.push(FleetClaim::Clique { vehicles, visits: (0..count).filter(has).collect() });
            let duals: Vec<_> = (0..count).map(|visit| f64::from(has(&visit))).collect();
            let routes = routes(&duals, &vec![(0..count as u32).collect(); count], true);
            claims.extend((subset % 7 == 0).then_some(FleetClaim::Duals { vehicles, routes }));
        }
        assert_eq!(claims.iter().find(|it| check_fleet(&problem, it).is_ok()), None, "seed {seed}");
        let clique =
            cheap(&problem).into_iter().find(|it| it.method == "clique" && it.vehicles > 1);
        let clique = clique
            .map(|it| FleetClaim::Clique { vehicles: it.vehicles, visits: it.witness.visits });
        let lp = dear(&problem, "lp", Goal::new(1, None), &Stop::default()).map(|it| {
            let (duals, neighbours, heeds_capacity) =
                (it.witness.prices, it.witness.neighbours, it.witness.heeds_capacity);
            FleetClaim::Duals {
                vehicles: it.vehicles,
                routes: Routes { duals, neighbours, heeds_capacity },
            }
        });
        let is_plain = !problem.has_links() && problem.vehicles.len() == 1;
        for (claim, held) in [clique, lp].iter().zip(&mut held) {
            let checked = claim.as_ref().map(|claim| check_fleet(&problem, claim));
            assert!(
                !is_plain || checked.as_ref().is_none_or(Result::is_ok),
                "seed {seed}: {checked:?}"
            );
            *held += u64::from(checked == Some(Ok(())));
        }
    }
    assert!(held.iter().all(|&held| held > cases() / 50), "{held:?}");
}

#[test]
fn the_bound_comes_near_to_a_proved_optimum() {
    let mut settings = Homberger::default();
    settings.customers = 30;
    let generated = settings.generate(1).unwrap();
    let problem = with_objective(generated.problem, Objective::DISTANCE);
    assert!(check(&problem, &generated.plan).is_complete());
    let run = crate::partition::Run::new(&problem, &generated.plan, |_| ());
    let optimum = run.best.filter(|_| run.proves_its_plan()).unwrap().objective;
    let solution = settled(&problem, &generated.plan, 2);
    let [distance, _] = priced(&problem, &solution, 2).unwrap();
    assert!((0.93 * optimum..=optimum).contains(&distance), "{distance} for {optimum}");
    assert!(verified(&problem, &solution, distance - 1e-4).is_ok());
}

/// Visits of demand 1, all at one place 10 from the depot.
fn far_away(visits: usize, capacity: f64) -> (Problem, Plan) {
    let mut parts = ProblemParts::default();
    parts.locations = [0.0, 10.0].map(|x| Location::new(x.to_string(), Some([x, 0.0]))).into();
    parts.vehicles.push(Vehicle::new("van", 0));
    (parts.vehicles[0].count, parts.vehicles[0].capacity) = (visits, capacity);
    parts.visits = (0..visits).map(|it| Visit::new(it.to_string(), 1)).collect();
    parts.visits.iter_mut().for_each(|visit| visit.demand = 1.0);
    let plan = Plan::new((0..visits).map(|visit| Route { vehicle: 0, visits: vec![visit] }));
    (Problem::new(parts).unwrap(), plan)
}

#[test]
fn cuts_close_gaps_that_fractions_of_routes_leave() {
    // Three visits there, and three as far the other way: each needs two vans and not one and a half.
    let (problem, plan) = far_away(6, 2.0);
    let mut parts = problem.into_parts();
    parts.locations.push(Location::new("west", Some([-10.0, 0.0])));
    parts.visits[3..].iter_mut().for_each(|visit| visit.location = 2);
    let by_capacity = Problem::new(parts.clone()).unwrap();
    // Now time is what lets a van serve only two.
    parts.vehicles[0].capacity = f64::INFINITY;
    parts
        .visits
        .iter_mut()
        .for_each(|it| (it.duration, it.window) = (5.0, Window::new(10.0, 15.0)));
    for (problem, is_subset_row) in [(by_capacity, false), (Problem::new(parts).unwrap(), true)] {
        let solution = settled(&problem, &plan, 4);
        let [distance, _] = priced(&problem, &solution, 1).unwrap();
        // Without cuts it is 60.
        assert!((65.0..=80.0).contains(&distance), "{distance}");
        assert!(solution.cuts.iter().any(|cut| cut.memory.is_empty() != is_subset_row));
        assert!(verified(&problem, &solution, distance - 1e-4).is_ok());
    }
}

#[test]
fn a_cut_that_is_none_proves_nothing() {
    let (problem, plan) = far_away(3, 2.0);
    let good = settled(&problem, &plan, 1);
    for (visits, dual) in [(vec![0, 0, 0, 1, 2], 1.0), (vec![0, 3], 1.0), (vec![0, 1], -1.0)] {
        let (mut solution, mut cut) = (good.clone(), bounds::Cut::default());
        (cut.visits, cut.dual) = (visits, dual);
        solution.cuts.push(cut);
        assert_eq!(priced(&problem, &solution, 1), None);
        assert!(verified(&problem, &solution, 0.0).unwrap_err().contains("a cut"));
    }
}

/// Both take a visit's many arcs a few at a time, which tiny problems never call for.
#[test]
fn pricing_and_the_checker_of_certificates_agree_where_arcs_are_many() {
    for seed in 0..3 {
        let mut settings = Homberger::default();
        settings.customers = 70;
        let generated = settings.generate(seed).unwrap();
        let mut parts = generated.problem.into_parts();
        parts.visits.iter_mut().for_each(|visit| visit.window.open = 0.0);
        (parts.objective, parts.rounding) = (Objective::FLEET, Rounding::Exact);
        let (problem, mut state) = (Problem::new(parts).unwrap(), LpState::default());
        let improved = improve_duals(&problem, &generated.plan, &mut state, 100, &Stop::default());
        let mut solution = improved.unwrap().solution;
        // Many routes then gain, and each must find the best.
        solution.duals.iter_mut().for_each(|dual| *dual *= 1.02);
        solution.heeds_capacity = seed == 0;
        let [distance, _] = priced(&problem, &solution, 1).unwrap();
        let checked = verified(&problem, &solution, 0.0).unwrap();
        assert!(distance > 0.0 && (checked - distance).abs() < 1e-4, "{checked} for {distance}");
    }
}
