//! One worker's run over the properties of a model, a slice of work at a time.

mod context;
mod decide;
mod hints;
mod message;
mod search;
#[cfg(test)]
mod tests;
mod warnings;

pub use message::{Limit, Message, Phase, Progress};
pub use warnings::{Warning, model_warnings};

use crate::circuit::{Lit, Model};
use crate::error::{Error, ErrorCode};
use crate::options::{HostOptions, Options};
use crate::work::{SLICE, Task, pause};
use context::Context;
use std::collections::VecDeque;
use std::rc::Rc;

/// Each property first gets this much work, so that a hard one never starves an easy one.
const FIRST_ALLOWANCE: u64 = 10 * SLICE;
const LONGEST_TURN: u64 = 300 * SLICE;
/// So many undecided properties keep their solvers between turns. The others start again.
const MAX_SUSPENDED: usize = 8;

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

impl Run {
    pub fn new(model: &Rc<Model>, options: &Options, host: HostOptions) -> Result<Self, Error> {
        let count = model.circuit.bad.len();
        if count + model.circuit.justice.len() == 0 {
            let message =
                "the model has nothing to check: no bad state, output or justice property";
            return Err(Error::new(ErrorCode::NoProperty, message));
        }
        let mut properties = options.properties.clone().unwrap_or_else(|| (0..count).collect());
        if let Some(index) = properties.iter().find(|&&index| index >= count) {
            let message = format!("there is no property {index}: the model has {count}");
            return Err(Error::new(ErrorCode::BadOption, message));
        }
        let mut listed = vec![false; count];
        properties.retain(|&index| !std::mem::replace(&mut listed[index], true));
        let context = Rc::new(Context::new(model, properties, options, host)?);
        let shared = Rc::clone(&context);
        Ok(Self { context, task: Some(Task::new(async move { take_turns(&shared).await })) })
    }

    pub fn step(&mut self) -> Result<Status, Error> {
        let Some(task) = &mut self.task else { return Ok(Status::Finished) };
        let context = &self.context;
        context.meter.start_slice();
        let outcome = task.resume();
        if outcome.is_some() || context.meter.out_of_queries() {
            self.task = None;
            outcome.transpose()?;
            for &property in
                context.properties.iter().filter(|&&property| !context.is_settled(property))
            {
                context.send(Message::Limit { property, reason: Limit::MaxQueries });
            }
            return Ok(Status::Finished);
        }
        if context.found_proof.take() {
            return Ok(Status::Checking);
        }
        Ok(if context.outbox.borrow().is_empty() { Status::Running } else { Status::Messages })
    }

    pub fn properties(&self) -> &[usize] {
        &self.context.properties
    }

    pub fn take_messages(&mut self) -> Vec<Message> {
        self.context.outbox.take()
    }

    pub fn progress(&self) -> Progress {
        Progress { queries: self.context.meter.queries(), ..self.context.progress.borrow().clone() }
    }

    /// Another worker's lemmas, each with its level. They are proved again before any use.
    pub fn receive_lemmas(
        &mut self,
        property: usize,
        lemmas: impl Iterator<Item = (usize, Vec<Lit>)>,
    ) {
        if let Some(offers) = self.context.offers.borrow_mut().get_mut(&property) {
            offers.extend(lemmas);
        }
    }

    /// Another worker has decided the property.
    pub fn settle(&mut self, property: usize) {
        self.context.settle(property);
    }
}

struct Job<'a> {
    property: usize,
    allowance: u64,
    suspended: Option<Task<'a, Result<(), Error>>>,
}

/// Gives the undecided properties ever longer turns.
async fn take_turns(context: &Context) -> Result<(), Error> {
    warnings::warn_of_vacuity(context).await;
    hints::prove_claims(context).await;
    let new_job = |&property| Job { property, allowance: FIRST_ALLOWANCE, suspended: None };
    let mut jobs: VecDeque<Job> = context.properties.iter().map(new_job).collect();
    // Workers start at different properties.
    jobs.rotate_left(jobs.len() * context.plan.worker / context.plan.workers);
    let mut suspended = 0;
    while let Some(Job { property, allowance, suspended: task }) = jobs.pop_front() {
        suspended -= usize::from(task.is_some());
        let mut task = task.unwrap_or_else(|| Task::new(decide::decide(context, property)));
        let turn_end = context.meter.work() + allowance;
        while !context.is_settled(property) {
            if context.meter.work() > turn_end && !jobs.is_empty() {
                jobs.push_back(if suspended < MAX_SUSPENDED {
                    suspended += 1;
                    Job {
                        property,
                        allowance: (2 * allowance).min(LONGEST_TURN),
                        suspended: Some(task),
                    }
                } else {
                    Job { property, allowance: 4 * allowance, suspended: None }
                });
                break;
            }
            match task.resume() {
                Some(outcome) => outcome.map(|()| context.settle(property))?,
                None => pause().await,
            }
        }
    }
    Ok(())
}
