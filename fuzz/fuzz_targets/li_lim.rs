//! Li and Lim's layout. The seeds steer the fuzzer to this reader.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| syncroute_fuzz::problem(bytes, &Default::default()));
