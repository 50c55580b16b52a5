//! What is known of the document that a thread is writing, whatever its types and its format.

use super::MAX_NESTING;
use crate::dag::ambient::{self, Ambient};
use crate::dag::walk::Walk;
use crate::raw::{AnyRef, Id};
use foldhash::{HashMap, HashSet};
use std::any::TypeId;

#[derive(Default)]
struct Saving {
    /// The numbers of the nodes that have been written in full.
    written: HashMap<Id, u64>,
    /// For each type, the nodes that its runs have searched. Each is searched once, also if no
    /// `Serialize` impl ever asks for it.
    searched: HashMap<TypeId, HashSet<Id>>,
    /// The last node of each run, held so that a node which a `Serialize` impl makes keeps its id.
    held: Vec<AnyRef>,
    numbers_taken: u64,
    nesting: usize,
}

thread_local! {
    static SAVING: Ambient<Saving> = const { Ambient::new() };
}

fn saving<R>(access: impl FnOnce(&mut Saving) -> R) -> R {
    ambient::with(&SAVING, access).expect("a document is being written")
}

pub(super) fn in_document<R>(write: impl FnOnce() -> R) -> R {
    ambient::enter(&SAVING, new_document(), write).0
}

fn new_document() -> Saving {
    let nesting = ambient::with(&SAVING, |outer| outer.nesting).unwrap_or(0);
    Saving { nesting, ..Saving::default() }
}

/// If a document is being written: the node's number, if that has been written in full.
pub(super) fn number_of(node: Id) -> Option<Option<u64>> {
    ambient::with(&SAVING, |saving| saving.written.get(&node).copied())
}

pub(super) fn note_written(node: Id, number: u64) {
    saving(|saving| saving.written.insert(node, number));
}

/// The unwritten nodes of its own type that `root` reaches, children first; the first number; and
/// the nesting so far.
pub(super) fn begin_run(root: AnyRef) -> Result<(Vec<AnyRef>, u64, usize), String> {
    let outer = saving(|saving| saving.nesting);
    if outer == MAX_NESTING {
        return Err(format!(
            "runs of nodes nest over {MAX_NESTING} deep: does the `Hash` of `{}` visit every \
             handle that its `Serialize` writes?",
            root.node_type_name()
        ));
    }
    let (root_id, node_type) = (root.id(), root.node_type());
    let mut walk = Walk::new(vec![root.clone()]);
    let admit = |node: &AnyRef| {
        let id = node.id();
        saving(|saving| {
            let searched = saving.searched.entry(node_type).or_default();
            (!saving.written.contains_key(&id) && searched.insert(id)) || id == root_id
        })
    };
    let reached = std::iter::from_fn(|| walk.next(admit));
    let nodes: Vec<_> = reached.filter(|node| node.node_type() == node_type).collect();
    let first = saving(|saving| {
        saving.held.push(root);
        saving.nesting += 1;
        let first = saving.numbers_taken;
        saving.numbers_taken += nodes.len() as u64;
        first
    });
    Ok((nodes, first, outer))
}

/// Restoring the nesting makes up for inner runs that ended in a caught panic.
pub(super) fn end_run(outer: usize) {
    saving(|saving| saving.nesting = outer);
}
