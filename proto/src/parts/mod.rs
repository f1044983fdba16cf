//! Problems in parts, so that no message, row or buffer has to hold a whole matrix.

mod assembly;
mod chunk;
mod hash;
#[cfg(test)]
mod tests;

use syncroute_model::{Matrix, Problem, Travel};

use crate::problem::outline;
use crate::v1;
use crate::v1::problem_part::Part;
pub use assembly::Assembly;
pub use hash::{problem_hash, whole_bytes};

/// At most 512 KiB on the wire.
const CELLS_IN_A_CHUNK: usize = 1 << 16;

/// Whether it is worth sending and storing in parts.
pub fn is_bulky(problem: &Problem) -> bool {
    matrices(problem).iter().any(|matrix| matrix.values().len() > CELLS_IN_A_CHUNK)
}

/// Each is made when it is asked for.
pub fn parts(problem: &Problem) -> impl Iterator<Item = v1::ProblemPart> + Send + use<> {
    let matrices = matrices(problem);
    let count = |travel: &Travel| travel.matrices().count() as u32;
    let first = v1::ProblemOutline {
        problem: Some(outline(problem)),
        matrices: count(&problem.travel),
        profile_matrices: problem.profiles.iter().map(|profile| count(&profile.travel)).collect(),
    };
    let chunks = matrices.into_iter().flat_map(|matrix| {
        let cells = matrix.values().len();
        (0..cells).step_by(CELLS_IN_A_CHUNK).map(move |at| {
            Part::Chunk(chunk::pack(&matrix.values()[at..cells.min(at + CELLS_IN_A_CHUNK)]))
        })
    });
    std::iter::once(Part::Outline(first)).chain(chunks).map(|it| v1::ProblemPart { part: Some(it) })
}

/// Time and then distance, for the problem and then for each profile.
fn matrices(problem: &Problem) -> Vec<Matrix> {
    problem.travels().flat_map(Travel::matrices).cloned().collect()
}
