//! Stabilising constraints (Claessen and Sörensson): signals that one-step queries show to be
//! constant in the end, on every run that fails.
//!
//! A signal that cannot fall while the earlier ones stay is the next bit of a rank. A counter that
//! stops is found bit by bit, from the top. If one value of a constant signal rules out a recurring
//! literal, a failing run ends with the other value, and later queries may assume that.

use crate::budget;
use crate::circuit::{Builder, Circuit, Lanes, Lit, Node, Rank, Var};
use crate::simplify::Prover;
use crate::work::Meter;
use std::rc::Rc;

/// Only so many of the recurring literals are tried against each signal.
const MAX_LITERALS: usize = u32::BITS as usize;

/// A latch, or a gate that reads no input.
struct Candidate {
    /// In the source.
    variable: Var,
    /// In the prover.
    now: Lit,
    next: Lit,
    is_constant: bool,
    /// Its value in the end is known.
    is_settled: bool,
    /// What this pass has seen, by the signal's value: that it can leave the value, and the
    /// recurring literals that can hold beside it.
    leaves: [bool; 2],
    allows: [u32; 2],
}

pub struct Stabiliser<'a> {
    source: &'a Circuit,
    meter: &'a Rc<Meter>,
    prover: Prover,
    recurring: Vec<Lit>,
    assumed: Vec<Lit>,
    candidates: Vec<Candidate>,
    random: fastrand::Rng,
    /// The rank's gates, and the copy of each variable of the source that they read.
    ranker: Builder,
    copies: Vec<Option<Lit>>,
    bits: Vec<Lit>,
    /// The states in which no run can fail while the rank stays the same.
    barren: Lit,
}

impl<'a> Stabiliser<'a> {
    /// The recurring literals are the `bad` of `source`.
    pub fn new(source: &'a Circuit, meter: &'a Rc<Meter>) -> Self {
        let mut prover = Prover::new(source, meter);
        let leaves = |range: std::ops::Range<usize>| range.map(|index| Var::new(index).lit());
        let (inputs, latches) = (leaves(source.input_range()), leaves(source.latch_range()));
        let now = prover.builder.copy_gates(source, inputs, latches);
        let mut next: Vec<Option<Lit>> = vec![None; 1 + source.inputs];
        next.extend(source.latches.iter().map(|latch| Some(latch.next.under(&now))));
        for operands in &source.gates {
            let later = |literal: Lit| Some(next[literal.var().index()]? ^ literal.is_negated());
            let both = later(operands[0]).zip(later(operands[1]));
            next.push(both.map(|(left, right)| prover.builder.and(left, right)));
        }
        let candidate = |(index, next): (usize, Option<Lit>)| {
            Some(Candidate {
                variable: Var::new(index),
                now: now[index],
                next: next?,
                is_constant: false,
                is_settled: false,
                leaves: [false; 2],
                allows: [0; 2],
            })
        };
        let mut copies = vec![None; source.variables()];
        source.latch_range().for_each(|index| copies[index] = Some(Var::new(index).lit()));
        let mut stabiliser = Self {
            source,
            meter,
            prover,
            recurring: source.bad.iter().take(MAX_LITERALS).map(|bad| bad.under(&now)).collect(),
            assumed: Vec::new(),
            candidates: next.into_iter().enumerate().filter_map(candidate).collect(),
            random: fastrand::Rng::with_seed(0),
            ranker: Builder::new(source.inputs, source.latches.len()),
            copies,
            bits: Vec::new(),
            barren: Lit::FALSE,
        };
        source.constraints.iter().for_each(|constraint| stabiliser.assume(constraint.under(&now)));
        meter.add(20 * source.variables());
        stabiliser
    }

    /// What has been found so far.
    pub fn into_rank(self) -> Rank {
        Rank { gates: self.ranker.circuit.gates.to_vec(), bits: self.bits }
    }

    /// Runs until it finds no more. It may be dropped at any pause.
    pub async fn run(&mut self) {
        // Latches make the simpler bits, so gates get their turn only once latches give no more.
        let (latches, all) = (self.source.latches.len(), self.candidates.len());
        while self.pass(latches).await || self.pass(all).await {}
    }

    /// Tries the first `count` candidates. Says whether the rank has grown.
    async fn pass(&mut self, count: usize) -> bool {
        let before = self.bits.len();
        for candidate in &mut self.candidates {
            (candidate.leaves, candidate.allows) = ([false; 2], [0; 2]);
        }
        for index in 0..count {
            if !self.candidates[index].is_constant {
                self.try_as_bit(index).await;
            }
            if self.candidates[index].is_constant && !self.candidates[index].is_settled {
                self.try_to_settle(index).await;
            }
        }
        self.meter.spend(self.candidates.len()).await;
        self.bits.len() > before
    }

    async fn try_as_bit(&mut self, index: usize) {
        let Candidate { variable, now, next, .. } = self.candidates[index];
        let mut keeps = [false; 2];
        for value in [false, true] {
            keeps[usize::from(value)] = !self.candidates[index].leaves[usize::from(value)]
                && self.is_impossible(now ^ !value, next ^ value).await;
        }
        self.candidates[index].is_constant = keeps.contains(&true);
        // One that keeps both values is constant already.
        if keeps[0] != keeps[1] {
            let bit = self.copy(variable.being(keeps[1]));
            self.bits.push(self.ranker.and(bit, !self.barren));
            let stays = self.prover.builder.choose(now, next, !next);
            self.assume(stays);
        }
    }

    async fn try_to_settle(&mut self, index: usize) {
        let Candidate { variable, now, next, .. } = self.candidates[index];
        for value in [false, true] {
            for place in 0..self.recurring.len() {
                let is_allowed =
                    self.candidates[index].allows[usize::from(value)] >> place & 1 == 1;
                if is_allowed || !self.is_impossible(now ^ !value, self.recurring[place]).await {
                    continue;
                }
                if !self.is_impossible(now ^ !value, Lit::TRUE).await {
                    let has_value = self.copy(variable.being(value));
                    self.barren = !self.ranker.and(!self.barren, !has_value);
                    self.bits.push(self.barren);
                    self.assume(now ^ value);
                    self.assume(next ^ value);
                }
                self.candidates[index].is_settled = true;
                return;
            }
        }
    }

    fn assume(&mut self, literal: Lit) {
        self.prover.assert(literal);
        self.assumed.push(literal);
    }

    /// Is there no step, under all that is assumed, in which both hold?
    async fn is_impossible(&mut self, one: Lit, other: Lit) -> bool {
        match self.prover.can_hold([one, other], budget::STABILISING_QUERY).await {
            Some(true) => self.learn_from_step().await,
            Some(false) => return true,
            None => {}
        }
        false
    }

    /// The step just found, and its neighbours, answer many other queries.
    async fn learn_from_step(&mut self) {
        let circuit = &self.prover.builder.circuit;
        let mut values: Vec<Lanes> = circuit.blank_values();
        for (index, value) in values.iter_mut().enumerate().take(circuit.first_gate()).skip(1) {
            *value = self.prover.pattern(Var::new(index), &mut self.random);
        }
        circuit.evaluate(&mut values);
        let lanes = |literal: Lit| literal.under(&values).bits();
        let possible = self.assumed.iter().fold(u128::MAX, |all, &literal| all & lanes(literal));
        for candidate in self.candidates.iter_mut().filter(|candidate| !candidate.is_settled) {
            let (now, next) = (lanes(candidate.now), lanes(candidate.next));
            for (value, has_value) in [!now & possible, now & possible].into_iter().enumerate() {
                candidate.leaves[value] |= has_value & (now ^ next) != 0;
                if candidate.is_constant {
                    for (place, &literal) in self.recurring.iter().enumerate() {
                        candidate.allows[value] |=
                            u32::from(has_value & lanes(literal) != 0) << place;
                    }
                }
            }
        }
        self.meter.spend(values.len() / 2 + circuit.first_gate() + self.candidates.len()).await;
    }

    /// A literal of the source, among the rank's gates.
    fn copy(&mut self, literal: Lit) -> Lit {
        let mut pending = vec![literal.var()];
        loop {
            let known =
                |literal: Lit| Some(self.copies[literal.var().index()]? ^ literal.is_negated());
            if let Some(copy) = known(literal) {
                return copy;
            }
            let variable = pending.pop().unwrap_or(literal.var());
            let Node::Gate(operands) = self.source.node(variable) else {
                unreachable!("a candidate reads only latches, which are their own copies")
            };
            match operands.map(known) {
                [Some(left), Some(right)] => {
                    self.copies[variable.index()] = Some(self.ranker.and(left, right));
                }
                [left, _] => {
                    pending.extend([variable, operands[usize::from(left.is_some())].var()])
                }
            }
        }
    }
}
