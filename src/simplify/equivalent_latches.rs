//! The latches that equal another latch, or a constant, by induction (van Eijk's method).
//!
//! All latches with a constant reset start in one class. It is split by simulation, and then by
//! counterexamples, until assuming all classes in one step implies them in the next.

use super::classes::Classes;
use super::prover::{Comparison, Prover};
use super::rebuild::Merges;
use crate::circuit::{Circuit, Lanes, Lit, Var};
use crate::work::{Meter, SLICE};
use std::rc::Rc;

pub async fn find(circuit: &Circuit, meter: &Rc<Meter>) -> Merges {
    let latches = || circuit.latch_range().map(Var::new);
    let false_at_reset = latches()
        .zip(&circuit.latches)
        .filter_map(|(own, latch)| Some(own.lit() ^ latch.constant_reset()?));
    let classes = Classes::new(
        circuit.first_gate(),
        [Lit::FALSE].into_iter().chain(false_at_reset).collect(),
    );
    let mut search = Search {
        circuit,
        meter,
        classes,
        values: circuit.blank_values(),
        random: fastrand::Rng::with_seed(1),
    };
    search.values[1..circuit.first_gate()].fill_with(|| Lanes::random(&mut search.random));
    circuit.reset(&circuit.reset_order(), &mut search.values);
    search.simulate(32).await;
    while !search.classes.is_empty() && !search.classes_are_inductive().await {}
    latches()
        .map(|own| (own, search.classes.leader(own)))
        .filter(|(own, leader)| own.lit() != *leader)
        .collect()
}

struct Search<'a> {
    circuit: &'a Circuit,
    meter: &'a Rc<Meter>,
    classes: Classes,
    values: Vec<Lanes>,
    random: fastrand::Rng,
}

impl Search<'_> {
    /// Steps on from `values`, which agree with the classes, until `patience` steps split none.
    async fn simulate(&mut self, patience: usize) {
        let circuit = self.circuit;
        let (mut idle, mut valid) = (0, Lanes::all(false));
        while idle < patience && !self.classes.is_empty() {
            circuit.evaluate(&mut self.values);
            // A lane that breaks a constraint stays where it is, and tries other inputs.
            let allowed = circuit.constraints_hold(&self.values);
            let next_state = circuit.next_state(&self.values);
            for (value, next) in self.values[circuit.latch_range()].iter_mut().zip(next_state) {
                *value = allowed.choose(next, *value);
            }
            valid = allowed.choose(allowed, valid);
            idle = if self.classes.refine(&self.values, valid) { 0 } else { idle + 1 };
            self.values[circuit.input_range()].fill_with(|| Lanes::random(&mut self.random));
            self.meter.spend(circuit.variables() / 3 + circuit.latches.len()).await;
        }
    }

    /// Splits the classes where they are not.
    async fn classes_are_inductive(&mut self) -> bool {
        let circuit = self.circuit;
        let assumed: Vec<Lit> =
            circuit.latch_range().map(|index| self.classes.leader(Var::new(index))).collect();
        let mut prover = Prover::new(circuit, self.meter);
        let inputs = circuit.input_range().map(|index| Var::new(index).lit());
        let image = prover.builder.copy_gates(circuit, inputs, assumed.iter().copied());
        self.meter.spend(10 * circuit.variables()).await;
        for constraint in &circuit.constraints {
            prover.assert(constraint.under(&image));
        }
        let next = |literal: Lit| match circuit.latch_index(literal.var()) {
            Some(index) => circuit.latches[index].next.under(&image) ^ literal.is_negated(),
            None => literal,
        };
        let mut inductive = true;
        for own in circuit.latch_range().map(Var::new) {
            match prover.compare(next(own.lit()), next(self.classes.leader(own)), 5 * SLICE).await {
                Comparison::Equal => continue,
                Comparison::TooHard => self.classes.separate(own),
                Comparison::Different => {
                    for index in 1..circuit.first_gate() {
                        self.values[index] = prover.pattern(Var::new(index), &mut self.random);
                    }
                    for (index, leader) in circuit.latch_range().zip(&assumed) {
                        self.values[index] = leader.under(&self.values);
                    }
                    self.simulate(3).await;
                }
            }
            inductive = false;
        }
        inductive
    }
}
