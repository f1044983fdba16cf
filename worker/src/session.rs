//! One connection to the coordinator: its problems, and the tasks that are running for it.

use std::collections::HashMap;
use std::pin::Pin;
use std::sync::{Arc, Weak};
use std::time::Duration;

use rayon::ThreadPool;
use syncroute_model::Stop;
use syncroute_proto::v1::work_request::Report;
use syncroute_proto::v1::work_response::Order;
use syncroute_proto::v1::worker_service_client::WorkerServiceClient;
use syncroute_proto::v1::{Heartbeat, Hello, Leaving, Task, WorkRequest, WorkResponse};
use syncroute_proto::{HEARTBEAT, MAX_MESSAGE_BYTES, PROTOCOL_VERSION, Transport};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio::time::MissedTickBehavior;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Status, Streaming};

use crate::problems::Problems;
use crate::run::{ABILITIES, run_task};

const HAND_IN_TIME: Duration = Duration::from_secs(5);

/// An `async fn` is compiled anew in each crate that awaits it. Boxed, it is compiled here, once.
type Boxed<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

pub(crate) struct Session<'a> {
    pool: &'a ThreadPool,
    orders: Streaming<WorkResponse>,
    reports: UnboundedSender<WorkRequest>,
    problems: Problems,
    /// An entry dies with its task.
    running: HashMap<u64, Weak<Stop>>,
}

impl<'a> Session<'a> {
    pub(crate) fn open(
        transport: Transport,
        name: &'a str,
        pool: &'a ThreadPool,
    ) -> Boxed<'a, Result<Self, Status>> {
        Box::pin(async move {
            let (reports, outgoing) = unbounded_channel();
            let slots = pool.current_num_threads() as u32;
            let hello = Hello {
                protocol_version: PROTOCOL_VERSION,
                name: name.into(),
                slots,
                hardware: crate::hardware::describe(),
                sends_heartbeats: true,
                takes_encoded_problems: true,
                fetches_problems: true,
                features: syncroute_proto::known_feature_names(),
                abilities: ABILITIES.map(Into::into).into(),
            };
            send(&reports, Report::Hello(hello));
            let mut client = WorkerServiceClient::new(transport.clone())
                .max_decoding_message_size(2 * MAX_MESSAGE_BYTES);
            let orders = client.work(UnboundedReceiverStream::new(outgoing)).await?.into_inner();
            let problems = Problems::new(transport);
            Ok(Self { pool, orders, reports, problems, running: HashMap::new() })
        })
    }

    /// Follows orders until the connection ends, and says why it did.
    pub(crate) fn run(&mut self) -> Boxed<'_, Status> {
        Box::pin(async move {
            let mut heartbeats = tokio::time::interval(HEARTBEAT);
            heartbeats.set_missed_tick_behavior(MissedTickBehavior::Delay);
            loop {
                let message = tokio::select! {
                    message = self.orders.message() => message,
                    Some(fetched) = self.problems.next_fetched() => {
                        match fetched {
                            Ok(hash) => send(&self.reports, Report::ProblemFetched(hash)),
                            Err(status) => return status,
                        }
                        continue;
                    }
                    _ = heartbeats.tick() => {
                        send(&self.reports, Report::Heartbeat(Heartbeat {}));
                        continue;
                    }
                };
                match message {
                    Ok(Some(WorkResponse { order: Some(order) })) => self.follow(order),
                    Ok(Some(_)) => tracing::warn!("ignored an order of an unknown kind"),
                    Ok(None) => {
                        return Status::unavailable("the coordinator closed the connection");
                    }
                    Err(status) => return status,
                }
            }
        })
    }

    /// Cuts the tasks short, and waits until the coordinator has what they found.
    pub(crate) async fn leave(mut self) {
        tracing::info!("handing in and leaving");
        send(&self.reports, Report::Leaving(Leaving {}));
        self.cancel_tasks();
        // Each task holds a sender, so the stream ends after the last report. The coordinator
        // answers that by ending its own.
        self.reports = unbounded_channel().0;
        let farewell = async { while let Ok(Some(_)) = self.orders.message().await {} };
        let _ = tokio::time::timeout(HAND_IN_TIME, farewell).await;
    }

    fn cancel_tasks(&self) {
        self.running.values().filter_map(Weak::upgrade).for_each(|stop| stop.cancel());
    }

    fn follow(&mut self, order: Order) {
        match order {
            Order::Problem(delivery) => {
                if let Some(hash) = self.problems.take(delivery) {
                    send(&self.reports, Report::ProblemFetched(hash));
                }
            }
            Order::ForgetProblem(hash) => self.problems.forget(&hash),
            Order::Task(task) => self.start(task),
            Order::CancelTask(id) => {
                if let Some(stop) = self.running.get(&id).and_then(Weak::upgrade) {
                    stop.cancel();
                }
            }
        }
    }

    fn start(&mut self, task: Task) {
        let limit =
            task.seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
        let stop =
            Arc::new(limit.map_or_else(Stop::default, |limit| Stop::default().within(limit)));
        self.running.retain(|_, stop| stop.strong_count() > 0);
        self.running.insert(task.id, Arc::downgrade(&stop));
        let problem = self.problems.get(&task.problem_hash);
        let reports = self.reports.clone();
        self.pool.spawn(move || {
            let found = |finding| send(&reports, Report::Finding(finding));
            send(&reports, Report::TaskEnded(run_task(problem, task, &stop, &found)));
        });
    }
}

impl Drop for Session<'_> {
    /// The coordinator has given these tasks to others by now.
    fn drop(&mut self) {
        self.cancel_tasks();
    }
}

fn send(reports: &UnboundedSender<WorkRequest>, report: Report) {
    // A closed stream is noticed where orders are read.
    let _ = reports.send(WorkRequest { report: Some(report) });
}
