//! Traits that exist for their error messages.
