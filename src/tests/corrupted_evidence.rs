//! Evidence that the search has found is corrupted, and passes only where it is still true.

use crate::circuit::random::{explore, random_circuit};
use crate::circuit::{Circuit, Proof, Trace};
use crate::claim::Claim;
use crate::evidence::{Rejection, certificate, certifies, check_proof, check_trace};
use crate::format::write_aiger;
use crate::report::Evidence;
use crate::{Engine, Options};
use fastrand::Rng;

fn check(circuit: &Circuit, proof: &Proof) -> Result<(), Rejection> {
    let meter = std::rc::Rc::default();
    crate::work::finish(&meter, check_proof(circuit, proof, &[], &meter))
}

fn evidence(circuit: &Circuit, engine: Engine) -> Option<Evidence> {
    let tuning = vec![("joint".into(), 0.0)];
    let options = Options {
        engine,
        tuning,
        max_depth: Some(20),
        properties: Some(vec![0]),
        ..Options::default()
    };
    let report = crate::check(&write_aiger(circuit, true), &options, || true).unwrap();
    report.properties.into_iter().find_map(|property| property.evidence)
}

/// The values of all variables for these inputs and latches, as bits.
fn step(circuit: &Circuit, inputs: usize, state: usize) -> Vec<bool> {
    let leaves = (state << circuit.inputs | inputs) << 1;
    let mut values: Vec<bool> = (0..circuit.variables())
        .map(|index| index < circuit.first_gate() && leaves >> index & 1 == 1)
        .collect();
    circuit.evaluate(&mut values);
    values
}

/// Decides by enumeration what `check_proof` decides by SAT, for a depth of 1.
fn is_inductive(circuit: &Circuit, proof: &Proof) -> bool {
    let steps = |state| {
        (0..1 << circuit.inputs)
            .map(move |inputs| step(circuit, inputs, state))
            .filter(|values| circuit.constraints_hold(values))
    };
    let claim = |values: &Vec<bool>| {
        !circuit.bad[0].under(values)
            && proof.clauses.iter().all(|clause| clause.iter().any(|literal| literal.under(values)))
    };
    (0..1 << circuit.latches.len()).flat_map(steps).all(|values| {
        let mut resets = circuit.latch_range().zip(&circuit.latches);
        let is_initial = resets.all(|(own, latch)| {
            latch.reset.is_none_or(|reset| reset.under(&values) == values[own])
        });
        let next = circuit
            .next_state(&values)
            .into_iter()
            .rev()
            .fold(0, |state, bit| state << 1 | usize::from(bit));
        if claim(&values) { steps(next).all(|next| claim(&next)) } else { !is_initial }
    })
}

fn corrupt(proof: &mut Proof, circuit: &Circuit, random: &mut Rng) {
    let literal = circuit.latch(random.usize(0..circuit.latches.len())).being(random.bool());
    let place = random.usize(0..=proof.clauses.len());
    match (proof.clauses.get_mut(place), random.u8(0..4)) {
        (None, _) => proof.clauses.push(vec![literal]),
        (Some(_), 0) => drop(proof.clauses.remove(place)),
        (Some(clause), 1) => clause.push(literal),
        (Some(clause), 2) => drop(clause.pop()),
        (Some(clause), _) => clause.iter_mut().take(1).for_each(|first| *first = !*first),
    }
}

#[test]
fn a_corrupted_invariant_passes_only_if_it_is_still_inductive() {
    let mut outcomes = [0; 2];
    for (seed, circuit) in
        (0..1500).map(|seed| (seed, random_circuit(seed))).filter(|pair| !pair.1.latches.is_empty())
    {
        let random = &mut Rng::with_seed(seed);
        let found = evidence(&circuit, Engine::Ic3).and_then(|found| found.proof(&circuit));
        let Some(proof) = &mut found.filter(|proof| proof.gates.is_empty()) else { continue };
        proof.except_initial = false;
        corrupt(proof, &circuit, random);
        let valid = is_inductive(&circuit, proof);
        assert_eq!(check(&circuit, proof).is_ok(), valid, "seed {seed}");
        let witness = certificate(&circuit, proof).unwrap();
        assert_eq!(certifies(&circuit, 0, &witness).is_ok(), valid, "seed {seed}");
        outcomes[usize::from(valid)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn nothing_proves_a_property_that_fails() {
    let mut tried = 0;
    for seed in 0..1500 {
        let (circuit, random) = (random_circuit(seed), &mut Rng::with_seed(seed));
        if circuit.latches.is_empty() || explore(&circuit).shortest[0].is_none() {
            continue;
        }
        let mut proof = Proof {
            properties: vec![0],
            depth: random.usize(1..6),
            except_initial: random.bool(),
            ..Proof::default()
        };
        (0..random.usize(0..4)).for_each(|_| corrupt(&mut proof, &circuit, random));
        assert!(check(&circuit, &proof).is_err(), "seed {seed}");
        let witness = certificate(&circuit, &proof).unwrap();
        assert!(certifies(&circuit, 0, &witness).is_err(), "seed {seed}");
        tried += 1;
    }
    assert!(tried > 300);
}

#[test]
fn a_corrupted_trace_is_rejected_and_an_irrelevant_input_is_free() {
    let (mut corrupted, mut changed) = (0, 0);
    for seed in 0..1500 {
        let (circuit, random) = (random_circuit(seed), &mut Rng::with_seed(seed));
        let Some(found) = evidence(&circuit, Engine::Bmc) else { continue };
        let Claim::Trace { trace, .. } = &*found.claim else { continue };
        let trace = &trace.first_steps(found.length);
        let check = |trace: &Trace| check_trace(&circuit, circuit.bad[0], trace);

        let mut short = trace.clone();
        short.inputs.pop();
        assert!(check(&short).is_err(), "seed {seed}");
        let mut wide = trace.clone();
        wide.inputs[0].push(false);
        assert!(check(&wide).is_err(), "seed {seed}");
        for index in
            (0..circuit.latches.len()).filter(|&index| circuit.latches[index].reset.is_some())
        {
            let mut unreset = trace.clone();
            unreset.initial[index] ^= true;
            assert!(check(&unreset).is_err(), "seed {seed}");
            corrupted += 1;
        }

        let mut other = trace.clone();
        let relevant = circuit.relevant_inputs(&[(trace.inputs.len() - 1, circuit.bad[0])], trace);
        for (row, relevant) in other.inputs.iter_mut().zip(relevant) {
            for (index, value) in (0..).zip(row) {
                *value ^= !relevant.contains(&index) && random.bool();
            }
        }
        other.initial = circuit.initial_state(&other.inputs[0], &trace.initial);
        assert_eq!(check(&other), Ok(trace.inputs.len()), "seed {seed}");
        changed += usize::from(other != *trace);
    }
    assert!(corrupted > 500 && changed > 100);
}
