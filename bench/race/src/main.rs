//! Builds the contestants, races them and reports.

mod chart;
mod goals;
mod plan;
mod process;
mod results;
mod tables;

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum, value_parser};
use plan::{Choice, Contestant, Suite};
use process::Program;
use results::{Row, rows_of};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Races hashcons-core and bdd against their peers, and prints the results as Markdown.
///
/// It needs Linux and, for BuDDy, `apt-get install libbdd-dev`. Cargo fetches the other peers.
#[derive(Parser)]
struct Options {
    /// The suites to run [default: all]
    #[arg(short, long, value_delimiter = ',')]
    suite: Vec<Suite>,
    /// The workloads to run, each NAME or NAME=SIZE [default: all]
    #[arg(short, long, value_delimiter = ',', value_parser = Choice::parse)]
    workload: Vec<Choice>,
    /// The contestants to run [default: all]
    #[arg(short, long, value_delimiter = ',')]
    contestant: Vec<Contestant>,
    /// How often each contestant runs each workload
    #[arg(short, long, default_value_t = 5, value_parser = value_parser!(u32).range(1..))]
    rounds: u32,
    /// The seconds after which a run is stopped, and left out of later rounds
    #[arg(short, long, default_value_t = 30, value_parser = value_parser!(u64).range(1..))]
    timeout: u64,
    /// Use tiny sizes, to check that everything runs and agrees
    #[arg(short, long)]
    quick: bool,
    /// Run the suites `bdd` and `crates` beside an idle thread, as in a threaded program
    #[arg(long)]
    idle_thread: bool,
    /// Where to write the SVG chart [default: bench/target/chart.svg]
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let (suites, contestants) = (chosen_or_all(&options.suite), chosen_or_all(&options.contestant));
    let mut rows: Vec<Row> = (suites.iter())
        .flat_map(|suite| suite.events(&options.workload, options.quick, options.idle_thread))
        .filter(|event| contestants.iter().any(|&who| event.admits(who)))
        .map(|event| Row::new(event, &contestants))
        .collect();
    ensure!(!rows.is_empty(), "no chosen contestant runs a chosen workload in a chosen suite");

    let needed = contestants.iter().filter(|&&who| rows.iter().any(|row| row.event.admits(who)));
    let programs = needed.map(|&who| Program::build(who)).collect::<Result<Vec<_>>>()?;
    for round in 1..=options.rounds {
        for row in &mut rows {
            race(row, &programs, round, Duration::from_secs(options.timeout))?;
        }
    }

    println!("{}; rounds: {}.\n", machine(), options.rounds);
    for suite in suites {
        let rows = rows_of(&rows, suite);
        if !rows.is_empty() {
            tables::print(suite, &rows);
        }
    }
    goals::print(&rows);
    if let Some(svg) = chart::draw(&rows) {
        let path = options.chart.unwrap_or_else(|| process::workspace().join("target/chart.svg"));
        write(&path, &svg).with_context(|| format!("cannot write {}", path.display()))?;
        eprintln!("wrote {}", path.display());
    }
    ensure!(
        !rows.iter().any(|row| row.failed(Contestant::Ours)),
        "ours left a workload unfinished"
    );
    Ok(())
}

/// Runs the contestants of a row once each. A different one goes first in each round.
fn race(row: &mut Row, programs: &[Program], round: u32, timeout: Duration) -> Result<()> {
    let is_running = |program: &&Program| matches!(row.runs(program.contestant), Some(Ok(_)));
    let running: Vec<&Program> = programs.iter().filter(is_running).collect();
    let mut progress = Vec::new();
    for program in running.iter().cycle().skip(round as usize - 1).take(running.len()) {
        let run = program.run(&row.event.job, timeout)?;
        progress.push(match &run {
            Ok(report) => format!("{} {:.2} s", program.contestant, report.outcome.seconds),
            Err(failure) => format!("{} {failure}", program.contestant),
        });
        row.record(program.contestant, run)?;
    }
    eprintln!("round {round}, {}: {}", row.event, progress.join(", "));
    Ok(())
}

/// In the order of their declaration, without repeats.
fn chosen_or_all<T: ValueEnum + PartialEq>(chosen: &[T]) -> Vec<T> {
    let all = T::value_variants().iter();
    all.filter(|item| chosen.is_empty() || chosen.contains(item)).cloned().collect()
}

fn machine() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{}; cores: {cores}", model.map_or(std::env::consts::ARCH, |(_, name)| name))
}

fn write(path: &Path, text: &str) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    std::fs::write(path, text)
}
