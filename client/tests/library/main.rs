//! The library as a program uses it.

mod manual;
mod solver;
mod support;
