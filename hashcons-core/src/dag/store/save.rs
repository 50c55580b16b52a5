//! Writing documents.

use super::{HANDLE, REFERENCE, RUN, Shared, VARIANTS, header, saving};
use crate::raw::AnyRef;
use crate::{Hc, grow_stack};
use serde::ser::{Error, Serialize, SerializeSeq, Serializer};

impl<T: Serialize> Serialize for Shared<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        saving::in_document(|| (header::Current, &self.0).serialize(serializer))
    }
}

/// Writes each node once, in a flat form, so that depth is no limit.
impl<T: Serialize> Serialize for Hc<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match saving::number_of(self.0.id()) {
            None => Shared(self).serialize(serializer),
            Some(Some(number)) => write_handle(serializer, REFERENCE, &number),
            Some(None) => {
                let run = Run::begin(self).map_err(S::Error::custom)?;
                let result = grow_stack(|| write_handle(serializer, RUN, &run));
                saving::end_run(run.outer);
                result
            }
        }
    }
}

/// Formats for people get a map of one entry: YAML cannot nest two enums, and neither it nor RON
/// can buffer one. In JSON the two forms are the same text.
fn write_handle<S: Serializer>(
    serializer: S,
    variant: u32,
    content: &impl Serialize,
) -> Result<S::Ok, S::Error> {
    let name = VARIANTS[variant as usize];
    if serializer.is_human_readable() {
        serializer.collect_map([(name, content)])
    } else {
        serializer.serialize_newtype_variant(HANDLE, variant, name, content)
    }
}

/// Nodes of one type, numbered from `first`.
struct Run<T> {
    first: u64,
    nodes: Vec<Hc<T>>,
    /// How deep the runs around it are nested.
    outer: usize,
}

impl<T> Run<T> {
    fn begin(root: &Hc<T>) -> Result<Run<T>, String> {
        let (nodes, first, outer) = saving::begin_run(AnyRef::new(&root.0))?;
        let nodes = nodes.into_iter().filter_map(|node| node.downcast_like(&root.0).map(Hc));
        Ok(Run { first, nodes: nodes.collect(), outer })
    }
}

impl<T: Serialize> Serialize for Run<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut run = serializer.serialize_seq(Some(2 * self.nodes.len()))?;
        for (number, node) in (self.first..).zip(&self.nodes) {
            // With its number, even a node without data takes a byte, which bounds a reader's work.
            run.serialize_element(&number)?;
            run.serialize_element(node.get())?;
            saving::note_written(node.0.id(), number);
        }
        run.end()
    }
}
