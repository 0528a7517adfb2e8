//! Earlier traces and proofs, and the user's own clauses. None of them is trusted.

use super::context::{Context, Fate};
use super::verdicts::{announce_proof, report_proof, report_trace};
use crate::circuit::{Builder, Invariant, Lit, Proof};
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Finding, Standing, houdini};
use crate::error::Error;
use crate::portfolio::Phase;
use crate::wire::Message;
use crate::work::SLICE;
use std::rc::Rc;

pub async fn replay_traces(context: &Context) -> Result<(), Error> {
    for hint in &context.host.traces {
        let mut trace = hint.first_steps(hint.inputs.len().min(context.setting.max_depth));
        trace.initial = context.circuit().initial_state(&hint.inputs[0], &hint.initial);
        report_trace(context, Actor::Hints, trace, &[])?;
        context.meter().spend(0).await;
    }
    Ok(())
}

/// Tells the host which claims are not inductive, even with each other and the hinted proofs.
pub async fn prove_claims(context: &Context) -> Result<(), Error> {
    let claims = &context.host.claims;
    if claims.is_empty() {
        return Ok(());
    }
    let clauses = claims.iter().map(|claim| claim.clone().unwrap_or_default()).collect();
    let own = Proof { clauses, ..Proof::default() };
    let proofs: Vec<&Proof> = [&own].into_iter().chain(&context.host.proofs).collect();
    let is_proved = prove_most(context, &proofs, false, 1).await?;
    let unproved = (0..claims.len()).filter(|&at| !is_proved[at] || claims[at].is_none()).collect();
    context.send(Message::Claims { unproved });
    Ok(())
}

/// About the work that it takes to find that the hinted proofs still hold.
pub fn head_start(context: &Context) -> u64 {
    let proofs = &context.host.proofs;
    let clauses: usize = proofs.iter().map(|proof| proof.clauses.len()).sum();
    let depth = proofs.iter().map(|proof| proof.depth.min(64)).max().unwrap_or(0);
    depth as u64 * (10 * SLICE + 400 * context.circuit().variables() as u64)
        + 20_000 * clauses as u64
}

/// The job that proves as much of the hinted proofs as still holds, at each of their depths.
pub async fn prove_again(context: &Context) -> Result<(), Error> {
    let mut depths: Vec<usize> = context.host.proofs.iter().map(|proof| proof.depth).collect();
    depths.retain(|&depth| {
        depth > 0 && depth.saturating_mul(context.circuit().variables()) < 1 << 22
    });
    depths.push(1);
    depths.sort_unstable();
    depths.dedup();
    for depth in depths {
        if context.wants_bad_states() {
            let proofs = context.host.proofs.iter().filter(|one| one.depth <= depth);
            prove_most(context, &[&Proof::union(context.circuit(), proofs)], true, depth).await?;
        }
    }
    Ok(())
}

/// Proves the largest inductive set of these proofs' clauses, and of the properties if they take
/// part. Says for each clause whether it is in that set.
async fn prove_most(
    context: &Context,
    proofs: &[&Proof],
    with_properties: bool,
    depth: usize,
) -> Result<Vec<bool>, Error> {
    let (original, setting) = (context.circuit(), &context.setting);
    // Each clause becomes one more bad state.
    let (mut builder, _) = Builder::extending(original);
    let clauses: Vec<Vec<Lit>> =
        proofs.iter().flat_map(|one| one.clauses_in(&mut builder)).collect();
    let broken = |clause: &Vec<Lit>| builder.all(clause.iter().map(|&literal| !literal));
    let mut bad: Vec<Lit> = clauses.iter().map(broken).collect();
    let takes_part = |&index: &usize| with_properties && context.fate(index) != Fate::Failed;
    let indices: Vec<usize> = (0..original.bad.len()).filter(takes_part).collect();
    bad.extend(indices.iter().map(|&index| builder.circuit.bad[index]));

    let reduction = setting.reduce(&builder.circuit, &bad);
    let standings = Rc::new(bad.iter().map(|_| Standing::Open).collect());
    let shared = setting.search_state(&reduction.circuit, &standings);
    let search = async {
        let encoding = Encoding { recognize_gates: true, ..Encoding::default() };
        let system = System::new(&reduction.circuit, encoding, &setting.meter).await;
        houdini::prove_at(&system, &shared, depth).await;
    };
    context.perform(Actor::Hints, Phase::Searching, search).await;

    let is_proved: Vec<bool> = (0..clauses.len()).map(|at| !standings.is_open(at)).collect();
    if let Some(Finding::Proof(found)) = shared.findings.take().pop() {
        let places = found.properties.iter().filter_map(|place| place.checked_sub(clauses.len()));
        let mut properties: Vec<usize> = places.map(|place| indices[place]).collect();
        properties.sort_unstable();
        let clauses = clauses.into_iter().zip(&is_proved).filter(|pair| *pair.1);
        let clauses = clauses.map(|pair| pair.0).collect();
        announce_proof(context, &properties);
        let invariant = Invariant { properties, clauses, depth, except_initial: false };
        report_proof(context, Actor::Hints, invariant.detach(&builder.circuit), Vec::new()).await?;
    }
    Ok(is_proved)
}
