//! The checks of proofs and depths, against enumeration of all states.

use crate::circuit::random::{explore, random_circuit};
use crate::circuit::{Circuit, Latch, Lit, Proof, Var};
use crate::evidence::{CheckedProofs, check_depth, check_proof};
use crate::work::finish;
use fastrand::Rng;
use std::rc::Rc;

fn value(values: &[bool], literal: Lit) -> bool {
    values[literal.index() / 2] != (literal.index() % 2 == 1)
}

fn with_gates(leaves: &[bool], gates: &[[Lit; 2]]) -> Vec<bool> {
    gates.iter().fold(leaves.to_vec(), |mut values, &[left, right]| {
        values.push(value(&values, left) && value(&values, right));
        values
    })
}

fn claims(circuit: &Circuit, proof: &Proof, values: &[bool]) -> bool {
    let own = with_gates(&values[..circuit.first_gate()], &proof.gates);
    proof.properties.iter().all(|&index| !value(values, circuit.bad[index]))
        && proof.clauses.iter().all(|clause| clause.iter().any(|&literal| value(&own, literal)))
}

/// One state under one input, within the constraints.
struct Moment {
    state: usize,
    next: usize,
    is_initial: bool,
    is_given: bool,
    is_claimed: bool,
}

/// What k-induction means, for a proof without `except_initial`.
fn is_inductive(circuit: &Circuit, proof: &Proof, given: &Proof) -> bool {
    let moment = |leaves: usize| {
        let bits: Vec<bool> =
            (0..circuit.first_gate()).map(|at| leaves << 1 >> at & 1 == 1).collect();
        let values = with_gates(&bits, &circuit.gates);
        let latches = || circuit.latches.iter().zip(&values[circuit.latch_range()]);
        circuit.constraints.iter().all(|&one| value(&values, one)).then(|| Moment {
            state: leaves >> circuit.inputs,
            next: latches()
                .rev()
                .fold(0, |all, (latch, _)| all << 1 | usize::from(value(&values, latch.next))),
            is_initial: latches()
                .all(|(latch, &own)| latch.reset.is_none_or(|reset| value(&values, reset) == own)),
            is_given: claims(circuit, given, &values),
            is_claimed: claims(circuit, proof, &values),
        })
    };
    let all: Vec<Moment> = (0..1 << (circuit.first_gate() - 1)).filter_map(moment).collect();
    let after = |layer: &[&Moment]| -> Vec<&Moment> {
        let mut is_reached = vec![false; 1 << circuit.latches.len()];
        layer.iter().filter(|one| one.is_claimed).for_each(|one| is_reached[one.next] = true);
        all.iter().filter(|one| one.is_given && is_reached[one.state]).collect()
    };
    let holds = |layer: &[&Moment]| layer.iter().all(|one| one.is_claimed);
    let mut base: Vec<&Moment> = all.iter().filter(|one| one.is_initial).collect();
    let mut path: Vec<&Moment> = all.iter().filter(|one| one.is_given).collect();
    for _ in 0..proof.depth {
        if !holds(&base) {
            return false;
        }
        (base, path) = (after(&base), after(&path));
    }
    holds(&path)
}

/// Its claims hold in all of `steps`, and may or may not be inductive.
fn random_proof(circuit: &Circuit, steps: &[Vec<bool>], random: &mut Rng) -> Proof {
    let mut proof = Proof { depth: [1, 1, 2, 3, 4][random.usize(..5)], ..Proof::default() };
    let pick = |proof: &Proof, random: &mut Rng| {
        Lit::from_code(random.u32(..2 * (circuit.first_gate() + proof.gates.len()) as u32))
    };
    // Equalities among the circuit's own gates change how the checker builds the circuit.
    if random.u8(..3) == 0 {
        proof.gates.clone_from(&circuit.gates);
        for _ in 0..40 {
            let [one, other] = [pick(&proof, random), pick(&proof, random)];
            if steps.iter().all(|values| value(values, one) == value(values, other)) {
                proof.clauses.extend([vec![one, !other], vec![!one, other]]);
            }
        }
    }
    for _ in 0..random.usize(..5).saturating_sub(2) {
        proof.gates.push([pick(&proof, random), pick(&proof, random)]);
    }
    for _ in 0..random.usize(..30) {
        let mut wider = proof.clone();
        let clause: Vec<Lit> = (0..random.usize(1..4)).map(|_| pick(&proof, random)).collect();
        match random.u8(..5) {
            0 => wider.properties.push(random.usize(..circuit.bad.len())),
            1 => wider.clauses.extend([clause.iter().map(|&one| !one).collect(), clause]),
            _ => wider.clauses.push(clause),
        }
        if steps.iter().all(|values| claims(circuit, &wider, values)) {
            proof = wider;
        }
    }
    proof
}

/// All of the reachable steps, or only the first few that the search meets.
fn some_of<'a>(steps: &'a [Vec<bool>], random: &mut Rng) -> &'a [Vec<bool>] {
    if random.bool() { steps } else { &steps[..random.usize(..=steps.len())] }
}

fn small_circuits() -> impl Iterator<Item = (u64, Circuit)> {
    (0..1500).map(|seed| (seed, random_circuit(seed))).filter(|pair| pair.1.first_gate() < 9)
}

#[test]
fn a_proof_passes_just_if_it_is_inductive_beside_what_is_given() {
    let mut outcomes = [0; 3];
    for (seed, circuit) in small_circuits() {
        let (steps, random) = (explore(&circuit).steps, &mut Rng::with_seed(seed));
        for _ in 0..8 {
            let given = random_proof(&circuit, &steps, random);
            let proof = random_proof(&circuit, some_of(&steps, random), random);
            let verdicts = [&Proof::default(), &given].map(|given| {
                let meter = Rc::default();
                let passes =
                    finish(&meter, check_proof(&circuit, &proof, &[given], &meter)).is_ok();
                assert_eq!(passes, is_inductive(&circuit, &proof, given), "seed {seed}");
                usize::from(passes)
            });
            outcomes[verdicts[0] + verdicts[1]] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
fn no_chain_of_proofs_admits_a_property_that_fails() {
    let mut outcomes = [0; 2];
    for (seed, circuit) in small_circuits() {
        let (truth, random) = (explore(&circuit), &mut Rng::with_seed(seed));
        let (proofs, meter) = (CheckedProofs::default(), Rc::default());
        for _ in 0..10 {
            // Such clauses may fail in the first steps.
            let except_initial = random.u8(..3) == 0;
            let first = if except_initial { random.usize(..=truth.steps.len()) } else { 0 };
            let mut proof = random_proof(&circuit, some_of(&truth.steps[first..], random), random);
            proof.except_initial = except_initial;
            let is_true = proof.properties.iter().all(|&index| truth.shortest[index].is_none());
            let count = proofs.count();
            let assumed: Vec<usize> = (0..count).filter(|_| random.bool()).collect();
            let passes = finish(&meter, proofs.add(&circuit, proof, &assumed, &meter)).is_ok();
            assert!(is_true || !passes, "seed {seed}");
            assert_eq!(proofs.count(), count + usize::from(passes), "seed {seed}");
            outcomes[usize::from(passes)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}

/// A property that passes after few steps needs only as short a base case, and no shorter one.
#[test]
fn each_property_of_a_deep_proof_has_its_own_base_case() {
    // A shift register of four latches, whose first always becomes 0. Each is a bad state.
    for ones in 0..16 {
        let latch = |at: usize| Var::new(1 + at).lit();
        let own = |at: usize| Latch {
            next: at.checked_sub(1).map_or(Lit::FALSE, latch),
            reset: Some(Lit::from(ones >> at & 1 == 1)),
        };
        let (latches, bad) = ((0..4).map(own).collect(), (0..4).map(latch).collect());
        let (circuit, meter) = (Circuit { latches, bad, ..Circuit::default() }, Rc::default());
        for properties in [vec![0, 3], vec![1, 3], vec![0, 2], vec![2, 3]] {
            let holds = ones & ((2 << properties[1]) - 1) == 0;
            let proof = Proof { properties, depth: 6, ..Proof::default() };
            assert_eq!(finish(&meter, check_proof(&circuit, &proof, &[], &meter)).is_ok(), holds);
        }
    }
}

#[test]
fn a_depth_passes_just_if_no_shorter_run_fails() {
    let mut outcomes = [0; 2];
    for seed in 0..1000 {
        let (circuit, random) = (random_circuit(seed), &mut Rng::with_seed(seed));
        let (shortest, meter) = (explore(&circuit).shortest, Rc::default());
        let properties: Vec<usize> =
            (0..circuit.bad.len()).filter(|_| random.u8(..3) > 0).collect();
        let length = properties.iter().filter_map(|&index| shortest[index]).min();
        for depth in length.map_or([0, 6], |length| [length - 1, length]) {
            let passes = finish(&meter, check_depth(&circuit, &properties, depth, &meter)).is_ok();
            assert_eq!(passes, Some(depth) != length, "seed {seed}");
            outcomes[usize::from(passes)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
}

#[test]
fn a_proof_that_could_constrain_the_model_is_refused() {
    let circuit = Circuit { bad: vec![Lit::TRUE], ..Circuit::default() };
    let (own, later) = (Lit::from_code(2), Lit::from_code(4));
    let blank = Proof { depth: 1, ..Proof::default() };
    for (proof, cause) in [
        (Proof { properties: vec![0], depth: 0, ..blank.clone() }, "depth is 0"),
        (Proof { properties: vec![1], ..blank.clone() }, "the model lacks"),
        (Proof { gates: vec![[!own, !own]], ..blank.clone() }, "reads itself"),
        (Proof { gates: vec![[Lit::TRUE, later], [own, own]], ..blank.clone() }, "a later one"),
        (Proof { clauses: vec![vec![own]], ..blank.clone() }, "not defined"),
    ] {
        let meter = Rc::default();
        let rejection = finish(&meter, check_proof(&circuit, &proof, &[], &meter)).unwrap_err();
        assert!(rejection.0.contains(cause), "{cause}: {rejection:?}");
    }
}
