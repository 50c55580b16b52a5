//! AIGER circuits, ASCII and binary: what is read can be simulated.

#![no_main]

use bdd::circuit::Circuit;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(circuit) = fuzz::read(input, || Circuit::from_aiger(input)) {
        fuzz::check_circuit(&circuit);
    }
});
