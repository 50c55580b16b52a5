//! Running a test in a process of its own, so that no other disturbs it, and an abort or a
//! deadlock fails it alone.

use std::process::Command;
use std::time::Duration;
use std::{env, thread};

const IN_CHILD: &str = "HASHCONS_TEST_ALONE";
const RETURNED: &str = "the body returned";
/// Far more than any test takes on a loaded machine.
const DEADLOCK: Duration = Duration::from_secs(300);

/// Runs `body` in a new process, on a 2 MiB stack. It must be written directly in its test.
pub fn alone(body: impl Fn() + Sync) {
    output_of(this_program(), body);
}

pub fn this_program() -> Command {
    Command::new(env::current_exe().unwrap())
}

/// As [`alone`], where `program` starts this one. Returns what the child printed, and `None` in
/// the child itself.
pub fn output_of<F: Fn() + Sync>(program: Command, body: F) -> Option<String> {
    run(program, std::any::type_name::<F>(), &body)
}

/// Not generic, which would compile it once for each test.
fn run(mut program: Command, closure: &str, body: &(dyn Fn() + Sync)) -> Option<String> {
    if env::var_os(IN_CHILD).is_some() {
        run_watched(body);
        return None;
    }
    let (_crate, path) = closure.split_once("::").unwrap();
    let test = path.trim_end_matches("::{{closure}}");
    program.args([test, "--exact", "--include-ignored", "--nocapture"]).env(IN_CHILD, "1");
    let output = program.env("RUST_BACKTRACE", "0").output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success() && out.contains(RETURNED), "{}\n{err}", output.status);
    Some(out.into_owned())
}

fn run_watched(body: &(dyn Fn() + Sync)) {
    thread::spawn(|| {
        thread::sleep(DEADLOCK);
        eprintln!("no end after {DEADLOCK:?}: a deadlock?");
        std::process::abort();
    });
    thread::scope(|scope| {
        let runner = thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, body);
        runner.unwrap().join().unwrap();
    });
    println!("{RETURNED}");
}
