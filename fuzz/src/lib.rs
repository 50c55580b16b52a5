//! The checks that the targets share.

pub mod stored;

use bdd::circuit::Circuit;
use bdd::{Place, ReadError};
use peak_alloc::PeakAlloc;

// libFuzzer's own `-malloc_limit_mb` sees nothing without a sanitizer.
#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Runs `read`, and checks that it allocates in proportion to `input`.
pub fn in_proportion<T>(input: &[u8], read: impl Fn() -> T) -> T {
    let allowed = (1 << 20) + 1024 * input.len();
    let measure = || {
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        (read(), HEAP.peak_usage().saturating_sub(before))
    };
    if let (result, used) = measure()
        && used <= allowed
    {
        return result;
    }
    // Tables that earlier inputs have filled may have just grown. Empty ones charge this input alone.
    hashcons_core::collect();
    let (result, used) = measure();
    assert!(used <= allowed, "{used} bytes allocated for an input of {}", input.len());
    result
}

/// Runs a reader [`in_proportion`], and checks its error if it gives one.
pub fn read<T>(input: &[u8], reader: impl Fn() -> Result<T, ReadError>) -> Option<T> {
    in_proportion(input, reader).inspect_err(|error| check_error(input, error)).ok()
}

/// Checks that an error gives a cause on one short line, and a place inside the input.
pub fn check_error(input: &[u8], error: &ReadError) {
    let cause = error.cause();
    assert!((1..2000).contains(&cause.len()) && !cause.contains('\n'), "unreadable: {error:?}");
    let lines = 1..=1 + input.iter().filter(|byte| b"\r\n".contains(byte)).count();
    let inside = match error.place() {
        Place::Line(line) => lines.contains(&line),
        Place::Column(line, at) => lines.contains(&line) && (1..=input.len() + 1).contains(&at),
        Place::Byte(offset) => offset <= input.len(),
        place => panic!("no check for {place:?}"),
    };
    assert!(inside, "outside the input: {error:?}");
}

/// Checks that a circuit can be simulated.
pub fn check_circuit(circuit: &Circuit) {
    // A binary AIGER header declares millions of inputs in a few bytes.
    if circuit.variable_count() > 10_000 {
        return;
    }
    let variables: Vec<bool> = (0..circuit.variable_count()).map(|index| index % 3 == 0).collect();
    let values = circuit.simulate(&variables);
    assert_eq!(values.outputs.len(), circuit.output_count());
    assert_eq!(values.next.len(), circuit.latch_count());
}
