//! The error of every reader.

use std::fmt;

/// Where in its input a reader stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A line, counted from 1.
    Line(usize),
    /// A line and a character in it, both counted from 1.
    Column(usize, usize),
    /// An offset into binary data, counted from 0.
    Byte(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Place::Line(line) => write!(f, "line {line}"),
            Place::Column(line, column) => write!(f, "line {line}, column {column}"),
            Place::Byte(offset) => write!(f, "byte {offset}"),
        }
    }
}

/// What is wrong with an input, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    place: Place,
    cause: String,
}

impl ReadError {
    pub(crate) fn new(place: Place, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        ReadError { place, cause }
    }

    /// Where the fault is.
    pub fn place(&self) -> Place {
        self.place
    }

    /// What the fault is.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.cause)
    }
}

impl std::error::Error for ReadError {}

/// A piece of the input, made short and printable for a message, in backticks.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut quoted = String::from("`");
    for (place, c) in text.chars().take(LONGEST + 1).enumerate() {
        match c {
            _ if place == LONGEST => quoted.push_str("..."),
            _ if c.is_control() => quoted.extend(c.escape_default()),
            _ => quoted.push(c),
        }
    }
    quoted + "`"
}
