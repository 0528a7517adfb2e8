//! Searches all bad states at once, on one simplified circuit.

use super::news::relay;
use crate::budget;
use crate::circuit::{Proof, Property};
use crate::claim::Claim;
use crate::engine::{Actor, Engine, Standing};
use crate::error::Error;
use crate::portfolio::{News, Query, Search, Stage, Wanted};
use crate::run::admit::{Confidence, admit};
use crate::run::job::{Job, Simplified};
use crate::run::ledger::Status;
use crate::work::{discounted, pause};
use std::rc::Rc;

pub async fn search(job: &Job, stages: Rc<[Stage]>) -> Result<(), Error> {
    let (count, members) = (job.view.circuit().bad.len(), &job.goals.members);
    let takes_part = |index| match job.ledger.status(Property::bad(index)) {
        Status::Proved(Some(_)) => true,
        _ => members.contains(&index),
    };
    let standing = |index| if takes_part(index) { Standing::Open } else { Standing::Dropped };
    let paths = job.setting.plan.engine == Engine::Induction;
    let query = Query {
        standings: Rc::new((0..count).map(standing).collect()),
        proofs: Some(Rc::clone(&job.proofs)),
        conjectures: job.host.lemmas.clone(),
        wanted: Wanted { paths, guesses: !paths, reduction: true, ..Wanted::default() },
        ..Query::new(Rc::clone(&job.view), (0..count).collect(), stages, job.named())
    };
    let mut search = Search::new(&job.setting, query);
    let query = &Rc::clone(&search.query);
    let (mut verdicts_taken, mut safe_depth) = (0, 0);
    while let Some(named) = job.first_wanted().filter(|goal| goal.as_bad().is_some()) {
        while let Some(decided) = job.ledger.decided_after(verdicts_taken) {
            verdicts_taken += 1;
            match (decided.as_bad(), job.ledger.status(decided)) {
                (Some(index), Status::Proved(Some(number))) => {
                    query.standings.close(index, Standing::Proved);
                    query.assumed_proofs.borrow_mut().push(number);
                }
                (Some(index), _) if job.ledger.is_dropped(decided) => {
                    query.standings.close(index, Standing::Dropped);
                }
                _ => {}
            }
        }
        query.property.set(named);
        search.resume();
        while let Some(news) = search.take_news() {
            if let Some(news) = relay(job, query, None, news).await? {
                take_proof(job, query, news).await?;
            }
        }
        if safe_depth < query.safe_depth.get() {
            safe_depth = query.safe_depth.get();
            job.meter().add(count);
            job.raise_safe_depth(query.standings.all(Standing::Open), safe_depth);
        }
        // The last bad state is searched just as well alone.
        if search.has_ended() || query.standings.drops() + 1 >= members.len() && !paths {
            break;
        }
        pause().await;
    }
    job.joint.borrow_mut().has_ended = true;
    Ok(())
}

async fn take_proof(job: &Job, query: &Query, news: News) -> Result<(), Error> {
    match news {
        News::Claim { actor, claim: Claim::Proof { proof, .. }, .. } => {
            prove(job, query, actor, proof, Confidence::Sure).await?;
        }
        News::Guess(proof) => {
            let budget = budget::likely_proof(
                job.view.circuit().variables(),
                proof.depth,
                proof.properties.len(),
            );
            prove(job, query, Actor::Induction, proof, Confidence::Guess(budget)).await?;
        }
        News::Reduction(reduction, facts) => {
            let mut proof = None;
            if !facts.clauses.is_empty() {
                proof = prove(job, query, Actor::Induction, facts, Confidence::Sure).await?;
            }
            let standings = Rc::clone(&query.standings);
            job.joint.borrow_mut().simplified = Some(Simplified { reduction, proof, standings });
        }
        _ => {}
    }
    Ok(())
}

/// Gives the proof's number, if it passes. The search waits meanwhile, and assumes it from then on.
async fn prove(
    job: &Job,
    query: &Query,
    actor: Actor,
    proof: Proof,
    confidence: Confidence,
) -> Result<Option<usize>, Error> {
    let assumed_proofs = query.assumed_proofs.borrow().clone();
    let check = admit(job, actor, Claim::Proof { proof, assumed_proofs, arrays: None }, confidence);
    let shown = discounted(job.meter(), budget::DISCOUNT, check).await?;
    let number = shown.and_then(|shown| shown.number);
    query.assumed_proofs.borrow_mut().extend(number);
    Ok(number)
}
