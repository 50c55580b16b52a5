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
            {"name": "b0", "safe": false, "step": 3, "witness": null},
            {"name": "b1", "safe": true, "step": null, "witness": null},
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
