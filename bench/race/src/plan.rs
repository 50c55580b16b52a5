//! Who races on what.

use clap::ValueEnum;
use std::fmt;
use workloads::Job;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Suite {
    /// BDD workloads against BDD packages
    Bdd,
    /// Naive algorithms against hash-consing crates
    Crates,
    /// The interning table alone, against the same crates
    Table,
    /// Time, memory and pauses as the table grows
    Growth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Contestant {
    Ours,
    Buddy,
    Oxidd,
    Biodivine,
    Hashconsing,
    Internment,
    Hirpdag,
}

use Contestant::{Biodivine, Buddy, Hashconsing, Hirpdag, Internment, Ours, Oxidd};

impl Contestant {
    pub fn binary(self) -> String {
        self.to_string().to_lowercase()
    }
}

impl fmt::Display for Contestant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Ours => "ours",
            Buddy => "BuDDy",
            Oxidd => "OxiDD",
            Biodivine => "biodivine",
            Hashconsing => "hashconsing",
            Internment => "internment",
            Hirpdag => "hirpdag",
        })
    }
}

/// A workload, its size, its size under `--quick`, and the answer at the first size.
type Entry = (&'static str, u32, u32, &'static str);

const BDD: &[Entry] = &[
    ("queens", 11, 7, "94822 nodes"),
    ("pigeon", 13, 7, "true"),
    ("urquhart", 2000, 200, "true"),
    ("mult", 14, 9, "287782 nodes"),
    ("adders", 400, 64, "true"),
    ("clauses", 38, 22, "23756 nodes"),
    ("images", 20, 12, "18529 nodes"),
];

const CRATES: &[Entry] = &[
    ("queens", 10, 7, "25945 nodes"),
    ("pigeon", 11, 7, "true"),
    ("urquhart", 1000, 200, "true"),
    ("mult", 13, 9, "116297 nodes"),
    ("adders", 300, 64, "true"),
    ("clauses", 33, 22, "9526 nodes"),
    ("quicksort", 35, 6, "sorted"),
];

const TABLE: &[Entry] = &[
    ("hits", 4_000_000, 50_000, "ok"),
    ("misses", 2_000_000, 50_000, "ok"),
    ("churn", 4_000_000, 50_000, "ok"),
    ("strings", 2_000_000, 50_000, "ok"),
    ("generic", 4_000_000, 50_000, "ok"),
];

const GROWTH: &[Entry] = &[("grow", 1_000_000, 20_000, "ok"), ("steady", 1_000_000, 20_000, "ok")];

/// A row of a table: a job that the contestants of a suite all do.
pub struct Event {
    pub suite: Suite,
    pub job: Job,
    /// The right answer, where it is known beforehand.
    pub answer: Option<&'static str>,
}

impl Event {
    pub fn admits(&self, contestant: Contestant) -> bool {
        self.suite.contestants().contains(&contestant)
            // hirpdag has no generic types.
            && !(contestant == Hirpdag && self.job.workload == "generic")
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Job { workload, size, threads } = &self.job;
        match (self.suite, threads) {
            (Suite::Table, 1) => write!(f, "{workload}, 1 thread"),
            (Suite::Table, _) => write!(f, "{workload}, {threads} threads"),
            _ => write!(f, "{workload} {size}"),
        }
    }
}

/// A workload that the user asked for, perhaps at another size.
#[derive(Clone)]
pub struct Choice {
    name: String,
    size: Option<u32>,
}

impl Choice {
    /// Reads `NAME` or `NAME=SIZE`.
    pub fn parse(text: &str) -> Result<Choice, String> {
        let (name, size) = text.split_once('=').map_or((text, None), |(n, s)| (n, Some(s)));
        let entries = Suite::value_variants().iter().flat_map(|suite| suite.entries());
        let names: std::collections::BTreeSet<_> = entries.map(|entry| entry.0).collect();
        if !names.contains(name) {
            return Err(format!("the workloads are {}", Vec::from_iter(names).join(", ")));
        }
        let number = |size: &str| size.parse().ok().filter(|&size| size > 0);
        let size = size.map(|size| number(size).ok_or("a size is a number above 0")).transpose()?;
        Ok(Choice { name: name.to_owned(), size })
    }
}

impl Suite {
    pub fn title(self) -> &'static str {
        match self {
            Suite::Bdd => "BDD packages",
            Suite::Crates => "The same naive code on hash-consing crates",
            Suite::Table => "The table alone",
            Suite::Growth => "Growth",
        }
    }

    pub fn contestants(self) -> &'static [Contestant] {
        match self {
            Suite::Bdd => &[Ours, Buddy, Oxidd, Biodivine],
            Suite::Crates | Suite::Table => &[Ours, Hashconsing, Internment, Hirpdag],
            Suite::Growth => &[Ours],
        }
    }

    fn entries(self) -> &'static [Entry] {
        match self {
            Suite::Bdd => BDD,
            Suite::Crates => CRATES,
            Suite::Table => TABLE,
            Suite::Growth => GROWTH,
        }
    }

    /// The events of the chosen workloads, or of all if none is chosen.
    pub fn events(self, chosen: &[Choice], quick: bool, idle_thread: bool) -> Vec<Event> {
        let scales_and_threads: &[(u32, u32)] = match self {
            Suite::Bdd | Suite::Crates if idle_thread => &[(1, 2)],
            Suite::Bdd | Suite::Crates => &[(1, 1)],
            Suite::Table => &[(1, 1), (1, 2)],
            Suite::Growth => &[(1, 1), (10, 1)],
        };
        let mut events = Vec::new();
        for &(name, full, small, answer) in self.entries() {
            let choice = chosen.iter().find(|choice| choice.name == name);
            if choice.is_none() && !chosen.is_empty() {
                continue;
            }
            let size = choice.and_then(|choice| choice.size);
            let size = size.unwrap_or(if quick { small } else { full });
            events.extend(scales_and_threads.iter().map(|&(scale, threads)| Event {
                suite: self,
                job: Job { workload: name.to_owned(), size: size.saturating_mul(scale), threads },
                answer: (size == full).then_some(answer),
            }));
        }
        events
    }
}
