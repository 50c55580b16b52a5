//! A file's own text inside an error message.

/// The start of `text` in backticks, with control characters escaped.
pub(super) fn quote(text: &str) -> String {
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
