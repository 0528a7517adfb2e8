//! The job that searches all bad states at once, on one simplified circuit.
//!
//! Those that were not asked for take part too, as they may be what makes the others inductive.

use super::context::{Common, Context, Fate};
use super::news::relay;
use super::verdicts::{announce_proof, report_guess, report_proof};
use crate::circuit::Invariant;
use crate::engine::{Actor, Engine, Standing};
use crate::error::Error;
use crate::portfolio::{Goal, News, pursue};
use crate::work::{SLICE, Task, favoured, pause};
use std::rc::Rc;

/// About the work of its first stage, which decides the easy properties at a lower price than
/// searches of their own.
pub fn head_start(context: &Context) -> u64 {
    50 * SLICE + 1000 * context.circuit().variables() as u64
}

pub async fn decide(context: &Context) -> Result<(), Error> {
    let (circuit, setting) = (context.circuit(), &context.setting);
    let goal = Goal {
        standings: Rc::new(circuit.bad.iter().map(|_| Standing::Open).collect()),
        is_joint: true,
        proofs: Some(&context.proofs),
        conjectures: &context.host.lemmas,
        wants_paths: setting.plan.engine == Engine::Induction,
        ..Goal::default()
    };
    let mut search =
        Task::new(pursue(setting, circuit, setting.reduce(circuit, &circuit.bad), &goal));
    let (mut sealed, mut named, mut safe_depth) = (0, 0, 0);
    // The proofs that hold facts on which the simplified circuit relies.
    let mut own_proofs = Vec::new();
    while context.wants_bad_states() {
        for &index in &context.sealed.borrow()[sealed..] {
            sealed += 1;
            let Fate::Proved(number) = context.fate(index) else {
                goal.standings.close(index, Standing::Dropped);
                continue;
            };
            goal.standings.close(index, Standing::Proved);
            goal.leans_on.borrow_mut().push(number);
        }
        while named + 1 < context.properties.len() && context.is_settled(context.properties[named])
        {
            named += 1;
        }
        goal.property.set(context.properties[named]);
        let has_ended = search.resume().is_some();
        for news in goal.news.take() {
            match news {
                News::Proof(actor, found) => {
                    own_proofs.push(prove(context, &goal, actor, found).await?)
                }
                News::Guess(found) => own_proofs.extend(try_guess(context, &goal, found).await?),
                News::Simplified(reduction, facts) => {
                    if !facts.clauses.is_empty() {
                        own_proofs.push(prove(context, &goal, Actor::Induction, facts).await?);
                    }
                    let leans_on = own_proofs.clone();
                    context.common.replace(Some(Rc::new(Common { reduction, leans_on })));
                }
                news => relay(context, &goal, None, news)?,
            }
        }
        if safe_depth < goal.safe_depth.get() {
            safe_depth = goal.safe_depth.get();
            context.meter().add(circuit.bad.len());
            context.raise_safe_depth(goal.standings.all(Standing::Open), safe_depth);
        }
        // The last one is searched just as well alone.
        let is_last = goal.standings.drops() + 1 >= circuit.bad.len() && !goal.wants_paths;
        if has_ended || is_last {
            break;
        }
        pause().await;
    }
    context.searches.set(context.searches.get() - 1);
    Ok(())
}

async fn prove(
    context: &Context,
    goal: &Goal<'_>,
    actor: Actor,
    found: Invariant,
) -> Result<usize, Error> {
    announce_proof(context, &found.properties);
    let leans_on = goal.leans_on.borrow().clone();
    let check = report_proof(context, actor, found.detach(context.circuit()), leans_on);
    let number = favoured(context.meter(), true, check).await?;
    goal.leans_on.borrow_mut().push(number);
    Ok(number)
}

/// The search waits meanwhile, so the check has a budget.
async fn try_guess(
    context: &Context,
    goal: &Goal<'_>,
    guess: Invariant,
) -> Result<Option<usize>, Error> {
    let size = context.circuit().variables() as u64 * (guess.depth as u64 + 1);
    let (proof, leans_on) = (guess.detach(context.circuit()), goal.leans_on.borrow().clone());
    let check = report_guess(context, proof, leans_on, 1000 * SLICE + 3000 * size);
    let number = favoured(context.meter(), true, check).await?;
    goal.leans_on.borrow_mut().extend(number);
    Ok(number)
}
