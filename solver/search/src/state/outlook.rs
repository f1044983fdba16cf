//! What each node's route has to spare, in time and in load, to estimate insertions by.
//!
//! It is worked out only when it is wanted, so a change that is tried and undone costs it nothing.

use super::State;
use crate::Instance;
use crate::instance::{Loads, Rules};
use crate::score::{larger, smaller};

/// For one kind of load, the least room up to a node's outgoing arc, on it, and from it on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Room {
    pub(crate) before: f64,
    pub(crate) on: f64,
    pub(crate) after: f64,
}

#[derive(Default)]
pub(super) struct Outlook {
    /// By node, where delays cost: the latest start that makes nothing later than it is or may be
    /// for free. The first heeds its own route, and the second its partners' routes too.
    dues: Vec<[f64; 2]>,
    /// By node and kind of load.
    rooms: Vec<Room>,
    /// By route: the audit that it follows.
    audits: Vec<u64>,
    doubted: Vec<u32>,
    nodes: Vec<u32>,
}

impl Outlook {
    pub(super) fn new(instance: &Instance, rules: &Rules, nodes: usize, routes: usize) -> Self {
        let weights = &instance.objective;
        let costs =
            rules.is_timed && weights.lateness + weights.max_lateness + weights.overtime > 0.0;
        let kinds = rules.loads.as_ref().map_or(0, |loads| loads.kinds);
        let routes = if costs || kinds > 0 { routes } else { 0 };
        Self {
            dues: vec![[f64::INFINITY; 2]; if costs { nodes } else { 0 }],
            rooms: vec![Room::default(); nodes * kinds],
            audits: vec![u64::MAX; routes],
            doubted: (0..routes as u32).collect(),
            nodes: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn doubt(&mut self, route: u32) {
        if !self.audits.is_empty() && self.doubted.last() != Some(&route) {
            self.doubted.push(route);
        }
    }
}

impl State<'_> {
    /// Must come between a change and [`State::due`] or [`State::room`].
    #[inline]
    pub(crate) fn look_ahead(&mut self) {
        let Some(rules) = self.rules().filter(|_| !self.outlook.doubted.is_empty()) else { return };
        let mut outlook = std::mem::take(&mut self.outlook);
        while let Some(route) = outlook.doubted.pop() {
            let number = self.audit(route).number;
            if std::mem::replace(&mut outlook.audits[route as usize], number) == number {
                continue;
            }
            outlook.nodes.clear();
            outlook.nodes.push(self.start(route));
            outlook.nodes.extend(self.visits_of(route));
            if !outlook.dues.is_empty() {
                self.find_dues(rules, route, &mut outlook);
            }
            rules.loads.iter().for_each(|loads| self.find_rooms(rules, loads, route, &mut outlook));
        }
        self.outlook = outlook;
    }

    #[inline(always)]
    pub(crate) fn due(&self, node: u32) -> f64 {
        self.outlook.dues.get(node as usize).map_or(f64::INFINITY, |dues| dues[1])
    }

    /// The same for a visit by its own route alone.
    #[inline(always)]
    pub(crate) fn own_due(&self, node: u32) -> f64 {
        self.outlook.dues.get(node as usize).map_or(f64::INFINITY, |dues| dues[0])
    }

    #[inline(always)]
    pub(crate) fn room(&self, loads: &Loads, node: u32, kind: usize) -> Room {
        self.outlook.rooms[node as usize * loads.kinds + kind]
    }

    fn find_dues(&self, rules: &Rules, route: u32, Outlook { dues, nodes, .. }: &mut Outlook) {
        let (end, is_free) = (self.end(route), self.instance.objective.overtime == 0.0);
        let close = if is_free { f64::INFINITY } else { self.kind(route).shift_close };
        let mut due = [larger(close, self.node(end).earliest()); 2];
        dues[end as usize] = due;
        for &visit in nodes[1..].iter().rev() {
            let node = self.node(visit);
            due = due.map(|next| smaller(next - node.wiring.lead, rules.due[visit as usize]));
            for link in self.instance.links.of(visit).iter().filter(|it| self.is_served(it.other)) {
                due[1] = smaller(due[1], dues[link.other as usize][0] - link.pull[1]);
            }
            due = due.map(|due| larger(due, node.earliest()));
            dues[visit as usize] = due;
        }
    }

    fn find_rooms(&self, rules: &Rules, loads: &Loads, route: u32, outlook: &mut Outlook) {
        let Outlook { rooms, nodes, .. } = outlook;
        for kind in 0..loads.kinds {
            let demand: f64 = nodes[1..].iter().map(|&visit| loads.of(visit, kind)[0]).sum();
            let mut on = loads.capacity(self.route(route).kind, kind) - demand;
            let (mut before, mut after) = (on, f64::INFINITY);
            for &node in nodes.iter() {
                if self.is_visit(node) {
                    on -= self.load_change(rules, loads, node, kind);
                }
                before = smaller(before, on);
                rooms[node as usize * loads.kinds + kind] = Room { before, on, after };
            }
            for &node in nodes.iter().rev() {
                let room = &mut rooms[node as usize * loads.kinds + kind];
                after = smaller(after, room.on);
                room.after = after;
            }
        }
    }
}
