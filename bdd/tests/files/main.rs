//! Files of every format, through the library.

mod input;
