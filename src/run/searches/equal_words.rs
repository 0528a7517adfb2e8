//! Runs IC3 with a latch for each equality of words that a bad state may turn on, so that a lemma
//! can say it in one literal.

use super::Answer;
use super::news::submit;
use crate::blast::Equalities;
use crate::budget;
use crate::circuit::{Circuit, Property, Var};
use crate::claim::Claim;
use crate::engine::Engine;
use crate::error::Error;
use crate::portfolio::{Plan, Query, Search, Stage};
use crate::run::job::Job;
use crate::schedule::each_goal;
use crate::view::{Transform, View};
use std::rc::Rc;

struct EqualWords {
    source: Rc<Circuit>,
    equalities: Equalities,
}

impl Transform for EqualWords {
    fn back(&self, claim: Claim) -> Option<Claim> {
        match claim {
            Claim::Trace { mut trace, fails, .. } => {
                trace.initial.truncate(self.source.latches.len());
                Some(Claim::trace(trace, fails))
            }
            Claim::Proof { proof, .. } => {
                Some(Claim::proof(self.equalities.proof_back(&self.source, &proof)))
            }
            _ => None,
        }
    }
}

/// The weight beside the 4 of the search on bits. Of several workers, the last searches for all.
pub fn weight(job: &Job) -> u64 {
    let Plan { engine, worker, workers } = job.setting.plan;
    let is_wanted = job.model.words.is_some() && matches!(engine, Engine::Auto | Engine::Ic3);
    let weight = job.setting.tuning.word_equalities * workers.min(4);
    if is_wanted && worker + 1 == workers { weight as u64 } else { 0 }
}

/// The search starts a while after the one on bits, which has this `delay`.
pub fn delay(job: &Job, delay: u64) -> u64 {
    weight(job) * (delay + budget::EQUAL_WORDS_DELAY) / 4
}

pub async fn search_each(job: &Job, stages: Rc<[Stage]>) -> Result<(), Error> {
    let is_wanted = |goal: Property| {
        job.ledger.is_wanted(goal)
            && job.ledger.is_open(goal)
            && job.safe_depth(goal.index) < job.setting.max_depth
    };
    let decide =
        async |goal: Property| match answer(job, &job.view, goal.index, Rc::clone(&stages)).await {
            Some((actor, claim)) => submit(job, &job.view, actor, claim).await,
            None => Ok(()),
        };
    each_goal(job.meter(), job.goals.bad().to_vec(), is_wanted, decide).await
}

/// The first claim about a bad state of a view that was blasted from words. Gives `None` if the
/// bad state turns on no equality.
pub async fn answer(job: &Job, view: &Rc<View>, index: usize, stages: Rc<[Stage]>) -> Answer {
    let (source, notes) = (view.circuit(), &view.blasting()?.blasted(job.meter()).await.notes);
    // The first attempt lets the added latches start free, and so may find a spurious trace.
    for is_exact in [false, true].into_iter().filter(|_| notes.has_comparisons()) {
        let equalities = Equalities::new(source, notes, source.bad[index], is_exact);
        job.meter().spend(4 * equalities.work).await;
        if equalities.compared.is_empty() {
            break;
        }
        let circuit = Rc::new(equalities.circuit.clone());
        let images = vec![(0..).map(Var::new).zip(equalities.image.iter().copied()).collect()];
        let transform = EqualWords { source: Rc::clone(source), equalities };
        let derived = view.derive(circuit, vec![index], images, transform);
        let query =
            Query::new(Rc::clone(&derived), vec![index], Rc::clone(&stages), Property::bad(index));
        let (actor, claim) = Search::new(&job.setting, query).next_claim(|_| {}).await?;
        if is_exact || claim.is_proof() {
            return Some((actor, derived.to_source(claim)?));
        }
    }
    None
}
