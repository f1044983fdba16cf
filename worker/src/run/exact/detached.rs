//! Runs a solver on a thread of its own, which can be left behind if it is slow to stop.

use std::panic::resume_unwind;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use syncroute_model::Stop;

/// No solver starts while this many are left behind, since each still takes a core and its memory.
const MOST_ABANDONED: usize = 2;
const POLL: Duration = Duration::from_millis(10);
/// Well within the time that the coordinator waits for a stopped task.
const GRACE: Duration = Duration::from_millis(100);
/// Solvers recurse as deep as the problem is large.
const STACK_BYTES: usize = 64 << 20;

pub(super) struct Threads {
    /// An entry dies with its thread.
    abandoned: Mutex<Vec<Weak<()>>>,
}

impl Threads {
    pub(super) const fn new() -> Self {
        Self { abandoned: Mutex::new(Vec::new()) }
    }

    /// Runs `work`, and calls `take` often with what it has sent since. `None` if `stop` fired
    /// before it began, or it did not end soon after.
    pub(super) fn run<M: Send + 'static, T: Send + 'static>(
        &self,
        stop: &Stop,
        work: impl FnOnce(&mut dyn FnMut(M)) -> T + Send + 'static,
        mut take: impl FnMut(Option<M>),
    ) -> std::io::Result<Option<T>> {
        while self.tally(None) >= MOST_ABANDONED {
            if stop.fired() {
                return Ok(None);
            }
            thread::sleep(POLL);
        }
        let ((sender, messages), life) = (channel(), Arc::new(()));
        let trace = Arc::downgrade(&life);
        let builder = thread::Builder::new().name("exact".into()).stack_size(STACK_BYTES);
        let thread = builder.spawn(move || {
            let _life = life;
            // Nobody listens to a thread that was left behind.
            work(&mut |message| _ = sender.send(message))
        })?;
        let mut stopped_at = None;
        loop {
            match messages.recv_timeout(POLL) {
                Err(RecvTimeoutError::Disconnected) => {
                    return Ok(Some(thread.join().unwrap_or_else(|panic| resume_unwind(panic))));
                }
                message => take(message.ok()),
            }
            if stop.fired() && stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE {
                messages.try_iter().for_each(|message| take(Some(message)));
                self.tally(Some(trace));
                return Ok(None);
            }
        }
    }

    /// Notes one more abandoned thread, if given, and counts those that still run.
    fn tally(&self, another: Option<Weak<()>>) -> usize {
        let mut abandoned = self.abandoned.lock().unwrap_or_else(PoisonError::into_inner);
        abandoned.extend(another);
        abandoned.retain(|life| life.strong_count() > 0);
        abandoned.len()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::Sender;

    use super::*;

    /// Leaves behind a thread that runs until the sender is dropped.
    fn abandon(threads: &Threads) -> Sender<()> {
        let (stop, (release, wait), mut taken) = (Stop::default(), channel(), Vec::new());
        let work = move |send: &mut dyn FnMut(u8)| {
            send(7);
            wait.recv()
        };
        let ended = threads.run(&stop, work, |message| {
            taken.extend(message.inspect(|_| stop.cancel()));
        });
        assert_eq!((ended.unwrap(), taken), (None, vec![7]));
        release
    }

    #[test]
    fn solvers_that_will_not_stop_are_left_behind_but_not_without_limit() {
        let threads = Threads::new();
        let releases: Vec<_> = (0..MOST_ABANDONED).map(|_| abandon(&threads)).collect();
        let quick = |stop: &Stop| threads.run(stop, |_: &mut dyn FnMut(())| 1, |_| {}).unwrap();
        assert_eq!(quick(&Stop::default().within(5 * POLL)), None);
        drop(releases);
        assert_eq!(quick(&Stop::default()), Some(1));
    }

    #[test]
    #[should_panic(expected = "in the solver")]
    fn a_panic_reaches_the_slot() {
        let work = |_: &mut dyn FnMut(())| panic!("in the solver");
        let _: Option<()> = Threads::new().run(&Stop::default(), work, |_| {}).unwrap();
    }
}
