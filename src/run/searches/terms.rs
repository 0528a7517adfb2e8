//! Runs IC3 on terms for the bad states that depend on wide data.

use crate::budget;
use crate::circuit::Property;
use crate::claim::Claim;
use crate::engine::{Actor, Engine};
use crate::error::Error;
use crate::evidence::words::record;
use crate::portfolio::Phase;
use crate::run::admit::{Confidence, admit};
use crate::run::job::Job;
use crate::schedule::each_goal;
use crate::terms::{Finding, MIN_TERM_WIDTH, Promise, TermSearch, cone, promise};
use crate::work::{discounted, within};

fn is_forced(job: &Job) -> bool {
    job.setting.tuning.terms == 2
}

/// What the job's goals stand to gain. Only the first worker searches on terms.
pub fn prospect(job: &Job) -> Promise {
    let (plan, tuning) = (job.setting.plan, &job.setting.tuning);
    let is_due = plan.worker == 0 && plan.engine == Engine::Auto && tuning.terms > 0;
    match job.model.words.as_ref().filter(|_| is_due) {
        None => Promise::Nothing,
        Some(_) if is_forced(job) => Promise::Costly,
        Some(words) => promise(words, &cone(words, job.goals.bad().iter().map(|goal| goal.index))),
    }
}

/// The weight beside the 4 of the search on bits.
pub fn weight(prospect: Promise) -> u64 {
    match prospect {
        Promise::Nothing => 0,
        Promise::WideWords | Promise::Arithmetic => 1,
        Promise::Costly => 4,
    }
}

/// How long the searches on bits wait. A proof on terms says more than theirs.
pub fn head_start(job: &Job, prospect: Promise) -> u64 {
    match prospect {
        _ if prospect != Promise::Nothing && is_forced(job) => 100 * budget::TERMS_HEAD_START,
        Promise::Costly | Promise::Arithmetic => 4 * budget::TERMS_HEAD_START / weight(prospect),
        _ => 0,
    }
}

/// Where words are only moved and compared, easy models are decided before this search starts.
pub fn delay(prospect: Promise, hinted: u64) -> u64 {
    let own = if prospect == Promise::WideWords { budget::EQUAL_WORDS_DELAY } else { 0 };
    weight(prospect) * (hinted + own) / 4
}

pub async fn search_each(job: &Job) -> Result<(), Error> {
    let is_wanted = |goal: Property| job.ledger.is_wanted(goal) && job.ledger.is_open(goal);
    each_goal(job.meter(), job.goals.bad().to_vec(), is_wanted, |goal| decide(job, goal)).await
}

async fn decide(job: &Job, goal: Property) -> Result<(), Error> {
    let (Some(words), meter) = (&job.model.words, job.meter()) else { return Ok(()) };
    for proof in job.host.term_proofs.iter().filter(|proof| proof.property == goal.index) {
        let (claim, budget) = (
            Claim::Terms(proof.clone()),
            budget::hinted_proof(words.nodes.len(), proof.clauses.len()),
        );
        if admit(job, Actor::Hints, claim, Confidence::Guess(budget)).await?.is_some() {
            return Ok(());
        }
    }
    let cone = cone(words, [goal.index].into_iter());
    meter.spend(4 * words.nodes.len()).await;
    let promise = promise(words, &cone);
    // The other assertions may need this one to be inductive.
    job.ledger.edit(goal).stays_joint = promise != Promise::Costly;
    let budget = match promise {
        _ if is_forced(job) => u64::MAX,
        Promise::Nothing => return Ok(()),
        Promise::WideWords | Promise::Arithmetic => budget::TERMS_WITHOUT_PRODUCTS,
        Promise::Costly => u64::MAX,
    };
    let search = TermSearch {
        words,
        property: goal.index,
        cone: &cone,
        min_width: if is_forced(job) { 2 } else { MIN_TERM_WIDTH },
        max_depth: job.setting.max_depth,
        seed: job.setting.seed,
        meter,
    };
    let search = job.setting.perform(Actor::Ic3, Phase::Searching, goal, search.run());
    let claim = match within(meter, budget, search).await.flatten() {
        Some(Finding::Proof(proof)) => Claim::Terms(proof),
        Some(Finding::Failure(stimulus)) => {
            let (trace, cells) = record(words, &stimulus);
            Claim::Trace { trace, cells, fails: vec![goal.index] }
        }
        None => return Ok(()),
    };
    // The search's codes are short, so a proof may rest on there being too few values.
    let confidence = if claim.is_proof() { Confidence::Guess(u64::MAX) } else { Confidence::Sure };
    discounted(meter, budget::DISCOUNT, admit(job, Actor::Ic3, claim, confidence)).await.map(drop)
}
