use syncroute_model::{
    FleetBound, Location, Objective, Plan, Problem, ProblemParts, Route, Vehicle, Visit, Witness,
};

use super::*;
use crate::submission::Submission;

const TIME: f64 = 100.0;

/// Always has work, and never concludes.
struct Endless;

impl Method for Endless {
    fn next_task(&mut self, _: &Board, _: Budget) -> Option<Draft> {
        Some(Draft::unlimited(0, Work::Relax(v1::RelaxTask {}), "search", ""))
    }

    fn task_ended(&mut self, _: u64, _: Outcome, _: u64, _: &mut Board) {}

    fn conclusion(&self, _: &Board) -> Option<Stopped> {
        None
    }
}

/// Visits at one place, 5 from the depot, so that each route costs 10.
fn request(visits: usize, objective: Objective, settings: v1::Settings) -> v1::SubmitJobRequest {
    let mut parts = ProblemParts::default();
    parts.locations.push(Location::new("depot", Some([0.0, 0.0])));
    parts.locations.push(Location::new("block", Some([3.0, 4.0])));
    parts.vehicles.push(Vehicle::new("van", 0));
    (parts.vehicles[0].count, parts.objective) = (20, objective);
    parts.visits = (0..visits).map(|index| Visit::new(index.to_string(), 1)).collect();
    let problem = Some((&Problem::new(parts).unwrap()).into());
    v1::SubmitJobRequest { problem, settings: Some(settings), ..Default::default() }
}

fn by(method: v1::Method) -> v1::Settings {
    v1::Settings { method: method.into(), ..Default::default() }
}

struct Rig {
    proving: Box<dyn Method>,
    board: Board,
    share: usize,
}

impl Rig {
    /// 20 visits, each on its own route.
    fn new(objective: Objective, settings: v1::Settings, share: usize) -> Self {
        let board = Board::new(Submission::new(request(20, objective, settings)).unwrap().subject);
        let proving = Proving::around(Box::new(Endless), &settings, &board);
        let mut rig = Self { proving, board, share };
        rig.plan(20, "search");
        rig
    }

    fn plan(&mut self, fleet: usize, method: &str) {
        let route = |first| Route { vehicle: 0, visits: (first..20).step_by(fleet).collect() };
        self.board.offer_plan(&Plan::new((0..fleet).map(route)), method).unwrap();
    }

    fn bound(&mut self, objective: f64, most_vehicles: Option<u32>, tolerance: f64) {
        let method = "mip".into();
        self.board.offer_objective_bound(v1::ObjectiveBound {
            objective,
            method,
            most_vehicles,
            tolerance,
        });
    }

    fn draft_at(&mut self, used: f64) -> Option<Draft> {
        self.board.seconds = used;
        let (slots, share) = (self.share, self.share);
        let budget = Budget { slots, share, time: Some(TIME), used, iterations: None };
        self.proving.next_task(&self.board, budget)
    }

    fn exact_at(&mut self, used: f64) -> Option<(u64, ExactTask)> {
        let Draft { ticket, work: Work::Exact(task), .. } = self.draft_at(used)? else {
            return None;
        };
        Some((ticket, task))
    }

    fn end(&mut self, ticket: u64, outcome: Outcome) {
        self.proving.task_ended(ticket, outcome, 0, &mut self.board);
    }
}

fn routes_at_start(task: &ExactTask) -> Option<usize> {
    task.start.as_ref().map(|plan| plan.routes.len())
}

#[test]
fn the_model_starts_from_the_settled_plan_and_again_from_a_much_better_one() {
    let mut rig = Rig::new(Objective::DISTANCE, by(v1::Method::Mip), 2);
    assert!(rig.exact_at(0.0).is_none(), "the search comes first");
    let (ticket, task) = rig.exact_at(1.0).unwrap();
    assert_eq!(routes_at_start(&task), Some(20));
    assert_eq!(rig.draft_at(1.0).unwrap().method, "search");
    rig.plan(19, "search");
    assert!(!rig.proving.is_pointless(ticket, &rig.board), "a little better");
    rig.plan(10, "mip");
    assert!(!rig.proving.is_pointless(ticket, &rig.board), "its own plan");
    rig.plan(5, "search");
    assert!(rig.proving.is_pointless(ticket, &rig.board));
    rig.end(ticket, Outcome::Exact(ExactOutcome::default()));
    let (ticket, task) = rig.exact_at(2.0).unwrap();
    assert_eq!(routes_at_start(&task), Some(5));
    rig.board.seconds = 0.9 * TIME;
    rig.plan(1, "search");
    assert!(!rig.proving.is_pointless(ticket, &rig.board), "too late to start again");
}

#[test]
fn a_cold_model_runs_at_once_and_alone() {
    let exact = Some(v1::ExactSettings { cuts: Some(false), warm_start: Some(false) });
    let mut rig = Rig::new(Objective::DISTANCE, v1::Settings { exact, ..by(v1::Method::Cp) }, 2);
    let (_, task) = rig.exact_at(0.0).unwrap();
    assert_eq!((task.model(), task.cuts, task.start), (ExactModel::Cp, false, None));
    assert!(rig.draft_at(1.0).is_none());
}

#[test]
fn the_search_takes_over_from_a_cold_model_that_declines() {
    let exact = Some(v1::ExactSettings { cuts: None, warm_start: Some(false) });
    for iterations in [None, Some(100)] {
        let settings = v1::Settings { exact, iterations, ..by(v1::Method::Partition) };
        let mut rig = Rig::new(Objective::DISTANCE, settings, 2);
        let (ticket, _) = rig.exact_at(0.0).unwrap();
        let outcome = ExactOutcome { declined: "too large".into(), ..Default::default() };
        rig.end(ticket, Outcome::Exact(outcome));
        assert_eq!(rig.proving.conclusion(&rig.board), None);
        assert_eq!(rig.draft_at(1.0).unwrap().method, "search");
    }
}

#[test]
fn auto_goes_on_to_the_next_model_when_one_fails() {
    let mut rig = Rig::new(Objective::DISTANCE, by(v1::Method::Auto), 2);
    let first = rig.draft_at(1.0).unwrap();
    assert!(first.is_optional && rig.exact_at(1.0).is_none(), "half the slots go on searching");
    rig.end(first.ticket, Outcome::Failure("it crashed".into()));
    let (_, second) = rig.exact_at(1.0).unwrap();
    assert_ne!(exact_model_name(second.model()), first.method);
}

#[test]
fn auto_lends_its_only_slot_once() {
    let mut rig = Rig::new(Objective::DISTANCE, by(v1::Method::Auto), 1);
    let draft = rig.draft_at(0.5 * TIME).unwrap();
    assert_eq!(draft.seconds, Some(LONE_TURN * TIME));
    rig.end(draft.ticket, Outcome::Exact(ExactOutcome::default()));
    assert!(rig.exact_at(0.9 * TIME).is_none());
}

#[test]
fn a_plan_is_optimal_only_when_a_bound_meets_it() {
    let mut rig = Rig::new(Objective::DISTANCE, by(v1::Method::Mip), 2);
    rig.bound(198.0, None, 50.0);
    assert!(!rig.board.is_within(0.0), "a wide tolerance does not count");
    assert!(rig.board.is_within(0.01) && !rig.board.is_within(0.009));
    rig.bound(200.0 - 1e-6, None, 0.0);
    assert!(!rig.board.is_within(0.0));
    rig.bound(200.0 - 1e-6, None, 1e-6);
    assert_eq!(rig.board.result().status(), v1::Status::Optimal);
    rig.plan(19, "search");
    assert!(rig.board.contradiction().is_some());
    assert_eq!(rig.board.result().status(), v1::Status::Feasible);
}

#[test]
fn a_proof_counts_beside_a_floor_that_is_a_hair_higher() {
    let (proof, floor) = ((200.0 - 1e-6, 2e-6), (200.0 - 1e-10, 0.0));
    for bounds in [[floor, proof], [proof, floor]] {
        let mut rig = Rig::new(Objective::DISTANCE, by(v1::Method::Mip), 2);
        bounds.into_iter().for_each(|(objective, tolerance)| rig.bound(objective, None, tolerance));
        assert_eq!(rig.board.result().status(), v1::Status::Optimal);
        assert_eq!(rig.board.objective_bound().unwrap().objective, floor.0);
    }
}

#[test]
fn under_fleet_the_bound_must_cover_the_plan_and_the_fleet_be_proved() {
    let mut rig = Rig::new(Objective::FLEET, by(v1::Method::Mip), 2);
    rig.bound(500.0, Some(19), 0.0);
    assert!(rig.board.objective_bound().is_none());
    rig.bound(200.0, Some(20), 0.0);
    assert!(!rig.board.is_within(0.5));
    let witness = Witness::default();
    rig.board.offer_fleet_bound(FleetBound { vehicles: 20, method: "mip".into(), witness });
    assert!(rig.board.is_within(0.0));

    let mut restored = Board::new(rig.board.subject.clone());
    restored.restore(&rig.board.result());
    assert_eq!(restored.result(), rig.board.result());
}

#[test]
fn a_model_that_cannot_fit_is_refused_with_its_size() {
    let refusal =
        |visits, method| Submission::new(request(visits, Objective::DISTANCE, by(method))).err();
    let message = refusal(400, v1::Method::MipClassic).unwrap();
    assert!(
        message.contains("mip-classic") && message.contains("29587200 coefficients"),
        "{message}"
    );
    assert_eq!(refusal(400, v1::Method::Auto), None);
    assert_eq!(refusal(50, v1::Method::MipClassic), None);
    assert_eq!(refusal(400, v1::Method::Mip), None);
    let balanced = Submission::new(request(400, Objective::BALANCE, by(v1::Method::Mip)));
    assert!(balanced.is_err(), "balance tells the vehicles apart");
}
