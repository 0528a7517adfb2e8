//! Checks a proof: a base case and an inductive step.

use super::formula::{Formula, Step};
use super::implication::require;
use super::{Rejection, invalid};
use crate::circuit::{Circuit, Lit, Node, Proof, Term};
use crate::work::Meter;
use rustc_hash::FxHashSet;
use std::rc::Rc;

pub async fn check_proof(
    circuit: &Circuit,
    bad: Lit,
    proof: &Proof,
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    check_shape(circuit, proof)?;
    let latches = relevant_latches(circuit, bad, proof);
    let mut checker = Checker { circuit, bad, proof, latches, formula: Formula::new(), meter };
    checker.base().await?;
    checker.inductive_step().await
}

pub(super) fn check_shape(circuit: &Circuit, proof: &Proof) -> Result<(), Rejection> {
    let is_state = |literal: &Lit| {
        literal.constant().is_some() || circuit.latch_index(literal.var()).is_some()
    };
    if proof.depth == 0 {
        return invalid("its depth is 0");
    }
    if !proof.clauses.iter().flatten().all(is_state) {
        return invalid("a clause has a literal that is no latch");
    }
    Ok(())
}

/// The latches that the claim depends on, in any step.
pub(super) fn relevant_latches(circuit: &Circuit, bad: Lit, proof: &Proof) -> Vec<usize> {
    let mut pending = vec![bad];
    pending.extend(circuit.constraints.iter().chain(proof.clauses.iter().flatten()));
    let mut seen: Vec<bool> = circuit.blank_values();
    let mut latches = Vec::new();
    while let Some(literal) = pending.pop() {
        if !std::mem::replace(&mut seen[literal.var().index()], true) {
            match circuit.node(literal.var()) {
                Node::Gate(operands) => pending.extend(operands),
                Node::Latch(index) => {
                    latches.push(index);
                    pending.push(circuit.latches[index].next);
                    pending.extend(circuit.latches[index].reset);
                }
                Node::False | Node::Input(_) => {}
            }
        }
    }
    latches
}

struct Checker<'a> {
    circuit: &'a Circuit,
    bad: Lit,
    proof: &'a Proof,
    latches: Vec<usize>,
    formula: Formula,
    meter: &'a Rc<Meter>,
}

impl<'a> Checker<'a> {
    fn clauses(&mut self, step: &mut Step) -> Term {
        let mut all = Term::TRUE;
        for clause in &self.proof.clauses {
            let terms = step.terms(&mut self.formula, clause);
            let any = self.formula.any(terms);
            all = self.formula.all([all, any]);
        }
        if self.proof.except_initial {
            let initial = step.resets(&mut self.formula, &self.latches);
            all = self.formula.either(all, initial);
        }
        all
    }

    /// The property and the clauses hold.
    fn claim(&mut self, step: &mut Step) -> Term {
        let (clauses, bad) = (self.clauses(step), step.term(&mut self.formula, self.bad));
        self.formula.both(clauses, !bad)
    }

    async fn base(&mut self) -> Result<(), Rejection> {
        let mut step = Step::new(self.circuit);
        for &index in &self.latches {
            if let Some(value) = self.circuit.latches[index].constant_reset() {
                step.give(self.circuit.latch(index), Term::from(value));
            }
        }
        let initial = step.resets(&mut self.formula, &self.latches);
        let (mut constrained, mut goal) = (Term::TRUE, Term::TRUE);
        for depth in 0..self.proof.depth {
            if depth > 0 {
                step = step.successor(&mut self.formula, &self.latches);
            }
            let (constraints, claim) = (step.constraints(&mut self.formula), self.claim(&mut step));
            constrained = self.formula.both(constrained, constraints);
            let holds = self.formula.either(!constrained, claim);
            goal = self.formula.both(goal, holds);
        }
        require(&self.formula, "the invariant holds from reset", &[initial], goal, self.meter).await
    }

    async fn inductive_step(&mut self) -> Result<(), Rejection> {
        const CLAIM: &str = "the invariant is inductive";
        let mut step = self.any_state_of_the_clauses();
        let (constraints, clauses) = (step.constraints(&mut self.formula), self.clauses(&mut step));
        let bad = step.term(&mut self.formula, self.bad);
        step = step.successor(&mut self.formula, &self.latches);
        // Most proofs meet a stronger condition, which needs only one copy of the circuit.
        if self.proof.depth == 1 && !self.proof.except_initial {
            let next_clauses = self.clauses(&mut step);
            let goal = self.formula.both(!bad, next_clauses);
            if require(&self.formula, CLAIM, &[constraints, clauses], goal, self.meter)
                .await
                .is_ok()
            {
                return Ok(());
            }
        }
        let mut premises = vec![constraints, clauses, !bad];
        for _ in 1..self.proof.depth {
            premises.extend([step.constraints(&mut self.formula), self.claim(&mut step)]);
            step = step.successor(&mut self.formula, &self.latches);
        }
        premises.push(step.constraints(&mut self.formula));
        let goal = self.claim(&mut step);
        require(&self.formula, CLAIM, &premises, goal, self.meter).await
    }

    /// A step in which the latches that the clauses fix, or make equal to a lower latch, share
    /// that term. The solver would have to find those equalities gate by gate.
    fn any_state_of_the_clauses(&mut self) -> Step<'a> {
        let mut step = Step::new(self.circuit);
        if self.proof.except_initial {
            return step;
        }
        let mut pairs = FxHashSet::default();
        let mut equal_to = vec![None; self.circuit.latches.len()];
        for clause in &self.proof.clauses {
            let (high, equal) = match clause[..] {
                [unit] => (unit, Lit::TRUE),
                [one, other] if one.var() != other.var() => {
                    let (high, low) = (one.max(other), one.min(other));
                    pairs.insert([high, low]);
                    if !pairs.contains(&[!high, !low]) {
                        continue;
                    }
                    (high, !low)
                }
                _ => continue,
            };
            if let Some(index) = self.circuit.latch_index(high.var()) {
                equal_to[index].get_or_insert(equal ^ high.is_negated());
            }
        }
        for (index, equal) in equal_to.into_iter().enumerate() {
            if let Some(equal) = equal {
                let term = step.term(&mut self.formula, equal);
                step.give(self.circuit.latch(index), term);
            }
        }
        step
    }
}
