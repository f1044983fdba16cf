//! The order in which removed visits are put back.

use syncroute_model::feature::Feature;

use crate::Instance;
use crate::random::Random;
use crate::route::{Node, Number, Site};

/// The most visits that [`Ranks`] can order.
pub(crate) const MOST_REMOVED: usize = 64;
/// How often priorities come before the rule, and optional visits last.
const BY_PRIORITY_RATE: f64 = 0.8;
const RULES: usize = 7;
/// The rules, each as often as it is drawn. Rule 0 is a random order.
const DRAWS: [usize; 16] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 4, 4, 4, 5, 6];

/// By rule. The lowest goes first.
fn keys<N: Number>(site: Site<N>, remoteness: N) -> [N; RULES] {
    let (Site { open, close, demand, .. }, zero) = (site, N::default());
    [zero, zero - demand, zero - remoteness, remoteness, close - open, open, zero - close]
}

/// Sorts `visits` by a rule drawn at random.
pub(crate) fn draw_order(instance: &Instance, visits: &mut [u32], random: &mut Random) {
    random.shuffle(visits);
    let rule = random.pick(&DRAWS);
    let key = |&visit: &u32| {
        let mut site = instance.punctual(visit).terms();
        // Where workloads are balanced, a long visit is as hard to place as a heavy one.
        site.demand = if instance.objective.balance > 0.0 { site.duration } else { site.demand };
        keys(site, instance.remoteness[visit as usize])[rule]
    };
    if rule > 0 {
        visits.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)));
    }
    if !instance.stakes.is_even() && random.chance(BY_PRIORITY_RATE) {
        visits.sort_by_key(|&visit| std::cmp::Reverse(instance.stakes.weight(visit)));
    }
    gather_mates(instance, visits);
}

/// Moves visits up behind the first that they must share a vehicle with, while that has room for them.
fn gather_mates(instance: &Instance, visits: &mut [u32]) {
    let has_groups = instance.features.contains(Feature::SameVehicle);
    let Some(rules) = instance.rules.as_ref().filter(|_| has_groups) else { return };
    for at in 0..visits.len() {
        for mate in rules.mates(visits[at]) {
            let later = &mut visits[at + 1..];
            if let Some(found) = later.iter().position(|other| other == mate) {
                later[..=found].rotate_right(1);
            }
        }
    }
}

/// The same, worked out ahead. By node and rule: how many nodes come strictly before it.
pub(crate) struct Ranks(Vec<[u16; RULES]>);

impl Ranks {
    /// Takes each node's site and remoteness.
    pub(crate) fn new(nodes: impl Iterator<Item = (Site<i32>, i32)>) -> Self {
        let keys: Vec<_> = nodes.map(|(site, remoteness)| keys(site, remoteness)).collect();
        let mut ranks = vec![[0; RULES]; keys.len()];
        for rule in 1..RULES {
            let mut sorted: Vec<_> = keys.iter().map(|keys| keys[rule]).collect();
            sorted.sort_unstable();
            for (ranks, keys) in ranks.iter_mut().zip(&keys) {
                ranks[rule] = sorted.partition_point(|&key| key < keys[rule]) as u16;
            }
        }
        Self(ranks)
    }

    /// Counting the smaller keys has no branch to mispredict, which makes it quicker than a sort at
    /// this size.
    #[inline(always)]
    pub(crate) fn draw_order(&self, nodes: &[Node], random: &mut Random) -> [u16; MOST_REMOVED] {
        let rule = random.pick(&DRAWS);
        let mut keys = [i32::MAX; MOST_REMOVED];
        for ((key, &node), index) in keys.iter_mut().zip(nodes).zip(0..) {
            let rank = i32::from(self.0[node as usize][rule]);
            *key = rank << 19 | (random.below(1 << 13) as i32) << 6 | index;
        }
        let mut order = [0; MOST_REMOVED];
        for (&key, &node) in keys.iter().zip(nodes) {
            let smaller: u32 = keys.iter().map(|&other| u32::from(other < key)).sum();
            order[smaller as usize % MOST_REMOVED] = node as u16;
        }
        order
    }
}
