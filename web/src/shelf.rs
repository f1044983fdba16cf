//! Keeps what is costly to make, so that open pages take a small share of the coordinator's time
//! however many and however large they are. Every client's token may read all of it.

use std::collections::VecDeque;
use std::time::Duration;

use tokio::sync::Mutex;
use tokio::time::Instant;

use crate::refusal::Refusal;

/// Renewing a shelf takes at most one part in this many of the time.
const REST_FACTOR: u32 = 40;
/// A little less than a page's round.
const LEAST_AGE: Duration = Duration::from_millis(900);
/// What nobody has asked for in this time is dropped.
const LONGEST_UNUSED: Duration = Duration::from_secs(10);
const MOST_KEPT: usize = 32;

#[derive(Default)]
pub(crate) struct Subject {
    pub(crate) name: String,
    /// A new stage is made at once.
    pub(crate) stage: String,
    /// Whether it stays as it is within this stage.
    pub(crate) has_ended: bool,
}

struct Kept<T> {
    subject: Subject,
    value: T,
    made: Instant,
    cost: Duration,
    asked: Instant,
}

/// The one asked for last comes first.
pub(crate) struct Shelf<T>(Mutex<VecDeque<Kept<T>>>);

impl<T: Clone> Shelf<T> {
    pub(crate) fn new() -> Self {
        Self(Mutex::default())
    }

    /// Awaits `make` only if a new value is due.
    pub(crate) async fn get(
        &self,
        subject: Subject,
        make: impl Future<Output = Result<T, Refusal>>,
    ) -> Result<T, Refusal> {
        let mut shelf = self.0.lock().await;
        let now = Instant::now();
        // All that are being watched share the time equally.
        let watched = shelf.iter().filter(|it| !it.subject.has_ended).count() as u32;
        let place = shelf.iter().position(|it| it.subject.name == subject.name);
        let kept = place.and_then(|place| shelf.remove(place)).filter(|it| {
            let is_fresh = now - it.made < LEAST_AGE.max(it.cost * REST_FACTOR * watched);
            it.subject.stage == subject.stage && (subject.has_ended || is_fresh)
        });
        shelf.retain(|it| now - it.asked < LONGEST_UNUSED);
        let (value, made, cost) = match kept {
            Some(kept) => (kept.value, kept.made, kept.cost),
            None => (make.await?, now, now.elapsed()),
        };
        // The wait for this one is nobody's loss of interest.
        shelf.iter_mut().for_each(|it| it.asked += now.elapsed());
        shelf.push_front(Kept { subject, value: value.clone(), made, cost, asked: Instant::now() });
        shelf.truncate(MOST_KEPT);
        Ok(value)
    }
}
