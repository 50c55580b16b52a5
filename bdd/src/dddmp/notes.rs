//! Comments that keep what DDDMP has no place for, and the words that stand in for names.
//!
//! After the line [`MARK`], `# variable 4 Full%20Grain` gives the name of the variable with index
//! 4, `# root 0 …` that of a root, and `# id 4 17` a variable's id. Lines for one name add up. The
//! word `x5` for the id 4 stands for no name.

use std::fmt::{self, Write};

use foldhash::{HashMap, HashSet};

use crate::Var;

pub(super) const MARK: &str = "# bdd-notes 1";

/// CUDD scans words and comments into a buffer of 500 bytes.
const WORD_BYTES: usize = 400;
/// Escaped, a character takes at most 12 bytes.
const NOTE_CHARS: usize = 36;

/// The word for a variable without a name.
pub(super) fn placeholder(id: Var) -> String {
    format!("x{}", u64::from(id) + 1)
}

/// The name of a root that the file does not name.
pub(super) fn root_name(index: usize, roots: usize) -> String {
    if roots == 1 { "f".to_owned() } else { format!("f{index}") }
}

/// Hands out words that are all distinct, since CUDD can match variables by name.
#[derive(Default)]
pub(super) struct Words {
    taken: HashSet<String>,
    clashes: usize,
}

impl Words {
    pub fn for_name(&mut self, name: &str) -> String {
        let name = &name[..name.floor_char_boundary(WORD_BYTES)];
        let mut stem = name.replace(|c: char| c.is_whitespace() || c.is_control(), "_");
        if stem.is_empty() || stem.starts_with(['.', '#']) {
            stem.insert(0, '_');
        }
        let mut word = stem.clone();
        while !self.taken.insert(word.clone()) {
            self.clashes += 1;
            word = format!("{stem}_{}", self.clashes);
        }
        word
    }
}

pub(super) fn write_name(f: &mut impl Write, kind: &str, index: usize, name: &str) -> fmt::Result {
    write!(f, "# {kind} {index} ")?;
    for (place, c) in name.chars().enumerate() {
        if place > 0 && place % NOTE_CHARS == 0 {
            write!(f, "\n# {kind} {index} ")?;
        }
        if c.is_whitespace() || c.is_control() || c == '%' {
            c.encode_utf8(&mut [0; 4]).bytes().try_for_each(|byte| write!(f, "%{byte:02X}"))?;
        } else {
            f.write_char(c)?;
        }
    }
    f.write_char('\n')
}

/// What a header's comments say, by index.
#[derive(Default)]
pub(super) struct Notes {
    pub marked: bool,
    pub variables: HashMap<usize, String>,
    pub roots: HashMap<usize, String>,
    pub ids: HashMap<usize, Var>,
}

impl Notes {
    /// Any other comment is just a comment.
    pub fn read(&mut self, comment: &str) {
        self.marked |= comment == MARK;
        let mut words = comment.split_ascii_whitespace().skip(1);
        let (kind, index, text) = (words.next(), words.next(), words.next().unwrap_or(""));
        let Some(index) = index.and_then(|index| index.parse().ok()).filter(|_| self.marked) else {
            return;
        };
        match kind {
            Some("variable") => self.variables.entry(index).or_default().push_str(&unescape(text)),
            Some("root") => self.roots.entry(index).or_default().push_str(&unescape(text)),
            Some("id") => self.ids.extend(text.parse().map(|id| (index, id))),
            _ => {}
        }
    }
}

fn unescape(word: &str) -> String {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let mut bytes = Vec::new();
    let mut rest = word.as_bytes();
    while let [first, tail @ ..] = rest {
        if let [b'%', high, low, tail @ ..] = rest
            && let (Some(high), Some(low)) = (digit(*high), digit(*low))
        {
            bytes.push((high * 16 + low) as u8);
            rest = tail;
        } else {
            bytes.push(*first);
            rest = tail;
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
