//! What is known of the document that a thread is reading, whatever its types and its format.

use super::MAX_NESTING;
use crate::dag::ambient::{self, Ambient};
use crate::raw::AnyRef;
use foldhash::HashMap;

struct Loading {
    nodes: HashMap<u64, AnyRef>,
    nesting: usize,
}

thread_local! {
    static LOADING: Ambient<Loading> = const { Ambient::new() };
}

fn loading<R>(access: impl FnOnce(&mut Loading) -> R) -> R {
    ambient::with(&LOADING, access).expect("a document is being read")
}

/// How deep runs are nested just now, if a document is being read.
pub(super) fn nesting() -> Option<usize> {
    ambient::with(&LOADING, |loading| loading.nesting)
}

pub(super) fn in_document<R>(read: impl FnOnce() -> R) -> R {
    let nesting = nesting().unwrap_or(0);
    ambient::enter(&LOADING, Loading { nodes: HashMap::default(), nesting }, read).0
}

pub(super) fn outside_document<R>(work: impl FnOnce() -> R) -> R {
    ambient::suspend(&LOADING, work)
}

/// Returns the nesting so far. Restoring that makes up for inner runs that ended in a caught panic.
pub(super) fn begin_run() -> Result<usize, String> {
    let outer = loading(|loading| loading.nesting);
    if outer == MAX_NESTING {
        return Err(format!("runs of nodes nest over {MAX_NESTING} deep"));
    }
    loading(|loading| loading.nesting += 1);
    Ok(outer)
}

pub(super) fn end_run(outer: usize) {
    loading(|loading| loading.nesting = outer);
}

/// An untagged enum reads its data once for each variant, so a number may come again.
pub(super) fn define(number: u64, node: AnyRef) {
    loading(|loading| loading.nodes.insert(number, node));
}

pub(super) fn node(number: u64) -> Result<AnyRef, String> {
    loading(|loading| loading.nodes.get(&number).cloned()).ok_or_else(|| {
        format!(
            "node {number} is referred to before it is defined: the data is damaged, or the field \
             that defined it has been removed from its type, and must be put back to read this data"
        )
    })
}
