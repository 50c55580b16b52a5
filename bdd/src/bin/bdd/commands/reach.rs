//! `bdd reach`.

use std::path::Path;

use bdd::circuit::{Options, Progress, Property};
use serde_json::json;

use crate::args::{Common, Reach};
use crate::outcome::{Failure, Status};
use crate::output::{Destination, is_standard, print, print_json};
use crate::source::Source;
use crate::{console, order};

pub fn run(args: &Reach, common: &Common) -> Result<Status, Failure> {
    let (file, witness_path) = paths(args)?;
    let destination = witness_path.map(|path| Destination::new(path, file)).transpose()?;
    let source = Source::read(file)?;
    let Some(circuit) = source.problem.as_circuit() else {
        let cause =
            format!("`reach` needs a circuit in AIGER or .bench; the format is {}", source.format);
        return Err(Failure::of(source.name, cause));
    };
    if circuit.justice_count() > 0 {
        let count = circuit.justice_count();
        source.warn(format!("justice properties are skipped, and the file has {count}"));
    }
    let order = order::read(common, &source)?;
    let report = |progress: Progress| console::report(&progress);
    let options = Options::new().progress(&report).witnesses(args.witness.is_some());
    let reach = circuit.reach(&if order.is_empty() { options } else { options.order(&order) });

    let states = reach.states.to_string();
    let is_safe = reach.properties.iter().all(|property| property.unsafe_at.is_none());
    let witnesses: String = reach.properties.iter().filter_map(witness).collect();
    match &destination {
        Some(_) if is_safe => console::say("note", "nothing is unsafe, so no witness is written"),
        Some(destination) => destination.write(&witnesses)?,
        None => {}
    }
    if common.json {
        let properties: Vec<_> = reach.properties.iter().map(to_json).collect();
        print_json(&json!({
            "states": states,
            "depth": reach.depth,
            "safe": is_safe,
            "properties": properties,
            "skipped_justice": reach.skipped_justice,
        }))?;
    } else {
        let verdicts: String = reach.properties.iter().map(verdict).collect();
        let witnesses = if destination.is_none() { &witnesses } else { "" };
        print(&format!("states {states}\ndepth {}\n{verdicts}{witnesses}", reach.depth))?;
    }
    Ok(if is_safe { Status::Yes } else { Status::No })
}

/// The circuit, and the file for witnesses if there is one.
fn paths(args: &Reach) -> Result<(&Path, Option<&Path>), Failure> {
    match (args.file.as_deref(), args.witness.as_ref().and_then(Option::as_deref)) {
        (Some(file), out) => Ok((file, out.filter(|out| !is_standard(out)))),
        // In `bdd reach --witness FILE`, the one path is the circuit.
        (None, Some(file)) => Ok((file, None)),
        (None, None) => Err(Failure::new("`reach` needs a file")),
    }
}

fn witness(property: &Property) -> Option<String> {
    property.witness.as_ref().map(ToString::to_string)
}

fn verdict(property: &Property) -> String {
    match property.unsafe_at {
        Some(step) => format!("{} unsafe {step}\n", property.name),
        None => format!("{} safe\n", property.name),
    }
}

fn to_json(property: &Property) -> serde_json::Value {
    json!({
        "name": property.name,
        "safe": property.unsafe_at.is_none(),
        "step": property.unsafe_at,
        "witness": witness(property),
    })
}
