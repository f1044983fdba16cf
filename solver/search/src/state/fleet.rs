//! Which vehicles are in use and which are spare, each change in constant time.

use super::Tally;

pub(super) struct Fleet {
    used: Vec<u32>,
    /// By kind.
    spare: Vec<Vec<u32>>,
    /// By route: whether it is listed as used, and where in its list.
    entries: Vec<(bool, u32)>,
}

impl Fleet {
    pub(super) fn new(kinds: usize, routes: &[Tally]) -> Self {
        let mut spare = vec![Vec::new(); kinds];
        let mut entries = Vec::with_capacity(routes.len());
        for (tally, route) in routes.iter().zip(0..) {
            let list = &mut spare[tally.kind as usize];
            entries.push((false, list.len() as u32));
            list.push(route);
        }
        Self { used: Vec::with_capacity(routes.len()), spare, entries }
    }

    #[inline]
    pub(super) fn used(&self) -> &[u32] {
        &self.used
    }

    #[inline]
    pub(super) fn spare(&self, kind: usize) -> impl Iterator<Item = u32> {
        self.spare.get(kind).into_iter().flat_map(|list| list.iter().rev().copied())
    }

    #[inline(always)]
    pub(super) fn update(&mut self, route: u32, tally: &Tally) {
        if self.entries[route as usize].0 != (tally.len > 0) {
            self.switch(route, tally.kind);
        }
    }

    fn switch(&mut self, route: u32, kind: u32) {
        let (was_used, at) = self.entries[route as usize];
        let spare = &mut self.spare[kind as usize];
        let (from, to) = if was_used { (&mut self.used, spare) } else { (spare, &mut self.used) };
        from.swap_remove(at as usize);
        if let Some(&moved) = from.get(at as usize) {
            self.entries[moved as usize].1 = at;
        }
        self.entries[route as usize] = (!was_used, to.len() as u32);
        to.push(route);
    }
}
