// Frozen: the release's public items, from `python3 -m compat.freeze`. Do not edit.

const _: () = { fn f() where syncroute_exact::Declined: Send + Sync + Unpin + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display {} };
const _: () = { fn f(it: syncroute_exact::Ending) { let _: bool = it.is_finished; let _: u64 = it.nodes; } };
const _: () = { fn f() where syncroute_exact::Ending: Send + Sync + Unpin + Clone + Copy + std::fmt::Debug + PartialEq + Eq {} };
const _: () = { fn f(it: syncroute_exact::Export) { let _: String = it.text; let _: usize = it.columns; let _: usize = it.rows; let _: Option<f64> = it.vehicle_cost; let _: bool = it.is_infeasible; } };
const _: () = { fn f() where syncroute_exact::Export: Send + Sync + Unpin + Clone + std::fmt::Debug + PartialEq {} };
const _: () = { fn f(it: syncroute_exact::Finding) { match it { syncroute_exact::Finding::FirstIncumbent { 0: a0 } => { let _: f64 = a0; } syncroute_exact::Finding::Plan { 0: a0 } => { let _: syncroute_model::Plan = a0; } syncroute_exact::Finding::FleetBound { 0: a0 } => { let _: syncroute_model::FleetBound = a0; } syncroute_exact::Finding::ObjectiveBound { 0: a0 } => { let _: syncroute_exact::ObjectiveBound = a0; } } } };
const _: () = { fn f() where syncroute_exact::Finding: Send + Sync + Unpin + Clone + std::fmt::Debug + PartialEq {} };
const _: () = { fn f(it: syncroute_exact::Model) { match it { syncroute_exact::Model::Reduced {  } => { } syncroute_exact::Model::Classic {  } => { } syncroute_exact::Model::Constraint {  } => { } _ => {} } } };
const _: () = { fn f(a0: syncroute_exact::Model) -> &'static str { <syncroute_exact::Model>::name(a0) } };
const _: () = { fn f() where syncroute_exact::Model: Send + Sync + Unpin + Clone + Copy + std::fmt::Debug + PartialEq + Eq {} };
const _: () = { fn f(it: syncroute_exact::ObjectiveBound) { let _: f64 = it.objective; let _: Option<usize> = it.most_vehicles; let _: f64 = it.tolerance; } };
const _: () = { fn f() where syncroute_exact::ObjectiveBound: Send + Sync + Unpin + Clone + Copy + std::fmt::Debug + PartialEq {} };
const _: () = { fn f(it: syncroute_exact::Settings) { let _: syncroute_exact::Model = it.model; let _: bool = it.cuts; let _: Option<syncroute_model::Plan> = it.start; let _: usize = it.fewest_vehicles; let _: Option<f64> = it.lowest_sum; let _: Option<u64> = it.most_nodes; let _: u64 = it.seed; } };
const _: () = { fn f(a0: syncroute_exact::Model) -> syncroute_exact::Settings { <syncroute_exact::Settings>::new(a0) } };
const _: () = { fn f() where syncroute_exact::Settings: Send + Sync + Unpin + Clone + std::fmt::Debug {} };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: &syncroute_model::Plan, a2: &[syncroute_model::Route], a3: &syncroute_model::Stop) -> Option<syncroute_model::Plan> { syncroute_exact::cover(a0, a1, a2, a3) } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: syncroute_exact::Model, a2: bool) -> Result<syncroute_exact::Export, syncroute_exact::Declined> { syncroute_exact::export(a0, a1, a2) } };
const _: () = { fn f(a0: &syncroute_model::Problem, a1: &syncroute_exact::Settings, a2: &syncroute_model::Stop, a3: &mut (dyn FnMut(syncroute_exact::Finding))) -> Result<syncroute_exact::Ending, syncroute_exact::Declined> { syncroute_exact::solve(a0, a1, a2, a3) } };
