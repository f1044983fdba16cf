//! Branch and cut, watched while it runs.

use std::ffi::CString;
use std::ops::ControlFlow;
use std::path::Path;

use highs_sys::{self as sys, HighsInt};
use syncroute_model::Stop;

use super::MixedProgram;
use crate::LpError;
use crate::highs::Highs;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Search {
    /// A known solution, by column. HiGHS works out the real columns from the whole ones.
    pub start: Option<Vec<f64>>,
    /// A limit on branching, which unlike a time limit leaves the outcome repeatable.
    pub most_nodes: Option<u64>,
    pub seed: u64,
}

#[derive(Clone, Copy, Debug)]
pub enum Progress<'a> {
    /// The best solution yet, by column.
    Solution(&'a [f64]),
    /// No solution is lower, as far as HiGHS's tolerances let it tell.
    Bound(f64),
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Searched {
    /// Whether `best` is optimal, or else known not to exist.
    pub is_complete: bool,
    /// By column.
    pub best: Option<Vec<f64>>,
    /// Infinite if there is no solution.
    pub bound: f64,
    pub nodes: u64,
}

impl MixedProgram {
    /// Searches until no gap is left, a limit is reached or `watch` breaks. HiGHS looks at `stop`
    /// only now and then, so this may return well after it has fired.
    pub fn solve(
        &self,
        search: &Search,
        stop: &Stop,
        watch: &mut dyn FnMut(Progress<'_>) -> ControlFlow<()>,
    ) -> Result<Searched, LpError> {
        if stop.fired() {
            return Err(LpError::Stopped);
        }
        let mut highs = without_gap()?;
        highs.set_number(c"random_seed", (search.seed % (1 << 30)) as HighsInt)?;
        if let Some(nodes) = search.most_nodes {
            highs.set_number(c"mip_max_nodes", nodes.try_into().unwrap_or(HighsInt::MAX))?;
        }
        highs.load(self)?;
        if let Some(start) = &search.start {
            self.start(&mut highs, start)?;
        }
        // Presolve and the heuristics that solve smaller programs heed this, but not the interrupt.
        if let Some(left) = stop.time_left() {
            highs.set_real(c"time_limit", left.as_secs_f64())?;
        }
        let status = highs.run_watched(stop, watch);
        conclude(&highs, status)
    }

    fn start(&self, highs: &mut Highs, start: &[f64]) -> Result<(), LpError> {
        // HiGHS would mend a wrong whole value by a search of its own, and report that one's bounds.
        let fits = (self.columns.iter().zip(start)).all(|(column, value)| {
            !column.is_whole || value.fract() == 0.0 && column.range.contains(value)
        });
        if !fits {
            return Err(LpError::Refused("the start"));
        }
        highs.start_at(start)?;
        // Whoever has a start has better heuristics than these.
        highs.set_real(c"mip_heuristic_effort", 0.0)?;
        [
            c"mip_heuristic_run_feasibility_jump",
            c"mip_heuristic_run_rins",
            c"mip_heuristic_run_rens",
            c"mip_heuristic_run_root_reduced_cost",
        ]
        .into_iter()
        .try_for_each(|heuristic| highs.set_text(heuristic, c"false"))
    }
}

fn without_gap() -> Result<Highs, LpError> {
    let mut highs = Highs::new()?;
    highs.set_real(c"mip_rel_gap", 0.0)?;
    highs.set_real(c"mip_abs_gap", 0.0)?;
    Ok(highs)
}

fn conclude(highs: &Highs, status: HighsInt) -> Result<Searched, LpError> {
    let (bound, nodes) = highs.bound_and_nodes();
    let (is_complete, bound) = match status {
        sys::MODEL_STATUS_OPTIMAL => (true, bound),
        // Every column is bounded.
        sys::MODEL_STATUS_INFEASIBLE | sys::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => {
            (true, f64::INFINITY)
        }
        sys::MODEL_STATUS_REACHED_SOLUTION_LIMIT => (false, bound),
        // These may strike before there is a bound, which HiGHS then gives as 0.
        sys::MODEL_STATUS_REACHED_INTERRUPT | sys::MODEL_STATUS_REACHED_TIME_LIMIT => {
            (false, f64::NEG_INFINITY)
        }
        status => return Err(LpError::Failed(status)),
    };
    let best = highs.has_feasible_solution().then(|| highs.solution()).transpose()?;
    Ok(Searched { is_complete, best: best.map(|best| best.values), bound, nodes })
}

/// The optimum of the program in an MPS file, as HiGHS's own reader understands it.
pub fn optimum_of_file(path: &Path) -> Result<f64, LpError> {
    let path = CString::new(path.as_os_str().as_encoded_bytes());
    let mut highs = without_gap()?;
    highs.read(&path.map_err(|_| LpError::Refused("the file's name"))?)?;
    match highs.run(&Stop::default()) {
        sys::MODEL_STATUS_OPTIMAL => Ok(highs.solution()?.objective),
        sys::MODEL_STATUS_INFEASIBLE => Err(LpError::Infeasible),
        status => Err(LpError::Failed(status)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Name;

    /// The best value in a knapsack of 10 is 13, by the last two items. A real column holds the load.
    fn knapsack() -> MixedProgram {
        let mut program = MixedProgram::default();
        let mut row = vec![(program.add_real(Name::new("load", &[]), 0.0, 0.0..=10.0), -1.0)];
        for (item, (value, weight)) in [(10.0, 7.0), (7.0, 5.0), (6.0, 5.0)].into_iter().enumerate()
        {
            row.push((program.add_whole(Name::new("take", &[item]), -value, 0.0..=1.0), weight));
        }
        program.add_row(0.0..=0.0, row);
        program
    }

    fn solve(program: &MixedProgram, start: Option<Vec<f64>>) -> Result<Searched, LpError> {
        program.solve(&Search { start, ..Search::default() }, &Stop::default(), &mut |progress| {
            assert!(!matches!(progress, Progress::Bound(bound) if bound > -13.0 + 1e-6));
            ControlFlow::Continue(())
        })
    }

    #[test]
    fn improves_on_its_start_and_proves_the_optimum() {
        let searched = solve(&knapsack(), Some(vec![0.0, 1.0, 0.0, 0.0])).unwrap();
        assert!(searched.is_complete && (searched.bound + 13.0).abs() < 1e-6);
        let best: Vec<_> = searched.best.unwrap().into_iter().map(f64::round).collect();
        assert_eq!(best, [10.0, 0.0, 1.0, 1.0]);
    }

    #[test]
    fn a_program_with_no_solution_has_an_infinite_bound() {
        let mut program = knapsack();
        program.add_row(3.0..=3.0, (1..4).map(|column| (column, 1.0)));
        let searched = solve(&program, None).unwrap();
        assert_eq!((searched.is_complete, searched.bound), (true, f64::INFINITY));
    }

    #[test]
    fn a_start_out_of_range_is_refused() {
        for start in [vec![0.0, 2.0, 0.0, 0.0], vec![0.0, 0.5, 0.0, 0.0], vec![0.0]] {
            assert!(matches!(solve(&knapsack(), Some(start)), Err(LpError::Refused(_))));
        }
    }
}
