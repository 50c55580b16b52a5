use crate::harness::{Folder, Run, blow_up};

#[test]
fn every_command_stops_at_the_node_limit() {
    let (formula, order) = blow_up(30);
    let gates: String = (0..30)
        .map(|i| {
            format!(
                "INPUT(a{i})\nINPUT(b{i})\np{i} = AND(a{i}, b{i})\ny{i} = OR(p{i}, y{})\n",
                i + 1
            )
        })
        .collect();
    let folder = Folder::new().with("f", formula).with("c", gates + "y30 = DFF(y0)\nOUTPUT(y0)");
    for command in ["count f", "count c", "equiv f c", "reach c", "sample f", "convert f -o f.dot"]
    {
        let run = folder.run(&format!("{command} --max-nodes 5000 {order}"));
        run.says("node limit of 5000").fails(3, "--max-nodes");
    }
    folder.run("count f --max-nodes 5000 --timeout 1e30").quiet();
}

#[test]
fn the_time_limit_holds_while_the_input_is_awaited() {
    let folder = Folder::new();
    let mut child = folder.command("count - --timeout 0.2").spawn().unwrap();
    let _still_open = child.stdin.take();
    Run::from(child.wait_with_output().unwrap()).fails(3, "time limit of 0.2 s");
}

#[test]
fn the_time_limit_ends_sampling_after_a_whole_line() {
    let out = Folder::new().run("sample bicycle.cnf -n 99999999999 --timeout 0.3").answer(3);
    assert!(out.lines().all(|line| line.ends_with(" 0")));
}

#[cfg(target_os = "linux")]
#[test]
fn a_blow_up_ends_with_advice_before_memory_runs_out() {
    let (formula, order) = blow_up(40);
    let folder = Folder::new().with("f", formula);
    let run = |limit: &str, options: &str| -> Run {
        let script = format!("ulimit {limit}; exec \"$0\" count f {order} {options}");
        folder.program("sh").args(["-c", &script, crate::harness::BDD]).output().unwrap().into()
    };
    for limit in ["-v 300000", "-d 100000"] {
        run(limit, "").says("memory").fails(3, "--order");
        run(limit, "--max-nodes 9999999999").fails(3, "memory");
    }
}

#[test]
fn no_time_at_all_gives_no_answer() {
    Folder::new().run("count majority.formula --timeout 0").fails(3, "time limit");
}
