//! Earlier traces, and the user's own clauses. Neither is trusted.

use super::context::Context;
use super::{Message, Phase};
use crate::circuit::{Lit, Trace};
use crate::encode::{Encoding, System};
use crate::engine::{Actor, inductive_subset};
use crate::evidence::check_trace;
use crate::simplify::Reduction;

/// An earlier trace that makes this property fail, within the maximum depth.
pub async fn failing_trace(context: &Context, property: usize) -> Option<Trace> {
    let circuit = context.circuit();
    for hint in &context.host.traces {
        context.meter.spend(circuit.variables().saturating_mul(hint.inputs.len()) / 4).await;
        let trace = Trace {
            initial: circuit.initial_state(&hint.inputs[0], &hint.initial),
            inputs: hint.inputs.clone(),
        };
        if check_trace(circuit, circuit.bad[property], &trace)
            .is_ok_and(|length| length <= context.max_depth())
        {
            return Some(trace);
        }
    }
    None
}

/// Tells the host which claims are not inductive, even with each other and the hinted lemmas.
pub async fn prove_claims(context: &Context) {
    let claims = &context.host.claims;
    if claims.is_empty() {
        return;
    }
    let own: Vec<Vec<Lit>> = claims.iter().map(|claim| claim.clone().unwrap_or_default()).collect();
    let clauses: Vec<Vec<Lit>> =
        own.iter().chain(context.conjectures.borrow().iter()).cloned().collect();
    let prove = async {
        // With their own cone, every latch that they name is there.
        let roots: Vec<Lit> = clauses.iter().flatten().copied().chain([Lit::FALSE]).collect();
        let reduction = Reduction::new(context.circuit(), &roots, true);
        let system = System::new(&reduction.circuit, Encoding::default(), &context.meter).await;
        let cubes: Vec<_> = clauses.iter().map(|clause| reduction.excluded_cube(clause)).collect();
        let candidates: Vec<_> = cubes.iter().flatten().cloned().collect();
        let mut standing =
            inductive_subset(&system, &[], &candidates, &context.meter).await.into_iter();
        (0..own.len())
            .filter(|&index| cubes[index].is_some() && standing.next() != Some(true))
            .collect()
    };
    let property = context.progress.borrow().property;
    let unproved = context.perform(Actor::Hints, Phase::Searching, property, prove).await;
    context.send(Message::Claims { unproved });
    context.conjecture(&own);
}
