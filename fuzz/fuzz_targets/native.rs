//! The native JSON format.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| syncroute_fuzz::problem(bytes, &Default::default()));
