//! One witness circuit for several properties.

use super::certificate::LivenessCertificate;
use super::extension::Extension;
use crate::circuit::{Circuit, Lit};

/// Puts witness circuits of `model` side by side. It has their justice properties, in their order.
///
/// They must share the positions of fairness. Joined by "or" alone, a claim of one part would stand
/// in for the order of another, so each claim holds only where every part has one that does.
pub fn join(model: &Circuit, parts: &[LivenessCertificate]) -> LivenessCertificate {
    let own = model.latches.len();
    let (mut places, mut added) = (Vec::new(), 0);
    for part in parts {
        let count = part.circuit.latches.len() - own;
        places.push((0..own).chain(own + added..own + added + count).collect::<Vec<_>>());
        added += count;
    }
    let mut read: Vec<usize> = (parts.iter().zip(&places))
        .flat_map(|(part, places)| part.other_state.iter().map(|pair| places[pair.0]))
        .collect();
    read.sort_unstable();
    read.dedup();

    let mut witness = Extension::new(model, read.len(), added);
    let state = [witness.state(), witness.new_latches.clone()].concat();
    let (mut safe, mut ranked) = (Lit::TRUE, Lit::TRUE);
    let (mut fairness, mut justice) = (vec![Lit::TRUE; model.fairness.len()], Vec::new());
    for (LivenessCertificate { circuit, other_state }, places) in parts.iter().zip(&places) {
        let mut leaves = witness.image[1..=model.inputs].to_vec();
        let other = |latch| witness.new_inputs[read.partition_point(|&one| one < places[latch])];
        leaves.extend(other_state.iter().map(|pair| other(pair.0)));
        leaves.extend(places.iter().map(|&place| state[place]));
        let image = witness.instantiate(&leaves, &circuit.gates);
        for (latch, &place) in circuit.latches.iter().zip(places).skip(own) {
            *witness.latch_mut(state[place]) = latch.under(&image);
        }
        let copies =
            |literals: &[Lit]| literals.iter().map(|one| one.under(&image)).collect::<Vec<_>>();
        safe = copies(&circuit.bad).into_iter().fold(safe, |safe, bad| witness.and(safe, !bad));
        for (joint, signal) in fairness.iter_mut().zip(copies(&circuit.fairness)) {
            *joint = witness.and(*joint, signal);
        }
        for signals in &circuit.justice {
            let no_claim = witness.all(&copies(&[&circuit.fairness[..], signals].concat()));
            ranked = witness.and(ranked, !no_claim);
            justice.push(copies(signals));
        }
    }
    for signal in fairness.iter_mut().chain(justice.iter_mut().flatten()) {
        *signal = witness.or(*signal, !ranked);
    }
    let circuit = Circuit { bad: vec![!safe], justice, fairness, ..witness.circuit };
    LivenessCertificate { circuit, other_state: read.into_iter().zip(witness.new_inputs).collect() }
}
