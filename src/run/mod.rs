//! One worker's run over the goals of a model, a slice of work at a time.
//!
//! `table.rs` says who runs when. Each of `searches` yields claims, and `admit.rs` alone turns a
//! claim into a verdict in the ledger.

mod admit;
mod goals;
mod job;
mod ledger;
mod outbox;
mod searches;
mod table;
#[cfg(test)]
mod tests;

use crate::circuit::{Model, Property};
use crate::error::Error;
use crate::options::{HostOptions, Options};
use crate::portfolio::Progress;
use crate::report::Evidence;
use crate::schedule::race;
use crate::wire::{Lemma, Limit, Message, Warning};
use crate::work::{Task, as_long_as, within};
use job::Job;
use ledger::{Role, Status as Verdict};
use searches::{depths, hints, runs};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    Messages,
    /// A proof was found, and the next steps check it.
    Checking,
    Finished,
}

pub struct Run {
    job: Rc<Job>,
    /// The user's goals, in the order in which they were asked for.
    properties: Vec<Property>,
    task: Option<Task<'static, Result<(), Error>>>,
}

async fn run(job: &Job, asked: &[Property]) -> Result<(), Error> {
    let ends_early = runs::glance(job).await;
    hints::prove_claims(job).await?;
    hints::replay_traces(job).await?;
    let rows = table::run(job, decide(job), asked, ends_early);
    race(job.meter(), rows).await.map_or(Ok(()), Err)?;
    examine_vacuity(job, asked).await
}

/// Runs the searches until each of the job's goals is settled, or they have reached their limits.
async fn decide(job: &Job) -> Result<(), Error> {
    let searches = race(job.meter(), table::searches(job));
    if let Some(Some(error)) = as_long_as(|| job.first_wanted().is_some(), searches).await {
        return Err(error);
    }
    depths::check_last(job).await?;
    job.send_snapshots();
    job.give_up(&job.wanted(), Limit::MaxDepth);
    Ok(())
}

/// The goals about vacuity come after the user's, and within a budget.
async fn examine_vacuity(user: &Job, asked: &[Property]) -> Result<(), Error> {
    let (job, budget) = goals::about_vacuity(user, asked);
    let is_fair_run = |&goal: &Property| job.ledger.get(goal).role == Some(Role::FairRun);
    let fair_run = job.wanted().into_iter().find(is_fair_run);
    within(job.meter(), budget, decide(&job)).await.transpose()?;
    if fair_run.is_some_and(|goal| job.ledger.holds(goal)) {
        let message = "no infinite run meets the constraints and the fairness assumptions, so every justice property holds vacuously";
        job.outbox.send(Message::Warning(Warning::new("vacuous", message)));
    }
    Ok(())
}

impl Run {
    pub fn new(model: &Rc<Model>, options: &Options, host: HostOptions) -> Result<Self, Error> {
        let (job, properties) = goals::of_user(model, options, host)?;
        let (job, asked) = (Rc::new(job), properties.clone());
        let own = Rc::clone(&job);
        Ok(Self { job, properties, task: Some(Task::new(async move { run(&own, &asked).await })) })
    }

    pub fn step(&mut self) -> Result<Status, Error> {
        let (Some(task), job) = (&mut self.task, &self.job) else { return Ok(Status::Finished) };
        job.meter().start_slice();
        let outcome = task.resume();
        if outcome.is_some() || job.meter().out_of_queries() {
            self.task = None;
            outcome.transpose()?;
            job.tell_limit(&job.wanted(), Limit::MaxQueries);
            self.wind_up();
            return Ok(Status::Finished);
        }
        if job.outbox.begins_check.take() {
            return Ok(Status::Checking);
        }
        Ok(if job.outbox.messages.borrow().is_empty() { Status::Running } else { Status::Messages })
    }

    /// Sends what a later check can go on from.
    pub fn wind_up(&self) {
        self.job.send_snapshots();
    }

    pub fn properties(&self) -> &[Property] {
        &self.properties
    }

    pub fn evidence(&self, property: Property) -> Option<Evidence> {
        self.job.ledger.get(property).evidence.clone()
    }

    pub fn take_messages(&mut self) -> Vec<Message> {
        self.job.outbox.messages.take()
    }

    pub fn progress(&self) -> Progress {
        let mut progress = self.job.setting.progress.borrow().clone();
        // The host does not know the properties that stand for goals about vacuity.
        if self.job.first_wanted().is_none() {
            progress.property = self.properties.last().copied().unwrap_or_default();
        }
        Progress { queries: self.job.meter().queries(), ..progress }
    }

    /// Takes another worker's lemmas. They are proved again before any use.
    pub fn receive_lemmas(&mut self, property: Property, lemmas: &[Lemma]) {
        let model = &self.job.model;
        if let Some(offers) = self.job.lemmas.borrow_mut().offers.get_mut(&property) {
            let read = |lemma: &Lemma| Some((lemma.level, model.clause_in_circuit(&lemma.clause)?));
            offers.extend(lemmas.iter().filter_map(read));
        }
    }

    /// Takes word that another worker has decided the property.
    pub fn settle(&mut self, property: Property, holds: bool) {
        if self.job.model.circuit.has(property) {
            self.job.settle(property);
            // A property that holds stays in the joint search, where it may help to prove others.
            self.job.ledger.edit(property).holds_elsewhere = holds;
            if !holds {
                self.job.record_verdict(property, Verdict::Failed);
            }
        }
    }
}
