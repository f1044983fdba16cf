use std::sync::Mutex;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ffi};
use syncroute_proto::v1::{self, JobState};
use tonic::{Code, Status};

use super::folder::DATABASE;
use super::schema::{MIGRATIONS, setting};
use super::{Fault, Store, campaigns, deletions, jobs, problems, results};
use crate::config::Scope;
use crate::lock::lock;

/// The commits that may yet succeed, if there is a limit.
#[derive(Default)]
pub(super) struct Allowance(Mutex<Option<u32>>);

impl Allowance {
    pub(super) fn take(&self) -> rusqlite::Result<()> {
        let full = || rusqlite::Error::SqliteFailure(ffi::Error::new(ffi::SQLITE_FULL), None);
        let mut left = lock(&self.0);
        *left = left.map(|left| left.checked_sub(1).ok_or_else(full)).transpose()?;
        Ok(())
    }
}

impl Store {
    /// The disk is full after so many more commits, or with `None` has room again.
    pub(crate) fn fill_after(&self, commits: Option<u32>) {
        *lock(&self.commits_left.0) = commits;
    }

    /// Once dropped, it leaves its log as a killed process does.
    pub(crate) fn doom(&self) {
        lock(&self.writer).set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true).unwrap();
    }
}

fn add_job(db: &Connection, name: &str) -> Result<jobs::StoredJob, Fault> {
    problems::add(db, name, 0.0, || v1::Problem { name: name.into(), ..Default::default() })?;
    let summary =
        v1::Job { name: name.into(), state: JobState::Running.into(), ..Default::default() };
    jobs::add(db, name, &Default::default(), None, summary)
}

fn steps(count: u32) -> Vec<v1::Improvement> {
    let step = |index: u32| v1::Improvement {
        seconds: f64::from(index * index),
        cost: Some(v1::Cost { unserved: 7_u32.saturating_sub(index), ..Default::default() }),
        method: "scripted".into(),
    };
    (0..count).map(step).collect()
}

#[test]
fn a_store_of_each_older_version_is_read_as_it_is_and_migrated_with_its_jobs() {
    for version in 1..MIGRATIONS.len() {
        let folder = tempfile::tempdir().unwrap();
        let old = Connection::open(folder.path().join(DATABASE)).unwrap();
        old.execute_batch("PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL").unwrap();
        old.execute_batch(&MIGRATIONS[..version].concat()).unwrap();
        old.pragma_update(None, "user_version", version as u32).unwrap();
        let job = add_job(&old, "'); DROP TABLE jobs; --").unwrap().summary;
        drop(old);
        let bytes = || std::fs::read(folder.path().join(DATABASE)).unwrap();
        let before = bytes();
        for scope in [Scope::ReadOnly, Scope::Everything] {
            assert!(bytes() == before);
            let store = Store::open(folder.path(), &scope).unwrap();
            assert_eq!(store.read(|db| jobs::by_id(db, &job.id)).unwrap().summary.name, job.name);
            assert!(store.read(campaigns::all).unwrap().is_empty());
            let vacuum = store.read(|db| Ok(setting(db, "auto_vacuum")?)).unwrap();
            assert_eq!(vacuum, if scope == Scope::ReadOnly { 1 } else { 2 });
        }
    }
}

#[test]
fn a_full_disk_is_named_and_leaves_no_half_change() {
    let store = Store::in_memory().unwrap();
    let full = store.write(|db| {
        db.pragma_update(None, "max_page_count", 60)?;
        add_job(db, "small")?;
        add_job(db, &"large".repeat(100_000)).map(drop)
    });
    let status = Status::from(full.unwrap_err());
    assert!(status.code() == Code::ResourceExhausted && status.message().contains("disk is full"));
    assert!(store.read(jobs::alone).unwrap().is_empty());
    store.write(|db| add_job(db, "small")).unwrap();
}

#[test]
fn a_reader_sees_jobs_as_running_only_while_their_coordinator_lives() {
    let folder = tempfile::tempdir().unwrap();
    let seen = || {
        let reader = Store::open(folder.path(), &Scope::ReadOnly).unwrap();
        let job = reader.read(jobs::alone).unwrap().remove(0).summary;
        (job.state(), job.interruptions)
    };
    let owner = Store::open(folder.path(), &Scope::Everything).unwrap();
    owner.write(|db| add_job(db, "a")).unwrap();
    assert_eq!(seen(), (JobState::Running, 0));
    drop(owner);
    assert_eq!(seen(), (JobState::Queued, 1));
}

#[test]
fn a_history_is_written_in_parts_and_goes_with_its_job_and_problem() {
    let store = Store::in_memory().unwrap();
    let checked = store.write(|db| {
        let (number, other) = (add_job(db, "a")?.number, add_job(db, "b")?.number);
        // The third is a resumed job, which starts writing from the beginning.
        for (stored, count) in [(0, 3), (3, 5), (0, 6), (6, 9)] {
            results::put(db, number, &Default::default(), &steps(count), stored)?;
            assert_eq!(results::get(db, number)?.history, steps(count));
        }
        deletions::hide_job(db, number, false)?;
        assert!(jobs::by_number(db, number)?.is_none());
        while deletions::tidy(db, true)? {}
        assert!(results::history(db, number)?.is_empty() && problems::get(db, "a").is_err());
        assert!(jobs::by_number(db, other)?.is_some() && problems::get(db, "b").is_ok());
        Ok(())
    });
    checked.unwrap();
}

#[test]
fn a_thinned_history_keeps_the_first_complete_plan_and_the_best() {
    for count in [8, 48, 49, 5_000] {
        let (all, kept) = (steps(count), results::thinned(&steps(count)));
        assert!(kept.len() <= 48 && kept.is_sorted_by(|a, b| a.seconds < b.seconds));
        assert!(kept[0] == all[0] && kept.contains(&all[7]) && kept.last() == all.last());
    }
}
