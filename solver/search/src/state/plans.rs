//! Between plans and states.

use syncroute_model::{Plan, Route, TimedPlan, timetable, tolerance};

use super::{
    Audit, Auditor, Fleet, NOWHERE, Node, Outlook, State, Tally, Totals, Trail, Wiring, Worklist,
};
use crate::Method;
use crate::instance::{Instance, Site};

impl<'a> State<'a> {
    /// A state with the whole fleet, or `None` if the plan is not feasible.
    pub(crate) fn of_plan(instance: &'a Instance, plan: &Plan) -> Option<Self> {
        let vehicles: Vec<_> = instance.kinds.iter().map(|kind| kind.count).collect();
        Self::new(instance, plan, &vehicles, &[])
    }

    /// A state with so many `vehicles` of each kind, in which `pins` fix some visits' starts.
    pub(crate) fn new(
        instance: &'a Instance,
        plan: &Plan,
        vehicles: &[usize],
        pins: &[(usize, f64)],
    ) -> Option<Self> {
        Method::General.takes(instance.features).then_some(())?;
        Self::holding(instance, plan, vehicles, pins, &[]).or_else(|| {
            // Holds are chosen greedily, and may miss times that the timetable finds.
            let problem = instance.rules.as_ref()?.problem.as_ref()?;
            let holds = timetable(problem, &TimedPlan::new(plan.clone(), pins.to_vec())).starts;
            Self::holding(instance, plan, vehicles, pins, &holds)
        })
    }

    /// The same, with linked visits that start no earlier than `holds` say.
    fn holding(
        instance: &'a Instance,
        plan: &Plan,
        vehicles: &[usize],
        pins: &[(usize, f64)],
        holds: &[(usize, f64)],
    ) -> Option<Self> {
        let mut state = Self::empty(instance, vehicles);
        for &(visit, start) in pins {
            *state.pinned.get_mut(visit)? = true;
            state.windows[visit] = [start, -(start + tolerance(start) / 4.0)];
        }
        for route in plan.routes.iter().filter(|route| !route.visits.is_empty()) {
            let number = state.fleet.spare(route.vehicle).next()?;
            let mut after = state.start(number);
            for &visit in &route.visits {
                let is_free = visit < instance.visits.len() && !state.is_served(visit as u32);
                if !(is_free && state.admits(number, visit as u32)) {
                    return None;
                }
                state.attach(visit as u32, after);
                after = visit as u32;
            }
        }
        for (visit, start) in holds.iter().map(|&(visit, start)| (visit as u32, start)) {
            if state.is_served(visit) && state.may_be_held(visit) {
                state.set_open(visit, start);
            }
        }
        let is_feasible = state.settle_patiently();
        state.commit();
        is_feasible.then_some(state)
    }

    fn empty(instance: &'a Instance, vehicles: &[usize]) -> Self {
        let mut sites = instance.visits.clone();
        let mut routes = Vec::new();
        for ((kind, &count), number) in instance.kinds.iter().zip(vehicles).zip(0..) {
            for _ in 0..count.min(kind.count) {
                let [from, to] = kind.places;
                sites.extend([Site { place: from, ..kind.start }, Site { place: to, ..kind.end }]);
                routes.push(Tally { room: kind.capacity, service: 0.0, len: 0, kind: number });
            }
        }
        let node = |(site, index): (&Site, u32)| {
            let depot = index.checked_sub(instance.visits.len() as u32);
            let twin = depot.map_or(index, |depot| index - depot + (depot ^ 1));
            let route = depot.map_or(NOWHERE, |depot| depot / 2);
            Node {
                wiring: Wiring { adjacent: [twin; 2], route, lead: 0.0, distance_to_next: 0.0 },
                time: [site.open, -site.close],
                duration: site.duration,
                place: site.place,
            }
        };
        let nodes: Vec<_> = sites.iter().zip(0..).map(node).collect();
        let rules = instance.rules.as_ref();
        Self {
            instance,
            service_weight: 0.0,
            closures: rules.filter(|rules| rules.has_several_windows()),
            audits: vec![Audit::default(); rules.map_or(0, |_| routes.len())],
            auditor: Auditor::default(),
            outlook: rules.map_or_else(Outlook::default, |it| {
                Outlook::new(instance, it, nodes.len(), routes.len())
            }),
            windows: nodes.iter().map(|node| node.time).collect(),
            pinned: vec![false; instance.visits.len()],
            fleet: Fleet::new(instance.kinds.len(), &routes),
            totals: Totals::default(),
            route_limit: usize::MAX,
            overload_weight: f64::INFINITY,
            trail: Trail::default(),
            unsettled: Vec::new(),
            worklist: Worklist::new(if instance.links.is_empty() { 0 } else { nodes.len() }),
            nodes,
            routes,
        }
    }

    pub(crate) fn to_plan(&self) -> Plan {
        Plan::new(self.used_routes().iter().map(|&route| self.to_route(route)))
    }

    pub(crate) fn to_route(&self, route: u32) -> Route {
        Route {
            vehicle: self.route(route).kind as usize,
            visits: self.visits_of(route).map(|visit| visit as usize).collect(),
        }
    }
}
