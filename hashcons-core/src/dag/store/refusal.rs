//! An error in buffered data, until it is handed to the format that the data came from.

use serde::de::{Error, Expected, Unexpected};
use std::fmt::{self, Display};

#[derive(Debug)]
pub(super) enum Refusal {
    /// What was expected in place of a null, for which each format has its own word.
    Null(String),
    Other(String),
}

impl Refusal {
    pub(super) fn in_format<E: Error>(&self) -> E {
        match self {
            Refusal::Null(expected) => E::invalid_type(Unexpected::Unit, &expected.as_str()),
            Refusal::Other(message) => E::custom(message),
        }
    }
}

impl Error for Refusal {
    fn custom<T: Display>(message: T) -> Refusal {
        Refusal::Other(message.to_string())
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Refusal {
        match found {
            Unexpected::Unit => Refusal::Null(expected.to_string()),
            _ => Refusal::custom(serde::de::value::Error::invalid_type(found, expected)),
        }
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.in_format::<serde::de::value::Error>().fmt(f)
    }
}

impl std::error::Error for Refusal {}
