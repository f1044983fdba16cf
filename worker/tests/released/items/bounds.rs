// Frozen: the release's public items, from `python3 -m compat.freeze`. Do not edit.

const _: () = { fn f(it: syncroute_bounds::CheapMethod) { match it { syncroute_bounds::CheapMethod::Capacity {  } => { } syncroute_bounds::CheapMethod::Clique {  } => { } syncroute_bounds::CheapMethod::TravelTime {  } => { } syncroute_bounds::CheapMethod::Energy {  } => { } _ => {} } } };
const _: () = { fn f() where syncroute_bounds::CheapMethod: Send + Sync + Unpin + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord {} };
const _: () = { fn f(it: syncroute_bounds::CheapSettings) { let _: syncroute_bounds::CheapMethod = it.last; let _: Option<usize> = it.enough; let _: bool = it.wants_best_only; } };
const _: () = { fn f() where syncroute_bounds::CheapSettings: Send + Sync + Unpin + Clone + Copy + std::fmt::Debug + PartialEq + Eq + Default {} };
const _: () = { fn f(it: syncroute_bounds::Finding) { match it { syncroute_bounds::Finding::Plan { 0: a0 } => { let _: syncroute_model::Plan = a0; } syncroute_bounds::Finding::Objective { objective: a0, most_vehicles: a1, tolerance: a2 } => { let _: f64 = a0; let _: Option<usize> = a1; let _: f64 = a2; } syncroute_bounds::Finding::Fleet { 0: a0 } => { let _: syncroute_model::FleetBound = a0; } } } };
const _: () = { fn f() where syncroute_bounds::Finding: Send + Sync + Unpin + Clone + std::fmt::Debug + PartialEq {} };
const _: () = { fn f(it: syncroute_bounds::Goal) { let _: usize = it.known; let _: usize = it.enough; } };
const _: () = { fn f(a0: usize, a1: Option<usize>) -> syncroute_bounds::Goal { <syncroute_bounds::Goal>::new(a0, a1) } };
const _: () = { fn f() where syncroute_bounds::Goal: Send + Sync + Unpin + Clone + Copy + std::fmt::Debug + PartialEq + Eq {} };
const _: () = { fn f(it: syncroute_bounds::LpState) { let _: Vec<(Vec<u32>, f64)> = it.routes; let _: Vec<f64> = it.prices; let _: Vec<Vec<u32>> = it.neighbours; let _: bool = it.heeds_capacity; let _: u32 = it.sharpenings; let _: u32 = it.rounds; } };
const _: () = { fn f() where syncroute_bounds::LpState: Send + Sync + Unpin + Clone + std::fmt::Debug + Default + PartialEq {} };
const _: &str = syncroute_bounds::PARTITION;
const _: () = { fn f(it: syncroute_bounds::PartitionSettings) { let _: syncroute_model::Plan = it.start; let _: usize = it.fleet_bound; let _: bool = it.cuts; let _: Option<u64> = it.most_nodes; } };
const _: () = { fn f() where syncroute_bounds::PartitionSettings: Send + Sync + Unpin + Clone + std::fmt::Debug + Default {} };
const _: () = { fn f(it: syncroute_bounds::Partitioned) { let _: bool = it.is_finished; let _: Option<String> = it.declined; let _: u64 = it.nodes; } };
const _: () = { fn f() where syncroute_bounds::Partitioned: Send + Sync + Unpin + Clone + std::fmt::Debug + Default + PartialEq {} };
const _: () = { fn f<'a>(it: syncroute_bounds::Sink<'a>) -> &'a mut (dyn FnMut(syncroute_model::FleetBound)) { it } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: &syncroute_bounds::PartitionSettings, a2: &syncroute_model::Stop, a3: &mut (dyn FnMut(syncroute_bounds::Finding))) -> syncroute_bounds::Partitioned { syncroute_bounds::branch_and_price(a0, a1, a2, a3) } };
const _: () = { fn f(a0: &syncroute_model::Problem) -> syncroute_model::FleetBound { syncroute_bounds::capacity_bound(a0) } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: syncroute_bounds::CheapSettings, a2: &syncroute_model::Stop, a3: syncroute_bounds::Sink<'_>) { syncroute_bounds::cheap_bounds(a0, a1, a2, a3) } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: std::ops::Range<usize>, a2: syncroute_bounds::Goal, a3: &syncroute_model::Stop, a4: syncroute_bounds::Sink<'_>) -> usize { syncroute_bounds::interval_conflict_bound(a0, a1, a2, a3, a4) } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: std::ops::Range<usize>, a2: syncroute_bounds::Goal, a3: &syncroute_model::Stop, a4: syncroute_bounds::Sink<'_>) -> usize { syncroute_bounds::interval_packing_bound(a0, a1, a2, a3, a4) } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: &syncroute_model::Plan, a2: &mut syncroute_bounds::LpState, a3: syncroute_bounds::Goal, a4: &syncroute_model::Stop, a5: syncroute_bounds::Sink<'_>) { syncroute_bounds::lp_bound(a0, a1, a2, a3, a4, a5) } };
const _: () = { fn f(a0: &syncroute_model::Problem) -> f64 { syncroute_bounds::objective_floor(a0) } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: syncroute_bounds::Goal, a2: &syncroute_model::Stop, a3: syncroute_bounds::Sink<'_>) { syncroute_bounds::shaving_bound(a0, a1, a2, a3) } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: std::ops::Range<usize>, a2: syncroute_bounds::Goal, a3: &syncroute_model::Stop, a4: syncroute_bounds::Sink<'_>) -> usize { syncroute_bounds::subset_bound(a0, a1, a2, a3, a4) } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: usize, a2: &syncroute_model::Stop) -> Option<Vec<syncroute_model::Window>> { syncroute_bounds::tightened_windows(a0, a1, a2) } };
