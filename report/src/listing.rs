//! A cluster's jobs and workers as JSON.

use serde_json::{Value, json};
use syncroute_proto::v1;

pub fn job(job: &v1::Job) -> Value {
    json!({
        "id": job.id,
        "name": job.name,
        "state": job.state_name(),
        "seconds": job.seconds,
        "vehicles": job.best.map(|best| best.vehicles),
        "distance": job.best.map(|best| best.distance),
        "objective": job.best.map(|best| best.objective),
        "unserved": job.best.map(|best| best.unserved),
        "bounds": { "vehicles": job.fleet_bound, "objective": job.objective_bound },
        "interruptions": job.interruptions,
        "owner": Some(&job.owner).filter(|owner| !owner.is_empty()),
        "obstacle": Some(&job.obstacle).filter(|obstacle| !obstacle.is_empty()),
    })
}

pub fn jobs(jobs: &[v1::Job]) -> Value {
    json!({ "jobs": jobs.iter().map(job).collect::<Vec<_>>() })
}

pub fn workers(workers: &[v1::Worker]) -> Value {
    let entry = |worker: &v1::Worker| {
        json!({
            "id": worker.id,
            "name": worker.name,
            "slots": worker.slots,
            "busy_slots": worker.busy_slots,
            "tasks_done": worker.tasks_done,
        })
    };
    json!({ "workers": workers.iter().map(entry).collect::<Vec<_>>() })
}
