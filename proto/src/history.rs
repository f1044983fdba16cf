//! How a job went: its better plans, its rising bounds, and what each method did.

use syncroute_model::{BoundStep, Improvement, MethodAccount};

use crate::v1;

impl From<&v1::Improvement> for Improvement {
    fn from(wire: &v1::Improvement) -> Self {
        Self::new(wire.seconds, &wire.cost.unwrap_or_default().into(), &wire.method)
    }
}

impl From<&Improvement> for v1::Improvement {
    fn from(step: &Improvement) -> Self {
        let cost = Some((&step.cost()).into());
        Self { seconds: step.seconds, cost, method: step.method.clone() }
    }
}

impl From<&v1::BoundStep> for BoundStep {
    fn from(wire: &v1::BoundStep) -> Self {
        Self::new(wire.seconds, wire.vehicles.map(|count| count as usize), wire.objective)
    }
}

impl From<&BoundStep> for v1::BoundStep {
    fn from(&BoundStep { seconds, vehicles, objective, .. }: &BoundStep) -> Self {
        Self { seconds, vehicles: vehicles.map(|count| count as u32), objective }
    }
}

impl From<&v1::MethodAccount> for MethodAccount {
    fn from(wire: &v1::MethodAccount) -> Self {
        let mut account = Self::new(&wire.method);
        (account.slot_seconds, account.tasks) = (wire.slot_seconds, wire.tasks);
        (account.improvements, account.objective_saved) = (wire.improvements, wire.objective_saved);
        account.vehicles_saved = wire.vehicles_saved as usize;
        account
    }
}

impl From<&MethodAccount> for v1::MethodAccount {
    fn from(account: &MethodAccount) -> Self {
        Self {
            method: account.method.clone(),
            slot_seconds: account.slot_seconds,
            tasks: account.tasks,
            improvements: account.improvements,
            vehicles_saved: account.vehicles_saved as u32,
            objective_saved: account.objective_saved,
        }
    }
}
