//! Many requests to one server: a few at a time, smaller if it says so, and again if it fails.

use std::collections::VecDeque;
use std::time::Duration;

use serde::de::DeserializeOwned;
use ureq::Agent;

use crate::http::{Refusal, agent, get};
use crate::point::{Point, listed};
use crate::{Error, Event, Server};

const AT_ONCE: usize = 4;
const RETRIES: u32 = 5;
/// It doubles with each failure in a row.
const FIRST_PAUSE: Duration = Duration::from_millis(200);
const LONGEST_PAUSE: Duration = Duration::from_secs(30);

pub(crate) trait Request: Sized + Sync {
    type Answer: DeserializeOwned + Send;
    const SERVICE: &str;

    fn points(&self) -> Vec<Point>;
    fn options(&self) -> String;
    /// The trips that it asks for.
    fn size(&self) -> usize;
    /// Of a request for more than one trip.
    fn halves(self) -> [Self; 2];
}

pub(crate) enum Fault {
    NoRoad(Point),
    Other(Error),
}

/// Gives each answer to `take`, which returns `None` if it does not fit its request.
pub(crate) fn ask_all<R: Request>(
    server: &Server,
    mut queue: VecDeque<R>,
    tell: &mut dyn FnMut(Event),
    mut take: impl FnMut(&R, R::Answer) -> Option<()>,
) -> Result<(), Fault> {
    let fault = |cause: &str| Fault::Other(server.fault(cause));
    let (agent, total) = (agent(server), queue.iter().map(R::size).sum());
    // One request alone finds out the server's limit, and whether it is there.
    let (mut done, mut at_once, mut failures) = (0, 1, 0);
    while !queue.is_empty() {
        tell(Event::Progress { done, total });
        let round: Vec<_> = queue.drain(..at_once.min(queue.len())).collect();
        let answers = ask(&agent, server, &round);
        let (mut too_big, mut passing) = (None, None);
        for (request, answer) in round.into_iter().zip(answers) {
            match answer {
                Ok(answer) => {
                    take(&request, answer)
                        .ok_or_else(|| fault("gave an answer that does not fit the request"))?;
                    (done, failures) = (done + request.size(), 0);
                    continue;
                }
                Err(Refusal::TooBig) if request.size() > 1 => too_big = Some(request.size()),
                Err(Refusal::TooBig) => return Err(fault("finds even one trip too much")),
                Err(Refusal::Passing { cause, wait }) => passing = Some((cause, wait)),
                Err(Refusal::NoRoad(number)) => {
                    let point = request.points().get(number).copied();
                    return Err(point.map_or_else(|| fault("found no road"), Fault::NoRoad));
                }
                Err(Refusal::Lasting(cause)) => return Err(fault(&cause)),
            }
            queue.push_front(request);
        }
        at_once = if too_big.is_some() || passing.is_some() { 1 } else { AT_ONCE };
        if let Some(size) = too_big {
            queue = smaller_than(size, queue);
        }
        if let Some((cause, wait)) = passing {
            if failures == RETRIES {
                return Err(fault(&format!("{cause} ({} tries)", RETRIES + 1)));
            } else if failures == 0 {
                tell(Event::Warning(format!("{}; trying again", server.fault(cause))));
            }
            std::thread::sleep(wait.unwrap_or(FIRST_PAUSE * (1 << failures)).min(LONGEST_PAUSE));
            failures += 1;
        }
    }
    tell(Event::Progress { done, total });
    Ok(())
}

fn ask<R: Request>(agent: &Agent, server: &Server, round: &[R]) -> Vec<Result<R::Answer, Refusal>> {
    let one = |it: &R| get(agent, &server.url(R::SERVICE, &listed(it.points()), &it.options()));
    std::thread::scope(|scope| {
        let threads: Vec<_> = round.iter().map(|it| scope.spawn(move || one(it))).collect();
        let answers = threads.into_iter().map(|thread| thread.join());
        answers.map(|it| it.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
    })
}

fn smaller_than<R: Request>(size: usize, mut queue: VecDeque<R>) -> VecDeque<R> {
    let mut small = VecDeque::new();
    while let Some(request) = queue.pop_front() {
        if request.size() < size {
            small.push_back(request);
        } else {
            request.halves().into_iter().for_each(|half| queue.push_front(half));
        }
    }
    small
}
