//! From text to a syntax tree, by operator precedence on a stack of our own.

use foldhash::HashMap;
use hashcons_core::Hc;

use super::Formula;
use super::syntax::{Expr, Operator};
use crate::scanner::Scanner;
use crate::{ReadError, Var};

/// What has been read and waits for the operand to its right.
enum Pending<'a> {
    Not,
    Binary(Hc<Expr>, Operator),
    Parenthesis(Scanner<'a>),
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    pending: Vec<Pending<'a>>,
    names: Vec<String>,
    vars: HashMap<String, Var>,
}

/// Reads `text`, numbering its variables after the distinct `names`.
pub(super) fn formula(text: &str, names: Vec<String>) -> Result<Formula, ReadError> {
    let vars = names.iter().cloned().zip(0..).collect();
    let mut parser = Parser { scanner: Scanner::new(text), pending: Vec::new(), names, vars };
    let mut right = parser.operand()?;
    loop {
        let next = Operator::ALL.into_iter().find(|op| parser.scanner.eat(op.symbol()));
        right = parser.finish(right, next);
        if let Some(operator) = next {
            parser.pending.push(Pending::Binary(right, operator));
            right = parser.operand()?;
        } else if let Some(Pending::Parenthesis(open)) = parser.pending.pop() {
            if parser.scanner.is_at_end() {
                return Err(open.error("this `(` is never closed"));
            } else if !parser.scanner.eat(")") {
                return Err(parser.scanner.expected("an operator or `)`"));
            }
        } else if parser.scanner.is_at_end() {
            return Ok(Formula { names: parser.names, expr: right });
        } else {
            return Err(parser.scanner.expected("an operator (`&`, `^`, `|`, `->` or `<->`)"));
        }
    }
}

impl Parser<'_> {
    /// Reads up to and including the next name or constant.
    fn operand(&mut self) -> Result<Hc<Expr>, ReadError> {
        loop {
            let start = self.scanner;
            if self.scanner.eat("!") {
                self.pending.push(Pending::Not);
            } else if self.scanner.eat("(") {
                self.pending.push(Pending::Parenthesis(start));
            } else if self.scanner.eat("true") {
                return Ok(Expr::constant(true));
            } else if self.scanner.eat("false") {
                return Ok(Expr::constant(false));
            } else if let Some(name) = self.scanner.name()? {
                return Ok(Expr::var(self.var(name)));
            } else {
                return Err(start.expected("a name, `true`, `false`, `!` or `(`"));
            }
        }
    }

    fn var(&mut self, name: String) -> Var {
        *self.vars.entry(name).or_insert_with_key(|name| {
            self.names.push(name.clone());
            (self.names.len() - 1) as Var
        })
    }

    /// Gives `right` to the pending operators that go before `next`, back to the last parenthesis.
    fn finish(&mut self, mut right: Hc<Expr>, next: Option<Operator>) -> Hc<Expr> {
        loop {
            right = match self.pending.last() {
                Some(Pending::Not) => Expr::not(right),
                Some(Pending::Binary(left, op)) if next.is_none_or(|next| op.goes_before(next)) => {
                    Expr::binary(*op, left, right)
                }
                _ => return right,
            };
            self.pending.pop();
        }
    }
}
