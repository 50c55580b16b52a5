//! `bdd count`.

use bdd::cnf::Cnf;
use bdd::input::Format;
use serde_json::json;

use crate::args::{Common, Count};
use crate::order;
use crate::outcome::{Failure, Status};
use crate::output::{print, print_json, quoted};
use crate::source::Source;

pub fn run(args: &Count, common: &Common) -> Result<Status, Failure> {
    let mut source = Source::read(&args.file)?;
    let order = order::read(common, &source)?;
    if let Some(root) = &args.root {
        source.keep_root(root)?;
    }
    source.warn_if_rootless();
    let problem = &source.problem;
    let counts: Vec<String> =
        problem.counts(&order::options(&order)).iter().map(ToString::to_string).collect();
    let named = problem.root_names().into_iter().zip(&counts);
    if common.json {
        let projection = problem.as_cnf().and_then(Cnf::projection);
        print_json(&json!({
            "count": if let [count] = &counts[..] { Some(count) } else { None },
            "roots": Vec::from_iter(named.map(|(name, count)| json!({"name": name, "count": count}))),
            "variables": projection.map_or(problem.variable_count(), <[_]>::len),
            "projected": projection.is_some(),
            "weighted": problem.as_cnf().is_some_and(Cnf::is_weighted),
        }))?;
    } else if matches!(source.format, Format::Cnf | Format::Formula) {
        print(&format!("{}\n", counts[0]))?;
    } else {
        let lines = named.map(|(name, count)| format!("{} {count}\n", quoted(&name, |_| false)));
        print(&lines.collect::<String>())?;
    }
    Ok(Status::Yes)
}
