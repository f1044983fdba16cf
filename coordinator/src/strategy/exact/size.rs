//! Estimates a model's memory, so that one that cannot fit is refused before it is built.

use syncroute_model::Problem;
use syncroute_proto::v1::ExactModel;

const MOST_BYTES: f64 = 2e9;
/// With more visits, counting the arcs would take too long, and no model fits anyway.
const MOST_VISITS_TO_COUNT: usize = 5_000;

/// The error gives the model's size.
pub(super) fn check_fits(model: ExactModel, problem: &Problem) -> Result<(), String> {
    let (arcs, vehicles) = (arcs(problem), problem.fleet_size().min(problem.visits.len()) as f64);
    let (variables, bytes_each) = match model {
        ExactModel::MipClassic => (arcs * vehicles, 4_000.0),
        ExactModel::Cp => (arcs, 4_000.0),
        ExactModel::Partition => (arcs, 200.0),
        ExactModel::Mip | ExactModel::Unspecified => (arcs, 4_000.0),
    };
    let bytes = variables * bytes_each;
    if bytes <= MOST_BYTES {
        return Ok(());
    }
    Err(format!(
        "the {} model is too large: about {variables:.0} variables would need {:.1} GB, and the \
         limit is {} GB; use the auto method",
        syncroute_proto::exact_model_name(model),
        bytes / 1e9,
        MOST_BYTES / 1e9
    ))
}

/// The ordered pairs of visits whose windows let one follow the other, and the depot's arcs.
fn arcs(problem: &Problem) -> f64 {
    let (visits, count) = (&problem.visits, problem.visits.len() as f64);
    if visits.len() > MOST_VISITS_TO_COUNT {
        return count * (count + 3.0) / 2.0;
    }
    let pairs = visits.iter().flat_map(|from| visits.iter().map(move |to| (from, to)));
    let in_time = pairs.filter(|(from, to)| {
        from.window.open + from.duration + problem.time(from.location, to.location)
            <= to.window.close
    });
    in_time.count() as f64 + 2.0 * count
}
