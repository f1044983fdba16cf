//! A job from its submission to its checked result.

use syncroute_model::{Diagnosis, Problem, Report, Stopped, diagnose};
use syncroute_proto::v1;

use crate::{Client, Error};

/// Why following a job came to an end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Ended,
    Interrupted,
}

/// Where a job stands, with its plan checked again on this side.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    pub job: v1::Job,
    /// As the coordinator sent it.
    pub result: v1::JobResult,
    pub report: Report,
}

impl Snapshot {
    /// Fails if the job did. Its best plan is still in the report.
    pub fn check_failure(&self) -> Result<(), Error> {
        match self.job.state() {
            v1::JobState::Failed => {
                Err(Error::JobFailed { id: self.job.id.clone(), cause: self.job.failure.clone() })
            }
            _ => Ok(()),
        }
    }

    /// Says in the report that the user left, unless the job had ended by itself.
    pub fn after(mut self, ending: Ending) -> Self {
        let stopped = &mut self.report.stopped;
        if ending == Ending::Interrupted && matches!(stopped, None | Some(Stopped::Cancelled)) {
            *stopped = Some(Stopped::Interrupted);
        }
        self
    }
}

impl Client {
    /// Submits a job and follows it to its end. `interruption` cancels it.
    pub async fn run(
        &self,
        problem: &Problem,
        request: v1::SubmitJobRequest,
        show: impl FnMut(&v1::Job, &[v1::Improvement]),
        interruption: impl Future<Output = ()>,
    ) -> Result<Snapshot, Error> {
        let id = self.submit(problem, request).await?;
        let ending = self.follow(&id, show, interruption).await?;
        if ending == Ending::Interrupted {
            self.cancel(&id).await?;
        }
        Ok(self.snapshot(&id, problem).await?.after(ending))
    }

    /// Shows the job several times a second, with each improvement once, until it ends or
    /// `interruption` resolves. After an interruption the job goes on, and each call gets one try.
    pub async fn follow(
        &self,
        id: &str,
        show: impl FnMut(&v1::Job, &[v1::Improvement]),
        interruption: impl Future<Output = ()>,
    ) -> Result<Ending, Error> {
        tokio::select! {
            biased;
            () = interruption => {
                self.stop_retrying();
                Ok(Ending::Interrupted)
            }
            ended = self.watch(id, show) => ended.map(|()| Ending::Ended),
        }
    }

    /// `problem` is the job's own, which [`Self::problem`] can fetch.
    pub async fn snapshot(&self, id: &str, problem: &Problem) -> Result<Snapshot, Error> {
        let reply = self.get(id, false).await?;
        let (job, result) = (reply.job.unwrap_or_default(), reply.result.unwrap_or_default());
        // Only a plan that leaves visits out needs the diagnosis, which can take a moment.
        let is_complete = job.best.is_some_and(|best| best.unserved == 0);
        let diagnosis = if is_complete { Diagnosis::default() } else { diagnose(problem) };
        let report = syncroute_proto::report(problem, &diagnosis, &job, &result);
        Ok(Snapshot { job, result, report })
    }
}
