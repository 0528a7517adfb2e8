//! Passes on the news that mean the same in a search for one bad state and in one for all.

use crate::circuit::{Lit, Property};
use crate::claim::Claim;
use crate::engine::Actor;
use crate::error::Error;
use crate::portfolio::{News, Query};
use crate::run::admit::{Confidence, admit};
use crate::run::job::Job;
use crate::view::View;
use crate::wire::{Lemma, Message};

/// Carries a claim about a view's circuit to the model, and admits it.
pub async fn submit(job: &Job, view: &View, actor: Actor, claim: Claim) -> Result<(), Error> {
    let Some(claim) = view.to_model(claim) else { return Ok(()) };
    admit(job, actor, claim, Confidence::Sure).await.map(drop)
}

/// Gives back the news about proofs, which each search treats in its own way. `owner` is the goal
/// of a search for one.
pub async fn relay(
    job: &Job,
    query: &Query,
    owner: Option<Property>,
    news: News,
) -> Result<Option<News>, Error> {
    let (model, property) = (&job.model, query.property.get());
    match news {
        News::Claim { actor, claim: claim @ Claim::Trace { .. }, safe_depth } => {
            job.raise_safe_depth(claim.properties().iter().map(|one| one.index), safe_depth);
            submit(job, &query.view, actor, claim).await?;
        }
        News::Path(path, broken) => {
            let trace = job.outbox.pack(model, &path, &[], &[]);
            let breaks = broken.into_iter().map(Property::bad).collect();
            job.outbox.send(Message::InductionPath { trace, breaks });
        }
        News::Lemmas(lemmas) => {
            let lemma = |(level, clause): (usize, Vec<Lit>)| Lemma {
                level,
                clause: model.clause_in_file(&clause),
            };
            let lemmas = lemmas.into_iter().map(lemma).collect();
            job.outbox.send(Message::Lemmas { property, lemmas });
        }
        News::Snapshot(lemmas) => _ = job.lemmas.borrow_mut().snapshots.insert(owner, lemmas),
        News::Event(event) => job.outbox.send(Message::Event { property: property.index, event }),
        about_proofs => return Ok(Some(about_proofs)),
    }
    Ok(None)
}
