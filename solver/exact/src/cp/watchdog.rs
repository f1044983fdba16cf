//! The SAT solver does not look at its stop signal between one full assignment and the next, and
//! huub can ask for very many in a row. A propagator does get to run then.

use std::cell::Cell;
use std::rc::Rc;

use huub::actions::{IntInitActions, IntPropCond, PropagationActions, ReasoningEngine};
use huub::constraints::{IntSolverActions, Propagator};
use syncroute_model::Stop;

use super::engine::Number;

/// Once `stop` fires it refutes everything, so no answer counts from then on.
#[derive(Clone, Debug)]
pub(super) struct Watchdog {
    pub(super) numbers: Vec<Number>,
    pub(super) stop: Stop,
    pub(super) has_fired: Rc<Cell<bool>>,
}

impl<E: ReasoningEngine> Propagator<E> for Watchdog
where
    Number: IntSolverActions<E>,
{
    fn initialize(&mut self, context: &mut E::InitializationContext<'_>) {
        self.numbers.iter().for_each(|number| number.enqueue_when(context, IntPropCond::Fixed));
    }

    fn propagate(&mut self, context: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        if self.stop.fired() {
            self.has_fired.set(true);
            return Err(context.declare_conflict(Vec::<E::Atom>::new()));
        }
        Ok(())
    }
}
