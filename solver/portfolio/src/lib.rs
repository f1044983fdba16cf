//! Decides what a routing job tries next.
