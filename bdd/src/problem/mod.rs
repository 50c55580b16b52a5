//! A file of any format.
