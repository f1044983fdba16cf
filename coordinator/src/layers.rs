//! Keeps the crate's modules from importing each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The modules that the code at `path`, a file or a folder, names after `crate::`.
fn imports(path: &Path) -> BTreeSet<String> {
    if let Ok(entries) = path.read_dir() {
        return entries.flat_map(|entry| imports(&entry.unwrap().path())).collect();
    }
    let name =
        |rest: &str| rest.chars().take_while(|&it| it.is_alphanumeric() || it == '_').collect();
    std::fs::read_to_string(path).unwrap().split("crate::").skip(1).map(name).collect()
}

#[test]
fn imports_run_one_way() {
    let mut modules = BTreeMap::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let mut used = imports(&path);
        used.remove(&name);
        modules.insert(name, used);
    }
    assert!(modules["hub"].contains("store"));
    while let Some(lowest) = modules
        .keys()
        .find(|it| modules[*it].iter().all(|used| !modules.contains_key(used)))
        .cloned()
    {
        modules.remove(&lowest);
    }
    assert!(modules.is_empty(), "there is a circle among {modules:#?}");
}
