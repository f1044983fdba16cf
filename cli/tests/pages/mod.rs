//! Best-known figures and HTML pages, through the binary.

mod claims;
mod cluster;
mod html;
mod published;
mod records;
mod rich;

use crate::support::Folder;

/// The depot and two customers make a 3-4-5 triangle, so one route is 12 long and two are 16.
const TRIANGLE: &str = "triangle\nVEHICLE\nNUMBER CAPACITY\n2 50\nCUSTOMER\n\
    0 0 0 0 0 200 0\n1 3 0 10 0 60 9\n2 3 4 15 0 100 9\n";

fn triangle(table: &str) -> Folder {
    Folder::with(&[
        ("triangle.txt", TRIANGLE),
        ("one.sol", "Route #1: 1 2\n"),
        ("two.sol", "Route #1: 1\nRoute #2: 2\n"),
        ("table.csv", table),
    ])
}
