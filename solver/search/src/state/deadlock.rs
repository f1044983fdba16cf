//! The cross-synchronisation filter: positions at which a crew would wait for itself.

use super::State;

impl State<'_> {
    /// Whether route arcs and `together` groups force `first` to start no later than `then`.
    /// If so, one member of a crew cannot go before `first` while another goes after `then`.
    pub(crate) fn must_precede(&mut self, first: u32, then: u32) -> bool {
        if !(self.is_visit(first) && self.is_visit(then)) {
            return false;
        }
        let target = *self.node(then);
        let mut done = 0;
        self.worklist.push(first);
        while let Some(index) = self.worklist.get(done).filter(|&index| index != then) {
            done += 1;
            let node = *self.node(index);
            // Both times only grow along a path, which keeps the walk short.
            if !self.is_visit(index)
                || node.earliest() > target.earliest()
                || node.latest() > target.latest()
            {
                continue;
            }
            self.worklist.push(node.next());
            for &partner in self.instance.links.rivals(index) {
                if self.is_served(partner) {
                    self.worklist.push(partner);
                }
            }
        }
        let is_reached = self.worklist.get(done).is_some();
        self.worklist.clear();
        is_reached
    }
}
