//! Partial routes, and which of them make others needless.

use crate::cuts::Tolls;

/// Labels are filed by load in this many classes.
const CLASSES: usize = 32;

/// A route as far as its arrival at a visit.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub(crate) cost: i64,
    pub(crate) load: i64,
    /// Which of the visit's neighbours it has served and not forgotten.
    pub(crate) memory: u64,
    /// The subset rows of which it has one visit of a pair.
    pub(crate) odd: u128,
}

/// The labels that have been kept. None is later than any still to come at its visit.
pub(crate) struct Kept<'a> {
    tolls: &'a Tolls,
    class_size: i64,
    /// By visit, then class. Cheapest first.
    labels: Vec<Vec<Label>>,
    /// By visit, then class: the least cost in that class or below.
    least: Vec<i64>,
    /// By class, then visit: a label in a lower class remembers nothing, and costs no more than this.
    limits: Vec<Vec<i64>>,
}

impl<'a> Kept<'a> {
    pub(crate) fn new(visits: usize, room: i64, tolls: &'a Tolls) -> Self {
        Self {
            tolls,
            class_size: room / CLASSES as i64 + 1,
            labels: vec![Vec::new(); visits * CLASSES],
            least: vec![i64::MAX; visits * CLASSES],
            limits: vec![vec![i64::MAX; visits]; CLASSES + 1],
        }
    }

    fn class(&self, load: i64) -> usize {
        (load / self.class_size) as usize
    }

    /// By visit: a label that arrives with this load is needless if it costs so much.
    pub(crate) fn limits(&self, load: i64) -> &[i64] {
        &self.limits[self.class(load)]
    }

    /// The memories of those that carry no more than `label`, and cost at least `margin` less
    /// whatever tolls lie ahead.
    pub(crate) fn rivals(
        &self,
        visit: usize,
        label: Label,
        margin: i64,
    ) -> impl Iterator<Item = u64> {
        let (first, most) = (visit * CLASSES, label.cost - margin);
        let classes = (first..=first + self.class(label.load)).rev();
        let cheap =
            move |at: usize| self.labels[at].iter().take_while(move |other| other.cost <= most);
        let filed = classes.take_while(move |&at| self.least[at] <= most).flat_map(cheap);
        let is_better = move |other: &&Label| {
            other.load <= label.load && other.cost + self.tolls.of(other.odd & !label.odd) <= most
        };
        filed.filter(is_better).map(|other| other.memory)
    }

    pub(crate) fn add(&mut self, visit: usize, label: Label) {
        let (Label { cost, load, memory, odd }, class) = (label, self.class(label.load));
        let filed = &mut self.labels[visit * CLASSES + class];
        filed.retain(|other| {
            (other.cost < cost || other.load < load || memory & !other.memory != 0)
                || other.cost < cost + self.tolls.of(odd & !other.odd)
        });
        filed.insert(filed.partition_point(|other| other.cost < cost), label);
        let least = &mut self.least[visit * CLASSES..][class..CLASSES];
        least.iter_mut().take_while(|it| **it > cost).for_each(|it| *it = cost);
        if memory == 0 {
            let (higher, cost) =
                (&mut self.limits[class + usize::from(load > 0)..], cost + self.tolls.of(odd));
            let limits = higher.iter_mut().map(|row| &mut row[visit]);
            limits.take_while(|it| **it > cost).for_each(|it| *it = cost);
        }
    }
}
