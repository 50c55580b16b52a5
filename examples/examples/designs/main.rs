//! Proves two families of tautologies on unshared trees, on the pure store and on `Bdd`, and prints
//! time and peak memory side by side.
//!
//! `cargo run --release -p examples --example designs`
//!
//! Each proof runs in a process of its own, as `designs PROBLEM SIZE DESIGN`, so that its peak is
//! its own. Only Linux reports the peak.

mod logic;
mod problems;

use logic::{Logic, Pure, Shared, Trees};
use std::error::Error;
use std::process::{Command, ExitCode};
use std::time::Instant;

const DESIGNS: [&str; 3] = ["trees", "pure", "bdd"];
const USAGE: &str = "usage: designs [urquhart|pigeonhole SIZE trees|pure|bdd]";

/// A problem, its size, and whether trees can do it in a few seconds.
const ROWS: [(&str, u16, bool); 8] = [
    ("urquhart", 16, true),
    ("urquhart", 20, true),
    ("urquhart", 200, false),
    ("urquhart", 400, false),
    ("pigeonhole", 4, true),
    ("pigeonhole", 5, true),
    ("pigeonhole", 8, false),
    ("pigeonhole", 10, false),
];

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [] => compare(),
        [problem, size, design] => measure(problem, size, design),
        _ => Err(USAGE.into()),
    };
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(2.into(), |()| ExitCode::SUCCESS)
}

fn compare() -> Result<(), Box<dyn Error>> {
    println!("{:14}{}", "", DESIGNS.map(|design| format!("{design:>26}")).concat());
    for (problem, size, small) in ROWS {
        let mut line = format!("{problem:10}{size:4}");
        for design in DESIGNS {
            let cell =
                if small || design != "trees" { run(problem, size, design)? } else { "-".into() };
            line += &format!("{:>26}", cell.trim_end());
        }
        println!("{line}");
    }
    Ok(())
}

/// What a new process prints for one proof.
fn run(problem: &str, size: u16, design: &str) -> Result<String, Box<dyn Error>> {
    let arguments = [problem, &size.to_string(), design];
    let output = Command::new(std::env::current_exe()?).args(arguments).output()?;
    if !output.status.success() {
        let cause = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{} ended with {}: {cause}", arguments.join(" "), output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn measure(problem: &str, size: &str, design: &str) -> Result<(), Box<dyn Error>> {
    let size = size.parse::<u16>().map_err(|_| USAGE)?.into();
    let prove = match design {
        "trees" => prove::<Trees>,
        "pure" => prove::<Pure>,
        "bdd" => prove::<Shared>,
        _ => return Err(USAGE.into()),
    };
    let milliseconds = prove(problem, size)?;
    let peak = peak_megabytes().map_or_else(|| "?".into(), |peak| format!("{peak:.1}"));
    println!("{milliseconds:.1} ms {peak:>7} MB");
    Ok(())
}

/// The milliseconds that it takes to reduce the problem to true.
fn prove<L: Logic>(problem: &str, size: u32) -> Result<f64, &'static str> {
    let (mut logic, start) = (L::default(), Instant::now());
    let formula = match problem {
        "urquhart" => problems::urquhart(&mut logic, size),
        "pigeonhole" => problems::pigeonhole(&mut logic, size + 1, size),
        _ => return Err(USAGE),
    };
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    (formula == L::constant(true)).then_some(milliseconds).ok_or("the tautology was not proved")
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = peak.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

#[test]
fn each_design_proves_the_tautologies_and_no_more() {
    fn check<L: Logic>() {
        assert!(prove::<L>("urquhart", 8).is_ok() && prove::<L>("pigeonhole", 3).is_ok());
        let room_for_all = problems::pigeonhole(&mut L::default(), 3, 3);
        assert!(room_for_all != L::constant(true) && room_for_all != L::constant(false));
    }
    check::<Trees>();
    check::<Pure>();
    check::<Shared>();
}
