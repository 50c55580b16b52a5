//! A graph in Graphviz's language.

use super::listing::{definitions, on_one_line};
use crate::Handle;
use std::fmt::{self, Debug, Display, Formatter, Write};

/// The characters on one line of a label. Graphviz refuses boxes and strings past a certain size.
const LABEL_WIDTH: usize = 200;

/// The graph under `root` for Graphviz: a box for each line of its [`listing`](super::listing()),
/// and an arrow for each handle in that line.
///
/// Render it with `dot -Tsvg`.
#[must_use]
pub fn dot<H: Handle<Node: Debug>>(root: &H) -> impl Display + use<H> {
    let root = root.as_hc().clone();
    fmt::from_fn(move |f| {
        let definitions = definitions(&root)?;
        f.write_str("digraph {\n  ordering=out;\n  node [shape=box, style=rounded];\n")?;
        for (number, definition) in definitions.iter().enumerate() {
            write!(f, "  n{number} [label=\"%{number} = ")?;
            write_label(&on_one_line(&definition.text).to_string(), f)?;
            f.write_str("\"];\n")?;
            for child in &definition.children {
                writeln!(f, "  n{number} -> n{child};")?;
            }
        }
        f.write_str("}\n")
    })
}

/// Writes `text` so that Graphviz shows just that: it reads escapes and HTML entities in labels.
fn write_label(text: &str, f: &mut Formatter<'_>) -> fmt::Result {
    for (column, character) in text.chars().enumerate() {
        if column > 0 && column % LABEL_WIDTH == 0 {
            f.write_str("\\n")?;
        }
        match character {
            '"' => f.write_str("\\\"")?,
            '\\' => f.write_str("\\\\")?,
            '&' => f.write_str("&amp;")?,
            _ => f.write_char(character)?,
        }
    }
    Ok(())
}
