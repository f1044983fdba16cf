//! The faults of a JSON file, each once and with its line.

use std::fmt::Display;

use super::Json;
use crate::format::{FileFault, ReadError};
use crate::validate::MAX_FAULTS;

/// Finding a path's line goes through the file again; this bounds the bytes gone through in all.
const RESCAN_BYTES: usize = 500_000_000;

pub(in crate::format) struct Log<'a> {
    text: &'a str,
    root: Json<'a>,
    faults: Vec<Entry>,
    rescanned: usize,
}

struct Entry {
    offset: Option<usize>,
    path: String,
    cause: String,
    /// Whether the value at `path` was given a stand-in, about which nothing more is worth saying.
    is_replaced: bool,
}

impl<'a> Log<'a> {
    pub(in crate::format) fn new(text: &'a str, root: Json<'a>) -> Self {
        Self { text, root, faults: Vec::new(), rescanned: 0 }
    }

    pub(in crate::format) fn count(&self) -> usize {
        self.faults.len()
    }

    pub(in crate::format) fn is_full(&self) -> bool {
        self.faults.len() > MAX_FAULTS
    }

    /// A fault of `value`, which lies at `path`.
    pub(in crate::format) fn value(&mut self, value: Json<'_>, path: impl Display, cause: String) {
        self.push(self.offset(value), path, cause, true);
    }

    /// A fault of one `key` of the object at `path`, whose other keys stand.
    pub(super) fn key(&mut self, key: Json<'_>, path: impl Display, cause: String) {
        self.push(self.offset(key), path, cause, false);
    }

    /// A fault of the file as a whole.
    pub(super) fn whole(&mut self, cause: String) {
        self.push(None, "", cause, false);
    }

    /// A fault at `path`, unless it only follows from an earlier one.
    pub(in crate::format) fn path(&mut self, path: impl Display, cause: String) {
        if let Some(path) = self.unexplained(path) {
            let offset = self.locate(&path);
            self.push(offset, path, cause, true);
        }
    }

    /// As [`Self::path`], for a fault that hides no other.
    pub(in crate::format) fn remark(&mut self, path: impl Display, cause: String) {
        if let Some(path) = self.unexplained(path) {
            let offset = self.locate(&path);
            self.push(offset, path, cause, false);
        }
    }

    fn unexplained(&self, path: impl Display) -> Option<String> {
        let is_within = |inner: &str, outer: &str| {
            let rest = inner.strip_prefix(outer);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
        };
        let path = (!self.is_full()).then(|| path.to_string())?;
        let mut replaced = self.faults.iter().filter(|fault| fault.is_replaced);
        let is_explained =
            replaced.any(|fault| is_within(&path, &fault.path) || is_within(&fault.path, &path));
        (!is_explained).then_some(path)
    }

    fn locate(&mut self, path: &str) -> Option<usize> {
        if self.rescanned > RESCAN_BYTES {
            return None;
        }
        self.rescanned += self.text.len();
        self.offset(self.root.follow(path))
    }

    fn offset(&self, value: Json<'_>) -> Option<usize> {
        let offset = value.0.as_ptr().addr().checked_sub(self.text.as_ptr().addr());
        offset.filter(|&offset| offset < self.text.len())
    }

    fn push(
        &mut self,
        offset: Option<usize>,
        path: impl Display,
        cause: String,
        is_replaced: bool,
    ) {
        if !self.is_full() {
            self.faults.push(Entry { offset, path: path.to_string(), cause, is_replaced });
        }
    }

    pub(in crate::format) fn into_error(mut self) -> ReadError {
        self.faults.sort_by_key(|fault| fault.offset.unwrap_or(usize::MAX));
        let (mut counted, mut line) = (0, 1);
        let faults = self.faults.into_iter().map(|Entry { offset, path, cause, .. }| {
            let line = offset.map(|offset| {
                line += self.text[counted..offset].matches('\n').count();
                counted = offset;
                line
            });
            FileFault::new(line, Some(path).filter(|path| !path.is_empty()), cause)
        });
        ReadError { faults: faults.collect() }
    }
}
