use syncroute_model::{
    Location, Objective, Plan, Problem, ProblemParts, Route, Vehicle, Visit, Witness,
};

use super::*;
use crate::submission::Submission;

const TIME: f64 = 100.0;

/// The method and its board, on 20 visits that any plan can serve.
struct Rig {
    bounds: Bounds,
    board: Board,
    iterations: Option<u64>,
}

impl Rig {
    /// The cheap methods have proved 3, and the best plan has 20 vehicles.
    fn new(settings: v1::Settings, objective: Objective) -> Self {
        let mut parts = ProblemParts::default();
        parts.locations.push(Location::new("depot", Some([0.0, 0.0])));
        parts.vehicles.push(Vehicle::new("van", 0));
        (parts.vehicles[0].count, parts.objective) = (20, objective);
        parts.visits = (0..20).map(|index| Visit::new(index.to_string(), 0)).collect();
        let problem = Some((&Problem::new(parts).unwrap()).into());
        let request =
            v1::SubmitJobRequest { problem, settings: Some(settings), ..Default::default() };
        let board = Board::new(Submission::new(request).unwrap().subject);
        let mut rig =
            Self { bounds: Bounds::new(&settings), board, iterations: settings.iterations };
        rig.plan(20);
        let (cheap, _) = rig.next().unwrap();
        assert!(rig.next().is_none(), "dear methods wait for the cheap ones");
        rig.prove(3, "er");
        rig.end(cheap, BoundOutcome::default());
        rig
    }

    fn alone(method: BoundMethod, upper: Option<u32>) -> Self {
        let bound_only = Some(BoundSettings { method: method.into(), upper });
        Self::new(v1::Settings { bound_only, ..Default::default() }, Objective::FLEET)
    }

    fn plan(&mut self, fleet: usize) {
        let route = |first| Route { vehicle: 0, visits: (first..20).step_by(fleet).collect() };
        self.board.offer_plan(&Plan::new((0..fleet).map(route)), "test").unwrap();
    }

    fn prove(&mut self, vehicles: usize, method: &str) {
        self.board.offer_fleet_bound(FleetBound {
            vehicles,
            method: method.into(),
            witness: Witness::default(),
        });
    }

    fn draft(&mut self) -> Option<Draft> {
        let (used, iterations) = (self.board.seconds, self.iterations);
        self.bounds.next_task(
            &self.board,
            Budget { slots: 2, share: 2, time: Some(TIME), used, iterations },
        )
    }

    fn next(&mut self) -> Option<(u64, BoundTask)> {
        let Draft { ticket, work: Work::Bound(task), .. } = self.draft()? else {
            panic!("not a bound task")
        };
        Some((ticket, task))
    }

    fn end(&mut self, ticket: u64, outcome: BoundOutcome) {
        self.bounds.task_ended(ticket, Outcome::Bound(outcome), 0, &mut self.board);
    }
}

fn cut_short() -> BoundOutcome {
    BoundOutcome { is_cut_short: true, ..Default::default() }
}

#[test]
fn subsets_go_out_in_order_and_those_cut_short_go_first() {
    let mut rig = Rig::alone(BoundMethod::Subsets, None);
    let done = || BoundOutcome { total: 13, ..Default::default() };
    let (ticket, task) = rig.next().unwrap();
    assert_eq!((task.first, task.end, task.known), (0, 10, 3));
    rig.end(ticket, done());
    let [tenth, eleventh] = [rig.next().unwrap(), rig.next().unwrap()];
    rig.end(tenth.0, cut_short());
    rig.end(eleventh.0, done());
    let rest: Vec<_> = std::iter::from_fn(|| rig.next()).collect();
    assert_eq!(rest.iter().map(|(_, task)| task.first).collect::<Vec<_>>(), [10, 12]);
    assert_eq!(rig.bounds.conclusion(&rig.board), None);
    rest.into_iter().for_each(|(ticket, _)| rig.end(ticket, done()));
    assert_eq!(rig.bounds.conclusion(&rig.board), Some(Stopped::Converged));
}

#[test]
fn a_task_that_is_overtaken_is_cancelled_and_resumed_with_a_higher_aim() {
    let mut rig = Rig::alone(BoundMethod::All, None);
    let [subsets, lp] = [rig.next().unwrap().0, rig.next().unwrap().0];
    rig.prove(5, "subsets");
    assert!(!rig.bounds.is_pointless(subsets, &rig.board));
    assert!(rig.bounds.is_pointless(lp, &rig.board));
    let lp_state = Some(v1::LpState { rounds: 7, ..Default::default() });
    rig.end(lp, BoundOutcome { lp_state: lp_state.clone(), ..cut_short() });
    let (_, task) = rig.next().unwrap();
    assert_eq!((task.method(), task.known, task.lp_state), (BoundMethod::Lp, 5, lp_state));
}

#[test]
fn the_upper_limit_ends_the_job_but_does_not_cut_the_bound_down() {
    let mut rig = Rig::alone(BoundMethod::All, Some(4));
    let (ticket, _) = rig.next().unwrap();
    rig.prove(6, "subsets");
    assert!(rig.bounds.is_pointless(ticket, &rig.board) && rig.next().is_none());
    assert_eq!(rig.bounds.conclusion(&rig.board), Some(Stopped::Proved));
    assert_eq!(rig.board.fleet_bound(), Some(6));
}

#[test]
fn beside_a_search_dear_methods_wait_until_it_is_stuck_and_keep_to_their_share() {
    let mut rig = Rig::new(v1::Settings::default(), Objective::FLEET);
    rig.board.seconds = 1.0;
    rig.plan(10);
    assert!(rig.next().is_none());
    rig.board.seconds = 2.0;
    while let Some(draft) = rig.draft() {
        assert!(rig.next().is_none(), "the search keeps a slot");
        rig.board.seconds += draft.seconds.unwrap();
        rig.end(draft.ticket, cut_short());
    }
    let share = (rig.board.seconds - 2.0) / (2.0 * TIME);
    assert!((0.05..0.08).contains(&share), "{share}");
}

#[test]
fn a_plan_that_meets_the_bound_frees_the_slot() {
    let mut rig = Rig::new(v1::Settings::default(), Objective::FLEET);
    rig.board.seconds = 5.0;
    let (ticket, _) = rig.next().unwrap();
    rig.plan(3);
    assert!(rig.bounds.is_pointless(ticket, &rig.board));
}

#[test]
fn dear_methods_stay_out_of_other_objectives_and_of_budgets_of_work() {
    let by_work = v1::Settings { iterations: Some(10), ..Default::default() };
    for (settings, objective) in
        [(v1::Settings::default(), Objective::DISTANCE), (by_work, Objective::FLEET)]
    {
        let mut rig = Rig::new(settings, objective);
        rig.board.seconds = 5.0;
        assert!(rig.next().is_none());
    }
}
