//! The DDDMP format.
