//! A simplified circuit, with the stack of mappings that leads back to the original.

use super::listing::unhashed;
use super::rebuild::{Merges, rebuild};
use crate::circuit::{Circuit, Invariant, Lit, Trace, Var};
use crate::tuning::Tuning;
use crate::work::Meter;
use std::rc::Rc;

/// How the result of a pass relates to its source. Literals cross it in both directions, so
/// lemmas do too. Bad states keep their indices.
pub trait Mapping {
    /// A path of the source. It may start anywhere.
    fn path_back(&self, path: Trace) -> Trace;
    /// What a literal says in the source.
    fn literal_back(&self, literal: Lit) -> Lit;
    /// What stands for a literal of the source, if anything does.
    fn literal_forward(&self, literal: Lit) -> Option<Lit>;
    /// Literals mean what [`Self::literal_back`] says only after the first step.
    fn skips_first_step(&self) -> bool {
        false
    }
}

#[derive(Clone)]
pub struct Reduction {
    pub circuit: Rc<Circuit>,
    cone_only: bool,
    mappings: Vec<Rc<dyn Mapping>>,
    /// The invariants that the merges rely on, as clauses of the original, unless a proof has
    /// taken them already.
    pub(super) facts: Invariant,
}

impl Reduction {
    /// With `bad` in place of the original's bad states.
    pub fn new(original: &Circuit, bad: &[Lit], cone_only: bool) -> Self {
        let (circuit, mapping) = rebuild(original, bad, Some(&Merges::default()), cone_only);
        let mut reduction = Self {
            circuit: Rc::new(circuit),
            cone_only,
            mappings: vec![Rc::new(mapping)],
            facts: Invariant::default(),
        };
        reduction.narrow(&reduction.circuit.bad.clone());
        reduction
    }

    /// As [`Self::new`], under the switch `coneOfInfluence` and with its work counted.
    pub fn of_cone(original: &Circuit, bad: &[Lit], tuning: &Tuning, meter: &Meter) -> Self {
        let reduction = Self::new(original, bad, tuning.cone_of_influence);
        meter.add(original.variables() / 2 + 20 * reduction.circuit.variables());
        reduction
    }

    pub(super) fn push(&mut self, circuit: Circuit, mapping: impl Mapping + 'static) {
        self.circuit = Rc::new(circuit);
        self.mappings.push(Rc::new(mapping));
    }

    /// Keeps what `bad` needs, and makes those the bad states.
    pub fn narrow(&mut self, bad: &[Lit]) {
        let (circuit, mapping) = rebuild(&self.circuit, bad, None, self.cone_only);
        self.push(circuit, mapping);
    }

    /// The merges must be equalities in every state, or else, together, inductive over `depth`
    /// steps. A depth of 0 says the first.
    pub(super) fn merge(&mut self, merges: &Merges, depth: usize) {
        if merges.is_empty() {
            return;
        }
        if depth > 0 {
            let back = |literal| self.original_literal(literal);
            let pairs = merges.iter().map(|(own, &equal)| (back(own.lit()), back(equal)));
            let mut pairs: Vec<(Lit, Lit)> = pairs.collect();
            pairs.sort_unstable();
            self.rely_on(pairs, depth);
        }
        let (circuit, mapping) =
            rebuild(&self.circuit, &self.circuit.bad, Some(merges), self.cone_only);
        self.push(circuit, mapping);
        // Propagated constants leave more outside the cone.
        self.narrow(&self.circuit.bad.clone());
    }

    /// As [`Self::merge`]. The check can follow these merges only if it sees the same gates, so the
    /// facts also get what earlier passes have merged in every state.
    pub(super) fn merge_gates(&mut self, original: &Circuit, merges: &Merges, depth: usize) {
        if merges.is_empty() {
            return;
        }
        let leader = |own: Lit| {
            let here = self.reduced_literal(own)?;
            let equal = merges.get(&here.var()).map_or(here, |&equal| equal ^ here.is_negated());
            Some(self.original_literal(equal))
        };
        let all = (0..original.variables()).map(|index| Var::new(index).lit());
        let leaders: Vec<Lit> = all.map(|own| leader(own).unwrap_or(own)).collect();
        let mut pairs = unhashed(original, &leaders);
        // What has a fact already follows the literal that it equals.
        let mut has_fact: Vec<bool> = original.blank_values();
        self.facts.clauses.iter().for_each(|clause| has_fact[clause[0].var().index()] = true);
        pairs.retain(|(own, _)| !has_fact[own.var().index()]);
        self.rely_on(pairs, depth);
        self.merge(merges, 0);
    }

    /// Adds equalities of the original to the facts, each with its higher side first.
    fn rely_on(&mut self, pairs: Vec<(Lit, Lit)>, depth: usize) {
        let clauses = pairs.into_iter().flat_map(|(own, equal)| [[!own, equal], [own, !equal]]);
        let facts = clauses.filter_map(|clause| without_constants(clause.into_iter().map(Some)));
        self.facts.clauses.extend(facts);
        self.facts.depth = self.facts.depth.max(depth);
    }

    pub fn skips_first_step(&self) -> bool {
        self.mappings.iter().any(|mapping| mapping.skips_first_step())
    }

    pub fn original_literal(&self, literal: Lit) -> Lit {
        self.mappings.iter().rfold(literal, |literal, mapping| mapping.literal_back(literal))
    }

    pub(super) fn reduced_literal(&self, literal: Lit) -> Option<Lit> {
        self.mappings.iter().try_fold(literal, |literal, one| one.literal_forward(literal))
    }

    /// `None` if it is trivially true.
    pub fn original_clause(&self, clause: &[Lit]) -> Option<Vec<Lit>> {
        without_constants(clause.iter().map(|&literal| Some(self.original_literal(literal))))
    }

    /// What an original clause says here. `None` if that is trivially true, or it names a signal
    /// that is gone.
    pub fn reduced_clause(&self, clause: &[Lit]) -> Option<Vec<Lit>> {
        let mut clause = without_constants(clause.iter().map(|&one| self.reduced_literal(one)))?;
        clause.sort_unstable();
        clause.dedup();
        clause.windows(2).all(|pair| pair[0] != !pair[1]).then_some(clause)
    }

    /// It takes the facts that no earlier proof took, so later proofs must assume this one.
    pub fn original_invariant(&mut self, found: Invariant) -> Invariant {
        let Invariant { mut clauses, depth, .. } = std::mem::take(&mut self.facts);
        clauses.extend(found.clauses.iter().filter_map(|clause| self.original_clause(clause)));
        Invariant {
            properties: found.properties,
            clauses,
            depth: found.depth.max(depth).max(1),
            except_initial: self.skips_first_step(),
        }
    }

    /// A path from any state. Inputs and latches that were dropped are 0.
    pub fn original_path(&self, path: Trace) -> Trace {
        self.mappings.iter().rfold(path, |path, mapping| mapping.path_back(path))
    }

    /// Of `trace.initial` only the free latches count.
    pub fn original_trace(&self, original: &Circuit, trace: Trace) -> Trace {
        let mut trace = self.original_path(trace);
        trace.initial = original.initial_state(&trace.inputs[0], &trace.initial);
        trace
    }
}

fn without_constants(clause: impl Iterator<Item = Option<Lit>>) -> Option<Vec<Lit>> {
    let kept = clause.filter(|&literal| literal != Some(Lit::FALSE));
    kept.map(|literal| literal.filter(|&literal| literal != Lit::TRUE)).collect()
}
