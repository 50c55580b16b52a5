//! Nodes in text mode: `id [extra] variable then else`.

use super::cursor::Cursor;
use super::table::Table;
use crate::ReadError;
use crate::error::quote;

/// Reads `count` nodes and the `.end` after them.
pub(super) fn read(
    cursor: &mut Cursor<'_>,
    count: usize,
    table: &mut Table<'_>,
) -> Result<(), ReadError> {
    let mut found = 0;
    while let Some(line) = cursor.line() {
        if line.starts_with('#') {
            continue;
        }
        if line == ".end" {
            let wrong =
                || cursor.error(format!("`.nnodes` is {count}, but the file has {found} nodes"));
            return if found == count { Ok(()) } else { Err(wrong()) };
        }
        node(&line, table).map_err(|cause| match cursor.rest() {
            [] => cursor.error(format!("the file is cut off: {cause}")),
            _ => cursor.error(cause),
        })?;
        found += 1;
    }
    Err(cursor.error(format!("the file is cut off before `.end`, after {found} of {count} nodes")))
}

fn node(line: &str, table: &mut Table<'_>) -> Result<(), String> {
    let number = |word: &str| {
        word.parse::<i64>().map_err(|_| format!("{} is not a number in range", quote(word)))
    };
    // The columns are counted because `.varinfo` is wrong in some of CUDD's own files.
    let words: Vec<&str> = line.split_ascii_whitespace().take(6).collect();
    let ([id, label, then, otherwise] | [id, _, label, then, otherwise]) = words[..] else {
        return Err("a node needs four or five columns".to_owned());
    };
    let id = number(id)?;
    if id != table.next_id() {
        return Err(format!("found node {id} where node {} is expected", table.next_id()));
    }
    match (number(then)?, number(otherwise)?) {
        (0, 0) => table.leaf(match (label, label.parse::<f64>()) {
            ("T", _) | (_, Ok(1.0)) => true,
            ("F", _) | (_, Ok(0.0)) => false,
            _ => return Err(format!("the diagram has the leaf {}, not 0 or 1", quote(label))),
        }),
        (then, otherwise) => table.test(number(label)?, then, otherwise)?,
    }
    Ok(())
}
