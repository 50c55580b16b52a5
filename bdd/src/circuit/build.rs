//! From gates to diagrams.

use super::gates::{Logic, Op, Source, Wire};
use super::options::{Options, Progress};
use super::order::Order;
use super::pace::pace;
use super::plan::{Plan, Task};
use super::structure::Walk;
use super::workspace::{Resumable, Workspace};
use crate::Bdd;

/// Deeper logic keeps the first order: one that runs against it takes quadratic time to fail.
const MAX_TRIAL_DEPTH: u32 = 2000;

/// What becomes of a root's diagram once it has been looked at.
#[derive(PartialEq)]
pub(super) enum Fate {
    Keep,
    Drop,
    /// No more roots are wanted.
    Stop,
}

/// Builds the diagram of each root and shows it to `look`, maybe more than once and under several
/// orders. Returns the diagrams that were kept, with false for the others.
///
/// The first `latches` roots are the next states of the last variables.
pub(super) fn build<'a>(
    logic: &Logic,
    roots: &[Wire],
    latches: usize,
    options: &Options<'a>,
    mut look: impl FnMut(usize, &Bdd, &Order) -> Fate,
) -> (Workspace<'a>, Vec<Bdd>) {
    let plan = Plan::new(logic, roots);
    let is_deep = roots.iter().any(|&root| plan.depth(root) > MAX_TRIAL_DEPTH);
    let walks = if is_deep { &Walk::ALL[..1] } else { &Walk::ALL };
    let mut best: Option<(Workspace<'a>, Build<'_>)> = None;
    for walk in walks {
        let order = Order::new(walk.order(&plan, latches), if latches > 0 { 2 } else { 1 });
        let order = options.order.map(|first| order.led_by(first)).unwrap_or(order);
        let space = Workspace::new(order, options);
        let mut build = Build::new(&plan);
        if space.attempt(|| build.advance(&space, &mut look)).is_some() {
            return (space, build.kept);
        }
        if best.as_ref().is_none_or(|(_, best)| build.done > best.done) {
            best = Some((space, build));
        }
    }
    let (mut space, mut build) = best.expect("there is a first walk");
    space.sift(&mut build);
    space.finish(&mut build, |build, space| build.advance(space, &mut look));
    (space, build.kept)
}

/// A function as a diagram of itself or of its negation: negating a diagram would copy it.
#[derive(Clone)]
struct Signed {
    bdd: Bdd,
    negated: bool,
}

impl Signed {
    fn combine(&self, op: Op, other: &Signed) -> Signed {
        let (a, b) = (&self.bdd, &other.bdd);
        let (bdd, negated) = match (op, self.negated, other.negated) {
            (Op::Xor, ..) => (a ^ b, self.negated != other.negated),
            (Op::And, false, false) => (a & b, false),
            (Op::And, true, true) => (a | b, true),
            (Op::And, false, true) => (a.implies(b), true),
            (Op::And, true, false) => (b.implies(a), true),
        };
        Signed { bdd, negated }
    }
}

struct Build<'a> {
    plan: &'a Plan<'a>,
    /// The tasks that are done.
    done: usize,
    /// By signal, the gates that are built and still to be used.
    gates: Vec<Option<Signed>>,
    uses: Vec<u32>,
    /// The operands of the gate in hand that are still to be combined, from the back.
    operands: Vec<Signed>,
    kept: Vec<Bdd>,
}

impl Resumable for Build<'_> {
    fn diagrams(&mut self) -> Vec<&mut Bdd> {
        let signed = self.gates.iter_mut().flatten().chain(&mut self.operands);
        signed.map(|signed| &mut signed.bdd).chain(&mut self.kept).collect()
    }
}

impl<'a> Build<'a> {
    fn new(plan: &'a Plan<'a>) -> Self {
        Build {
            plan,
            done: 0,
            gates: vec![None; plan.uses.len()],
            uses: plan.uses.clone(),
            operands: Vec::new(),
            kept: vec![Bdd::constant(false); plan.roots.len()],
        }
    }

    fn advance(
        &mut self,
        space: &Workspace<'_>,
        look: &mut impl FnMut(usize, &Bdd, &Order) -> Fate,
    ) {
        let (total, order) = (self.plan.tasks.len(), &space.order);
        while let Some(&task) = self.plan.tasks.get(self.done) {
            pace(self.done);
            space.options.report(Progress::Gates { done: self.done, total });
            match task {
                Task::Gate(signal) => self.gate(signal, order),
                Task::Root(index) => {
                    let root = self.plan.roots[index];
                    let Signed { bdd, negated } = self.read(root, order);
                    let bdd = if negated { !bdd } else { bdd };
                    match look(index, &bdd, order) {
                        Fate::Keep => self.kept[index] = bdd,
                        Fate::Drop => {}
                        Fate::Stop => return,
                    }
                    self.release(root);
                }
            }
            self.done += 1;
        }
    }

    fn gate(&mut self, signal: usize, order: &Order) {
        if self.operands.is_empty() {
            let wires = self.plan.operands(signal);
            let mut operands: Vec<Signed> = wires.iter().map(|&w| self.read(w, order)).collect();
            // From the bottom up, so that each step adds to the top of what is there.
            operands.sort_by_key(|operand| operand.bdd.level());
            self.operands = operands;
            wires.iter().for_each(|&wire| self.release(wire));
        }
        let (op, negate) = self.plan.operation(signal);
        while let [.., a, b] = &self.operands[..] {
            let both = a.combine(op, b);
            self.operands.truncate(self.operands.len() - 2);
            self.operands.push(both);
        }
        let result = self.operands.pop();
        self.gates[signal] = result.map(|s| Signed { negated: s.negated != negate, ..s });
    }

    fn read(&self, wire: Wire, order: &Order) -> Signed {
        let (bdd, negated) = match self.plan.logic.source(wire.signal()) {
            Source::False => (Bdd::constant(false), false),
            Source::Variable(index) => (Bdd::var(order.var(index)), false),
            Source::Gate(_) => {
                let gate = self.gates[wire.signal()].as_ref().expect("operands are built first");
                (gate.bdd.clone(), gate.negated)
            }
        };
        Signed { bdd, negated: negated != wire.is_negated() }
    }

    fn release(&mut self, wire: Wire) {
        self.uses[wire.signal()] -= 1;
        if self.uses[wire.signal()] == 0 {
            self.gates[wire.signal()] = None;
        }
    }
}
