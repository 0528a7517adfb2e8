//! One worker's run over the properties of a model, a slice of work at a time.
//!
//! Its jobs take turns: the hints, all properties `together`, each `alone`, and the check of
//! `depths`. Whatever they find goes through `verdicts`.

mod alone;
mod arrays;
mod context;
mod depths;
mod equalities;
mod found;
mod hints;
mod liveness;
#[cfg(test)]
mod liveness_tests;
mod liveness_verdicts;
mod news;
#[cfg(test)]
mod tests;
mod together;
mod turns;
mod verdicts;
mod warnings;
mod word_lassos;

use crate::circuit::{Model, Property};
use crate::error::{Error, ErrorCode};
use crate::options::{HostOptions, Options};
use crate::portfolio::Progress;
use crate::report::Evidence;
use crate::sort::sorted;
use crate::wire::{Lemma, Limit, Message};
use crate::work::Task;
use context::{Context, Fate};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use turns::{Job, take_turns};

/// So many lemmas, the shortest, are kept of an undecided search.
const MAX_SNAPSHOT: usize = 5000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    Messages,
    /// A proof was just found, and its check comes next.
    Checking,
    Finished,
}

pub struct Run {
    context: Rc<Context>,
    task: Option<Task<'static, Result<(), Error>>>,
}

async fn run_jobs(context: &Context) -> Result<(), Error> {
    warnings::warn_of_retired_switches(context);
    warnings::warn_of_vacuity(context).await;
    hints::prove_claims(context).await?;
    hints::replay_traces(context).await?;
    let mut jobs = Vec::new();
    // Good hints leave the others nothing to do, and bad ones cost no more than their head start.
    let mut delay = hints::head_start(context);
    if delay > 0 {
        jobs.push(Job::new(2, 0, hints::prove_again(context)));
    }
    if context.is_joint() {
        // One chosen property can gain from the others, but should not wait for them.
        let is_one = context.properties.len() == 1;
        jobs.push(Job::new(if is_one { 1 } else { 4 }, delay, together::decide(context)));
        delay += if is_one { 0 } else { together::head_start(context) };
    }
    jobs.push(Job::new(4, delay, alone::decide_each(context)));
    jobs.extend(equalities::job(context, delay));
    if context.properties.iter().any(|property| property.as_bad().is_none()) {
        jobs.push(Job::new(4, 0, liveness::decide_all(context)));
    }
    if context.options.check_depth {
        jobs.push(Job::new(8, 0, depths::check_all(context)));
    }
    take_turns(context.meter(), jobs).await
}

impl Run {
    pub fn new(model: &Rc<Model>, options: &Options, mut host: HostOptions) -> Result<Self, Error> {
        let circuit = &model.circuit;
        if circuit.bad.len() + circuit.justice.len() == 0 {
            let kinds = if model.words.is_some() { "bad state" } else { "bad state, output" };
            let message = format!("the model has nothing to check: no {kinds} or justice property");
            return Err(Error::new(ErrorCode::NoProperty, message));
        }
        let mut properties = host.properties.take().unwrap_or_else(|| options.chosen(circuit));
        if let Some(property) = properties.iter().find(|&&property| !circuit.has(property)) {
            let message = format!("the model has no property {property}");
            return Err(Error::new(ErrorCode::BadOption, message));
        }
        let mut listed = FxHashSet::default();
        properties.retain(|&property| listed.insert(property));
        let context = Rc::new(Context::new(model, properties, options, host)?);
        let shared = Rc::clone(&context);
        Ok(Self { context, task: Some(Task::new(async move { run_jobs(&shared).await })) })
    }

    pub fn step(&mut self) -> Result<Status, Error> {
        let Some(task) = &mut self.task else { return Ok(Status::Finished) };
        let context = &self.context;
        context.meter().start_slice();
        let outcome = task.resume();
        let out_of_queries = context.meter().out_of_queries();
        if outcome.is_some() || out_of_queries || context.is_done() {
            self.task = None;
            outcome.transpose()?;
            let reason = if out_of_queries { Limit::MaxQueries } else { Limit::MaxDepth };
            let properties = context.unsettled();
            if !properties.is_empty() {
                context.send(Message::Limit { properties, reason });
            }
            self.wind_up();
            return Ok(Status::Finished);
        }
        if context.found_proof.take() {
            return Ok(Status::Checking);
        }
        Ok(if context.outbox.borrow().is_empty() { Status::Running } else { Status::Messages })
    }

    /// Sends what a later check can go on from.
    pub fn wind_up(&self) {
        let context = &self.context;
        for (owner, lemmas) in context.snapshots.take() {
            let mut properties = owner.map_or_else(|| context.unsettled(), |one| vec![one]);
            properties.retain(|&property| !context.is_settled(property));
            // One of them can carry the lemmas of all.
            properties.truncate(1);
            if !properties.is_empty() {
                let lemmas = sorted(lemmas.into_iter().map(|one| (one.len(), one)).collect());
                let shortest = lemmas.iter().take(MAX_SNAPSHOT);
                let lemmas = shortest.map(|one| context.model.clause_in_file(&one.1)).collect();
                context.send(Message::Snapshot { properties, lemmas });
            }
        }
    }

    pub fn properties(&self) -> &[Property] {
        &self.context.properties
    }

    pub fn evidence(&self, property: Property) -> Option<Evidence> {
        self.context.evidence.borrow().get(&property).cloned()
    }

    pub fn take_messages(&mut self) -> Vec<Message> {
        self.context.outbox.take()
    }

    pub fn progress(&self) -> Progress {
        let progress = self.context.setting.progress.borrow();
        Progress { queries: self.context.meter().queries(), ..progress.clone() }
    }

    /// Another worker's lemmas. They are proved again before any use.
    pub fn receive_lemmas(&mut self, property: Property, lemmas: &[Lemma]) {
        let model = &self.context.model;
        if let Some(offers) = self.context.offers.borrow_mut().get_mut(&property) {
            let read = |lemma: &Lemma| Some((lemma.level, model.clause_in_circuit(&lemma.clause)?));
            offers.extend(lemmas.iter().filter_map(read));
        }
    }

    /// Another worker has decided the property.
    pub fn settle(&mut self, property: Property, holds: bool) {
        let context = &self.context;
        context.settle(property);
        // One that holds stays in the joint search, where it may help to prove others.
        if let Some(index) = property.as_bad().filter(|&one| !holds && one < context.bad_count()) {
            context.seal(index, Fate::Failed);
        }
    }
}
