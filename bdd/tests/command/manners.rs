use crate::harness::{Folder, Run};

#[test]
fn help_shows_examples() {
    let folder = Folder::new();
    assert!(folder.run("--help").quiet().contains("Exit status"));
    for command in ["", "count", "equiv", "reach", "sample", "convert"] {
        let help = folder.run(&format!("{command} --help")).quiet();
        assert!(help.contains(&format!("Examples:\n  bdd {command}")), "{help}");
    }
}

#[test]
fn a_closed_pipe_changes_no_status_and_brings_no_message() {
    let folder = Folder::new();
    for (arguments, status) in [
        ("count bicycle.cnf", 0),
        ("reach lock.aag", 1),
        ("sample bicycle.cnf -n 99999999999", 0),
        ("convert bicycle.cnf -o - --to dot", 0),
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let run = Run::from(folder.command(arguments).stdout(closed).output().unwrap());
        assert_eq!((run.status, &*run.err), (Some(status), ""), "{arguments}");
    }
    let (_, closed) = std::io::pipe().unwrap();
    assert_eq!(folder.command("count missing").stderr(closed).status().unwrap().code(), Some(2));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = Folder::new().command("count bicycle.cnf").stdout(full).output().unwrap();
    Run::from(output).fails(2, "standard output");
}

#[test]
fn a_pipe_gets_no_progress() {
    let folder = Folder::new();
    let mut child = folder.command("count - --timeout 1.6").spawn().unwrap();
    let _still_open = child.stdin.take();
    let run = Run::from(child.wait_with_output().unwrap());
    assert!(run.err.starts_with("error: the time limit"), "{run:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_progress_after_a_second_and_is_left_clean() {
    use std::fs::File;
    use std::io::{BufRead, BufReader, Read, Write};

    use rustix::pty::{OpenptFlags, ioctl_tiocgptpeer, openpt, unlockpt};

    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = openpt(flags).unwrap();
    unlockpt(&screen).unwrap();
    let terminal = ioctl_tiocgptpeer(&screen, flags).unwrap();
    let folder = Folder::new();
    let mut child = folder.command("count - --timeout 60").stderr(terminal).spawn().unwrap();
    let (mut screen, mut shown) = (BufReader::new(File::from(screen)), Vec::new());
    screen.read_until(b']', &mut shown).unwrap();
    child.stdin.take().unwrap().write_all(b"a | b").unwrap();
    assert_eq!(Run::from(child.wait_with_output().unwrap()).answer(0), "3\n");
    // A terminal ends with an error once its other side is closed.
    screen.read_to_end(&mut shown).unwrap_err();
    let shown = String::from_utf8(shown).unwrap();
    assert!(shown.contains("MB] reading") && !shown.contains("[0 s"), "{shown:?}");
    assert!(shown.ends_with("    \r"), "{shown:?}");
}

/// Each `$ bdd …` in a `console` block prints the lines after it.
#[test]
fn the_examples_in_the_manual_are_true() {
    let folder = Folder::new();
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/command.md"));
    let page = page.unwrap().replace('\r', "");
    let blocks = page.split("```").filter_map(|block| block.strip_prefix("console\n"));
    let examples = Vec::from_iter(blocks.flat_map(|block| block.split("$ bdd ").skip(1)));
    assert!(!examples.is_empty());
    for (arguments, printed) in examples.iter().map(|example| example.split_once('\n').unwrap()) {
        assert_eq!(folder.run(arguments).out, printed, "bdd {arguments}");
    }
}
