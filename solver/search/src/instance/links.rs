//! `together` groups and gaps, indexed by visit.

use syncroute_model::Problem;

/// A limit that another visit's start puts on this one's.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) other: u32,
    /// By direction: this visit's time is at least the other's plus this. The two swap places
    /// when the link is seen from the other visit.
    pub(crate) pull: [f64; 2],
}

/// A problem's links, by visit.
#[derive(Default)]
pub struct Links {
    /// Each list is empty, rather than a list of empty lists, when the problem has no links.
    by_visit: Vec<Vec<Link>>,
    rivals: Vec<Vec<u32>>,
    crew_of: Vec<Option<u32>>,
    crews: Vec<Vec<u32>>,
}

impl Links {
    pub fn new(problem: &Problem) -> Self {
        if !problem.has_links() {
            return Self::default();
        }
        let count = problem.visits.len();
        let mut links = Self {
            by_visit: vec![Vec::new(); count],
            rivals: vec![Vec::new(); count],
            crew_of: vec![None; count],
            crews: Vec::new(),
        };
        for group in &problem.together {
            group.windows(2).for_each(|pair| links.add(pair[0], pair[1], 0.0, 0.0));
            for &visit in group {
                let others = group.iter().filter(|&&other| other != visit);
                links.rivals[visit].extend(others.map(|&other| other as u32));
            }
        }
        problem.gaps.iter().for_each(|gap| links.add(gap.first, gap.then, gap.min, gap.max));
        for (crew, number) in problem.crews().into_iter().zip(0..) {
            crew.iter().for_each(|&member| links.crew_of[member] = Some(number));
            links.crews.push(crew.into_iter().map(|member| member as u32).collect());
        }
        links
    }

    fn add(&mut self, first: usize, then: usize, min: f64, max: f64) {
        self.by_visit[first].push(Link { other: then as u32, pull: [-max, min] });
        self.by_visit[then].push(Link { other: first as u32, pull: [min, -max] });
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.by_visit.is_empty()
    }

    /// Whether a visit must keep its start while only the visits that are inside may move: it, or
    /// one of its crew, is linked to a visit that is not.
    pub fn is_tied(&self, visit: usize, is_inside: impl Fn(usize) -> bool) -> bool {
        let alone = [visit as u32];
        let crew = self.crew(visit as u32).unwrap_or(&alone);
        crew.iter().flat_map(|&member| self.of(member)).any(|link| !is_inside(link.other as usize))
    }

    /// Takes any node; depots have no links.
    #[inline]
    pub(crate) fn of(&self, node: u32) -> &[Link] {
        self.by_visit.get(node as usize).map_or(&[], Vec::as_slice)
    }

    /// The visits that may not share a vehicle with this one.
    #[inline]
    pub(crate) fn rivals(&self, visit: u32) -> &[u32] {
        self.rivals.get(visit as usize).map_or(&[], Vec::as_slice)
    }

    /// All the visits that start at the same instant as this one, itself included.
    #[inline]
    pub(crate) fn crew(&self, visit: u32) -> Option<&[u32]> {
        let number = (*self.crew_of.get(visit as usize)?)?;
        Some(&self.crews[number as usize])
    }
}
