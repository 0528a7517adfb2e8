//! Finds out whether a run goes on. Where the constraints end every run, any property holds from
//! that step on.

use super::justice::Methods;
use crate::budget;
use crate::circuit::{Lit, Property};
use crate::encode::{Encoding, System};
use crate::engine::{Actor, WordBmc, first_impossible_step};
use crate::error::Error;
use crate::liveness::Liveness;
use crate::portfolio::{Phase, Setting};
use crate::run::job::Job;
use crate::run::ledger::Status;
use crate::schedule::{Row, race};
use crate::simplify::Reduction;
use crate::wire::{Message, Warning};
use crate::words::nodes_of;
use crate::work::{Task, as_long_as, within, within_growing};

/// Every check follows runs for at most so many steps.
const GLANCE_HORIZON: usize = 256;
/// Where the host asks, runs are followed for so many steps, or up to the maximum depth.
const HORIZON: usize = 1025;

/// Looks for the end of all runs with a little work, before any other search. Says whether it has
/// found one.
pub async fn glance(job: &Job) -> bool {
    let meter = job.meter();
    let search = async {
        let system = constraints(job).await?;
        // The first step matters most, so it gets a budget of its own.
        let first =
            within(meter, budget::FIRST_STEP, first_impossible_step(&system, 1, meter)).await?;
        if first.is_some() {
            return first;
        }
        within(meter, budget::LATER_STEPS, first_impossible_step(&system, GLANCE_HORIZON, meter))
            .await?
    };
    let is_free = job.view.circuit().constraints.is_empty();
    let search = job.setting.perform(Actor::Simplify, Phase::Simplifying, job.named(), search);
    let end = if is_free { None } else { search.await };
    // An abstraction of large arrays has more runs, so the model's own may end sooner still.
    if end.is_some() {
        report(job, end);
    }
    end.is_some()
}

/// Looks at length for the end of all runs, and beside that for a run without end. It stops once
/// all of the user's goals have failed, as no verdict then depends on it.
pub async fn search(job: &Job, asked: &[Property], endless_runs: Methods) -> Result<(), Error> {
    let (meter, setting) = (job.meter(), &Setting { max_depth: usize::MAX, ..job.setting.clone() });
    let horizon = job.options.max_depth.unwrap_or(0).max(HORIZON);
    // Only the model's words tell what large arrays hold.
    let words = job.model.words.as_ref().filter(|words| {
        let cone = words.cone(nodes_of(&words.constraints).collect());
        words.leaves().any(|leaf| cone[leaf] && words.is_large(words.sort(leaf)))
    });
    let unroll = async {
        match words {
            Some(words) => WordBmc::first_impossible_step(words, horizon, meter).await,
            None => first_impossible_step(&constraints(job).await?, horizon, meter).await,
        }
    };
    let unroll = setting.perform(Actor::Bmc, Phase::Searching, job.named(), unroll);
    let liveness = Liveness::new(setting, &job.view, &[Lit::TRUE], job.named(), Vec::new());
    let find_loop = async {
        let (_, claim) = race(meter, endless_runs(&liveness)).await?;
        (!claim.is_proof()).then_some(None)
    };
    let rows = vec![
        Row::new(2, find_loop).only_if(words.is_none()),
        Row::new(1, async { Some(unroll.await) }),
    ];
    let has_failed = |goal: &Property| job.ledger.status(*goal) == Status::Failed;
    let is_wanted = || job.first_wanted().is_some() || !asked.iter().all(has_failed);
    let search = Task::new(as_long_as(is_wanted, race(meter, rows)));
    let end = within_growing(meter, &|| budget::RUNS.max(meter.work() / 2), search).await;
    report(job, end.flatten().flatten().flatten());
    Ok(())
}

/// The cone of the constraints, unless they are all trivial.
async fn constraints(job: &Job) -> Option<System> {
    let reduction = Reduction::new(job.view.circuit(), &[Lit::FALSE], true);
    if reduction.circuit.constraints.is_empty() {
        return None;
    }
    Some(System::new(&reduction.circuit, Encoding::default(), job.meter()).await)
}

fn report(job: &Job, end: Option<usize>) {
    if job.host.asks_about_runs {
        return job.outbox.send(Message::Runs { end });
    }
    let message = match end {
        None => return,
        Some(0) => {
            "no first step can meet the constraints, so every property holds vacuously".into()
        }
        Some(step) => format!(
            "the constraints end every run: none can meet them in step {step}, so from there on every property holds vacuously"
        ),
    };
    job.outbox.send(Message::Warning(Warning { step: end, ..Warning::new("vacuous", message) }));
}
