//! Looks for a short trace in a large circuit, while the search for that bad state simplifies it.
//!
//! There the costly passes take as long as a dozen steps of BMC, which gains little from them, and
//! an unrolling would not outlast the change of stage.

use super::alone::answer;
use super::equal_words;
use super::news::submit;
use crate::budget;
use crate::circuit::Circuit;
use crate::engine::Engine;
use crate::error::Error;
use crate::portfolio::{Plan, Stage};
use crate::run::job::Job;
use crate::work::as_long_as;
use std::rc::Rc;

/// The search has at most so many times the work of the others on bits.
const MAX_LEAD: u64 = 10;

/// The weight grows with the circuit, as the other searches take ever longer to get going. Of several
/// workers, the second searches for all.
pub fn weight(job: &Job) -> u64 {
    let Plan { engine, worker, workers } = job.setting.plan;
    let is_wanted = engine == Engine::Auto
        && worker + 1 == workers.min(2)
        && job.goals.bad().len() == 1
        && !(job.is_joint() || job.host.events)
        && is_worthwhile(job, job.view.circuit());
    let others = 4 + equal_words::weight(job);
    let lead =
        (others * job.view.circuit().variables() as u64).div_ceil(budget::EVEN_SHARE_CIRCUIT);
    if is_wanted { lead.clamp(1, MAX_LEAD * others) } else { 0 }
}

/// The search starts after the one on bits, which has this `delay`, has had its first try. Where it
/// leads by far, it does not wait for that.
pub fn delay(job: &Job, delay: u64) -> u64 {
    let variables = job.view.circuit().variables();
    let leads = 2 * variables as u64 > 3 * budget::EVEN_SHARE_CIRCUIT;
    let first_try = if leads { 0 } else { budget::stage_unit(variables) };
    if job.setting.tuning.shallow_bmc == 2 { 0 } else { weight(job) * (delay + first_try) / 4 }
}

fn is_worthwhile(job: &Job, circuit: &Circuit) -> bool {
    match job.setting.tuning.shallow_bmc {
        1 => circuit.variables() >= budget::LARGE_CIRCUIT,
        switch => switch == 2,
    }
}

pub async fn search(job: &Job, stage: Stage) -> Result<(), Error> {
    let (goal, tuning) = (job.goals.bad()[0], &job.setting.tuning);
    let bad = [Some(goal.index)].into_iter();
    let simplified = job.view.simplified(stage.passes, bad, tuning, job.meter()).await.circuit;
    if !is_worthwhile(job, &simplified) {
        return Ok(());
    }
    let search = answer(job, &job.view, goal.index, Rc::new([stage]));
    match as_long_as(|| job.ledger.is_open(goal), search).await.flatten() {
        Some((actor, claim)) => submit(job, &job.view, actor, claim).await,
        None => Ok(()),
    }
}
