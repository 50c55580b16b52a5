//! Graphviz output.

use std::io::{Seek, Write};
use std::process::Command;

use bdd::{Bdd, Diagrams};

#[test]
fn a_picture_has_names_rows_and_dashed_low_edges() {
    let mut diagrams = Diagrams::new(2);
    diagrams.set_name(0, "rain");
    diagrams.set_id(1, u32::MAX);
    diagrams.push("wet", Bdd::var(0) | Bdd::var(1));
    let expected = r#"digraph {
  { rank=source; r0 [label="wet", shape=plaintext]; }
  r0 -> n3;
  { rank=same;
    n3 [label="rain"];
  }
  { rank=same;
    n2 [label="4294967296"];
  }
  { rank=sink; n0 [label="0", shape=box]; }
  { rank=sink; n1 [label="1", shape=box]; }
  n3 -> n2 [style=dashed];
  n3 -> n1;
  n2 -> n0 [style=dashed];
  n2 -> n1;
}
"#;
    assert_eq!(diagrams.dot().to_string(), expected);
}

#[test]
fn a_constant_is_drawn_as_its_one_leaf() {
    let dot = Bdd::constant(true).dot(|var| var).to_string();
    assert!(dot.contains("label=\"1\"") && !dot.contains("label=\"0\""), "{dot}");
}

#[test]
fn any_name_stays_a_label() {
    let names = ["\"]; x -> y; [\\".to_owned(), "\\N &lt; \0\nnext".to_owned(), "é\n".repeat(9000)];
    let dot = Bdd::all((0..3).map(Bdd::var)).dot(|var| &names[var as usize]).to_string();
    assert!(dot.contains(r#"[label="\"]; x -> y; [\\"]"#));
    assert!(dot.contains(r#"[label="\\N &amp;lt; \\u{0}\nnext"]"#));

    let mut file = tempfile::tempfile().unwrap();
    file.write_all(dot.as_bytes()).and_then(|()| file.rewind()).unwrap();
    let Ok(drawn) = Command::new("dot").arg("-Tsvg").stdin(file).output() else {
        return eprintln!("Graphviz is not installed, so only the text was checked");
    };
    assert!(drawn.status.success(), "{}", String::from_utf8_lossy(&drawn.stderr));
    let svg = String::from_utf8(drawn.stdout).unwrap();
    assert_eq!(svg.matches("class=\"node\"").count(), 5);
    assert!(svg.contains(r">\N &amp;lt; \u{0}<"));
}
