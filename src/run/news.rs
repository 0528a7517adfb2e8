//! Passes on the news of a search that are the same for one property and for all.

use super::context::Context;
use super::verdicts::report_trace;
use crate::circuit::{Lit, Property};
use crate::error::Error;
use crate::portfolio::{Goal, News};
use crate::wire::{Lemma, Message, PackedTrace};

/// `only` is the bad state of a search for one, which calls it 0.
pub fn relay(context: &Context, goal: &Goal, only: Option<usize>, news: News) -> Result<(), Error> {
    let (model, property) = (&context.model, goal.property.get());
    let in_model = |indices: Vec<usize>| only.map_or(indices, |index| vec![index]);
    match news {
        News::Failure { actor, trace, properties, safe_depth } => {
            let indices = in_model(properties);
            context.raise_safe_depth(indices.iter().copied(), safe_depth);
            report_trace(context, actor, trace, &indices)?;
        }
        News::Path(path, broken) => {
            let trace = PackedTrace::new(model, &context.host.watched, &path, &[], &[]);
            let breaks = in_model(broken).into_iter().map(Property::bad).collect();
            context.send(Message::InductionPath { trace, breaks });
        }
        News::Lemmas(lemmas) => {
            let lemma = |(level, clause): (usize, Vec<Lit>)| Lemma {
                level,
                clause: model.clause_in_file(&clause),
            };
            let lemmas = lemmas.into_iter().map(lemma).collect();
            context.send(Message::Lemmas { property, lemmas });
        }
        News::Snapshot(lemmas) => {
            context.snapshots.borrow_mut().insert(only.map(Property::bad), lemmas);
        }
        News::Event(event) => context.send(Message::Event { property: property.index, event }),
        News::Proof(..) | News::Guess(_) | News::Simplified(..) => {
            unreachable!("the job takes these itself")
        }
    }
    Ok(())
}
