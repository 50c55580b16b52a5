//! One line of a `.bench` file.

use crate::circuit::gates::Op;
use crate::error::quote;

/// A table's size is exponential in its operands.
const MAX_TABLE_OPERANDS: usize = 16;

/// What defines a signal.
#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Input,
    Latch {
        reset: bool,
    },
    /// `op` of all the operands, with negations before and after it.
    Gate {
        op: Op,
        before: bool,
        after: bool,
    },
    Mux,
    /// Hexadecimal digits, in which the first operand is the least significant bit of the index.
    Table(&'a str),
}

pub(super) enum Statement<'a> {
    Output(&'a str),
    Define(&'a str, Kind<'a>, Vec<&'a str>),
}

/// Parses a line that is not blank and has lost its comment.
pub(super) fn statement(line: &str) -> Result<Statement<'_>, String> {
    if let Some((target, gate)) = line.split_once('=') {
        let (word, mut operands) = call(gate)?;
        let kind = kind(word, &mut operands)?;
        return Ok(Statement::Define(name(target)?, kind, operands));
    }
    let word = line.split('(').next().unwrap_or(line).trim();
    let is_input = word.eq_ignore_ascii_case("INPUT");
    if !is_input && !word.eq_ignore_ascii_case("OUTPUT") {
        let found = quote(line);
        return Err(format!(
            "expected `INPUT(name)`, `OUTPUT(name)` or `name = GATE(...)`, found {found}"
        ));
    }
    match call(line)?.1[..] {
        [name] if is_input => Ok(Statement::Define(name, Kind::Input, Vec::new())),
        [name] => Ok(Statement::Output(name)),
        _ => Err(format!("{word} takes one name in parentheses")),
    }
}

fn name(text: &str) -> Result<&str, String> {
    let name = text.trim();
    if name.is_empty() {
        Err("a signal's name is missing".into())
    } else if name.contains(|c: char| c.is_whitespace() || "(),=".contains(c)) {
        Err(format!("{} is not one name", quote(name)))
    } else {
        Ok(name)
    }
}

/// Splits `word(a, b)`, or a bare `word`.
fn call(text: &str) -> Result<(&str, Vec<&str>), String> {
    let Some((word, rest)) = text.split_once('(') else {
        return Ok((text.trim(), Vec::new()));
    };
    let (list, after) = rest.split_once(')').ok_or("the closing `)` is missing")?;
    if !after.trim().is_empty() {
        return Err(format!("unexpected {} after `)`", quote(after.trim())));
    }
    let operands = match list.trim() {
        "" => Vec::new(),
        list => list.split(',').map(name).collect::<Result<_, _>>()?,
    };
    Ok((word.trim(), operands))
}

fn kind<'a>(word: &'a str, operands: &mut Vec<&str>) -> Result<Kind<'a>, String> {
    const ANY: usize = usize::MAX;
    let gate = |op, before, after| Kind::Gate { op, before, after };
    let upper = word.to_ascii_uppercase();
    let (kind, least, most) = match upper.as_str() {
        "AND" => (gate(Op::And, false, false), 1, ANY),
        "NAND" => (gate(Op::And, false, true), 1, ANY),
        "OR" => (gate(Op::And, true, true), 1, ANY),
        "NOR" => (gate(Op::And, true, false), 1, ANY),
        "XOR" => (gate(Op::Xor, false, false), 1, ANY),
        "XNOR" | "NXOR" => (gate(Op::Xor, false, true), 1, ANY),
        "BUF" | "BUFF" => (gate(Op::And, false, false), 1, 1),
        "NOT" | "INV" => (gate(Op::And, false, true), 1, 1),
        "VDD" => (gate(Op::And, false, false), 0, 0),
        "GND" => (gate(Op::And, false, true), 0, 0),
        "MUX" => (Kind::Mux, 3, 3),
        "DFF" | "DFF0" => (Kind::Latch { reset: false }, 1, 1),
        "DFF1" => (Kind::Latch { reset: true }, 1, 1),
        "DFFRSE" if operands.get(1..) == Some(&["gnd"; 4]) => {
            operands.truncate(1);
            (Kind::Latch { reset: false }, 1, 1)
        }
        "DFFRSE" => return Err("DFFRSE is read only with four `gnd` after its data".into()),
        "" => return Err("the gate is missing after `=`".into()),
        _ if upper.starts_with("LUT") => return table(word[3..].trim(), operands.len()),
        _ => return Err(format!("unknown gate {}", quote(word))),
    };
    let found = operands.len();
    match most {
        _ if (least..=most).contains(&found) => Ok(kind),
        ANY => Err(format!("{word} needs operands")),
        1 => Err(format!("{word} takes 1 operand, not {found}")),
        _ => Err(format!("{word} takes {most} operands, not {found}")),
    }
}

fn table(text: &str, operands: usize) -> Result<Kind<'_>, String> {
    let digits = (text.strip_prefix("0x").or(text.strip_prefix("0X")))
        .filter(|digits| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_hexdigit()))
        .ok_or("LUT needs a truth table such as `0x8`")?
        .trim_start_matches('0');
    if operands > MAX_TABLE_OPERANDS {
        return Err(format!("LUT takes at most {MAX_TABLE_OPERANDS} operands, not {operands}"));
    }
    if rows(digits).len() > 1 << operands {
        return Err("the truth table has more rows than its operands can select".into());
    }
    Ok(Kind::Table(digits))
}

/// A truth table's rows, up to the last that is true.
pub(super) fn rows(digits: &str) -> Vec<bool> {
    let values = digits.chars().rev().filter_map(|digit| digit.to_digit(16));
    let mut rows: Vec<bool> =
        values.flat_map(|value| [1, 2, 4, 8].map(|bit| value & bit != 0)).collect();
    while rows.pop_if(|row| !*row).is_some() {}
    rows
}
