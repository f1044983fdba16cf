//! Loads, whose names become kinds in the order in which they are met.

use std::fmt::Arguments;

use super::Resolver;
use crate::ProblemParts;
use crate::format::error::excerpt;
use crate::format::native::entries::VehicleEntry;
use crate::format::native::values::Load;
use crate::limits::LOAD_KINDS;

impl Resolver<'_, '_> {
    /// The amounts of the first kind and of the others. A name's null is infinite.
    pub(super) fn load(&mut self, load: &Option<Load>, path: Arguments<'_>) -> (f64, Vec<f64>) {
        let pairs = match load {
            None => return (0.0, Vec::new()),
            Some(Load::Plain(amount)) => {
                // Nothing is nothing of every kind.
                if *amount != 0.0 {
                    self.plain_load.get_or_insert_with(|| path.to_string());
                }
                return (*amount, Vec::new());
            }
            Some(Load::Named(pairs)) => &pairs.0,
        };
        let mut amounts = vec![None];
        for (name, amount) in pairs {
            let known = self.load_names.iter().position(|other| other == name);
            let kind = known.unwrap_or(self.load_names.len());
            if let Some(cause) = LOAD_KINDS.fault(kind + 1) {
                self.log.path(path, cause);
                break;
            } else if known.is_none() {
                self.load_names.push(name.clone());
            }
            amounts.resize(amounts.len().max(kind + 1), None);
            if amounts[kind].replace(amount.unwrap_or(f64::INFINITY)).is_some() {
                self.log.path(path, format!("{} is given twice", excerpt(name)));
            }
        }
        (amounts[0].unwrap_or(0.0), amounts[1..].iter().map(|it| it.unwrap_or(0.0)).collect())
    }

    /// Once all names are known, a capacity has no room for those that it lacks.
    pub(super) fn finish_loads(mut self, entries: &[VehicleEntry], parts: &mut ProblemParts) {
        if let Some((path, name)) = self.plain_load.take().zip(self.load_names.first()) {
            let name = excerpt(name);
            let cause =
                format!("other loads have names, so this one needs one too, as in {{{name}: 1}}");
            self.log.path(path, cause);
        }
        parts.load_names = self.load_names;
        let more = parts.load_kinds() - 1;
        for (vehicle, entry) in parts.vehicles.iter_mut().zip(entries) {
            match entry.capacity {
                Some(_) => vehicle.more_capacity.resize(more, 0.0),
                None => vehicle.capacity = f64::INFINITY,
            }
        }
    }
}
