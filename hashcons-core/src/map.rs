//! A map whose entries go when their keys do.
