//! The stack that a constructor takes, which is most in an unoptimized build.

use crate::process::alone;
use hashcons_core::{HashCons, Hc};

const SIZE: usize = 100_000;

#[derive(PartialEq, Eq, Hash, HashCons)]
enum Bulky {
    Nothing,
    Bytes([u8; SIZE]),
    Above(Hc<Bulky>, [u8; SIZE]),
}

#[test]
#[cfg_attr(hashcons_asan, ignore = "the sanitizer enlarges frames")]
fn a_constructor_takes_the_stack_of_at_most_twelve_values() {
    let makers: [fn() -> Hc<Bulky>; 3] =
        [Bulky::nothing, || Bulky::bytes([1; _]), || Bulky::above(Bulky::nothing(), [2; _])];
    alone(|| {
        for make in makers {
            let thread = std::thread::Builder::new().stack_size(12 * SIZE).spawn(make).unwrap();
            assert!(thread.join().unwrap() == make());
        }
    });
}
