//! Campaigns, their labels and their progress.

use rusqlite::{Connection, params};
use syncroute_proto::v1;
use tonic::Status;

use super::{Fault, now, quoted, rows, run};

pub(crate) type CampaignNumber = i64;

pub(crate) fn find(db: &Connection, name: &str) -> Result<Option<CampaignNumber>, Fault> {
    Ok(rows(db, "SELECT number FROM campaigns WHERE name = ?", [name], |row| row.get(0))?.pop())
}

pub(crate) fn named(db: &Connection, name: &str) -> Result<CampaignNumber, Fault> {
    let missing = || Status::not_found(format!("there is no campaign {}", quoted(name)));
    Ok(find(db, name)?.ok_or_else(missing)?)
}

pub(crate) fn all(db: &Connection) -> Result<Vec<CampaignNumber>, Fault> {
    let query = "SELECT number FROM campaigns WHERE number NOT IN deleted_campaigns ORDER BY 1";
    rows(db, query, [], |row| row.get(0))
}

/// Makes it if it is new, and stores all of the request but its runs.
pub(crate) fn put(db: &Connection, request: &v1::AddRunsRequest) -> Result<CampaignNumber, Fault> {
    let put = "INSERT INTO campaigns (name, created, metadata) VALUES (?, ?, ?)
        ON CONFLICT DO UPDATE SET metadata = excluded.metadata";
    run(db, put, params![request.campaign, now(), request.metadata])?;
    let campaign = named(db, &request.campaign)?;
    let put = "INSERT INTO labels (campaign, kind, name, metadata) VALUES (?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET metadata = excluded.metadata";
    for (kind, labels) in [("instance", &request.instances), ("config", &request.configs)] {
        for label in labels {
            run(db, put, params![campaign, kind, label.name, label.metadata])?;
        }
    }
    Ok(campaign)
}

/// The first batch of a listing, which has the labels and no run.
pub(crate) fn labels(
    db: &Connection,
    campaign: CampaignNumber,
) -> Result<v1::ListRunsResponse, Fault> {
    let query = "SELECT name, metadata FROM labels WHERE campaign = ? AND kind = ? ORDER BY number";
    let of = |kind: &str| {
        let label =
            |row: &rusqlite::Row| Ok(v1::Label { name: row.get(0)?, metadata: row.get(1)? });
        rows(db, query, params![campaign, kind], label)
    };
    Ok(v1::ListRunsResponse {
        instances: of("instance")?,
        configs: of("config")?,
        runs: Vec::new(),
    })
}

pub(crate) fn progress(
    db: &Connection,
    campaign: CampaignNumber,
    cluster_slots: u32,
) -> Result<v1::Campaign, Fault> {
    let query = "SELECT name, campaigns.metadata, created,
            sum(state IS 1), sum(state IS 2), sum(state IS 3), sum(state IS 4), sum(state IS 5),
            count(*) FILTER (WHERE interruptions > 0),
            total(seconds * threads),
            total(max(time_limit - seconds, 0) * threads) FILTER (WHERE state <= 2),
            count(*) FILTER (WHERE state <= 2 AND time_limit IS NULL),
            count(*) FILTER (WHERE state = 1 AND threads > ?2),
            coalesce(max(threads) FILTER (WHERE state <= 2), 0)
        FROM campaigns LEFT JOIN runs ON campaign = campaigns.number
            LEFT JOIN jobs ON jobs.number = job
        WHERE campaigns.number = ?1";
    Ok(db.prepare_cached(query)?.query_row(params![campaign, cluster_slots], |row| {
        Ok(v1::Campaign {
            name: row.get(0)?,
            metadata: row.get(1)?,
            created: row.get::<_, f64>(2)? as u64,
            queued: row.get(3)?,
            running: row.get(4)?,
            done: row.get(5)?,
            cancelled: row.get(6)?,
            failed: row.get(7)?,
            interrupted: row.get(8)?,
            slot_seconds_used: row.get(9)?,
            slot_seconds_left: row.get(10)?,
            untimed: row.get(11)?,
            too_large: row.get(12)?,
            most_threads: row.get(13)?,
            cluster_slots,
        })
    })?)
}
