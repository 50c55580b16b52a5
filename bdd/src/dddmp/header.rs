//! What a header says about variables and roots.

use foldhash::HashSet;

use super::cursor::Cursor;
use super::fields::Fields;
use super::notes::{self, Notes};
use super::table::Edge;
use super::{MAX_NODES, MAX_VARIABLES};
use crate::error::quote;
use crate::{Diagrams, ReadError, Var};

pub(super) struct Header {
    pub binary: bool,
    pub nodes: usize,
    /// The names and ids, and no roots yet.
    pub variables: Diagrams,
    /// The levels of the support, ascending. A node gives its variable's rank in this list.
    pub support: Vec<Var>,
    pub roots: Vec<Edge>,
    pub root_names: Vec<String>,
}

impl Header {
    pub fn read(cursor: &mut Cursor<'_>) -> Result<Self, ReadError> {
        let mut notes = Notes::default();
        let fields = Fields::read(cursor, &mut notes)?;
        let binary = match fields.words(".mode", 1)?.next().unwrap_or_default() {
            "A" => false,
            "B" => true,
            mode => return Err(fields.error(".mode", format!("is {}, not A or B", quote(mode)))),
        };
        let nodes = fields.size(".nnodes", MAX_NODES)?;
        let count = fields.size(".nvars", MAX_VARIABLES as usize)?;
        let used = fields.size(".nsuppvars", count)?;
        let indices = fields.distinct(".ids", used, count)?;
        let placement = if fields.has(".permids") { ".permids" } else { ".ids" };
        let mut support = fields.distinct(placement, used, count)?;
        let roots = roots(&fields, nodes)?;
        let root_names = root_names(&fields, &notes, roots.len())?;
        let levels = all_levels(&indices, &support, count);
        let variables = variables(&fields, &notes, &indices, &levels)?;
        support.sort_unstable();
        Ok(Header { binary, nodes, variables, support, roots, root_names })
    }
}

/// The level of every index. A file places only its support; the rest fill the gaps in the order of their indices.
pub(super) fn all_levels(indices: &[Var], levels: &[Var], count: usize) -> Vec<Var> {
    let mut placed = vec![None; count];
    let mut taken = vec![false; count];
    for (&index, &level) in indices.iter().zip(levels) {
        placed[index as usize] = Some(level);
        taken[level as usize] = true;
    }
    let mut gaps = (0..).zip(taken).filter(|&(_, taken)| !taken).map(|(level, _)| level);
    placed.into_iter().filter_map(|level| level.or_else(|| gaps.next())).collect()
}

fn variables(
    fields: &Fields,
    notes: &Notes,
    support: &[Var],
    levels: &[Var],
) -> Result<Diagrams, ReadError> {
    let mut variables = Diagrams::new(levels.len() as u32);
    let mut ids = HashSet::default();
    for (index, &level) in levels.iter().enumerate() {
        let id = notes.ids.get(&index).copied().unwrap_or(index as Var);
        if !notes.ids.is_empty() && !ids.insert(id) {
            return Err(fields.error(".ids", format!("and the comments give the id {id} twice")));
        }
        if id != level {
            variables.set_id(level, id);
        }
    }

    // `.varnames` lists the support in version 1.0, and every variable by index in version 3.0.
    let lists_all = fields.words(".varnames", levels.len()).is_ok();
    let of_support = || support.iter().map(|&index| levels[index as usize]).collect();
    let lists: [(&str, &dyn Fn() -> Vec<Var>); 3] = [
        (".orderedvarnames", &|| (0..levels.len() as Var).collect()),
        (".varnames", &|| if lists_all { levels.to_vec() } else { of_support() }),
        (".suppvarnames", &of_support),
    ];
    for (keyword, listed) in lists.into_iter().filter(|(keyword, _)| fields.has(keyword)) {
        let listed = listed();
        for (word, level) in fields.words(keyword, listed.len())?.zip(listed) {
            if !notes.marked || word != notes::placeholder(variables.id(level)) {
                variables.set_name(level, word);
            }
        }
    }
    for (&index, name) in &notes.variables {
        if let Some(&level) = levels.get(index) {
            variables.set_name(level, name.as_str());
        }
    }
    Ok(variables)
}

fn roots(fields: &Fields, nodes: usize) -> Result<Vec<Edge>, ReadError> {
    let edges: Vec<Edge> = fields.numbers(".rootids", fields.size(".nroots", MAX_NODES)?)?;
    match edges.iter().find(|edge| !(1..=nodes as u64).contains(&edge.unsigned_abs())) {
        Some(edge) => {
            Err(fields.error(".rootids", format!("has {edge}, but `.nnodes` is {nodes}")))
        }
        None => Ok(edges),
    }
}

fn root_names(fields: &Fields, notes: &Notes, count: usize) -> Result<Vec<String>, ReadError> {
    let mut words =
        fields.has(".rootnames").then(|| fields.words(".rootnames", count)).transpose()?;
    let name = |index| {
        let word = words.as_mut().and_then(Iterator::next).map(str::to_owned);
        notes.roots.get(&index).cloned().or(word).unwrap_or_else(|| notes::root_name(index, count))
    };
    Ok((0..count).map(name).collect())
}
