//! Cuts for the bound on distance: rows that every plan keeps, though fractions of routes need not.

mod capacity;
mod subset_rows;

use crate::labelling::{CutDuals, MOST_CUTS};
pub(super) use capacity::violated_sets;
pub(super) use subset_rows::violated_triples;

/// A row of the master, with its dual value.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// A capacity cut (Laporte and Nobert, 1983) says that routes enter these as often as their
    /// demand needs vehicles.
    pub visits: Vec<u32>,
    /// If there are any, it is a subset-row cut instead: at most one route has two of the three
    /// `visits`. A route forgets the first of a pair when it leaves these, which hold the three.
    pub memory: Vec<u32>,
    /// Never negative.
    pub dual: f64,
}

impl Cut {
    pub(super) fn is_subset_row(&self) -> bool {
        !self.memory.is_empty()
    }

    /// Whether a cut from outside is one at all, among `size` visits.
    fn is_sane(&self, size: usize) -> bool {
        let is_set = |list: &[u32]| {
            list.is_sorted_by(|a, b| a < b) && list.last().is_some_and(|&it| (it as usize) < size)
        };
        let remembers = || self.visits.iter().all(|visit| self.memory.contains(visit));
        (0.0..1e30).contains(&self.dual)
            && is_set(&self.visits)
            && (!self.is_subset_row()
                || self.visits.len() == 3 && is_set(&self.memory) && remembers())
    }
}

/// Cuts, filed by visit.
pub(super) struct Cuts {
    pub(super) all: Vec<Cut>,
    /// By visit, in order: the cuts that count it.
    counting: Vec<Vec<u32>>,
}

impl Cuts {
    /// With no cut at all unless they make sense.
    pub(super) fn or_none(all: Vec<Cut>, size: usize) -> Self {
        Self::new(all, size)
            .unwrap_or_else(|| Self { all: Vec::new(), counting: vec![Vec::new(); size] })
    }

    /// `None` unless they make sense.
    pub(super) fn new(all: Vec<Cut>, size: usize) -> Option<Self> {
        let subset_rows = all.iter().filter(|cut| cut.is_subset_row()).count();
        (subset_rows <= MOST_CUTS && all.iter().all(|cut| cut.is_sane(size))).then_some(())?;
        let mut counting = vec![Vec::new(); size];
        for (number, cut) in (0..).zip(&all) {
            cut.visits.iter().for_each(|&visit| counting[visit as usize].push(number));
        }
        Some(Self { all, counting })
    }

    /// The cuts that the route adds to, and how much. Each cut is a row that must reach its need, so
    /// a pair in a subset row counts as −1.
    pub(super) fn entries(&self, route: &[u32]) -> Vec<(u32, f64)> {
        if self.all.is_empty() {
            return Vec::new();
        }
        let (mut entries, mut odd, mut before) = (Vec::new(), Vec::<u32>::new(), &[][..]);
        for visit in route {
            odd.retain(|&cut| self.all[cut as usize].memory.binary_search(visit).is_ok());
            let (here, mut behind) = (&self.counting[*visit as usize], before.iter().peekable());
            for &cut in here {
                while behind.next_if(|&&other| other < cut).is_some() {}
                if !self.all[cut as usize].is_subset_row() {
                    entries.extend((behind.peek() != Some(&&cut)).then_some((cut, 1.0)));
                } else if let Some(at) = odd.iter().position(|&other| other == cut) {
                    entries.push((odd.swap_remove(at), -1.0));
                } else {
                    odd.push(cut);
                }
            }
            before = here;
        }
        entries
    }

    /// What the cuts' dual values take off the route's reduced cost.
    pub(super) fn collected(&self, route: &[u32]) -> f64 {
        self.entries(route).iter().map(|&(cut, count)| count * self.all[cut as usize].dual).sum()
    }

    /// For pricing, a capacity cut pays for each of its visits, and charges for each leg within it.
    pub(super) fn paid_for(&self, visit: usize) -> f64 {
        self.capacity_cuts_with(visit).map(|cut| cut.dual).sum()
    }

    /// Sets `charges`, by visit, to those for the legs between `visit` and each other.
    pub(super) fn charge_legs_at(&self, visit: usize, charges: &mut [f64]) {
        charges.fill(0.0);
        for cut in self.capacity_cuts_with(visit) {
            cut.visits.iter().for_each(|&other| charges[other as usize] += cut.dual);
        }
    }

    /// Of the subset rows.
    pub(super) fn tolls(&self) -> CutDuals {
        let mut tolls = CutDuals::default();
        for cut in self.all.iter().filter(|cut| cut.is_subset_row() && cut.dual > 0.0) {
            let [visits, memory] =
                [&cut.visits, &cut.memory].map(|list| list.iter().map(|&it| it as usize));
            tolls.add(visits, memory, cut.dual);
        }
        tolls
    }

    fn capacity_cuts_with(&self, visit: usize) -> impl Iterator<Item = &Cut> {
        let cuts = self.counting[visit].iter().map(|&cut| &self.all[cut as usize]);
        cuts.filter(|cut| !cut.is_subset_row() && cut.dual > 0.0)
    }
}

/// A route that the master uses, and how much.
pub(super) type Share<'a> = (&'a [u32], f64);
