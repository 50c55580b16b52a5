//! Files of every format, through the library.

mod dddmp;
mod input;
