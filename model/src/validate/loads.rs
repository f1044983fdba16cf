//! Kinds of load, and the amounts of each.

use std::iter::once;

use super::Audit;

impl Audit<'_> {
    /// Of the amounts of the first kind and of the others.
    pub(super) fn load_fault(
        &self,
        first: f64,
        more: &[f64],
        fault: impl Fn(f64) -> Option<String>,
    ) -> Option<String> {
        let (given, kinds) = (1 + more.len(), self.parts.load_kinds());
        if given > kinds {
            return Some(format!("it has {given} amounts, but load_names allows {kinds}"));
        }
        once(&first).chain(more).enumerate().find_map(|(kind, &amount)| {
            let (cause, name) = (fault(amount)?, self.parts.load_names.get(kind));
            Some(name.map(|name| format!("{name:?}: {cause}")).unwrap_or(cause))
        })
    }

    /// A name for which no vehicle has room is most likely misspelt, so its first use is a fault.
    pub(super) fn loads(&mut self) {
        let parts = self.parts;
        self.names("load_names", parts.load_names.iter());
        let is_carried = |kind| parts.vehicles.iter().any(|it| it.capacity_of(kind) != 0.0);
        let names = || parts.load_names.iter().enumerate();
        for (kind, name) in names().filter(|&(kind, _)| !is_carried(kind)) {
            let known: Vec<_> =
                names().filter(|it| is_carried(it.0)).map(|it| format!("{:?}", it.1)).collect();
            let mut cause = format!("no vehicle has a capacity for {name:?}");
            if !known.is_empty() {
                cause += &format!("; the vehicles carry {}", known.join(", "));
            }
            let mut uses = parts.visits.iter().enumerate().flat_map(|(index, visit)| {
                [
                    (index, "demand", visit.demand_of(kind)),
                    (index, "collect", visit.collect_of(kind)),
                ]
            });
            if let Some((index, key, _)) = uses.find(|it| it.2 > 0.0) {
                self.field("visits", index, &parts.visits[index].id, key, Some(cause));
            } else if let Some(index) = parts.shipments.iter().position(|it| it.load_of(kind) > 0.0)
            {
                self.note(format_args!("shipments[{index}].load"), Some(cause));
            }
        }
    }
}
