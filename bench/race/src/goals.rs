//! The project's goals for speed and memory, judged on the rows that were run.

use crate::plan::Contestant::{Buddy, Ours, Oxidd};
use crate::plan::Suite;
use crate::results::{ADDED_MEMORY, MEMORY, Measure, Row, TIME, geometric_mean, rows_of};
use crate::tables::{coverage, line, markdown};
use Bound::{AtLeast, AtMost, Below};
use Summary::{Mean, Worst};

#[derive(Clone, Copy)]
enum Bound {
    AtMost(f64),
    Below(f64),
    AtLeast(f64),
}

#[derive(Clone, Copy)]
enum Summary {
    Mean,
    Worst,
}

/// A row's figure, or `None` if a contestant that it needs didn't enter or didn't finish.
type Figure<'a> = (&'a Row, Option<f64>);

pub fn print(rows: &[Row]) {
    let each = |suite, figure: fn(&Row) -> Option<f64>| -> Vec<Figure> {
        rows_of(rows, suite).into_iter().map(|row| (row, figure(row))).collect()
    };
    let mut lines = vec![line("measure", ["goal", "measured", "result"])];
    let mut goal = |name: &str, summary, bound, figures: Vec<Figure>| {
        lines.extend(judge(summary, bound, &figures).map(|cells| line(name, cells)));
    };

    let bdd = |figure| each(Suite::Bdd, figure);
    goal("BDD time / BuDDy's", Mean, AtMost(0.9), bdd(|row| row.ratio(Buddy, TIME)));
    goal("BDD time / OxiDD's", Mean, AtMost(1.0), bdd(|row| row.ratio(Oxidd, TIME)));
    goal("BDD time / the fastest peer's", Worst, AtMost(1.5), bdd(Row::ratio_to_best));
    goal("BDD peak memory / BuDDy's", Mean, AtMost(1.0), bdd(|row| row.ratio(Buddy, MEMORY)));

    let speedups = each(Suite::Crates, |row| row.ratio_to_best().map(f64::recip));
    goal("naive code: speed / the fastest crate's", Mean, AtLeast(3.0), speedups);
    let table = each(Suite::Table, Row::ratio_to_best);
    goal("the table: time / the fastest crate's", Worst, Below(1.0), table);

    let two_threads = between(rows, Suite::Table, TIME, |two, one| {
        let (two, one) = (&two.event.job, &one.event.job);
        (two.workload == one.workload && (two.threads, one.threads) == (2, 1)).then_some(0.5)
    });
    let throughput = two_threads.iter().map(|&(row, time)| (row, time.map(f64::recip))).collect();
    goal("throughput of two threads / one's", Worst, AtLeast(1.6), throughput);

    let generic = between(rows, Suite::Table, TIME, |generic, plain| {
        let (a, b) = (&generic.event.job, &plain.event.job);
        (a.workload == "generic" && b.workload == "hits" && a.threads == b.threads)
            .then(|| f64::from(b.size) / f64::from(a.size))
    });
    goal("time of a generic type / a plain one's", Worst, AtMost(1.1), generic);

    for (name, measure, bound) in [("time", TIME, 2.0), ("memory", ADDED_MEMORY, 1.0)] {
        let per_node = between(rows, Suite::Growth, measure, |large, small| {
            let (a, b) = (&large.event.job, &small.event.job);
            (a.workload == b.workload && a.size > b.size)
                .then(|| f64::from(b.size) / f64::from(a.size))
        });
        goal(&format!("{name} per node at ten times the nodes"), Worst, AtMost(bound), per_node);
    }

    if lines.len() > 1 {
        println!("## Goals\n");
        markdown(&lines);
    }
}

/// Our figure in one row over ours in another, times the scale that `pair` gives for the two.
fn between(
    rows: &[Row],
    suite: Suite,
    measure: Measure,
    pair: fn(&Row, &Row) -> Option<f64>,
) -> Vec<Figure<'_>> {
    let rows = rows_of(rows, suite);
    let figures = rows.iter().filter_map(|&row| {
        let (other, scale) = rows.iter().find_map(|&other| Some((other, pair(row, other)?)))?;
        Some((row, row.ratio_to(other, measure).map(|ratio| ratio * scale)))
    });
    figures.collect()
}

/// The goal, the measurement and the verdict, unless nothing was measured.
fn judge(summary: Summary, bound: Bound, figures: &[Figure]) -> Option<[String; 3]> {
    let (wanted, holds): (_, &dyn Fn(f64) -> bool) = match bound {
        AtMost(limit) => (format!("≤ {limit:.1}"), &move |value| value <= limit),
        Below(limit) => (format!("< {limit:.1}"), &move |value| value < limit),
        AtLeast(limit) => (format!("≥ {limit:.1}"), &move |value| value >= limit),
    };
    let wanted = match summary {
        Mean => format!("geometric mean {wanted}"),
        Worst => format!("each {wanted}"),
    };
    if let Some((row, _)) = figures.iter().find(|(row, _)| row.failed(Ours)) {
        return Some([wanted, format!("unfinished ({})", row.event), "missed".to_owned()]);
    }
    let known: Vec<_> = figures.iter().filter_map(|&(row, value)| Some((row, value?))).collect();
    let (value, place) = match summary {
        Mean => (geometric_mean(&Vec::from_iter(known.iter().map(|f| f.1)))?, String::new()),
        Worst => {
            let sign = if let AtLeast(_) = bound { -1.0 } else { 1.0 };
            let (row, value) = known.iter().max_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)))?;
            (*value, format!(" ({})", row.event))
        }
    };
    let measured = format!("{value:.2}{place}{}", coverage(known.len(), figures.len()));
    Some([wanted, measured, if holds(value) { "met" } else { "missed" }.to_owned()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::Failure;
    use crate::results::tests::queens;

    fn verdict(summary: Summary, bound: Bound, row: &Row) -> String {
        judge(summary, bound, &[(row, Some(0.5)), (row, Some(8.0))]).unwrap()[2].clone()
    }

    #[test]
    fn the_worst_row_is_the_one_furthest_on_the_wrong_side() {
        let row = queens(true);
        assert_eq!(verdict(Mean, AtMost(3.0), &row), "met");
        assert_eq!(verdict(Worst, AtMost(3.0), &row), "missed");
        assert_eq!(verdict(Mean, AtLeast(1.0), &row), "met");
        assert_eq!(verdict(Worst, AtLeast(1.0), &row), "missed");
    }

    #[test]
    fn a_row_that_we_do_not_finish_misses_the_goal() {
        let mut row = queens(true);
        row.record(Ours, Err(Failure::Crash)).unwrap();
        assert_eq!(verdict(Mean, AtMost(3.0), &row), "missed");
    }
}
