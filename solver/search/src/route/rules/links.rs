//! `together` groups and gaps, by temporal decoupling (Hunsberger, 2002).
//!
//! Each linked visit has a target start, and the targets keep every link. A visit's window is its
//! target with half of each link's slack around it, which is a single instant in a crew. Any starts
//! in those windows keep the links too. So routes are evaluated apart, breaking a link costs time
//! warp, and the search moves the targets.

use std::collections::BTreeMap;

use crate::instance::Links;
use crate::route::Node;

const UNLINKED: u32 = u32::MAX;

/// A visit starts no sooner than `least[0]` after the other, and no later than `least[1]` before it.
struct Lag {
    other: usize,
    least: [i64; 2],
}

struct Member {
    node: Node,
    /// Its own.
    window: [i32; 2],
    lags: Vec<Lag>,
    crew: Vec<Node>,
    group: usize,
}

#[derive(Default)]
pub(crate) struct Decoupling {
    members: Vec<Member>,
    /// By member.
    pub(crate) targets: Vec<i32>,
    /// By node: its number among the members.
    numbers: Vec<u32>,
    /// The visits that links join, directly or not.
    groups: Vec<Vec<Node>>,
}

/// A visit whose start may move.
pub(crate) struct Linked {
    pub(crate) visit: u32,
    pub(crate) node: Node,
    pub(crate) window: [i32; 2],
    /// Where its target should be, if the links allow.
    pub(crate) start: Option<i32>,
}

impl Decoupling {
    /// Takes the links among these visits. `None` if no starts in whole numbers keep them.
    pub(crate) fn new(
        links: &Links,
        visits: &[Linked],
        whole: impl Fn(f64) -> i64,
    ) -> Option<Self> {
        let numbers: BTreeMap<_, _> = visits.iter().map(|it| it.visit).zip(0..).collect();
        let member = |it: &Linked| {
            let lags = links.of(it.visit).iter().filter_map(|link| {
                Some(Lag { other: *numbers.get(&link.other)?, least: link.pull.map(&whole) })
            });
            let alone = [it.visit];
            let crew = links.crew(it.visit).unwrap_or(&alone).iter();
            Member {
                node: it.node,
                window: it.window,
                lags: lags.collect(),
                crew: crew.filter_map(|visit| Some(visits[*numbers.get(visit)?].node)).collect(),
                group: usize::MAX,
            }
        };
        let mut this = Self { members: visits.iter().map(member).collect(), ..Self::default() };
        this.numbers =
            vec![UNLINKED; visits.iter().map(|it| it.node as usize + 1).max().unwrap_or(0)];
        visits.iter().zip(0..).for_each(|(it, number)| this.numbers[it.node as usize] = number);
        this.targets = visits
            .iter()
            .map(|it| it.start.unwrap_or(0).clamp(it.window[0], it.window[1]))
            .collect();
        for first in 0..visits.len() {
            if this.members[first].group == usize::MAX {
                let group = this.gather_group(first);
                if !this.settle(&group) {
                    group.iter().for_each(|&it| this.targets[it] = this.members[it].window[0]);
                    this.settle(&group).then_some(())?;
                }
            }
        }
        Some(this)
    }

    fn gather_group(&mut self, first: usize) -> Vec<usize> {
        let (mut group, mut waiting) = (Vec::new(), vec![first]);
        while let Some(number) = waiting.pop() {
            let member = &mut self.members[number];
            if std::mem::replace(&mut member.group, self.groups.len()) == usize::MAX {
                group.push(number);
                waiting.extend(member.lags.iter().map(|lag| lag.other));
            }
        }
        group.sort_unstable();
        self.groups.push(group.iter().map(|&it| self.members[it].node).collect());
        group
    }

    /// Delays targets until they keep the links, by Bellman–Ford. Returns whether that worked.
    fn settle(&mut self, group: &[usize]) -> bool {
        for _ in 0..=group.len() {
            let mut has_moved = false;
            for &number in group {
                let Member { window, lags, .. } = &self.members[number];
                let pulls =
                    lags.iter().map(|lag| i64::from(self.targets[lag.other]) + lag.least[0]);
                let Some(time) = pulls.max().filter(|&it| it > self.targets[number].into()) else {
                    continue;
                };
                if time > window[1].into() {
                    return false;
                }
                (self.targets[number], has_moved) = (time as i32, true);
            }
            if !has_moved {
                return true;
            }
        }
        false
    }

    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn node(&self, number: usize) -> Node {
        self.members[number].node
    }

    #[inline(always)]
    pub(crate) fn has(&self, node: Node) -> bool {
        self.numbers.get(node as usize).is_some_and(|&number| number != UNLINKED)
    }

    fn number(&self, node: Node) -> usize {
        self.numbers[node as usize] as usize
    }

    pub(crate) fn target(&self, node: Node) -> i32 {
        self.targets[self.number(node)]
    }

    /// Those that start at the same instant, with itself.
    pub(crate) fn crew(&self, node: Node) -> &[Node] {
        &self.members[self.number(node)].crew
    }

    /// Those that links join it to, with itself.
    pub(crate) fn group(&self, node: Node) -> &[Node] {
        &self.groups[self.members[self.number(node)].group]
    }

    /// The visits whose windows depend on this one's target.
    pub(crate) fn partners(&self, node: Node) -> impl Iterator<Item = Node> {
        self.members[self.number(node)].lags.iter().map(|lag| self.members[lag.other].node)
    }

    /// How far the targets of these visits may move as one, back and forth.
    pub(crate) fn leeway(&self, nodes: &[Node]) -> [i32; 2] {
        nodes.iter().fold([i32::MIN, i32::MAX], |[back, forth], &node| {
            let range = self.range(node, 1, |other| !nodes.contains(&other));
            [back.max(range[0] - self.target(node)), forth.min(range[1] - self.target(node))]
        })
    }

    /// `by` must be within their leeway.
    pub(crate) fn shift(&mut self, nodes: &[Node], by: i32) {
        for &node in nodes {
            let number = self.number(node);
            self.targets[number] += by;
        }
    }

    /// The starts that keep its links whatever its partners do within their own windows.
    pub(crate) fn window(&self, node: Node) -> [i32; 2] {
        self.range(node, 2, |_| true)
    }

    /// Around its target, with so small a part of the slack of the links that count.
    fn range(&self, node: Node, parts: i64, counts: impl Fn(Node) -> bool) -> [i32; 2] {
        let (member, own) = (&self.members[self.number(node)], i64::from(self.target(node)));
        let [mut open, mut close] = member.window.map(i64::from);
        for lag in member.lags.iter().filter(|lag| counts(self.members[lag.other].node)) {
            let other = i64::from(self.targets[lag.other]);
            open = open.max(own - (own - other - lag.least[0]) / parts);
            close = close.min(own + (other - own - lag.least[1]) / parts);
        }
        [open as i32, close as i32]
    }
}
