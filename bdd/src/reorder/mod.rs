//! Variable reordering.
