//! A data folder on a small tmpfs.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};
use syncroute_proto::v1;

use crate::site::{Site, irrational, matrix_problem, problem};

struct Disk(PathBuf);

impl Disk {
    /// At the site's `data`.
    fn mount(site: &Site, mebibytes: u32) -> Option<Self> {
        let path = site.folder.0.path().join("data");
        fs::create_dir(&path).unwrap();
        let options = ["-t", "tmpfs", "-o", &format!("size={mebibytes}m"), "tmpfs"];
        let is_mounted = Command::new("mount")
            .args(options)
            .arg(&path)
            .output()
            .is_ok_and(|it| it.status.success());
        if !is_mounted {
            // Past the harness, which hides the output of a test that passes.
            writeln!(io::stderr(), "SKIPPED: a test of a full disk, as no tmpfs may be mounted")
                .unwrap();
        }
        is_mounted.then(|| Self(path))
    }

    /// Takes all the room that is left, as another program might. Returns how much that was.
    fn fill(&self) -> u64 {
        let mut file =
            File::options().create(true).append(true).open(self.0.join("filler")).unwrap();
        let before = file.metadata().unwrap().len();
        io::copy(&mut io::repeat(1), &mut file).unwrap_err();
        file.metadata().unwrap().len() - before
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        let _ = Command::new("umount").arg("--lazy").arg(&self.0).status();
    }
}

fn ids(site: &Site) -> Vec<String> {
    let id = |job: &Value| job["id"].as_str().unwrap().to_owned();
    site.json("jobs")["jobs"].as_array().unwrap().iter().map(id).collect()
}

#[test]
fn on_a_full_disk_deleting_works_every_time_and_makes_room() {
    let mut site = Site::empty();
    let Some(disk) = Disk::mount(&site, 48) else { return };
    site.boot("--data data");
    let worker = site.worker();
    let submit = |site: &Site, seed| {
        site.folder.write("m.json", matrix_problem(500, seed, irrational));
        site.run("submit m.json --iterations 10 --wait")
    };
    let refusal = (0..40).map(|seed| submit(&site, seed)).find(|run| run.code != 0).unwrap();
    assert!(refusal.stderr.contains("disk is full"), "{}", refusal.stderr);
    drop(worker);
    let all = ids(&site);
    assert!(all.len() > 14, "{all:?}");
    let kept = site.json(&format!("result {}", all[13]));

    // The oldest lie at the start of the file, so every page after them must move.
    for (round, doomed) in [&all[..1], &all[1..10], &all[10..12]].into_iter().enumerate() {
        disk.fill();
        match round {
            0 => {}
            1 => site.kill(),
            _ => drop(site.stop()),
        }
        if site.coordinator.is_none() {
            disk.fill();
            site.boot("--data data");
        }
        assert_eq!(site.json(&format!("delete {}", doomed.join(" "))), json!({"deleted": doomed}));
        let room = disk.fill();
        assert!(room > doomed.len() as u64 * 1_500_000, "round {round} made {room} bytes of room");
    }
    assert_eq!(ids(&site), all[12..]);
    assert_eq!(site.json(&format!("result {}", all[13])), kept);
    site.json("backup --out copy.db");
    site.json(&format!("delete {} {}", all[12], all[14]));
    let _worker = site.worker();
    assert_eq!(submit(&site, 99).code, 0);
}

#[test]
fn with_no_reserve_either_a_delete_fails_whole_and_jobs_still_resume() {
    let mut site = Site::empty();
    let Some(disk) = Disk::mount(&site, 16) else { return };
    site.boot("--data data");
    let worker = site.worker();
    let ended = [(); 2].map(|()| site.submit("care.json --iterations 10"));
    site.until("jobs", |list| (0..2).all(|job| list["jobs"][job]["state"] == "done"));
    drop(worker);
    let open = site.submit("care.json --iterations 10");
    site.stop();
    site.boot("--data data");
    let before = ids(&site);
    // The log's own pages would be room enough.
    let db = rusqlite::Connection::open(disk.0.join("syncroute.db")).unwrap();
    db.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)").unwrap();
    drop(db);
    fs::write(disk.0.join("reserve"), "").unwrap();
    disk.fill();
    let delete = format!("delete {} --files", ended.join(" "));
    let failed = site.run(&delete);
    assert!(failed.code == 3 && failed.stderr.contains("disk is full"), "{}", failed.stderr);
    site.kill();
    site.boot("--data data");
    assert_eq!(ids(&site), before);
    assert!(ended.iter().all(|job| disk.0.join(format!("results/{job}.json")).exists()));

    fs::remove_file(disk.0.join("filler")).unwrap();
    let _worker = site.worker();
    site.json(&format!("result {open} --wait"));
    site.json(&delete);
}

#[test]
fn a_released_store_that_has_filled_its_disk_is_migrated_and_emptied() {
    let mut site = Site::empty();
    let Some(disk) = Disk::mount(&site, 64) else { return };
    let file = disk.0.join("syncroute.db");
    fs::write(&file, include_bytes!("../durable/frozen/version-2.db")).unwrap();
    let old = rusqlite::Connection::open(&file).unwrap();
    let wire: v1::Problem = problem(&matrix_problem(500, 1, irrational));
    for number in 0..20 {
        let values = rusqlite::params![number.to_string(), prost::Message::encode_to_vec(&wire)];
        old.execute("INSERT INTO problems VALUES (?, 0, ?)", values).unwrap();
        let job =
            "INSERT INTO jobs (id, problem, state, ended, summary) VALUES (?1, ?1, 4, 0, x'')";
        old.execute(job, [number.to_string()]).unwrap();
        old.execute("INSERT INTO requests VALUES (last_insert_rowid(), x'')", []).unwrap();
    }
    drop(old);
    fs::write(disk.0.join("reserve"), vec![0; 8 << 20]).unwrap();
    disk.fill();
    site.boot("--data data");
    site.json("delete 0 1 2 3 4 5 6 7 8 9");
    assert!(disk.fill() > 18_000_000);
    assert_eq!(ids(&site).len(), 4 + 10);
}
