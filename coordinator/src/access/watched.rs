//! A secret that is read again when its files change.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use crate::lock::lock;

type Read<T> = Box<dyn Fn(&[String]) -> Result<T, String> + Send + Sync>;

pub(crate) struct Watched<T> {
    paths: Vec<PathBuf>,
    read: Read<T>,
    /// Contents are compared, since a mounted secret changes by a swap of links.
    seen: Mutex<Result<Vec<String>, String>>,
    value: Mutex<Arc<T>>,
}

impl<T> Watched<T> {
    /// `read` is given the text of each file. Its error must not show any of it.
    pub(crate) fn new(
        paths: Vec<PathBuf>,
        read: impl Fn(&[String]) -> Result<T, String> + Send + Sync + 'static,
    ) -> Result<Self, String> {
        let texts = texts(&paths)?;
        let value = read(&texts).map_err(|cause| format!("{:?}: {cause}", paths[0]))?;
        Ok(Self {
            paths,
            read: Box::new(read),
            seen: Ok(texts).into(),
            value: Arc::new(value).into(),
        })
    }

    pub(crate) fn get(&self) -> Arc<T> {
        Arc::clone(&lock(&self.value))
    }

    /// Returns whether it has changed. Files that are missing or half written change nothing.
    pub(crate) fn refresh(&self) -> bool {
        let (texts, mut seen) = (texts(&self.paths), lock(&self.seen));
        if *seen == texts {
            return false;
        }
        seen.clone_from(&texts);
        let file = &self.paths[0];
        match texts.and_then(|texts| (self.read)(&texts)) {
            Ok(value) => {
                *lock(&self.value) = Arc::new(value);
                tracing::info!(?file, "took up a changed secret");
                true
            }
            Err(cause) => {
                tracing::error!(?file, cause, "cannot use a changed secret; the last one stays");
                false
            }
        }
    }
}

fn texts(paths: &[PathBuf]) -> Result<Vec<String>, String> {
    let text = |path: &PathBuf| match std::fs::read_to_string(path) {
        Ok(text) => Ok(text.trim_start_matches('\u{feff}').to_owned()),
        Err(error) => Err(format!("cannot read {path:?}: {error}")),
    };
    paths.iter().map(text).collect()
}
