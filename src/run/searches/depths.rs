//! Claims about depth: that no run fails sooner than some step, and that a trace is a shortest one.

use crate::circuit::{Property, Trace};
use crate::claim::Claim;
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Bmc, Finding, Standing, WordBmc};
use crate::error::Error;
use crate::evidence::words::record;
use crate::portfolio::Phase;
use crate::report::Evidence;
use crate::run::admit::{Confidence, admit};
use crate::run::job::Job;
use crate::simplify::Reduction;
use crate::wire::Limit;
use crate::work::pause;
use std::rc::Rc;

/// Checks safe depths before the host hears of them. Each check starts afresh, so while the search
/// goes on it waits until a depth has grown fourfold.
pub async fn check_all(job: &Job) -> Result<(), Error> {
    loop {
        check_grown(job, 4).await?;
        pause().await;
    }
}

/// Checks the safe depths at which the searches have ended.
pub async fn check_last(job: &Job) -> Result<(), Error> {
    if job.options.check_depth { check_grown(job, 1).await } else { Ok(()) }
}

async fn check_grown(job: &Job, factor: usize) -> Result<(), Error> {
    let max_depth = job.setting.max_depth;
    let claimed = |goal: Property| job.ledger.get(goal).safe_depth.min(max_depth);
    let checked = |goal: Property| job.ledger.get(goal).checked_depth;
    loop {
        let mut due = job.wanted();
        due.retain(|&goal| {
            job.ledger.is_open(goal)
                && claimed(goal) > checked(goal)
                && (claimed(goal) == max_depth || claimed(goal) >= factor * checked(goal))
        });
        let Some(depth) = due.iter().map(|&goal| claimed(goal)).min() else { return Ok(()) };
        due.retain(|&goal| checked(goal) < depth);
        let claim = Claim::Depth { properties: due.iter().map(|goal| goal.index).collect(), depth };
        admit(job, Actor::Bmc, claim, Confidence::Sure).await?;
        if depth == max_depth {
            job.tell_limit(&due, Limit::MaxDepth);
        }
    }
}

/// Follows the first trace of a goal with a shortest one, if the host still waits for that.
pub async fn shorten(job: &Job, goal: Property) -> Result<(), Error> {
    let evidence = job.ledger.get(goal).evidence.clone().filter(|_| job.ledger.is_wanted(goal));
    let Some(Evidence { claim, mut engine, mut length, .. }) = evidence else { return Ok(()) };
    let Claim::Trace { mut trace, mut cells, .. } = Claim::clone(&claim) else { return Ok(()) };
    let (index, safe_depth) = (goal.index, job.safe_depth(goal.index));
    if safe_depth + 1 < length {
        let search = async {
            match job.model.words.as_ref().filter(|words| words.has_large_arrays()) {
                Some(words) => {
                    let bmc = WordBmc::new(words, index, job.meter());
                    let found = bmc.search_below(length - 1, safe_depth).await?;
                    Some(found.map(|stimulus| record(words, &stimulus)))
                }
                None => Some(shortest_trace(job, index, length - 1).await.zip(Some(Vec::new()))),
            }
        };
        match job.setting.perform(Actor::Bmc, Phase::Shortening, goal, search).await {
            Some(Some(shorter)) => {
                (length, engine, (trace, cells)) = (shorter.0.inputs.len(), Actor::Bmc, shorter)
            }
            Some(None) => {}
            None => {
                job.give_up(&[goal], Limit::Memory);
                return Ok(());
            }
        }
        job.raise_safe_depth([index], length - 1);
    }
    if job.options.check_depth && length > 1 {
        let claim = Claim::Depth { properties: vec![index], depth: length - 1 };
        admit(job, Actor::Bmc, claim, Confidence::Sure).await?;
    }
    let claim = Claim::Trace { trace, cells, fails: vec![index] };
    admit(job, engine, claim, Confidence::Sure).await.map(drop)
}

/// A shortest trace, if there is one of at most `limit` steps.
async fn shortest_trace(job: &Job, index: usize, limit: usize) -> Option<Trace> {
    let (circuit, setting, tuning) = (job.view.circuit(), &job.setting, &job.setting.tuning);
    let reduction = Reduction::of_cone(circuit, &circuit.bad[index..=index], tuning, job.meter());
    let encoding = Encoding {
        recognize_gates: tuning.recognize_gates,
        eliminate: tuning.eliminate,
        ..Encoding::default()
    };
    let system = System::new(&reduction.circuit, encoding, &setting.meter).await;
    let standings = Rc::new([Standing::Open].into_iter().collect());
    let shared = setting.search_state(&reduction.circuit, &standings);
    shared.safe_depth.set(job.safe_depth(index));
    Bmc::new(&system, &shared).search_below(limit).await;
    let Finding::Failure { trace, .. } = shared.findings.take().pop()? else { return None };
    Some(reduction.original_trace(circuit, trace))
}
