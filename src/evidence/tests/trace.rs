//! The replay of any trace, against a simulation that shares no code with it.

use crate::circuit::random::random_circuit;
use crate::circuit::{Circuit, Lit, Trace};
use crate::evidence::{check_trace, replay};
use fastrand::Rng;

/// The length up to the first failure, or the word by which the rejection says why there is none.
fn simulate(circuit: &Circuit, bad: Lit, trace: &Trace) -> Result<usize, &'static str> {
    let mut state = trace.initial.clone();
    for (step, inputs) in trace.inputs.iter().enumerate() {
        let value = |values: &[bool], literal: Lit| {
            values[literal.index() / 2] != (literal.index() % 2 == 1)
        };
        let mut values = [&[false], &inputs[..], &state[..]].concat();
        for &[left, right] in &circuit.gates {
            values.push(value(&values, left) && value(&values, right));
        }
        let mut resets = circuit.latches.iter().zip(&state);
        if step == 0
            && resets
                .any(|(latch, &own)| latch.reset.is_some_and(|reset| value(&values, reset) != own))
        {
            return Err("reset");
        }
        if circuit.constraints.iter().any(|&constraint| !value(&values, constraint)) {
            return Err("constraint");
        }
        if value(&values, bad) {
            return Ok(step + 1);
        }
        state = circuit.latches.iter().map(|latch| value(&values, latch.next)).collect();
    }
    Err("no bad state")
}

#[test]
fn a_random_trace_is_accepted_just_if_it_fails_the_property() {
    let mut outcomes = std::collections::BTreeMap::new();
    for seed in 0..20_000 {
        let (circuit, random) = (random_circuit(seed / 10), &mut Rng::with_seed(seed));
        let first = circuit.latches.iter().map(|latch| match latch.constant_reset() {
            Some(value) => value ^ (random.u8(..20) == 0),
            None => random.bool(),
        });
        let initial = first.collect();
        let rows =
            (0..random.usize(..12)).map(|_| (0..circuit.inputs).map(|_| random.bool()).collect());
        let trace = Trace { initial, inputs: rows.collect() };
        let each: Vec<_> =
            circuit.bad.iter().map(|&bad| simulate(&circuit, bad, &trace).ok()).collect();
        assert_eq!(replay(&circuit, &circuit.bad, &trace).lengths, each, "seed {seed}");
        let expected = simulate(&circuit, circuit.bad[0], &trace);
        match (check_trace(&circuit, circuit.bad[0], &trace), expected) {
            (Ok(found), Ok(length)) => assert_eq!(found, length, "seed {seed}"),
            (Err(rejection), Err(word)) => assert!(rejection.0.contains(word), "seed {seed}"),
            (found, _) => panic!("seed {seed}: {found:?}, not {expected:?}"),
        }
        *outcomes.entry(expected.map(|length| length.min(3))).or_insert(0) += 1;
    }
    assert!(outcomes.len() == 6 && outcomes.values().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn a_trace_of_another_shape_is_rejected() {
    let mut circuit = random_circuit(0);
    circuit.constraints.clear();
    circuit.latches.iter_mut().for_each(|latch| latch.reset = None);
    for (latches, inputs) in [(0, 0), (1, 0), (0, 1)] {
        let initial = vec![false; circuit.latches.len() + latches];
        let trace = Trace { initial, inputs: vec![vec![false; circuit.inputs + inputs]] };
        assert_eq!(check_trace(&circuit, Lit::TRUE, &trace).is_ok(), latches + inputs == 0);
    }
}
