//! Copies of the transition system, one for each step, made only as far as they are asked for.

use super::System;
use crate::circuit::{ClauseList, SatLit, SatVar, Trace};
use crate::sat::{Definitions, Policy, Solver};
use crate::work::Meter;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Unrolling<'a> {
    pub solver: Solver,
    pub system: &'a System,
    meter: Rc<Meter>,
    /// Otherwise step 0 is any state.
    from_reset: bool,
    /// For each step, the solver's literal for each variable of the system.
    steps: Vec<Vec<SatLit>>,
    /// Gates by the hash of their clauses, so that a copy equal to an earlier one is shared.
    known: FxHashMap<u64, SatVar>,
    clauses: ClauseList,
    clause: Vec<SatLit>,
}

fn not_yet() -> SatLit {
    SatLit::from_code(u32::MAX)
}

impl<'a> Unrolling<'a> {
    pub fn new(system: &'a System, from_reset: bool, meter: &Rc<Meter>) -> Self {
        Self {
            solver: Solver::with_policy(
                Rc::new(Definitions::new(0)),
                Rc::clone(meter),
                Policy::LONG,
            ),
            system,
            meter: Rc::clone(meter),
            from_reset,
            steps: Vec::new(),
            known: FxHashMap::default(),
            clauses: ClauseList::default(),
            clause: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.solver.bytes() * 3 / 2 + 4 * self.steps.len() * self.system.definitions.variables()
    }

    /// The literal in `step`, if it has been copied.
    pub fn copied(&self, step: usize, literal: SatLit) -> Option<SatLit> {
        let copy = self.steps.get(step)?[literal.var().index()];
        (copy != not_yet()).then_some(copy ^ literal.is_negated())
    }

    /// The literal in `step`, with all that it depends on.
    pub fn at(&mut self, step: usize, literal: SatLit) -> SatLit {
        let system = self.system;
        while self.steps.len() <= step {
            let mut copies = vec![not_yet(); system.definitions.variables()];
            copies[0] = SatLit::FALSE;
            self.meter.add(copies.len() / 8);
            self.steps.push(copies);
        }
        let mut pending = vec![(step, literal.var())];
        while let Some(&(step, variable)) = pending.last() {
            if self.copied(step, variable.lit()).is_some() {
                pending.pop();
                continue;
            }
            let source =
                system.as_latch(variable).map(|latch| latch.lit()).and_then(|latch| match step {
                    0 if !self.from_reset => None,
                    0 => Some((0, system.resets[System::latch_index(latch)]?)),
                    _ => Some((step - 1, system.next(latch))),
                });
            let copy = if let Some((earlier, source)) = source {
                self.copied(earlier, source).or_else(|| {
                    pending.push((earlier, source.var()));
                    None
                })
            } else {
                let waiting = pending.len();
                let operands = system.definitions.operands(variable).iter();
                pending.extend(
                    operands
                        .filter(|operand| self.copied(step, operand.lit()).is_none())
                        .map(|&operand| (step, operand)),
                );
                (pending.len() == waiting).then(|| self.copy_gate(step, variable))
            };
            self.steps[step][variable.index()] = copy.unwrap_or(not_yet());
        }
        literal.under(&self.steps[step])
    }

    /// A gate that constants reduce to a constant or to one operand needs no variable.
    fn copy_gate(&mut self, step: usize, gate: SatVar) -> SatLit {
        let own = self.solver.next_variable().lit();
        self.clauses.clear();
        'clauses: for clause in self.system.definitions.clauses(gate) {
            self.meter.add(4 * clause.len());
            self.clause.clear();
            let mut head = own;
            for literal in clause {
                if literal.var() == gate {
                    head = own ^ literal.is_negated();
                    continue;
                }
                let copy = literal.under(&self.steps[step]);
                match self.solver.fixed(copy) {
                    Some(true) => continue 'clauses,
                    Some(false) => {}
                    None if self.clause.contains(&!copy) => continue 'clauses,
                    None if self.clause.contains(&copy) => {}
                    None => self.clause.push(copy),
                }
            }
            if self.clause.is_empty() {
                return SatLit::from(head == own);
            }
            self.clauses.push([head].into_iter().chain(self.clause.iter().copied()));
        }
        let pairs = || self.clauses.iter().filter(|clause| clause.len() == 2);
        let is_equal =
            |pair: &&[SatLit]| pair[0] == !own && pairs().any(|other| other == [own, !pair[1]]);
        if let Some(pair) = pairs().find(is_equal) {
            return pair[1];
        }
        if self.clauses.len() == 0 {
            return self.solver.define(&self.clauses).lit();
        }
        self.share_or_define(own.var())
    }

    fn share_or_define(&mut self, own: SatVar) -> SatLit {
        // The gate's own literal marks the start of each clause, whatever its number.
        let anonymous = |gate: SatVar| {
            move |literal: &SatLit| {
                if literal.var() == gate { literal.code() & 1 } else { literal.code() }
            }
        };
        let shape = self.clauses.literals().iter().map(anonymous(own));
        let hash = shape.clone().fold(0, |hash: u64, code| {
            (hash.rotate_left(23) ^ u64::from(code))
                .wrapping_add(1)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let twin = *self.known.entry(hash).or_insert(own);
        if twin != own
            && self.solver.definitions().clauses(twin).flatten().map(anonymous(twin)).eq(shape)
        {
            return twin.lit();
        }
        self.solver.define(&self.clauses).lit()
    }

    /// The conjunction of two literals of the solver.
    pub fn both(&mut self, left: SatLit, right: SatLit) -> SatLit {
        if left == SatLit::TRUE {
            return right;
        }
        self.clauses.clear();
        self.clauses.push_and(self.solver.next_variable().lit(), [left, right]);
        self.solver.define(&self.clauses).lit()
    }

    /// Asserts the constraints in `step`.
    pub fn constrain(&mut self, step: usize) {
        for &constraint in &self.system.constraints {
            let copy = self.at(step, constraint);
            self.solver.add_clause(&[copy]);
        }
    }

    /// After a satisfiable query: the value of each literal that has been copied, in its step.
    pub fn evaluation(&self) -> impl Fn(usize, SatLit) -> bool {
        let values = self.solver.whole_model();
        move |step, literal| self.copied(step, literal).is_some_and(|copy| copy.under(&values))
    }

    /// After a satisfiable query: the first `length` steps of the model.
    pub fn trace(&self, length: usize) -> Trace {
        let value = |step, variable: SatVar| {
            self.copied(step, variable.lit()).is_some_and(|copy| self.solver.holds(copy))
        };
        let inputs = |step| {
            (0..self.system.inputs).map(|index| value(step, self.system.input(index))).collect()
        };
        Trace {
            initial: self
                .system
                .latch_variables()
                .map(|latch| value(0, self.system.current(latch.lit()).var()))
                .collect(),
            inputs: (0..length).map(inputs).collect(),
        }
    }
}
