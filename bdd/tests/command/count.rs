use serde_json::json;

use crate::harness::{Folder, assignments, blow_up, gzip, simulate};

#[test]
fn the_bicycles_are_counted_as_by_trying_each() {
    let folder = Folder::new();
    let eval = simulate(&folder, "bicycle.cnf");
    assert_eq!(assignments(14).filter(|values| eval(values)[0]).count(), 105);
    assert_eq!(folder.run("count bicycle.cnf").quiet(), "105\n");
}

#[test]
fn a_formula_gives_one_number_and_a_circuit_a_line_for_each_output() {
    let folder = Folder::new();
    assert_eq!(folder.run("count majority.formula").quiet(), "4\n");
    assert_eq!(folder.pipe("c | p", "count -").quiet(), "3\n");
    assert_eq!(folder.pipe("true", "count -").quiet(), "1\n");
    assert_eq!(folder.run("count adder.bench").quiet(), "sum 4\ncarry 4\n");
    assert_eq!(folder.run("count adder.aag --root carry").quiet(), "carry 4\n");
    assert_eq!(folder.run("count lock.aag").says("no outputs").answer(0), "");
}

#[test]
fn json_holds_counts_as_strings_and_says_what_was_counted() {
    let folder = Folder::new();
    let all = "1267650600228229401496703205376";
    let roots = |count| json!([{"name": "f", "count": count}]);
    assert_eq!(
        folder.pipe("p cnf 100 0", "count - --json").json(0),
        json!({"count": all, "roots": roots(all), "variables": 100, "projected": false, "weighted": false})
    );
    let text = "p cnf 3 2\nc p show 1 2 0\nc p weight 1 0.25 0\n1 2 0\n-1 3 0";
    assert_eq!(
        folder.pipe(text, "--json count -").json(0),
        json!({"count": "1.25", "roots": roots("1.25"), "variables": 2, "projected": true, "weighted": true})
    );
    let named = folder.pipe("aag 1 1 0 2 0\n2\n2\n1\no0 say \"a\"\\\n", "count - --json").json(0);
    let roots = json!([{"name": "say \"a\"\\", "count": "1"}, {"name": "o1", "count": "2"}]);
    assert_eq!((&named["count"], &named["roots"]), (&json!(null), &roots));
}

#[test]
fn every_format_gives_the_same_answer_however_it_is_saved() {
    let folder = Folder::new();
    folder.run("convert adder.bench -o adder.dddmp").quiet();
    folder.run("convert adder.bench -o adder.txt").quiet();
    for name in
        ["bicycle.cnf", "majority.formula", "adder.bench", "adder.aag", "adder.dddmp", "adder.txt"]
    {
        let (text, clean) = (folder.text(name), folder.run(&format!("count {name}")).quiet());
        let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let ways = [
            gzip(&text),
            gzip(&little),
            little,
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into_bytes(),
            text.trim_end().into(),
            format!("\n{}", text.replace('\n', "\n\n")).into_bytes(),
            text.replace(' ', "\t").into_bytes(),
        ];
        for (way, bytes) in ways.iter().enumerate() {
            let run = folder.pipe(bytes, "count -");
            assert_eq!(run.out, clean, "{name}, way {way}: {}", run.err);
        }
    }
}

#[test]
fn the_habits_of_each_format_are_accepted() {
    let cases: [(&[u8], &str); 6] = [
        (b"c Gr\xFC\xDFe\np cnf 2 1\n1 2 0\n", "3\n"),
        (b"p cnf 2 1\n1 2", "3\n"),
        (b"p cnf 2 1\n1 2 0\n%\n0\n\n", "3\n"),
        (b"# \xE9t\xE9\ninput(a)\noutput(y)\ny = buf(x)\nx = nand(a, a)", "y 1\n"),
        (b"aig 3 2 0 1 1\n6\n\x02\x02", "o0 1\n"),
        (&gzip(b"aig 11 10 0 1 1\n22\n\x0D\x02"), "o0 256\n"),
    ];
    for (bytes, count) in cases {
        assert_eq!(Folder::new().pipe(bytes, "count -").quiet(), count);
    }
}

#[test]
fn a_wrong_number_of_clauses_is_a_warning() {
    let run = Folder::new().pipe("p cnf 2 5\n1 2 0\n", "count -");
    assert_eq!(run.says("warning: standard input: line 1").answer(0), "3\n");
}

#[test]
fn an_order_changes_no_count() {
    let folder = Folder::new().with("order", "\u{FEFF}Child Seat\r\n\r\n3 Motor, Hub Gears\r\n");
    assert_eq!(folder.run("count bicycle.cnf --order-file order").quiet(), "105\n");
    assert_eq!(folder.run("count adder.aag --order cin,a").quiet(), "sum 4\ncarry 4\n");
    assert_eq!(folder.run("count majority.formula --order 3,2,1").quiet(), "4\n");
}

#[test]
fn a_formula_written_in_a_bad_order_gets_a_better_one() {
    let (pairs, _) = blow_up(40);
    let halves = Vec::from_iter((0..40).map(|i| format!("a{i}"))).join(" | ");
    let rest = "(p <-> q <-> !r) & (p -> q -> r ^ true) & (s <-> p)";
    let folder = (Folder::new().with("bad", format!("({halves}) & ({pairs}) & {rest}")))
        .with("good", format!("({pairs}) & {rest}"));
    let models = (4_u128.pow(40) - 3_u128.pow(40)) * 4;
    let run = |arguments: &str| folder.run(&format!("{arguments} --max-nodes 1000000")).quiet();
    assert_eq!(run("count bad"), format!("{models}\n"));
    assert_eq!(run("equiv bad good"), "equivalent\n");
}

#[test]
fn a_deeply_nested_formula_is_counted_whichever_way_it_leans() {
    let steps = || (1..20_000).map(|i| (i, ["&", "|"][i % 2]));
    let left = String::from_iter(steps().map(|(i, op)| format!(" {op} x{i})")));
    let right = String::from_iter(steps().rev().map(|(i, op)| format!("(x{i} {op} ")));
    let one = || bdd::BigUint::from(1_u32);
    let models = steps().fold(one(), |n, (i, op)| if op == "|" { n + (one() << i) } else { n });
    for text in
        [format!("{}x0{left}", "(".repeat(19_999)), format!("{right}x0{}", ")".repeat(19_999))]
    {
        assert_eq!(Folder::new().pipe(text, "count -").quiet(), format!("{models}\n"));
    }
}
