//! The results as Markdown.

use crate::plan::Contestant::{self, Ours};
use crate::plan::Suite;
use crate::results::{ADDED_MEMORY, MEMORY, Measure, Row, TIME, entrants, geometric_mean};

const MIB: f64 = (1 << 20) as f64;

pub fn print(suite: Suite, rows: &[&Row]) {
    println!("## {}\n", suite.title());
    match suite {
        Suite::Growth => return growth(rows),
        Suite::Table => compare("ns per call on each thread", suite, rows, TIME, |row, seconds| {
            format!("{:.0}", seconds * 1e9 / f64::from(row.event.job.size))
        }),
        _ => compare("seconds", suite, rows, TIME, |_, seconds| format!("{seconds:.2}")),
    }
    compare("peak MiB", suite, rows, MEMORY, |_, bytes| format!("{:.0}", bytes / MIB));
}

/// Prints a table whose first line is its header.
pub fn markdown(lines: &[Vec<String>]) {
    for (index, cells) in lines.iter().enumerate() {
        println!("| {} |", cells.join(" | "));
        if index == 0 {
            println!("|---|{}", "--:|".repeat(cells.len() - 1));
        }
    }
    println!();
}

/// A line of a table.
pub fn line(label: impl ToString, cells: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    [label.to_string()].into_iter().chain(cells.into_iter().map(|cell| cell.to_string())).collect()
}

/// Each contestant's median, then ours over each peer's.
fn compare(unit: &str, suite: Suite, rows: &[&Row], of: Measure, show: fn(&Row, f64) -> String) {
    let all = entrants(suite, rows);
    let peers: Vec<_> = all.iter().filter(|&&who| who != Ours && all.contains(&Ours)).collect();

    let names = all.iter().map(Contestant::to_string);
    let mut lines =
        vec![line(unit, names.chain(peers.iter().map(|peer| format!("ours / {peer}"))))];
    for row in rows {
        let medians = all.iter().map(|&who| cell(row, who, of, |value| show(row, value)));
        let ratios = peers.iter().map(|&&peer| ratio(row.ratio(peer, of)));
        lines.push(line(&row.event, medians.chain(ratios)));
    }
    let means = peers.iter().map(|&&peer| {
        let ratios: Vec<f64> = rows.iter().filter_map(|row| row.ratio(peer, of)).collect();
        format!("**{}**{}", ratio(geometric_mean(&ratios)), coverage(ratios.len(), rows.len()))
    });
    if !peers.is_empty() {
        lines.push(line("geometric mean", all.iter().map(|_| String::new()).chain(means)));
    }
    markdown(&lines);
}

fn growth(rows: &[&Row]) {
    let header = ["ns per node made", "bytes per live node", "longest pause, ms"];
    let mut lines = vec![line("live nodes", header)];
    for row in rows {
        let job = &row.event.job;
        let pause: Measure = |report| report.outcome.pause.expect("growth watches for pauses");
        let live = f64::from(job.size);
        let turnover = if job.workload == "steady" { workloads::table::TURNOVER } else { 1 };
        let made = live * turnover as f64;
        let cells = [
            cell(row, Ours, TIME, |seconds| format!("{:.0}", seconds * 1e9 / made)),
            cell(row, Ours, ADDED_MEMORY, |bytes| format!("{:.1}", bytes / live)),
            cell(row, Ours, pause, |seconds| format!("{:.1}", seconds * 1e3)),
        ];
        lines.push(line(&row.event, cells));
    }
    markdown(&lines);
}

fn cell(row: &Row, who: Contestant, of: Measure, show: impl Fn(f64) -> String) -> String {
    match row.runs(who) {
        Some(Err(failure)) => failure.to_string(),
        _ => row.median(who, of).map_or("–".to_owned(), show),
    }
}

fn ratio(value: Option<f64>) -> String {
    value.map_or("–".to_owned(), |value| format!("{value:.2}"))
}

/// A note for a summary that leaves out some rows.
pub fn coverage(counted: usize, rows: usize) -> String {
    if counted < rows { format!(" ({counted} of {rows} rows)") } else { String::new() }
}
