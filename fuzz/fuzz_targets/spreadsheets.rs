//! The visits, staff, matrix and distances sheets, in that order in one input.

#![no_main]

use syncroute_fuzz::{FILE_SEPARATOR, lenient, problem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut files = bytes.split(|&byte| byte == FILE_SEPARATOR);
    let visits = files.next().unwrap_or_default();
    let mut next = || files.next().filter(|file| !file.is_empty()).map(Vec::from);
    let mut options = lenient();
    (options.staff, options.matrix, options.distances) = (next(), next(), next());
    options.speed = options.matrix.is_none().then_some(30.0);
    options.depot = options.staff.is_none().then(|| "a".into());
    problem(visits, &options);
});
