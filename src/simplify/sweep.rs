//! SAT sweeping: the gates that equal a lower literal in every state, reachable or not.

use super::classes::Classes;
use super::prover::{Comparison, Prover};
use super::rebuild::Merges;
use crate::budget;
use crate::circuit::{Circuit, Lanes, Lit, Var};
use crate::work::{Meter, Task, within_growing};
use std::cell::RefCell;
use std::rc::Rc;

const RANDOM_ROUNDS: usize = 16;
/// What one merged gate is worth in work.
const REWARD: u64 = 5000;

/// Goes on while it finds enough to pay for its work, and for at most `limit`.
pub async fn find(circuit: &Circuit, limit: u64, meter: &Rc<Meter>) -> Merges {
    let (merges, variables) = (RefCell::<Merges>::default(), circuit.variables() as u64);
    if 100 * variables <= limit {
        // One sweep serves the searches for all bad states.
        let advance =
            budget::SWEEP_PER_PROPERTY * circuit.bad.len().max(1) as u64 + 160 * variables;
        let budget = || limit.min(advance + REWARD * merges.borrow().len() as u64);
        within_growing(meter, &budget, Task::new(sweep(circuit, &merges, meter))).await;
    }
    merges.take()
}

async fn sweep(circuit: &Circuit, merges: &RefCell<Merges>, meter: &Rc<Meter>) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut values: Vec<Lanes> = circuit.blank_values();
    circuit.evaluate(&mut values);
    let members =
        values.iter().enumerate().map(|(index, value)| Var::new(index).lit() ^ value.lane(0));
    let mut classes = Classes::new(circuit.variables(), members.collect());
    for _ in 0..RANDOM_ROUNDS {
        values[1..circuit.first_gate()].fill_with(|| Lanes::random(&mut random));
        circuit.evaluate(&mut values);
        classes.refine(&values, Lanes::all(true));
        meter.spend(2 * circuit.variables()).await;
    }
    // An equal gate may read more than a reset function may.
    let mut in_reset: Vec<bool> = circuit.blank_values();
    circuit.reset_order().into_iter().for_each(|variable| in_reset[variable.index()] = true);

    let mut prover = Prover::new(circuit, meter);
    let mut image: Vec<Lit> =
        (0..circuit.first_gate()).map(|index| Var::new(index).lit()).collect();
    for (own, [left, right]) in (circuit.first_gate()..).map(Var::new).zip(&circuit.gates) {
        let mut copy = prover.builder.and(left.under(&image), right.under(&image));
        meter.spend(10).await;
        while classes.leader(own) != own.lit() && !in_reset[own.index()] {
            let leader = classes.leader(own);
            match prover.compare(copy, leader.under(&image), budget::SWEEP_QUERY).await {
                Comparison::Equal => {
                    merges.borrow_mut().insert(own, leader);
                    copy = leader.under(&image);
                    classes.separate(own);
                }
                Comparison::TooHard => classes.separate(own),
                Comparison::Different => {
                    for (index, value) in
                        values.iter_mut().enumerate().take(circuit.first_gate()).skip(1)
                    {
                        *value = prover.pattern(Var::new(index), &mut random);
                    }
                    circuit.evaluate(&mut values);
                    classes.refine(&values, Lanes::all(true));
                    meter.spend(circuit.variables() / 2).await;
                }
            }
        }
        image.push(copy);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::Builder;
    use crate::work::finish;

    #[test]
    fn it_goes_on_for_longer_if_many_properties_share_it() {
        // Each gate of a long conjunction looks constant until a query has shown otherwise.
        let mut builder = Builder::new(500, 0);
        let inputs: Vec<Lit> = (1..=500).map(|index| Var::new(index).lit()).collect();
        let all = inputs.iter().fold(Lit::TRUE, |all, &input| builder.and(all, input));
        // Only then comes a gate that can go.
        let both = builder.and(inputs[5], inputs[9]);
        let other = builder.and(inputs[9], inputs[7]);
        let left = builder.and(both, inputs[7]);
        let right = builder.and(inputs[5], other);
        let mut circuit = builder.circuit;
        let mut merged = |properties: usize| {
            circuit.bad = vec![all; properties];
            let meter = Rc::default();
            finish(&meter, find(&circuit, budget::SWEEP, &meter)).get(&right.var()).copied()
        };
        assert_eq!(merged(1), None);
        assert_eq!(merged(100), Some(left));
    }
}
