//! Earlier traces and proofs, and the user's own clauses. None of them is trusted.

use super::news::submit;
use crate::budget;
use crate::circuit::{Builder, Invariant, Lit, Proof, Property};
use crate::claim::Claim;
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Finding, Standing, houdini};
use crate::error::Error;
use crate::portfolio::Phase;
use crate::run::job::Job;
use crate::run::ledger::Status;
use crate::simplify::Reduction;
use crate::wire::Message;
use std::rc::Rc;

pub async fn replay_traces(job: &Job) -> Result<(), Error> {
    for hint in &job.host.traces {
        let mut trace = hint.first_steps(hint.inputs.len().min(job.setting.max_depth));
        trace.initial = job.view.circuit().initial_state(&hint.inputs[0], &hint.initial);
        submit(job, &job.view, Actor::Hints, Claim::trace(trace, Vec::new())).await?;
        job.meter().spend(0).await;
    }
    Ok(())
}

/// Tells the host which claims are not inductive, even with each other and the hinted proofs.
pub async fn prove_claims(job: &Job) -> Result<(), Error> {
    let claims = &job.host.claims;
    if claims.is_empty() {
        return Ok(());
    }
    let clauses = claims.iter().map(|claim| claim.clone().unwrap_or_default()).collect();
    let own = Proof { clauses, ..Proof::default() };
    let proofs: Vec<&Proof> = [&own].into_iter().chain(&job.host.proofs).collect();
    let is_proved = prove_most(job, &proofs, false, 1).await?;
    let unproved = (0..claims.len()).filter(|&at| !is_proved[at] || claims[at].is_none()).collect();
    job.outbox.send(Message::Claims { unproved });
    Ok(())
}

/// About the work that it takes to find that the hinted proofs still hold.
pub fn head_start(job: &Job) -> u64 {
    let proofs = &job.host.proofs;
    let clauses: usize = proofs.iter().map(|proof| proof.clauses.len()).sum();
    let depth = proofs.iter().map(|proof| proof.depth.min(64)).max().unwrap_or(0);
    budget::hints_head_start(job.view.circuit().variables(), depth, clauses)
}

/// Proves as much of the hinted proofs as still holds, at each of their depths.
pub async fn prove_again(job: &Job) -> Result<(), Error> {
    let mut depths: Vec<usize> = job.host.proofs.iter().map(|proof| proof.depth).collect();
    depths.retain(|&depth| {
        depth > 0 && depth.saturating_mul(job.view.circuit().variables()) < 1 << 22
    });
    depths.push(1);
    depths.sort_unstable();
    depths.dedup();
    for depth in depths {
        if job.wants_bad_states() {
            let proofs = job.host.proofs.iter().filter(|one| one.depth <= depth);
            prove_most(job, &[&Proof::union(job.view.circuit(), proofs)], true, depth).await?;
        }
    }
    Ok(())
}

/// Proves the largest inductive set of these proofs' clauses, and of the properties if they take
/// part. Says for each clause whether it is in that set.
async fn prove_most(
    job: &Job,
    proofs: &[&Proof],
    with_properties: bool,
    depth: usize,
) -> Result<Vec<bool>, Error> {
    let (original, setting) = (job.view.circuit(), &job.setting);
    // Each clause becomes one more bad state.
    let (mut builder, _) = Builder::extending(original);
    let clauses: Vec<Vec<Lit>> =
        proofs.iter().flat_map(|one| one.clauses_in(&mut builder)).collect();
    let broken = |clause: &Vec<Lit>| builder.all(clause.iter().map(|&literal| !literal));
    let mut bad: Vec<Lit> = clauses.iter().map(broken).collect();
    let takes_part = |&index: &usize| {
        with_properties && job.ledger.status(Property::bad(index)) != Status::Failed
    };
    let indices: Vec<usize> = job.goals.members.clone().filter(takes_part).collect();
    bad.extend(indices.iter().map(|&index| builder.circuit.bad[index]));

    let reduction = Reduction::of_cone(&builder.circuit, &bad, &setting.tuning, job.meter());
    let standings = Rc::new(bad.iter().map(|_| Standing::Open).collect());
    let shared = setting.search_state(&reduction.circuit, &standings);
    let search = async {
        let encoding = Encoding { recognize_gates: true, ..Encoding::default() };
        let system = System::new(&reduction.circuit, encoding, &setting.meter).await;
        houdini::prove_at(&system, &shared, depth).await;
    };
    setting.perform(Actor::Hints, Phase::Searching, job.named(), search).await;

    let is_proved: Vec<bool> = (0..clauses.len()).map(|at| !standings.is_open(at)).collect();
    if let Some(Finding::Proof(found)) = shared.findings.take().pop() {
        let places = found.properties.iter().filter_map(|place| place.checked_sub(clauses.len()));
        let mut properties: Vec<usize> = places.map(|place| indices[place]).collect();
        properties.sort_unstable();
        let clauses = clauses.into_iter().zip(&is_proved).filter(|pair| *pair.1);
        let clauses = clauses.map(|pair| pair.0).collect();
        let invariant = Invariant { properties, clauses, depth, except_initial: false };
        submit(job, &job.view, Actor::Hints, Claim::proof(invariant.detach(&builder.circuit)))
            .await?;
    }
    Ok(is_proved)
}
