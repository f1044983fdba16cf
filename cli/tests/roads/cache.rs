//! Answers that are kept on disk.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::mock::{Call, Mock};
use super::{assert_is_street, folder_with, street};
use crate::support::Run;

fn files(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn a_table_is_kept_in_private_until_it_is_old_damaged_or_refreshed() {
    let (server, folder) = (Mock::new(Call::answer), folder_with(&street(4)));
    let calls_after = |options: &str| {
        let mut command =
            folder.command(&format!("convert day.json --osrm {}{options}", server.url));
        let run = Run::from(command.env("HOME", folder.0.path()).output().unwrap());
        assert_is_street(&run.json(0)["travel"], 4);
        server.calls().len()
    };
    assert_eq!([calls_after(""), calls_after("")], [1, 1]);
    let cache = folder.0.path().join(".cache/syncroute/roads");
    let [file] = &files(&cache)[..] else { panic!("{:?}", files(&cache)) };
    let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    assert_eq!([mode(&cache), mode(file)], [0o700, 0o600]);
    assert_eq!([calls_after(" --osrm-refresh"), calls_after(" --osrm-cache off")], [2, 3]);

    let mut bytes = fs::read(file).unwrap();
    bytes[5] ^= 1;
    fs::write(file, bytes).unwrap();
    assert_eq!([calls_after(""), calls_after("")], [4, 4]);

    let long_ago = SystemTime::now() - Duration::from_secs(8 * 86_400);
    let own = cache.join("notes.txt");
    for old in [fs::File::open(file), fs::File::create(&own)] {
        old.unwrap().set_modified(long_ago).unwrap();
    }
    assert_eq!(calls_after("/other"), 5);
    assert!(!file.exists() && own.exists());
}

#[test]
fn the_order_of_places_does_not_matter_and_a_cache_that_fails_is_a_warning() {
    let (server, mut problem) = (Mock::new(Call::answer), street(3));
    let folder = folder_with(&problem);
    let convert = format!("convert day.json --osrm {} --osrm-cache", server.url);
    folder.run(&format!("{convert} kept")).json(0);
    problem["locations"].as_array_mut().unwrap().reverse();
    folder.write("day.json", &problem);
    let reversed = folder.run(&format!("{convert} kept")).json(0);
    assert_eq!((reversed["travel"]["time"][0][2].as_f64(), server.calls().len()), (Some(4.0), 1));
    let blocked = folder.run(&format!("{convert} day.json/kept"));
    assert!(blocked.json(0) == reversed && blocked.stderr.contains("warning: cannot keep"));
}
