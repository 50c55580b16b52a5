//! Saving and loading with serde.
//!
//! A *document* is a header and a value. Each handle in the value is a reference to a node that
//! was written before, or a *run*: the unwritten nodes of the handle's own type that it reaches,
//! children first. A node in a run can open a run only for another type, so runs nest no deeper
//! than there are types. `docs/graphs.md` gives the format.

mod name;

mod header;

mod refusal;
mod reordered;

mod loading;
mod saving;

mod load;
mod save;

use super::print;
use std::fmt;

/// The serde name of the enum that a handle is written as.
const HANDLE: &str = "Hc";
/// Its variants, whose places are their indices.
const VARIANTS: [&str; 2] = ["hc_ref", "hc_run"];
const REFERENCE: u32 = 0;
const RUN: u32 = 1;

/// How deep runs may nest. It bounds the stack that damaged data can ask for.
const MAX_NESTING: usize = 256;

/// Saves and loads a value that holds many handles, with each node written once among them all.
///
/// Without it, each outermost handle is a document of its own. A `Shared` is always one, even
/// within another.
///
/// ```
/// use hashcons_core::{HashCons, Hc, dag::Shared};
/// use serde::{Deserialize, Serialize};
///
/// #[derive(Debug, PartialEq, Eq, Hash, HashCons, Serialize, Deserialize)]
/// enum List {
///     Nil,
///     Cons(String, Hc<List>),
/// }
///
/// let tail = List::cons("tail", List::nil());
/// let lists = vec![List::cons("a", &tail), List::cons("b", &tail)];
///
/// let json = serde_json::to_string(&Shared(&lists))?;
/// assert_eq!(json.matches("tail").count(), 1);
/// let Shared(loaded): Shared<Vec<Hc<List>>> = serde_json::from_str(&json)?;
/// assert_eq!(loaded, lists);
/// # Ok::<(), serde_json::Error>(())
/// ```
// It lacks `Hash` so as not to become a node's field, where it would write shared children anew.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Shared<T>(pub T);

/// With each node written once among all the handles.
impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::with_sharing(&fmt::from_fn(|f| f.debug_tuple("Shared").field(&self.0).finish()), f)
    }
}
