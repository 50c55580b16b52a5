use crate::terms::*;
use hashcons_core::{HashCons, Hc, dag};
use std::fmt;
use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

/// Shows its text as it is, with none of the escapes of a derived `Debug`.
#[derive(PartialEq, Eq, Hash, HashCons)]
struct Raw(String, Option<Hc<Raw>>);

impl fmt::Debug for Raw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1.iter().try_for_each(|child| child.fmt(f))?;
        f.write_str(&self.0)
    }
}

const AWKWARD: &str = "\"]; a -> b; \\N &lt; <é>\n\0\\";

/// The text that Graphviz draws in each box, or `None` where it is not installed.
fn drawn(dot: impl fmt::Display) -> Option<Vec<String>> {
    let mut command = Command::new("dot");
    command.arg("-Tjson").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut graphviz = match command.spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            eprintln!("skipped: Graphviz is not installed");
            return None;
        }
        spawned => spawned.unwrap(),
    };
    graphviz.stdin.take().unwrap().write_all(dot.to_string().as_bytes()).unwrap();
    let output = graphviz.wait_with_output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let graph: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let text = |node: &serde_json::Value| {
        node["_ldraw_"].as_array().unwrap().iter().filter_map(|op| op["text"].as_str()).collect()
    };
    Some(graph["objects"].as_array().unwrap().iter().map(text).collect())
}

#[test]
fn dot_has_a_box_for_each_node_and_an_arrow_for_each_handle() {
    let leaf = Raw::new(AWKWARD, None);
    let expected = r#"digraph {
  ordering=out;
  node [shape=box, style=rounded];
  n0 [label="%0 = \"]; a -> b; \\N &amp;lt; <é>\\n\\u{0}\\"];
  n1 [label="%1 = %0!"];
  n1 -> n0;
}
"#;
    assert_eq!(dag::dot(&Raw::new("!", Some(leaf))).to_string(), expected);
    let twice = Expr::add(Expr::num(1), Expr::num(1));
    assert_eq!(dag::dot(&twice).to_string().matches("n1 -> n0;").count(), 2);
}

#[test]
fn graphviz_draws_exactly_the_lines_of_the_listing() {
    fn check<T: HashCons + fmt::Debug>(term: &Hc<T>) {
        if let Some(boxes) = drawn(dag::dot(term)) {
            assert_eq!(boxes, dag::listing(term).to_string().lines().collect::<Vec<_>>());
        }
    }
    check(&Raw::new("x".repeat(40_000), Some(Raw::new(AWKWARD.repeat(30), None))));
    check(&Expr::add(Expr::var(AWKWARD), sample()));
}
