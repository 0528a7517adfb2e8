//! The job that gives IC3 a latch for each equality of words that a bad state may turn on.

use super::context::{Context, Fate};
use super::turns::Job;
use super::verdicts::{announce_proof, report_proof, report_trace};
use crate::blast::{Blasted, Equalities, blast_with_notes};
use crate::circuit::{Invariant, Lit, Proof, Property, Trace};
use crate::engine::{Actor, Engine};
use crate::error::Error;
use crate::portfolio::{Answer, Goal, Method, NEVER, Plan, Share, Stage, solve};
use crate::simplify::Pass;
use crate::words::{Layout, Words};
use crate::work::{SLICE, Task, pause, within};

const FIRST_ALLOWANCE: u64 = 100 * SLICE;

/// Plain IC3 runs beside it, and wins the models on which pushing does not pay.
const IC3: &[Share] = &[(Method::Ic3Pushing, 1, NEVER)];
const CHEAP: &[Pass] = &[Pass::FirstStep, Pass::Constants];
const COSTLY: &[Pass] = &[Pass::EquivalentLatches, Pass::Sweep];
const STAGES: &[Stage] = &[
    Stage { passes: CHEAP, eliminate: false, shares: IC3, patience: Some(4) },
    Stage { passes: COSTLY, eliminate: true, shares: IC3, patience: None },
];

/// Easy models are decided before it starts.
pub const DELAY: u64 = 20 * SLICE;

/// Beside the other engines' 4. Of several workers, the last does it for all.
pub fn share(context: &Context) -> u64 {
    let Plan { engine, worker, workers } = context.setting.plan;
    let is_wanted = matches!(engine, Engine::Auto | Engine::Ic3) && !context.host.events;
    let share = context.setting.tuning.word_equalities * workers.min(4);
    if is_wanted && worker + 1 == workers { share as u64 } else { 0 }
}

/// `delay` is that of the other engines.
pub fn job(context: &Context, delay: u64) -> Option<Job<'_>> {
    let (words, share) = (context.model.words.as_ref()?, share(context));
    (share > 0).then(|| Job::new(share, share * (delay + DELAY) / 4, decide(context, words)))
}

/// While several bad states are open, each gets ever longer turns that start afresh.
async fn decide(context: &Context, words: &Words) -> Result<(), Error> {
    let (meter, blasted) = (context.meter(), blast_with_notes(&Layout::plain(words)));
    meter.spend(4 * blasted.work).await;
    let mut waiting: Vec<usize> =
        context.properties.iter().filter_map(|one| one.as_bad()).collect();
    let mut allowance = FIRST_ALLOWANCE;
    while !waiting.is_empty() && blasted.notes.has_comparisons() {
        let limit = if waiting.len() == 1 { u64::MAX } else { allowance };
        for index in std::mem::take(&mut waiting) {
            let search = search(context, &blasted, blasted.circuit.bad[index], index);
            match within(meter, limit, search).await {
                None => waiting.push(index),
                Some(Some((actor, Ok(proof)))) => {
                    announce_proof(context, &proof.properties);
                    report_proof(context, actor, proof, Vec::new()).await?;
                }
                Some(Some((actor, Err(trace)))) => report_trace(context, actor, trace, &[index])?,
                Some(None) => {}
            }
        }
        allowance = allowance.saturating_mul(4);
    }
    Ok(())
}

/// With what found it.
pub type Outcome = Option<(Actor, Result<Proof, Trace>)>;

/// A proof of the bad state `index`, whose literal is `bad`, or a trace of the circuit. `None` if
/// there is no equality to speak of, or no more need.
pub async fn search(context: &Context, blasted: &Blasted, bad: Lit, index: usize) -> Outcome {
    match attempt(context, blasted, bad, index, false).await {
        Some((_, Err(_))) => attempt(context, blasted, bad, index, true).await,
        outcome => outcome,
    }
}

async fn attempt(
    context: &Context,
    blasted: &Blasted,
    bad: Lit,
    index: usize,
    is_exact: bool,
) -> Outcome {
    let property = Property::bad(index);
    let is_needed = || {
        context.fate(index) == Fate::Open
            && context.safe_depth(index) < context.setting.max_depth
            && !context.is_settled(property)
    };
    let equalities =
        is_needed().then(|| Equalities::new(&blasted.circuit, &blasted.notes, bad, is_exact))?;
    context.meter().spend(4 * equalities.work).await;
    let goal = Goal { stages: Some(STAGES), ..Goal::single(property) };
    let mut search = Task::new(solve(&context.setting, &equalities.circuit, &goal));
    while is_needed() && !equalities.compared.is_empty() {
        match search.resume() {
            None => pause().await,
            Some(None) => break,
            Some(Some((actor, Answer::Failure(trace)))) => {
                return Some((actor, Err(equalities.trace_back(trace))));
            }
            Some(Some((actor, Answer::Proof(found)))) => {
                let found = Invariant { properties: vec![index], ..found };
                return Some((actor, Ok(equalities.proof_back(found))));
            }
        }
    }
    None
}
