//! A cell that names other rows, kept with its place until they have all been read.

use crate::format::{FileFault, ReadError};

/// What people write in a cell to say that there is nothing.
pub(super) const NOTHING: [&str; 4] = ["", "-", "none", "n/a"];

pub(in crate::format) struct Mention {
    pub(in crate::format) text: String,
    pub(super) place: FileFault,
}

impl Mention {
    /// Of its column.
    pub(in crate::format) fn title(&self) -> &str {
        self.place.path.as_deref().unwrap_or_default()
    }

    pub(in crate::format) fn error(&self, cause: impl Into<String>) -> ReadError {
        FileFault { cause: cause.into(), ..self.place.clone() }.into()
    }

    /// The names in it. A comma parts them too, but not within a name that `is_known`.
    pub(in crate::format) fn names(&self, is_known: impl Fn(&str) -> bool) -> Vec<&str> {
        let mut names = Vec::new();
        for piece in self.text.split([';', '|', '\n']).map(str::trim) {
            if is_known(piece) {
                names.push(piece);
            } else {
                names.extend(piece.split(',').map(str::trim).filter(|name| !name.is_empty()));
            }
        }
        names
    }
}
