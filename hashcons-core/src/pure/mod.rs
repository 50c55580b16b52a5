//! Hash-consing without global state.
