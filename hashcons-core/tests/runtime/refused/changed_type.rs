// Each instance of a type has its own table, so a handle must not turn into one of a supertype.
use hashcons_core::Hc;

fn shorten<'a>(handle: Hc<&'static str>) -> Hc<&'a str> {
    handle
}

fn main() {}
