//! The order in which removed visits are put back.

use super::network::{DEPOT, Network, Node};
use crate::random::Random;

pub(super) const MOST_REMOVED: usize = 64;
const RULES: usize = 7;
/// The rules, each as often as it is drawn. Rule 0 is a random order.
const DRAWS: [usize; 16] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 4, 4, 4, 5, 6];

/// By node and rule: how many nodes come strictly before it.
pub(super) struct Ranks(Vec<[u16; RULES]>);

impl Ranks {
    pub(super) fn new(network: &Network) -> Self {
        let keys = |node: usize| {
            let (site, (_, away)) = (network.site(node as Node), network.leg(DEPOT, node as Node));
            [0, -site.demand, -away, away, site.close - site.open, site.open, -site.close]
        };
        let keys: Vec<_> = (0..network.size()).map(keys).collect();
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

    /// Sorts by a rule drawn at random, and ties at random. Counting the smaller keys has no branch
    /// to mispredict, which makes it quicker than a sort at this size.
    #[inline(always)]
    pub(super) fn draw_order(&self, nodes: &[Node], random: &mut Random) -> [Node; MOST_REMOVED] {
        let rule = random.pick(&DRAWS);
        let mut keys = [i32::MAX; MOST_REMOVED];
        for ((key, &node), index) in keys.iter_mut().zip(nodes).zip(0..) {
            let rank = i32::from(self.0[usize::from(node)][rule]);
            *key = rank << 19 | (random.below(1 << 13) as i32) << 6 | index;
        }
        let mut order = [DEPOT; MOST_REMOVED];
        for (&key, &node) in keys.iter().zip(nodes) {
            let smaller: u32 = keys.iter().map(|&other| u32::from(other < key)).sum();
            order[smaller as usize % MOST_REMOVED] = node;
        }
        order
    }
}
