//! The stand-in for bindgen is outside the workspace, so its tests run from here.

#[path = "../bindgen/src/translate.rs"]
mod translate;
