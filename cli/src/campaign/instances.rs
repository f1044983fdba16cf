//! Finds a campaign's files, and names them.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};
use syncroute_report::text::natural;

/// The files that `glob` matches from `root`, with R2 before R10.
pub(super) fn matching(root: &Path, glob: &str) -> Result<Vec<PathBuf>, String> {
    let whole = root.join(glob);
    // A name may have brackets of its own.
    if whole.is_file() {
        return Ok(vec![whole]);
    }
    let pattern = Path::new(&Pattern::escape(&root.to_string_lossy())).join(glob);
    let options = MatchOptions::new();
    let found = glob::glob_with(&pattern.to_string_lossy(), options).map_err(|error| error.msg)?;
    let mut files = found.collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())?;
    let is_hidden =
        |file: &Path| file.file_name().is_some_and(|it| it.as_encoded_bytes()[0] == b'.');
    // A broken link stays, to be reported as a file that cannot be read.
    files.retain(|file| !file.is_dir() && !is_hidden(file));
    files.sort_by_cached_key(|file| natural(&file.to_string_lossy()));
    if !files.is_empty() {
        Ok(files)
    } else if whole.is_dir() {
        Err(format!("that is a folder; write \"{}/*\" for its files", glob.trim_end_matches('/')))
    } else {
        Err(format!("no file matches {}", whole.display()))
    }
}

/// `file` as seen from `root`, in one spelling.
pub(super) fn relative(root: &Path, file: &Path) -> String {
    let tidy = |path: &Path| -> PathBuf {
        path.components().filter(|part| *part != Component::CurDir).collect()
    };
    let file = tidy(file);
    file.strip_prefix(tidy(root)).unwrap_or(&file).to_string_lossy().into()
}

/// A file is named by its stem, or by its path if another has that stem. One that is `known` by
/// its path keeps its name, so that adding a namesake does not repeat its runs.
pub(super) fn names(paths: &[&str], known: &HashMap<String, String>) -> Vec<String> {
    let stem =
        |path: &str| Path::new(path).file_stem().unwrap_or_default().to_string_lossy().into();
    let mut uses = HashMap::<String, usize>::new();
    paths.iter().for_each(|path| *uses.entry(stem(path)).or_default() += 1);
    let name = |&path: &&str| match known.get(path) {
        Some(name) => name.clone(),
        None if uses[&stem(path)] == 1 => stem(path),
        None => path.into(),
    };
    paths.iter().map(name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn namesakes_go_by_their_paths_unless_they_have_a_name_already() {
        let paths = ["a/mon.json", "b/mon.json", "b/tue.json"];
        assert_eq!(names(&paths, &HashMap::new()), ["a/mon.json", "b/mon.json", "tue"]);
        let known = HashMap::from([("b/mon.json".into(), "mon".into())]);
        assert_eq!(names(&paths, &known), ["a/mon.json", "mon", "tue"]);
    }
}
