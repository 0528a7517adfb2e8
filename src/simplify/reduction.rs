//! A simplified circuit, with all that is needed to carry evidence back to the original.
//!
//! Cubes on the simplified side are numbered as in a [`System`].

use super::rebuild::{Merges, rebuild};
use crate::circuit::{Circuit, Lit, Proof, StateLit, Trace, Var};
use crate::encode::System;
use rustc_hash::FxHashMap;

pub struct Reduction {
    pub circuit: Circuit,
    cone_only: bool,
    /// The original index of each input.
    inputs: Vec<usize>,
    /// The original variable of each latch. The latch that marks the first step has none.
    latches: Vec<Option<Var>>,
    /// What stands for each original latch that is still there: a latch or a constant.
    image: FxHashMap<Var, Lit>,
    /// The invariants that the merges rely on, as clauses of the original.
    facts: Vec<Vec<Lit>>,
    has_first_step: bool,
}

impl Reduction {
    pub fn new(original: &Circuit, bad: &[Lit], cone_only: bool) -> Self {
        let rebuilt = rebuild(original, bad, &Merges::default(), cone_only);
        let latches: Vec<Var> =
            rebuilt.latches.iter().map(|&index| original.latch(index)).collect();
        let stands_for = |(index, &latch)| (latch, rebuilt.circuit.latch(index).lit());
        let mut reduction = Self {
            image: latches.iter().enumerate().map(stands_for).collect(),
            latches: latches.into_iter().map(Some).collect(),
            circuit: rebuilt.circuit,
            inputs: rebuilt.inputs,
            cone_only,
            facts: Vec::new(),
            has_first_step: false,
        };
        reduction.rebuild(&Merges::default());
        reduction
    }

    /// `circuit` has one more latch, the last, which is true in the first step alone. In every
    /// other step the latches are as before.
    pub(super) fn mark_first_step(&mut self, circuit: Circuit) {
        self.circuit = circuit;
        self.latches.push(None);
        self.has_first_step = true;
    }

    /// Merged gates must be equal in every state. Merged latches must be equal by induction.
    pub(super) fn merge(&mut self, merges: &Merges) {
        if merges.is_empty() {
            return;
        }
        for index in 0..self.latches.len() {
            let Some(&equal) = merges.get(&self.circuit.latch(index)) else { continue };
            let own = System::latch(index).lit();
            let cubes = match equal.constant() {
                Some(value) => vec![vec![own ^ value]],
                None => vec![vec![own, !self.in_system(equal)], vec![!own, self.in_system(equal)]],
            };
            let clauses: Vec<_> =
                cubes.iter().filter_map(|cube| self.original_clause(cube)).collect();
            self.facts.extend(clauses);
        }
        self.rebuild(merges);
        // Propagated constants leave more outside the cone.
        self.rebuild(&Merges::default());
    }

    fn rebuild(&mut self, merges: &Merges) {
        let rebuilt = rebuild(&self.circuit, &self.circuit.bad, merges, self.cone_only);
        self.inputs = rebuilt.inputs.iter().map(|&index| self.inputs[index]).collect();
        self.latches = rebuilt.latches.iter().map(|&index| self.latches[index]).collect();
        self.image.retain(|_, literal| {
            let merged =
                merges.get(&literal.var()).map_or(*literal, |&equal| equal ^ literal.is_negated());
            rebuilt.image[merged.var().index()]
                .inspect(|&copy| *literal = copy ^ merged.is_negated())
                .is_some()
        });
        self.circuit = rebuilt.circuit;
    }

    fn in_system(&self, literal: Lit) -> StateLit {
        let index = self.circuit.latch_index(literal.var());
        index.map_or(StateLit::from(literal.is_negated()), |index| {
            System::latch(index).lit() ^ literal.is_negated()
        })
    }

    /// The original's literal, or `None` for the latch that marks the first step.
    pub fn original_literal(&self, literal: StateLit) -> Option<Lit> {
        Some(self.latches[System::latch_index(literal)]?.lit() ^ literal.is_negated())
    }

    /// The clause that excludes `cube` after the first step. `None` if that is trivially so.
    pub fn original_clause(&self, cube: &[StateLit]) -> Option<Vec<Lit>> {
        let mut clause = Vec::with_capacity(cube.len());
        for &literal in cube {
            match self.original_literal(literal) {
                Some(original) => clause.push(!original),
                None if literal.is_negated() => {}
                None => return None,
            }
        }
        Some(clause)
    }

    /// The sorted cube that an original clause excludes. `None` if the clause is trivially true
    /// here, or names a latch that is gone.
    pub fn excluded_cube(&self, clause: &[Lit]) -> Option<Vec<StateLit>> {
        let mut cube = Vec::with_capacity(clause.len());
        for &literal in clause {
            let image = match literal.constant() {
                Some(value) => StateLit::from(value),
                None => self.in_system(*self.image.get(&literal.var())?) ^ literal.is_negated(),
            };
            match image.constant() {
                Some(true) => return None,
                Some(false) => {}
                None => cube.push(!image),
            }
        }
        cube.sort_unstable();
        cube.dedup();
        cube.windows(2).all(|pair| pair[0] != !pair[1]).then_some(cube)
    }

    pub fn original_proof(&self, cubes: &[Vec<StateLit>], depth: usize) -> Proof {
        let mut clauses = self.facts.clone();
        clauses.extend(cubes.iter().filter_map(|cube| self.original_clause(cube)));
        Proof { clauses, depth, except_initial: self.has_first_step }
    }

    /// A path from any state. Inputs and latches that were dropped are 0.
    pub fn original_path(&self, original: &Circuit, path: &Trace) -> Trace {
        let mut initial = vec![false; original.latches.len()];
        for (index, value) in initial.iter_mut().enumerate() {
            if let Some(&image) = self.image.get(&original.latch(index)) {
                let latch = self.circuit.latch_index(image.var());
                *value = latch.is_some_and(|latch| path.initial[latch]) ^ image.is_negated();
            }
        }
        let widen = |row: &Vec<bool>| {
            let mut inputs = vec![false; original.inputs];
            self.inputs.iter().zip(row).for_each(|(&index, &value)| inputs[index] = value);
            inputs
        };
        Trace { initial, inputs: path.inputs.iter().map(widen).collect() }
    }

    /// Of `trace.initial` only the free latches count.
    pub fn original_trace(&self, original: &Circuit, trace: &Trace) -> Trace {
        let mut trace = self.original_path(original, trace);
        trace.initial = original.initial_state(&trace.inputs[0], &trace.initial);
        trace
    }
}
