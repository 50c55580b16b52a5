use bdd::circuit::Circuit;
use serde_json::json;

use crate::harness::Folder;

const LOCK: &str = "states 4\ndepth 3\nb0 unsafe 3\nb1 safe\n";

/// Replays each witness, and returns its property and its last step.
fn replay(circuit: &Circuit, witnesses: &str) -> Vec<(usize, usize)> {
    let bits = |line: &str| line.chars().map(|c| c == '1').collect::<Vec<bool>>();
    let one = |witness: &str| {
        let lines: Vec<&str> = witness.lines().collect();
        let ["1", property, initial, steps @ ..] = &lines[..] else { panic!("{witness}") };
        let property: usize = property.strip_prefix('b').unwrap().parse().unwrap();
        let (mut state, mut bad) = (bits(initial), false);
        assert!((0..state.len()).all(|l| circuit.reset(l).is_none_or(|reset| reset == state[l])));
        for inputs in steps {
            let values = circuit.simulate(&[bits(inputs), state].concat());
            assert!(values.constraints.iter().all(|&holds| holds));
            bad =
                if values.bad.is_empty() { values.outputs[property] } else { values.bad[property] };
            state = values.next;
        }
        assert!(bad, "{witness}");
        (property, steps.len() - 1)
    };
    witnesses.split_terminator(".\n").map(one).collect()
}

#[test]
fn states_depth_and_verdicts_are_printed() {
    let folder = Folder::new();
    assert_eq!(folder.run("reach lock.aag").answer(1), LOCK);
    assert_eq!(folder.run("reach lock.aag --order open,key").answer(1), LOCK);
    let toggle = "OUTPUT(q)\nq = DFF(d)\nd = NOT(q)";
    assert_eq!(folder.pipe(toggle, "reach -").quiet(), "states 2\ndepth 1\n");
    assert_eq!(
        folder.run("reach lock.aag --json").json(1),
        json!({"states": "4", "depth": 3, "safe": false, "skipped_justice": 0, "properties": [
            {"name": "b0", "symbol": "opens", "safe": false, "step": 3, "witness": null},
            {"name": "b1", "symbol": "confused", "safe": true, "step": null, "witness": null},
        ]})
    );
}

#[test]
fn every_witness_reaches_its_bad_state_on_the_simulator() {
    let folder = (Folder::new().with("outputs", "aag 1 0 1 2 0\n2 3\n2\n3\n"))
        .with("constrained", "aag 4 1 2 0 1 1 1\n2\n4 4 4\n6 8\n6\n2\n8 2 4\n");
    let cases =
        [("lock.aag", &[(0, 3)][..]), ("outputs", &[(0, 1), (1, 0)]), ("constrained", &[(0, 1)])];
    for (name, expected) in cases {
        folder.run(&format!("reach {name} --witness cex")).answer(1);
        assert_eq!(
            replay(folder.problem(name).as_circuit().unwrap(), &folder.text("cex")),
            expected
        );
    }
}

#[test]
fn without_a_path_witnesses_follow_the_verdicts() {
    let folder = Folder::new();
    assert_eq!(folder.run("reach lock.aag --witness cex").answer(1), LOCK);
    let witness = folder.text("cex");
    for arguments in ["lock.aag --witness", "--witness lock.aag", "lock.aag --witness -"] {
        assert_eq!(folder.run(&format!("reach {arguments}")).answer(1), format!("{LOCK}{witness}"));
    }
    assert_eq!(
        folder.run("reach lock.aag --json --witness").json(1)["properties"][0]["witness"],
        witness
    );
}

#[test]
fn a_safe_circuit_has_no_witness() {
    let folder = Folder::new();
    let run = folder.pipe("aag 1 0 1 1 0\n2 2\n2\n", "reach - --witness cex").says("no witness");
    assert_eq!(run.answer(0), "states 1\ndepth 0\no0 safe\n");
    assert!(!folder.path("cex").exists());
}

#[test]
fn skipped_justice_is_reported() {
    let run = Folder::new().pipe("aag 1 0 1 0 0 0 0 1\n2 3\n1\n2\n", "reach -");
    assert_eq!(run.says("justice").answer(0), "states 2\ndepth 1\n");
}

#[test]
fn the_names_of_properties_are_in_the_notes() {
    let run = Folder::new().run("reach lock.aag");
    assert_eq!(run.err, "note: b0 (opens) is unsafe at step 3\nnote: b1 (confused) is safe\n");
    let run = Folder::new().pipe("aag 1 0 1 1 0 0 0 1\n2 3\n2\n1\n2\nj0 lives\n", "reach -");
    let run = run.says("j0 (lives)").says("the outputs are not properties");
    assert_eq!(run.answer(0), "states 2\ndepth 1\n");
}

/// A shift register of 200 latches that starts at 0. `b0` is its second latch and `b1` is false.
/// `b2` is a latch that stays 0, which only the end of the search can tell. A copy of the register
/// lies beside it, so with one ordered after the other, step n has 2^n nodes.
fn early_bug() -> (Folder, String) {
    let register = |first: usize| {
        (first..first + 200)
            .map(move |v| format!("{} {}\n", 2 * v, if v == first { 2 } else { 2 * v - 2 }))
    };
    let latches: String = register(2).chain(register(202)).collect();
    let text = format!("aag 402 1 401 0 0 3\n2\n{latches}804 804\n6\n0\n804\nb0 early\n");
    let order = Vec::from_iter((0..400).map(|latch| format!("l{latch}"))).join(",");
    (Folder::new().with("bug", text), format!("reach bug --order {order}"))
}

#[test]
fn a_limit_leaves_the_verdicts_that_were_found() {
    const KNOWN: &str = "b0 unsafe 2\nb1 safe\n";
    let (folder, reach) = early_bug();
    let run = |options: &str| folder.run(&format!("{reach} --max-nodes 50000 {options}"));
    assert_eq!(run("").says("node limit").says("b0 (early) is unsafe").answer(3), KNOWN);
    assert_eq!(run("--witness cex").answer(3), KNOWN);
    let witness = folder.text("cex");
    assert_eq!(replay(folder.problem("bug").as_circuit().unwrap(), &witness), [(0, 2)]);
    assert_eq!(run("--witness").answer(3), format!("{KNOWN}{witness}"));
    run("--json --witness").fails(3, &format!("{KNOWN}{witness}"));

    let late = folder.run(&format!("{reach} --timeout 1 --witness late"));
    assert_eq!(late.says("limit").answer(3), KNOWN);
    assert_eq!(folder.text("late"), witness);
}
