//! What subset-row cuts with limited memory add to a route's reduced cost.

/// A bit for each cut, which is set while a route has an odd number of the cut's nodes.
pub(crate) type Parities = u128;

pub(crate) const MOST_CUTS: usize = Parities::BITS as usize;

/// The cuts that have a dual value, by their number among those.
#[derive(Default)]
pub(crate) struct CutDuals {
    /// What each second node of a cut costs.
    tolls: Vec<f64>,
    /// By node: the cuts that count it, and those that are not forgotten there.
    nodes: Vec<[Parities; 2]>,
}

impl CutDuals {
    pub(crate) const NONE: &'static Self = &Self { tolls: Vec::new(), nodes: Vec::new() };

    /// `memory` holds the `counted` nodes. Returns the new cut's bit.
    pub(crate) fn add(
        &mut self,
        counted: impl Iterator<Item = usize>,
        memory: impl Iterator<Item = usize>,
        toll: f64,
    ) -> Parities {
        let cut = 1 << self.tolls.len();
        self.tolls.push(toll);
        for (node, role) in counted.map(|it| (it, 0)).chain(memory.map(|it| (it, 1))) {
            self.nodes.resize(self.nodes.len().max(node + 1), [0; 2]);
            self.nodes[node][role] |= cut;
        }
        cut
    }

    /// The toll for going on to `node`, and the parities there.
    #[inline]
    pub(super) fn enter(&self, odd: Parities, node: usize) -> (f64, Parities) {
        let Some(&[counting, remembered]) = self.nodes.get(node) else { return (0.0, 0) };
        (self.toll(odd & counting), odd & remembered ^ counting)
    }

    #[inline]
    pub(super) fn toll(&self, mut cuts: Parities) -> f64 {
        let mut toll = 0.0;
        while cuts != 0 {
            toll += self.tolls[cuts.trailing_zeros() as usize];
            cuts &= cuts - 1;
        }
        toll
    }

    /// Whether the toll of `cuts` is at most `most`.
    #[inline]
    pub(super) fn is_within(&self, mut cuts: Parities, mut most: f64) -> bool {
        while cuts != 0 && most >= 0.0 {
            most -= self.tolls[cuts.trailing_zeros() as usize];
            cuts &= cuts - 1;
        }
        most >= 0.0
    }
}
