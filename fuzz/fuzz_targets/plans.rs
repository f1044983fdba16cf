//! Every kind of plan file, against benchmarks and a day of home care.

#![no_main]

use std::sync::LazyLock;

use syncroute_model::{Problem, read_problem};

static PROBLEMS: LazyLock<[Problem; 4]> = LazyLock::new(|| {
    let files: [&[u8]; 4] = [
        include_bytes!("../seeds/solomon/plain.txt"),
        include_bytes!("../seeds/native/earth.json"),
        include_bytes!("../seeds/vrplib/fleet.vrp"),
        include_bytes!("../seeds/hhcrsp/day.json"),
    ];
    files.map(|bytes| read_problem(bytes, &Default::default()).expect("the seeds are valid"))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    PROBLEMS.iter().for_each(|problem| syncroute_fuzz::plan(bytes, problem));
});
