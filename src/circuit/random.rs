//! For tests: small random circuits with every feature, and what exhaustive search says of them.

use super::{Circuit, Latch, Lit, Var};
use fastrand::Rng;

pub fn random_circuit(seed: u64) -> Circuit {
    let random = &mut Rng::with_seed(seed);
    let (inputs, latches) = (random.usize(0..=3), random.usize(0..=8));
    let blank = Latch { next: Lit::FALSE, reset: None };
    let mut circuit = Circuit { inputs, latches: vec![blank; latches], ..Circuit::default() };
    let pick = |circuit: &Circuit, random: &mut Rng| {
        let count = circuit.variables();
        let lowest = match random.u8(0..20) {
            0 => 0,
            1..8 => count.saturating_sub(4),
            _ => 1.min(count - 1),
        };
        Var::new(random.usize(lowest..count)).being(random.bool())
    };
    let and = |circuit: &mut Circuit, left, right| {
        circuit.gates.push([left, right]);
        Var::new(circuit.variables() - 1).lit()
    };
    let choose = |circuit: &mut Circuit, condition: Lit, then, otherwise| {
        let (then, otherwise) =
            (and(circuit, condition, then), and(circuit, !condition, otherwise));
        !and(circuit, !then, !otherwise)
    };
    for _ in 0..random.usize(0..20) {
        let [first, second, third] = [(); 3].map(|()| pick(&circuit, random));
        match random.u8(0..4) {
            0 => choose(&mut circuit, first, second, third),
            1 => choose(&mut circuit, first, second, !second),
            _ => and(&mut circuit, first, second),
        };
    }

    // Counters and shift registers give depth, and twins give equivalences.
    let deep = random.bool();
    let mut carry = if deep && random.bool() { Lit::TRUE } else { pick(&circuit, random) };
    for index in 0..latches {
        let (own, earlier) = (circuit.latch(index).lit(), random.usize(0..=index));
        circuit.latches[index].next = match random.u8(0..8).saturating_sub(if deep { 3 } else { 0 })
        {
            0..3 => {
                let sum = choose(&mut circuit, carry, !own, own);
                carry = and(&mut circuit, carry, own);
                sum
            }
            3 => circuit.latch(earlier).being(random.bool()),
            4 => circuit.latches[earlier].next ^ random.bool(),
            _ => pick(&circuit, random),
        };
    }
    let functions = random.u8(0..3) == 0;
    for index in 0..latches {
        circuit.latches[index].reset = match random.u8(0..10) {
            _ if deep && random.u8(0..4) > 0 => Some(Lit::FALSE),
            0 => None,
            1..4 if functions => Some(pick(&circuit, random)),
            kind => Some(Lit::from(kind > 7)),
        };
        if circuit.try_reset_order().is_err() {
            circuit.latches[index].reset = None;
        }
    }
    let conjunction = |circuit: &mut Circuit, random: &mut Rng, size: usize| {
        (0..size).fold(Lit::TRUE, |all, _| {
            let latch = (latches > 0 && random.u8(0..4) > 0)
                .then(|| circuit.latch(random.usize(0..latches)));
            let one = latch
                .map(|latch| latch.being(random.u8(0..4) > 0))
                .unwrap_or_else(|| pick(circuit, random));
            and(circuit, all, one)
        })
    };
    for _ in 0..random.usize(1..=5) {
        let size = random.usize(1..=5);
        let bad = conjunction(&mut circuit, random, size);
        circuit.bad.push(bad);
    }
    for _ in 0..random.usize(0..=4).saturating_sub(2) {
        let size = random.usize(1..=3);
        let forbidden = conjunction(&mut circuit, random, size);
        circuit.constraints.push(!forbidden);
    }
    circuit
}

/// The result of a breadth-first search that shares no code with the product.
pub struct Exploration {
    /// For each property, the length of a shortest trace.
    pub shortest: Vec<Option<usize>>,
    pub has_first_step: bool,
    /// The values of all variables, in every step that some run has.
    pub steps: Vec<Vec<bool>>,
}

pub fn explore(circuit: &Circuit) -> Exploration {
    let value =
        |values: &[bool], literal: Lit| values[literal.index() / 2] != (literal.index() % 2 == 1);
    let mut exploration = Exploration {
        shortest: vec![None; circuit.bad.len()],
        has_first_step: false,
        steps: Vec::new(),
    };
    let mut seen = vec![false; 1 << circuit.latches.len()];
    let mut layer: Vec<usize> = (0..seen.len()).collect();
    for length in 1.. {
        let mut next_layer = Vec::new();
        for leaves in layer.iter().flat_map(|state| {
            (0..1 << circuit.inputs).map(move |inputs| (state << circuit.inputs | inputs) << 1)
        }) {
            let mut values: Vec<bool> =
                (0..circuit.first_gate()).map(|index| leaves >> index & 1 == 1).collect();
            for &[left, right] in &circuit.gates {
                values.push(value(&values, left) && value(&values, right));
            }
            let mut resets = circuit.latch_range().zip(&circuit.latches);
            let may_start = length > 1
                || resets.all(|(own, latch)| {
                    latch.reset.is_none_or(|reset| value(&values, reset) == values[own])
                });
            if !may_start
                || !circuit.constraints.iter().all(|&constraint| value(&values, constraint))
            {
                continue;
            }
            exploration.has_first_step = true;
            for (shortest, &bad) in exploration.shortest.iter_mut().zip(&circuit.bad) {
                *shortest = shortest.or(value(&values, bad).then_some(length));
            }
            let next = circuit
                .latches
                .iter()
                .rev()
                .fold(0, |state, latch| state << 1 | usize::from(value(&values, latch.next)));
            if !std::mem::replace(&mut seen[next], true) {
                next_layer.push(next);
            }
            exploration.steps.push(values);
        }
        if next_layer.is_empty() {
            break;
        }
        layer = next_layer;
    }
    exploration
}
