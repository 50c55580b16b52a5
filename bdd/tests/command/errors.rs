use crate::harness::{Folder, gzip};

#[test]
fn a_bad_file_gets_its_cause_and_its_place() {
    let diagram = ".ver DDDMP-2.0\n.add\n.mode A\n.nnodes 1\n.nvars 0\n.nsuppvars 0\n.nroots 1\n.rootids 1\n.nodes\n";
    let (leaf, packed) = (format!("{diagram}1 T 2 0 0\n.end\n"), gzip("p cnf 1 1\n1 0\n"));
    let cases: [(&[u8], &str, &str); 17] = [
        (b"", "line 1", "empty"),
        (b"\n<html>404</html>", "line 2", "no known format"),
        (b"p cnf 2 1\n1 3 0\n", "line 2", "above the header's 2 variables"),
        (b"p cnf 2 3\n1 2 0\n-1", "line 3", "cut off"),
        (b"c no header\n1 2 0\n", "line 2", "header"),
        (b"p cnf 99999999999 1\n", "line 1", "limit"),
        (b"a &\n& b", "line 2, column 1", "expected"),
        (b"INPUT(a)\nOUTPUT(y)\ny = AND(a, ghost)", "line 3", "ghost"),
        (b"OUTPUT(y)\ny = NOT(y)", "line 2", "loop"),
        (b"aag 1 1 0 1 0\n2\n4\n", "line 3", "4"),
        (b"aig 3 2 0 1 1\n6\n\x02", "byte 17", "cut off"),
        (b"aig 4000000000 4000000000 0 0 0\n", "line 1", "limit"),
        (leaf.as_bytes(), "line 10", "leaf `2`"),
        (diagram.as_bytes(), "line 9", "cut off"),
        (b"%0 = False\n%1 = Node { var: 0, low: %0, high: %7 }", "line 2", "%7"),
        (&packed[..15], "byte 15", "cut off"),
        (b"\xFF\xFEa\0b", "byte 5", "UTF-16"),
    ];
    for (content, place, cause) in cases {
        let run = Folder::new().with("bad", content).run("count bad");
        run.says(&format!("error: bad: {place}")).fails(2, cause);
    }
}

#[test]
fn bad_usage_says_what_to_change() {
    let folder = Folder::new().with("order", "a\n\nghost\n");
    for (arguments, words) in [
        ("", "Usage"),
        ("count", "<FILE>"),
        ("count missing.cnf", "error: missing.cnf: "),
        ("count . --json", "error: .: "),
        ("count adder.aag --timeout soon", "number of seconds"),
        ("count adder.aag --order a,b,a", "`a` is listed twice"),
        (
            "count adder.aag --order-file order",
            "order: line 3: `ghost` is not a variable of adder.aag",
        ),
        ("equiv - -", "only one"),
        ("equiv adder.aag missing.aag", "missing.aag"),
        ("equiv adder.aag lock.aag", "can't be compared"),
        ("reach bicycle.cnf", "needs a circuit"),
        ("reach --witness", "needs a file"),
        ("sample adder.aag", "--root; the file has sum, carry"),
        ("convert adder.aag -o out.png", "--to"),
        ("convert adder.aag -o -", "`-o -` needs a format"),
        ("convert adder.aag -o nowhere/out.dot", "nowhere/out.dot: no file can be made"),
        ("convert adder.aag -o - --to dot --json", "--json"),
    ] {
        folder.run(arguments).fails(2, words);
    }
}
