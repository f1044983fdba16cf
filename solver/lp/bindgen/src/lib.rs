//! Stands in for bindgen in the build script of highs-sys, so that the build needs no libclang.
//!
//! The C compiler expands HiGHS's own header, and `translate` restates it in Rust. A crate that
//! depends on syncroute does not inherit the patch, and gets the real bindgen.

mod translate;

use std::io;
use std::path::Path;

pub mod callbacks {
    /// Only `header_file` is called. The other headers change only with highs-sys itself.
    pub trait ParseCallbacks {
        fn header_file(&self, filename: &str);
        fn include_file(&self, filename: &str);
        fn read_env_var(&self, key: &str);
    }
}

#[derive(Default)]
pub struct Builder {
    header: String,
    include_folders: Vec<String>,
    callbacks: Option<Box<dyn callbacks::ParseCallbacks>>,
}

impl Builder {
    /// Only `-I` matters, since the compiler already knows its target.
    pub fn clang_arg(mut self, argument: String) -> Self {
        self.include_folders.extend(argument.strip_prefix("-I").map(str::to_owned));
        self
    }

    pub fn layout_tests(self, _wanted: bool) -> Self {
        self
    }

    pub fn header(self, header: &str) -> Self {
        Self { header: header.to_owned(), ..self }
    }

    pub fn parse_callbacks(self, callbacks: Box<dyn callbacks::ParseCallbacks>) -> Self {
        Self { callbacks: Some(callbacks), ..self }
    }

    pub fn generate(self) -> Result<Bindings, String> {
        if let Some(callbacks) = &self.callbacks {
            callbacks.header_file(&self.header);
        }
        let mut compiler = cc::Build::new();
        compiler.cargo_metadata(false).includes(&self.include_folders).file(&self.header);
        let expanded = compiler.try_expand().map_err(|error| error.to_string())?;
        translate::header(&String::from_utf8_lossy(&expanded)).map(Bindings)
    }
}

pub struct Bindings(String);

impl Bindings {
    pub fn write_to_file(&self, path: impl AsRef<Path>) -> io::Result<()> {
        std::fs::write(path, &self.0)
    }
}
