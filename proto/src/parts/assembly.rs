//! Puts a problem together from its parts.

use syncroute_model::Problem;
use syncroute_model::limits::{MATRIX_ENTRIES, MATRIX_LOCATIONS};

use super::chunk;
use crate::v1;
use crate::v1::problem_part::Part;

/// A problem that is arriving. Its errors name the place and the cause.
#[derive(Default)]
pub struct Assembly {
    outline: Option<v1::Problem>,
    /// Of each matrix, once it is whole.
    cells: usize,
    matrices: Vec<Vec<f64>>,
    /// How many of them are the problem's own, and how many each profile's.
    counts: Vec<u32>,
}

impl Assembly {
    /// A problem that is too large is refused at its outline, before any cell is read.
    pub fn add(&mut self, part: v1::ProblemPart) -> Result<(), String> {
        match (part.part, &self.outline) {
            (Some(Part::Outline(outline)), None) => self.begin(outline),
            (Some(Part::Chunk(chunk)), Some(_)) => {
                let open = self.matrices.iter_mut().find(|matrix| matrix.len() < self.cells);
                chunk::unpack(&chunk, open.ok_or("chunk: the matrices are whole")?, self.cells)
            }
            _ => Err("part: a problem is one outline, and then chunks".into()),
        }
    }

    fn begin(&mut self, outline: v1::ProblemOutline) -> Result<(), String> {
        let problem = outline.problem.ok_or("outline.problem: it is missing")?;
        let locations = problem.locations.len();
        self.counts = [vec![outline.matrices], outline.profile_matrices].concat();
        let has_travel =
            problem.travel.is_some() || problem.profiles.iter().any(|it| it.travel.is_some());
        if has_travel || self.counts.iter().any(|&count| count > 2) {
            return Err("outline: it has no travel of its own, and up to 2 matrices follow".into());
        } else if self.counts.len() != 1 + problem.profiles.len() {
            return Err("outline.profile_matrices: it needs a number for each profile".into());
        }
        let matrices = self.counts.iter().map(|&count| count as usize).sum();
        for _ in 0..matrices {
            self.cells = locations * locations;
            (MATRIX_LOCATIONS
                .fault(locations)
                .or_else(|| MATRIX_ENTRIES.fault(matrices * self.cells)))
            .map_or(Ok(()), |it| Err(format!("travel: {it}")))?;
            let mut matrix = Vec::new();
            matrix.try_reserve_exact(self.cells).map_err(|_| "travel: out of memory")?;
            self.matrices.push(matrix);
        }
        self.outline = Some(problem);
        Ok(())
    }

    /// The memory that its matrices will take.
    pub fn matrix_bytes(&self) -> usize {
        self.matrices.len() * self.cells * size_of::<f64>()
    }

    /// Not yet validated.
    pub fn into_wire(self) -> Result<v1::Problem, String> {
        let mut problem = self.outline.ok_or("part: there is none")?;
        if let Some(short) = self.matrices.iter().find(|matrix| matrix.len() < self.cells) {
            return Err(format!(
                "travel: a matrix ends at {} of {} cells",
                short.len(),
                self.cells
            ));
        }
        let mut matrices = self.matrices.into_iter();
        let profiles = problem.profiles.iter_mut().map(|profile| &mut profile.travel);
        for (travel, count) in [&mut problem.travel].into_iter().chain(profiles).zip(self.counts) {
            let mut own = matrices.by_ref().take(count as usize);
            *travel = own
                .next()
                .map(|time| v1::Travel { time, distance: own.next().unwrap_or_default() });
        }
        Ok(problem)
    }

    pub fn into_problem(self) -> Result<Problem, String> {
        Problem::try_from(self.into_wire()?).map_err(|error| error.to_string())
    }
}
