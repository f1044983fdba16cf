//! Routing models that are solved by HiGHS.

mod cover;

pub use cover::cover;
