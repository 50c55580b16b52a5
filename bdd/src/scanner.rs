//! The words of formulas and listings: symbols, numbers, names, quoted text and `#` comments.

use std::fmt::{self, Display, Write};

use crate::error::quote;
use crate::{Place, ReadError};

/// A position in a text, always at the start of a word or at the end.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let mut scanner = Scanner { text, rest: text };
        scanner.take(0);
        scanner
    }

    /// Passes `length` bytes, which it returns, and the blanks and comments after them.
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start();
        }
        taken
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Passes `word`, if it is next and is not just the start of a name.
    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.rest.starts_with(word) && bare_name(self.rest).len() <= word.len();
        if found {
            self.take(word.len());
        }
        found
    }

    /// Passes each of `words`.
    pub fn expect(&mut self, words: &[&str]) -> Result<(), ReadError> {
        let missing = words.iter().find(|word| !self.eat(word));
        missing.map_or(Ok(()), |word| Err(self.expected(&quote(word))))
    }

    pub fn number(&mut self) -> Result<u32, ReadError> {
        let start = *self;
        match self.take(prefix(self.rest, |c| c.is_ascii_digit()).len()) {
            "" => Err(start.expected("a number")),
            digits => digits
                .parse()
                .map_err(|_| start.error(format!("{} is above {}", quote(digits), u32::MAX))),
        }
    }

    /// A bare or a quoted name, if one is next.
    pub fn name(&mut self) -> Result<Option<String>, ReadError> {
        match bare_name(self.rest) {
            "" if self.rest.starts_with('"') => self.quoted().map(Some),
            "" => Ok(None),
            name => Ok(Some(self.take(name.len()).to_owned())),
        }
    }

    /// What [`quoted`] wrote.
    pub fn quoted(&mut self) -> Result<String, ReadError> {
        let mut rest = self.rest.strip_prefix('"').ok_or_else(|| self.expected("a quoted name"))?;
        let mut name = String::new();
        loop {
            let plain = prefix(rest, |c| !matches!(c, '"' | '\\' | '\n' | '\r'));
            name.push_str(plain);
            rest = &rest[plain.len()..];
            if rest.starts_with('"') {
                self.take(self.rest.len() - rest.len() + 1);
                return Ok(name);
            }
            let open = || self.error("this `\"` is not closed on its line");
            let escape = rest.strip_prefix('\\').ok_or_else(open)?;
            let (c, after) = unescape(escape).ok_or_else(|| {
                let cause = r#"expected one of `\"`, `\\`, `\n`, `\r`, `\t` and `\u{HEX}`"#;
                Scanner { rest, ..*self }.error(cause)
            })?;
            name.push(c);
            rest = after;
        }
    }

    /// An error here, for want of `what`.
    pub fn expected(&self, what: &str) -> ReadError {
        let Some(first) = self.rest.chars().next() else {
            let end = Scanner { rest: &self.text[self.text.trim_end().len()..], ..*self };
            return end.error(format!("expected {what}, but the text ends"));
        };
        let length = prefix(self.rest, continues_name).len().max(first.len_utf8());
        self.error(format!("expected {what}, found {}", quote(&self.rest[..length])))
    }

    /// An error here.
    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        ReadError::new(Place::Column(breaks + 1, column + 1), cause)
    }
}

fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || "_.[]$'".contains(c)
}

/// The name that `text` starts with, which is empty if there is none.
pub(crate) fn bare_name(text: &str) -> &str {
    let starts = text.starts_with(|c: char| c.is_alphabetic() || c == '_');
    if starts { prefix(text, continues_name) } else { "" }
}

/// The character that a backslash before `text` stands for, and the text after it.
fn unescape(text: &str) -> Option<(char, &str)> {
    let (letter, rest) = text.split_at_checked(1)?;
    match letter {
        "\"" => Some(('"', rest)),
        "\\" => Some(('\\', rest)),
        "n" => Some(('\n', rest)),
        "r" => Some(('\r', rest)),
        "t" => Some(('\t', rest)),
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        }
        _ => None,
    }
}

/// Any text, as one word on one line.
pub(crate) fn quoted(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char('"')?;
        for c in text.chars() {
            let is_special = c == '"' || c == '\\' || c.is_control();
            if is_special { write!(f, "{}", c.escape_default()) } else { f.write_char(c) }?;
        }
        f.write_char('"')
    })
}
