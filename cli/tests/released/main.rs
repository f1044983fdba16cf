//! Today's code against what the release wrote and offered. Mend the code, never `frozen` or `items`.

mod files;
mod items;
mod program;
mod store;
#[allow(dead_code)]
#[path = "../commands/support.rs"]
mod support;

use std::fs;
use std::path::Path;

use support::Folder;

/// A scratch folder with a copy of each frozen file named.
fn folder_with(names: &[&str]) -> Folder {
    let frozen = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/frozen");
    let folder = Folder::with(&[]);
    for name in names {
        let copy = folder.0.path().join(name);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(copy, fs::read(frozen.join(name)).unwrap()).unwrap();
    }
    folder
}
