//! The one way from a claim to a verdict: it is checked on the user's own model.

use super::job::Job;
use super::ledger::{Role, Status};
use crate::circuit::Property;
use crate::claim::Claim;
use crate::engine::Actor;
use crate::error::{Error, ErrorCode};
use crate::evidence::{Checker, Rejection, Shown};
use crate::portfolio::Phase;
use crate::report::Evidence;
use crate::wire::{Failure, Message};
use crate::work::{pause, within};
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Confidence {
    /// If the claim fails its check, kstep has a fault.
    Sure,
    /// The claim may well be wrong, and its check gets this much work.
    Guess(u64),
}

/// Checks a claim, records what it shows, and tells the host. Gives `None` for a guess that did
/// not pass.
pub async fn admit(
    job: &Job,
    engine: Actor,
    mut claim: Claim,
    confidence: Confidence,
) -> Result<Option<Shown>, Error> {
    let (claimed, is_sure) = (claim.properties(), confidence == Confidence::Sure);
    let named = claimed.iter().copied().find(|&one| job.ledger.is_reported(one));
    let named = named.unwrap_or_else(|| job.named());
    let is_long = is_sure && (claim.is_proof() || matches!(claim, Claim::Depth { .. }));
    if is_sure && claim.is_proof() {
        job.announce_check(&claimed);
        job.setting.enter(Phase::Checking, named);
        job.outbox.begins_check.set(true);
        pause().await;
    }

    // A trace also decides every other property that it fails.
    let tries_others =
        matches!(claim, Claim::Trace { .. }) && (job.setting.tuning.joint || claimed.is_empty());
    let claimed: FxHashSet<Property> = claimed.into_iter().collect();
    let may_fail = |&index: &usize| {
        let property = Property::bad(index);
        job.ledger.status(property) != Status::Failed && !claimed.contains(&property)
    };
    let others = 0..if tries_others { job.model.circuit.bad.len() } else { 0 };
    let checker = Checker {
        model: &job.model,
        proofs: &job.proofs,
        meter: job.meter(),
        checks_depth: job.options.check_depth,
        also_tried: &others.filter(may_fail).collect::<Vec<_>>(),
    };
    let budget = if let Confidence::Guess(budget) = confidence { budget } else { u64::MAX };
    let check = within(job.meter(), budget, checker.check(&mut claim));
    let phase = if is_long { Phase::Checking } else { Phase::Searching };
    let shown = match job.setting.perform(Actor::Evidence, phase, named, check).await {
        Some(Ok(shown)) => shown,
        Some(Err(Rejection(why))) if is_sure => {
            let noun = claim.noun();
            return Err(fault(format!(
                "kstep's {noun} for property {named} failed its own check ({why}), so there is no verdict"
            )));
        }
        _ => return Ok(None),
    };
    refuse_contradictions(job, &shown)?;

    let stored = shown.number.map(|number| (Rc::clone(&job.proofs), number));
    let evidence = Evidence { claim: Rc::new(claim), engine, length: 0, stored };
    let mut decides = Vec::new();
    for &property in &shown.holds {
        if record(job, property, Status::Proved(shown.number), evidence.clone(), true) {
            decides.push(property);
        }
    }
    let mut failures = Vec::new();
    for &(property, length) in &shown.fails {
        let is_claimed = claimed.contains(&property);
        if let Some(failure) = failure(job, &evidence.claim, property, length, is_claimed) {
            let evidence = Evidence { length, ..evidence.clone() };
            if record(job, property, Status::Failed, evidence, failure.is_final) {
                failures.push(failure);
            }
        }
    }
    if let Claim::Depth { properties, depth } = &*evidence.claim {
        properties.iter().for_each(|&at| job.ledger.edit(Property::bad(at)).checked_depth = *depth);
    }
    if job.is_for_user {
        job.outbox.send_evidence(&job.model, &evidence, decides, failures, job.meter());
    }
    Ok(Some(shown))
}

fn refuse_contradictions(job: &Job, shown: &Shown) -> Result<(), Error> {
    let contradiction =
        |property, what| Err(fault(format!("kstep contradicts itself: {property} {what}")));
    for &property in &shown.holds {
        if job.ledger.status(property) == Status::Failed {
            return contradiction(property, "is proved, and also fails");
        }
    }
    for &(property, length) in &shown.fails {
        if matches!(job.ledger.status(property), Status::Proved(_)) {
            return contradiction(property, "is proved, and also fails");
        }
        if length <= job.ledger.get(property).safe_depth {
            return contradiction(property, "fails in a step that was found safe");
        }
    }
    Ok(())
}

/// Gives `None` for a failure that is no news: one past the maximum depth that no search has
/// claimed, or a second one that is no shortest.
fn failure(
    job: &Job,
    claim: &Claim,
    property: Property,
    length: usize,
    is_claimed: bool,
) -> Option<Failure> {
    let (entry, options) = (job.ledger.get(property), &job.options);
    let (seems_shortest, shortest, is_final);
    if let Claim::Lasso { fewest_steps, .. } = *claim {
        // Making all latches repeat may have lengthened a shortest lasso.
        (seems_shortest, shortest) = (fewest_steps.is_some(), fewest_steps == Some(length));
        is_final = seems_shortest || !options.shortest;
    } else {
        seems_shortest = entry.safe_depth + 1 == length;
        shortest = seems_shortest && (!options.check_depth || entry.checked_depth + 1 == length);
        is_final = shortest || !(options.shortest || seems_shortest);
    }
    let is_first = job.ledger.is_open(property) && (is_claimed || length <= job.setting.max_depth);
    (is_first || is_claimed && seems_shortest && is_final).then_some(Failure {
        property,
        length,
        shortest,
        is_final,
    })
}

/// Says whether the host waits for the evidence.
fn record(
    job: &Job,
    property: Property,
    status: Status,
    evidence: Evidence,
    is_final: bool,
) -> bool {
    job.record_verdict(property, status);
    let is_reported = job.ledger.is_reported(property);
    if is_reported {
        job.ledger.edit(property).evidence = Some(evidence);
    }
    if (is_final || !is_reported)
        && let Some(Role::Enabled(properties)) = job.settle(property)
    {
        job.outbox.send(Message::Enabled { properties, is_ever: status == Status::Failed });
    }
    is_reported
}

fn fault(what: String) -> Error {
    Error::new(ErrorCode::Internal, format!("{what}. Please report this model"))
}
