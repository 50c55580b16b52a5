//! Which variables and roots of two files stand for each other.

use std::borrow::Cow;

use foldhash::HashMap;

use super::{Match, Problem};
use crate::circuit::Mismatch;
use crate::error::quote;

const SIDES: [&str; 2] = ["first", "second"];

/// For each index of either side, its partner on the other.
pub(super) type Partners = [Vec<Option<usize>>; 2];

pub(super) fn variables(files: [&Problem; 2], by: Match) -> Result<Partners, Mismatch> {
    let indices = |file: &Problem| 0..file.variable_count();
    let names = files.map(|file| indices(file).map(|index| file.variable_name(index)).collect());
    let mut partners = pair(&names, by);
    if files.iter().all(|file| file.as_cnf().is_some()) {
        // A CNF's names are only comments: a copy may lack them, and prose may look like one.
        for index in 0..partners[0].len().min(partners[1].len()) {
            let is_single = partners.iter().all(|partners| partners[index].is_none());
            if is_single && files.iter().any(|file| file.own_name(index).is_none()) {
                partners.iter_mut().for_each(|partners| partners[index] = Some(index));
            }
        }
    }
    let are_strangers = partners.iter().all(|p| !p.is_empty() && p.iter().all(Option::is_none));
    let has_names = files.map(|file| indices(file).any(|index| file.own_name(index).is_some()));
    if are_strangers && has_names[0] != has_names[1] {
        let side = SIDES[usize::from(has_names[0])];
        return Err(Mismatch(format!("the {side} file does not name its variables")));
    }
    Ok(partners)
}

/// For each root of the first file, that of the second. Two only roots pair whatever their names.
pub(super) fn roots(files: [&Problem; 2], by: Match) -> Result<Vec<usize>, Mismatch> {
    let names = files.map(Problem::root_names);
    let [first, second] = names.each_ref().map(Vec::len);
    if first != second {
        let cause =
            format!("the number of outputs is {first} in one file and {second} in the other");
        return Err(Mismatch(cause));
    }
    let [partners, _] = pair(&names, if first == 1 { Match::Position } else { by });
    let missing =
        |name: &str| Mismatch(format!("only the first file has the output {}", quote(name)));
    partners
        .iter()
        .zip(&names[0])
        .map(|(partner, name)| partner.ok_or_else(|| missing(name)))
        .collect()
}

/// A name that several share pairs its first with the other side's first, and so on.
fn pair(names: &[Vec<Cow<'_, str>>; 2], by: Match) -> Partners {
    let mut waiting: HashMap<&str, Vec<usize>> = HashMap::default();
    if by == Match::Name {
        for (index, name) in names[1].iter().enumerate().rev() {
            waiting.entry(name).or_default().push(index);
        }
    }
    let mut partners = names.each_ref().map(|names| vec![None; names.len()]);
    for (index, name) in names[0].iter().enumerate() {
        let partner = match by {
            Match::Name => waiting.get_mut(&**name).and_then(Vec::pop),
            Match::Position => (index < names[1].len()).then_some(index),
        };
        if let Some(partner) = partner {
            partners[0][index] = Some(partner);
            partners[1][partner] = Some(index);
        }
    }
    partners
}
