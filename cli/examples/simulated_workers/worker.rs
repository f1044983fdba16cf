//! One simulated worker. It speaks the real protocol, and sleeps for as long as a search may take.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use syncroute_proto::v1::work_request::Report;
use syncroute_proto::v1::work_response::Order;
use syncroute_proto::v1::worker_service_client::WorkerServiceClient;
use syncroute_proto::v1::{Ability, Heartbeat, Hello, Task, TaskEnded, WorkRequest, WorkResponse};
use syncroute_proto::{HEARTBEAT, PROTOCOL_VERSION};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::Streaming;

use crate::pretend::{Map, is_search};
use crate::{Failure, Load};

/// The speed that it claims, from which the coordinator sizes its tasks.
const ITERATIONS_PER_SECOND: f64 = 100_000.0;

pub(crate) struct Worker {
    load: Arc<Load>,
    orders: Streaming<WorkResponse>,
    reports: UnboundedSender<WorkRequest>,
    maps: HashMap<String, Arc<Map>>,
    has_new_problem: bool,
    running: Option<Running>,
    free_since: Instant,
}

struct Running {
    task: Task,
    map: Arc<Map>,
    began: Instant,
    length: Duration,
}

pub(crate) async fn join(load: Arc<Load>, number: u32) -> Result<Worker, Failure> {
    let (reports, outgoing) = unbounded_channel();
    let hello = Hello {
        protocol_version: PROTOCOL_VERSION,
        name: format!("simulated-{number}"),
        slots: 1,
        sends_heartbeats: true,
        takes_encoded_problems: true,
        abilities: vec![Ability::Improve.into()],
        ..Default::default()
    };
    reports.send(WorkRequest { report: Some(Report::Hello(hello)) })?;
    let channel = load.coordinator.connect().await?;
    let mut client = WorkerServiceClient::with_interceptor(channel, load.token.clone());
    Ok(Worker {
        orders: client.work(UnboundedReceiverStream::new(outgoing)).await?.into_inner(),
        load,
        reports,
        maps: HashMap::new(),
        has_new_problem: false,
        running: None,
        free_since: Instant::now(),
    })
}

impl Worker {
    /// Ends only if the coordinator drops it or gives it a wrong order.
    pub(crate) async fn work(mut self) -> Result<(), Failure> {
        let mut heartbeats = tokio::time::interval(HEARTBEAT);
        loop {
            let due = self.running.as_ref().map(|running| running.began + running.length);
            let sleep = tokio::time::sleep_until(due.unwrap_or(self.free_since).into());
            tokio::select! {
                message = self.orders.message() => {
                    self.follow(message?.ok_or("the coordinator dropped a worker")?.order)?;
                }
                () = sleep, if due.is_some() => self.hand_in()?,
                _ = heartbeats.tick() => self.send(Report::Heartbeat(Heartbeat {}))?,
            }
        }
    }

    fn follow(&mut self, order: Option<Order>) -> Result<(), Failure> {
        match order {
            Some(Order::Problem(delivery)) => {
                self.maps.insert(delivery.hash.clone(), self.load.map_of(delivery)?);
                self.has_new_problem = true;
            }
            Some(Order::ForgetProblem(hash)) => drop(self.maps.remove(&hash)),
            Some(Order::Task(task)) => self.start(task)?,
            Some(Order::CancelTask(id))
                if self.running.as_ref().is_some_and(|running| running.task.id == id) =>
            {
                self.hand_in()?;
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, task: Task) -> Result<(), Failure> {
        if self.running.is_some() {
            return Err("a worker with one slot was sent a second task".into());
        }
        let map = self.maps.get(&task.problem_hash).ok_or("a task came before its problem")?;
        let is_first = std::mem::take(&mut self.has_new_problem);
        self.load.time(|stopwatch| stopwatch.arrived(&map.name, self.free_since, is_first));
        let seconds = task.seconds.filter(|_| is_search(&task));
        let length = Duration::from_secs_f64(seconds.unwrap_or(0.0));
        let began = Instant::now();
        self.load.time(|stopwatch| stopwatch.runs(task.id, began, length));
        self.running = Some(Running { task, map: Arc::clone(map), began, length });
        Ok(())
    }

    fn hand_in(&mut self) -> Result<(), Failure> {
        let Some(Running { task, map, began, length }) = self.running.take() else { return Ok(()) };
        let worked = began.elapsed().min(length);
        self.load.time(|stopwatch| stopwatch.runs(task.id, began, worked));
        self.free_since = Instant::now();
        self.send(Report::TaskEnded(TaskEnded {
            task_id: task.id,
            iterations: (worked.as_secs_f64() * ITERATIONS_PER_SECOND) as u64,
            seconds: Some(worked.as_secs_f64()),
            outcome: Some(map.outcome(task)),
        }))
    }

    fn send(&self, report: Report) -> Result<(), Failure> {
        Ok(self.reports.send(WorkRequest { report: Some(report) })?)
    }
}
