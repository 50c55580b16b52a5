use serde_json::json;

use crate::harness::{Folder, blow_up};

#[test]
fn a_round_trip_loses_no_function_name_or_number() {
    let names = "c 1 same\nc 2 same\nc 4 \"a\\\" 100% größer\nc 5 x3\nc 6 .nodes\n";
    let folder = Folder::new().with("odd.cnf", format!("{names}p cnf 7 2\n1 -2 0\n3 5 -6 0"));
    for original in ["bicycle.cnf", "odd.cnf", "adder.bench", "adder.aag", "majority.formula"] {
        let facts = |name: &str| {
            let problem = folder.problem(name);
            let names =
                (0..problem.variable_count()).map(|i| problem.variable_name(i).into_owned());
            (Vec::from_iter(names), folder.run(&format!("count {name} --json")).json(0))
        };
        let mut last = original;
        for next in ["1.dddmp", "2.txt", "3.dddmp.gz", "4.txt.gz"] {
            assert_eq!(folder.run(&format!("convert {last} -o {next}")).quiet(), "");
            assert_eq!(facts(next), facts(original), "{original} as {next}");
            for by in ["name", "position"] {
                let run = folder.run(&format!("equiv {original} {next} --by {by}"));
                assert_eq!(run.quiet(), "equivalent\n");
            }
            last = next;
        }
    }
}

#[test]
fn a_projected_diagram_has_the_projected_count() {
    let folder = Folder::new().with("p.cnf", "p cnf 4 2\nc ind 2 4 0\n1 2 0\n-1 4 0");
    folder.run("convert p.cnf -o p.dddmp --projected").quiet();
    assert_eq!(folder.run("count p.dddmp").quiet(), "f 3\n");
    assert_eq!(folder.run("equiv p.cnf p.dddmp --projected").quiet(), "equivalent\n");
    folder.run("convert p.cnf -o p.dddmp").says("projection is ignored").answer(0);
    assert_eq!(folder.run("count p.dddmp").quiet(), "f 8\n");
}

#[test]
fn the_given_order_is_the_one_written() {
    let folder = Folder::new();
    folder.run("convert majority.formula -o m.txt").quiet();
    for name in ["adder.bench", "majority.formula", "m.txt"] {
        let out = folder.run(&format!("convert {name} -o - --to dddmp --order cin,b,a")).quiet();
        assert!(out.contains("\n.orderedvarnames cin b a\n"), "{out}");
    }
}

#[test]
fn graphviz_shows_the_names_of_the_file() {
    let folder = Folder::new();
    folder.run("convert bicycle.cnf -o b.dot").quiet();
    let dot = folder.text("b.dot");
    assert!(dot.starts_with("digraph") && dot.contains("\"Child Seat\""), "{dot}");
}

#[test]
fn json_describes_what_was_written() {
    assert_eq!(
        Folder::new().run("convert majority.formula -o m --to listing --json").json(0),
        json!({"output": "m", "format": "listing", "variables": 3, "roots": ["f"], "nodes": 4})
    );
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let (formula, order) = blow_up(40);
    let folder = Folder::new().with("old.txt", "precious").with("big", formula).with("bad", "a &");
    let files = folder.file_count();
    folder.run("convert bad -o old.txt").answer(2);
    folder.run("convert old.txt -o old.txt").fails(2, "overwrite the input");
    folder.run(&format!("convert big -o old.txt --max-nodes 1000 {order}")).answer(3);
    folder.run(&format!("convert big -o old.txt --timeout 0.1 {order}")).answer(3);
    assert_eq!((&*folder.text("old.txt"), folder.file_count()), ("precious", files));
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_links_and_permissions() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new().with("real", "old");
    fs::set_permissions(folder.path("real"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real", folder.path("link.txt")).unwrap();
    folder.run("convert adder.bench -o link.txt").quiet();
    assert!(folder.path("link.txt").is_symlink() && folder.text("real").starts_with("bdd-listing"));
    assert_eq!(fs::metadata(folder.path("real")).unwrap().permissions().mode() & 0o777, 0o640);
}
