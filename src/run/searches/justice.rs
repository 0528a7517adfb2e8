//! Searches each justice property, with methods that take turns.

use crate::budget;
use crate::circuit::{Lit, Property};
use crate::claim::Claim;
use crate::engine::{Actor, Engine};
use crate::error::Error;
use crate::evidence::close_lasso;
use crate::liveness::{Finding, Liveness};
use crate::portfolio::{Phase, Stage};
use crate::run::admit::{Confidence, admit};
use crate::run::job::Job;
use crate::schedule::{Row, each_goal, race};
use crate::wire::{Limit, Message, Warning};
use std::rc::Rc;

/// The table's rows for one justice property.
pub type Methods = for<'a> fn(&'a Liveness) -> Vec<Row<'a, Finding>>;

/// `shortest` has the stages of the search that follows a lasso with a shortest one.
pub async fn search_each(job: &Job, methods: Methods, shortest: Rc<[Stage]>) -> Result<(), Error> {
    let goals = job.in_own_order(job.goals.justice());
    if !goals.is_empty() && matches!(job.setting.plan.engine, Engine::Paper | Engine::Induction) {
        let message =
            "this engine cannot decide justice (liveness) properties: use auto, ic3 or bmc";
        give_up(job, &goals, message.into());
    }
    let is_wanted = |goal| job.ledger.is_wanted(goal);
    each_goal(job.meter(), goals, is_wanted, |goal| decide(job, goal, methods, &shortest)).await
}

fn give_up(job: &Job, goals: &[Property], why: String) {
    if job.is_for_user {
        job.outbox.send(Message::Warning(Warning::new("justice-unsupported", why)));
    }
    job.give_up(goals, Limit::Unsupported);
}

async fn decide(
    job: &Job,
    goal: Property,
    methods: Methods,
    shortest: &Rc<[Stage]>,
) -> Result<(), Error> {
    let (circuit, host) = (job.view.circuit(), &job.host);
    for (_, proof) in host.liveness.iter().filter(|hint| hint.0 == goal) {
        let budget = budget::hinted_proof(circuit.variables(), proof.safety.clauses.len());
        let claim = Claim::Liveness { justice: goal.index, proof: proof.clone() };
        if admit(job, Actor::Hints, claim, Confidence::Guess(budget)).await?.is_some() {
            return Ok(());
        }
    }
    let of_proofs = host.proofs.iter().flat_map(|proof| &proof.clauses);
    let conjectures = host.lemmas.iter().chain(host.claims.iter().flatten()).chain(of_proofs);
    let conjectures: Vec<Vec<Lit>> = conjectures.cloned().collect();
    let recurring = circuit.recurring(&circuit.justice[goal.index]);
    let search = Liveness::new(&job.setting, &job.view, &recurring, goal, conjectures);
    let mut finding = host.traces.iter().find_map(|hint| search.replay(hint));
    if finding.is_none() && job.ledger.is_open(goal) {
        finding = race(job.meter(), methods(&search)).await;
    }
    if let Some((actor, claim)) = finding {
        submit(job, goal, actor, claim).await?;
    }
    if job.ledger.is_wanted(goal)
        && !job.ledger.is_open(goal)
        && let Some((actor, claim)) = search.await_return(Rc::clone(shortest)).await
    {
        submit(job, goal, actor, claim).await?;
    }
    job.give_up(&[goal], Limit::MaxDepth);
    Ok(())
}

async fn submit(job: &Job, goal: Property, actor: Actor, mut claim: Claim) -> Result<(), Error> {
    let complete = complete_lasso(job, &mut claim);
    let confidence = job.setting.perform(Actor::Evidence, Phase::Searching, goal, complete).await;
    if admit(job, actor, claim, confidence).await?.is_none() {
        let message = format!(
            "{goal} fails on a loop that could not be confirmed: a large array, or a register that takes very long, would have to repeat"
        );
        give_up(job, &[goal], message);
    }
    Ok(())
}

/// A lasso closes on the cone of its property. This makes all other latches and the arrays repeat
/// too, as a witness needs. Where they do not, the model's words may not have the lasso.
async fn complete_lasso(job: &Job, claim: &mut Claim) -> Confidence {
    let Claim::Lasso { justice, lasso, cells, repeats, fewest_steps } = claim else {
        return Confidence::Sure;
    };
    *fewest_steps = fewest_steps.or((lasso.trace.inputs.len() == 1).then_some(1));
    // No one asks for the witness of a goal about vacuity.
    if job.is_for_user {
        *repeats = close_lasso(job.view.circuit(), lasso, job.meter()).await;
    }
    let Some(blasting) = job.view.blasting() else { return Confidence::Sure };
    let found = blasting.lasso_on_words(*justice, lasso, job.meter()).await;
    if blasting.words().has_large_arrays() {
        *repeats = found.is_some().then_some(1);
    }
    if let Some(found) = found {
        (*lasso, *cells) = found;
    }
    if repeats.is_some() { Confidence::Sure } else { Confidence::Guess(u64::MAX) }
}
