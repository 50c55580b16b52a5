//! The ways in which the command ends.

use std::fmt::Display;

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Yes = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
}

/// Why there is no answer.
pub struct Failure {
    pub status: Status,
    pub message: String,
}

impl Failure {
    /// Bad input or usage.
    pub fn new(message: impl Into<String>) -> Self {
        Failure { status: Status::BadInput, message: message.into() }
    }

    /// A fault in or about a file.
    pub fn of(file: impl Display, cause: impl Display) -> Self {
        Failure::new(format!("{file}: {cause}"))
    }

    pub fn limit(what: impl Display, advice: &str) -> Self {
        Failure { status: Status::Limit, message: format!("{what}\nhelp: {advice}") }
    }
}
