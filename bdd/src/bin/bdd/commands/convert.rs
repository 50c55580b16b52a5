//! `bdd convert`.

use std::path::Path;

use bdd::dddmp;
use serde_json::json;

use crate::args::{Common, Convert, Target};
use crate::outcome::{Failure, Status};
use crate::output::{Destination, is_gzipped, is_standard, print, print_json};
use crate::source::Source;
use crate::{console, order};

pub fn run(args: &Convert, common: &Common) -> Result<Status, Failure> {
    let out = &args.output;
    let target = args.to.or_else(|| target_of(out)).ok_or_else(|| {
        if is_standard(out) {
            return Failure::new("`-o -` needs a format: give --to dddmp, dot or listing");
        }
        let cause = "the name ends in none of .dddmp, .dot and .txt; give the format with --to";
        Failure::of(out.display(), cause)
    })?;
    if is_standard(out) && common.json {
        return Err(Failure::new("--json and `-o -` can't share standard output"));
    }
    let destination = (!is_standard(out)).then(|| Destination::new(out, &args.file)).transpose()?;

    let mut source = Source::read(&args.file)?;
    let order = order::read(common, &source)?;
    if let Some(root) = &args.part.root {
        source.keep_root(root)?;
    }
    source.warn_if_rootless();
    if source.problem.as_circuit().is_some_and(|circuit| circuit.latch_count() > 0) {
        source.warn("only the outputs are written, with the latches as variables");
    }
    let options = source.project(args.part.projected, order::options(&order));
    let diagrams = source.problem.diagrams(&options);

    console::begin("writing");
    let (format, text) = match target {
        Target::Dddmp => ("dddmp", dddmp::display(&diagrams).to_string()),
        Target::Dot => ("dot", diagrams.dot().to_string()),
        Target::Listing => ("listing", diagrams.listing().to_string()),
    };
    destination.map_or_else(|| print(&text), |destination| destination.write(&text))?;
    if common.json {
        print_json(&json!({
            "output": out.to_string_lossy(),
            "format": format,
            "variables": diagrams.var_count(),
            "roots": source.problem.root_names(),
            "nodes": diagrams.node_count(),
        }))?;
    }
    Ok(Status::Yes)
}

fn target_of(path: &Path) -> Option<Target> {
    let path = if is_gzipped(path) { Path::new(path.file_stem()?) } else { path };
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "dddmp" => Some(Target::Dddmp),
        "dot" | "gv" => Some(Target::Dot),
        "txt" => Some(Target::Listing),
        _ => None,
    }
}
