//! What was measured, and its statistics.

use crate::plan::{Contestant, Event, Suite};
use crate::process::Failure;
use anyhow::{Result, ensure};
use workloads::Report;

/// A figure of one run.
pub type Measure = fn(&Report) -> f64;

pub const TIME: Measure = |report| report.outcome.seconds;
pub const MEMORY: Measure = |report| report.peak_bytes as f64;
pub const ADDED_MEMORY: Measure = |report| (report.peak_bytes - report.start_bytes) as f64;

/// A contestant's report from each round, or why it dropped out.
pub type Runs = Result<Vec<Report>, Failure>;

/// The results of one event.
pub struct Row {
    pub event: Event,
    runs: Vec<(Contestant, Runs)>,
    /// The known answer, or else the first that was given.
    answer: Option<String>,
}

impl Row {
    pub fn new(event: Event, contestants: &[Contestant]) -> Row {
        let admitted = contestants.iter().filter(|&&contestant| event.admits(contestant));
        let runs = admitted.map(|&contestant| (contestant, Ok(Vec::new()))).collect();
        Row { answer: event.answer.map(str::to_owned), event, runs }
    }

    /// Adds a run. A wrong answer is an error, since it makes the times meaningless.
    pub fn record(&mut self, contestant: Contestant, run: Result<Report, Failure>) -> Result<()> {
        if let Ok(report) = &run {
            let (event, given) = (&self.event, &report.outcome.answer);
            let expected = self.answer.get_or_insert_with(|| given.clone());
            ensure!(given == expected, "{event}: {contestant} answers {given}, not {expected}");
        }
        let entry = self.runs.iter_mut().find(|entry| entry.0 == contestant);
        match (&mut entry.expect("it was admitted").1, run) {
            (Ok(reports), Ok(report)) => reports.push(report),
            (runs, Err(failure)) => *runs = Err(failure),
            (Err(_), Ok(_)) => {}
        }
        Ok(())
    }

    /// `None` if the contestant didn't enter.
    pub fn runs(&self, contestant: Contestant) -> Option<&Runs> {
        self.runs.iter().find(|entry| entry.0 == contestant).map(|entry| &entry.1)
    }

    pub fn failed(&self, contestant: Contestant) -> bool {
        matches!(self.runs(contestant), Some(Err(_)))
    }

    pub fn median(&self, contestant: Contestant, measure: Measure) -> Option<f64> {
        median(self.series(contestant, measure)?)
    }

    /// Ours over the peer's: the median of the rounds' ratios.
    pub fn ratio(&self, peer: Contestant, measure: Measure) -> Option<f64> {
        median_ratio(self.series(Contestant::Ours, measure)?, self.series(peer, measure)?)
    }

    /// Ours here over ours in another row, likewise.
    pub fn ratio_to(&self, other: &Row, measure: Measure) -> Option<f64> {
        let ours = |row: &Row| row.series(Contestant::Ours, measure);
        median_ratio(ours(self)?, ours(other)?)
    }

    /// Our time over that of the fastest peer.
    pub fn ratio_to_best(&self) -> Option<f64> {
        let peers = &self.event.suite.contestants()[1..];
        peers.iter().filter_map(|&peer| self.ratio(peer, TIME)).reduce(f64::max)
    }

    fn series(&self, contestant: Contestant, measure: Measure) -> Option<Vec<f64>> {
        Some(self.runs(contestant)?.as_ref().ok()?.iter().map(measure).collect())
    }
}

pub fn rows_of(rows: &[Row], suite: Suite) -> Vec<&Row> {
    rows.iter().filter(|row| row.event.suite == suite).collect()
}

/// The contestants that entered any of the rows.
pub fn entrants(suite: Suite, rows: &[&Row]) -> Vec<Contestant> {
    let entered = |&who: &Contestant| rows.iter().any(|row| row.runs(who).is_some());
    suite.contestants().iter().copied().filter(entered).collect()
}

pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    let logarithms: f64 = values.iter().map(|value| value.ln()).sum();
    (!values.is_empty()).then(|| (logarithms / values.len() as f64).exp())
}

fn median_ratio(above: Vec<f64>, below: Vec<f64>) -> Option<f64> {
    median(above.iter().zip(below).map(|(above, below)| above / below).collect())
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some(values[last / 2].midpoint(values[last.div_ceil(2)]))
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use Contestant::{Buddy, Ours};
    use workloads::Outcome;

    pub fn report(answer: &str, seconds: f64) -> Result<Report, Failure> {
        let outcome = Outcome { answer: answer.to_owned(), seconds, pause: None };
        Ok(Report { outcome, start_bytes: 0, peak_bytes: 1 })
    }

    pub fn queens(quick: bool) -> Row {
        Row::new(Suite::Bdd.events(&[], quick, false).remove(0), &[Ours, Buddy])
    }

    #[test]
    fn a_ratio_pairs_the_runs_of_a_round() {
        let mut row = queens(true);
        for (ours, theirs) in [(1.0, 2.0), (4.0, 8.0), (9.0, 3.0)] {
            row.record(Ours, report("same", ours)).unwrap();
            row.record(Buddy, report("same", theirs)).unwrap();
        }
        assert_eq!(row.ratio(Buddy, TIME), Some(0.5));
        assert_eq!(row.median(Ours, TIME), Some(4.0));
    }

    #[test]
    fn an_answer_must_match_the_known_one_or_else_the_first() {
        assert!(queens(false).record(Ours, report("1 nodes", 1.0)).is_err());
        let mut row = queens(true);
        row.record(Ours, report("1 nodes", 1.0)).unwrap();
        assert!(row.record(Buddy, report("2 nodes", 1.0)).is_err());
    }

    #[test]
    fn averages_are_right_for_an_even_count_and_absent_for_none() {
        assert_eq!(median(vec![8.0, 1.0, 2.0, 4.0]), Some(3.0));
        assert!((geometric_mean(&[2.0, 8.0]).unwrap() - 4.0).abs() < 1e-12);
        assert_eq!((median(vec![]), geometric_mean(&[])), (None, None));
    }
}
