//! The models against brute force, with the checker as judge.

mod cover;
