//! Gaps that contradict each other, a `together` group, or the windows of their visits.

use std::collections::HashMap;

use super::crews::span;
use super::legs::Legs;
use super::names;
use super::reach::Reach;
use crate::paths::{Arc, longest_paths};
use crate::{Problem, Window};

/// One contradiction proves infeasibility; this bounds the work of naming more among linked visits.
const MAX_CONFLICTS: usize = 20;

/// For each visit, the others that start at least so long after it.
type Links = Vec<Vec<(usize, f64)>>;

struct Conflict {
    visits: Vec<usize>,
    cause: String,
}

/// Gives a cause to one crew of each contradiction, and returns the causes of all its visits. A gap
/// binds only visits that are served, so those that are not needed contradict nothing.
pub(super) fn mark(
    reach: &mut Reach<'_>,
    crews: &[Vec<usize>],
    is_needed: &[bool],
    causes: &mut [Option<String>],
) -> Vec<(usize, String)> {
    let problem = reach.problem;
    if problem.gaps.is_empty() {
        return Vec::new();
    }
    let links = links(problem);
    let crew_of: HashMap<_, _> =
        crews.iter().flat_map(|crew| crew.iter().map(move |&visit| (visit, crew))).collect();
    let crew = |visit: usize| crew_of.get(&visit).map_or(vec![visit], |&crew| crew.clone());
    let mut seen = vec![false; links.len()];
    let mut conflicting = Vec::new();
    for gap in &problem.gaps {
        let mut members = component(&links, gap.first, &mut seen);
        for _ in 0..MAX_CONFLICTS {
            members.retain(|&visit| is_needed[visit] && causes[visit].is_none());
            let found = conflict(reach, &links, &members, Legs::Direct)
                .and_then(|_| conflict(reach, &links, &members, Legs::Quickest));
            let Some(Conflict { visits, cause }) = found else { break };
            let given_up = visits.iter().rev().map(|&visit| crew(visit)).min_by_key(Vec::len);
            for visit in given_up.unwrap_or_default() {
                causes[visit] = Some(cause.clone());
            }
            conflicting.extend(visits.into_iter().map(|visit| (visit, cause.clone())));
        }
    }
    conflicting
}

fn links(problem: &Problem) -> Links {
    let mut links = vec![Vec::new(); problem.visits.len()];
    let pairs = problem.together.iter().flat_map(|group| group.windows(2));
    let pairs = pairs.map(|pair| (pair[0], pair[1], 0.0, 0.0));
    for (first, then, min, max) in
        pairs.chain(problem.gaps.iter().map(|gap| (gap.first, gap.then, gap.min, gap.max)))
    {
        links[first].push((then, min));
        links[then].push((first, -max));
    }
    links
}

/// The visits linked to `origin`, however indirectly; none if it has been seen.
fn component(links: &Links, origin: usize, seen: &mut [bool]) -> Vec<usize> {
    let mut members = Vec::new();
    let mut stack = vec![origin];
    while let Some(visit) = stack.pop() {
        if !std::mem::replace(&mut seen[visit], true) {
            members.push(visit);
            stack.extend(links[visit].iter().map(|&(other, _)| other));
        }
    }
    members
}

fn conflict(
    reach: &mut Reach<'_>,
    links: &Links,
    members: &[usize],
    legs: Legs,
) -> Option<Conflict> {
    let problem = reach.problem;
    let spans: Vec<Window> =
        members.iter().map(|&visit| span(reach, visit, legs).unwrap_or_default()).collect();
    let position: HashMap<usize, usize> = members.iter().copied().zip(0..).collect();
    // Each link is eased by what the checker would let pass at the latest time in play.
    let delays = members.iter().flat_map(|&visit| &links[visit]).map(|(_, delay)| delay.abs());
    let times = spans.iter().flat_map(|span| [span.open, span.close]).chain(delays);
    let ease = 2.0 * crate::tolerance(times.filter(|time| time.is_finite()).sum());
    let arc = |&(to, delay): &(usize, f64)| {
        let to = *position.get(&to).filter(|_| delay.is_finite())?;
        Some(Arc { to, delay: delay - ease, is_link: true })
    };
    let arcs: Vec<Vec<Arc>> =
        members.iter().map(|&visit| links[visit].iter().filter_map(arc).collect()).collect();
    let releases: Vec<_> = spans.iter().map(|span| span.open).collect();
    let visits_at =
        |positions: Vec<usize>| positions.into_iter().map(|at| members[at]).collect::<Vec<_>>();
    let paths = match longest_paths(0..members.len(), &releases, &arcs) {
        Ok(paths) => paths,
        Err(cycle) => {
            let visits = visits_at(cycle);
            let cause = format!(
                "the gaps and links between {} contradict each other",
                names(problem, &visits)
            );
            return Some(Conflict { visits, cause });
        }
    };
    let late = (0..members.len())
        .find(|&at| reach.is_empty(Window::new(paths.starts[at], spans[at].close)))?;
    let mut chain: Vec<_> =
        std::iter::successors(Some(late), |&at| paths.causes[at]).take(members.len()).collect();
    chain.reverse();
    let cause = format!(
        "{} cannot start before {}, so the gaps between {} put {} at {} or later, but it must start by {}",
        names(problem, &[members[chain[0]]]),
        problem.found_time(releases[chain[0]]),
        names(problem, &visits_at(chain.clone())),
        names(problem, &[members[late]]),
        problem.found_time((paths.starts[late] * 1e3).round() / 1e3),
        problem.found_time((spans[late].close * 1e3).round() / 1e3),
    );
    Some(Conflict { visits: visits_at(chain), cause })
}
