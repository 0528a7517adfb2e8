//! Decides a bad state once the model's own circuit has given a trace that its arrays rule out.

use super::Answer;
use super::news::submit;
use crate::budget;
use crate::circuit::Property;
use crate::claim::Claim;
use crate::engine::{Actor, Deepening, WordBmc};
use crate::error::Error;
use crate::evidence::words::record;
use crate::portfolio::Phase;
use crate::run::admit::{Confidence, admit};
use crate::run::job::Job;
use crate::schedule::{Row, race};
use crate::view::{Blasting, View};
use crate::words::{Abstraction, MAX_EXPANDED};
use crate::work::{as_long_as, pause};
use std::cell::Cell;
use std::rc::Rc;

/// The table's rows for one abstraction.
type Attempt = for<'a> fn(&'a Job, &'a Rc<View>, usize) -> Vec<Row<'a, Answer>>;

pub struct Arrays<'a> {
    pub job: &'a Job,
    blasting: &'a Blasting,
    index: usize,
    is_refining: Cell<bool>,
}

/// Ends when the bad state is decided or the maximum depth is cleared, or when nothing is left to try.
pub async fn decide(
    job: &Job,
    index: usize,
    rows: for<'a> fn(&'a Arrays) -> Vec<Row<'a, Option<Error>>>,
) -> Result<(), Error> {
    let Some(blasting) = job.view.blasting() else { return Ok(()) };
    for (arrays, proof) in job.host.array_proofs.iter().filter(|hint| hint.1.properties == [index])
    {
        let budget = budget::hinted_proof(job.view.circuit().variables(), proof.clauses.len());
        let (proof, arrays) = (proof.clone(), Some(arrays.clone()));
        let claim = Claim::Proof { proof, assumed_proofs: Vec::new(), arrays };
        if admit(job, Actor::Hints, claim, Confidence::Guess(budget)).await?.is_some() {
            return Ok(());
        }
    }
    let arrays = Arrays { job, blasting, index, is_refining: Cell::new(true) };
    let (meter, cleared_at) = (job.meter(), Cell::new(0));
    let is_wanted = || {
        if job.safe_depth(index) < job.setting.max_depth || cleared_at.get() == 0 {
            cleared_at.set(meter.work());
        }
        job.ledger.is_open(Property::bad(index))
            && meter.work() - cleared_at.get() < budget::PROOF_PAST_MAX_DEPTH
    };
    as_long_as(is_wanted, race(meter, rows(&arrays))).await.flatten().map_or(Ok(()), Err)
}

impl Arrays<'_> {
    /// Runs BMC on words, which needs no abstraction.
    pub async fn unroll_words(&self) -> Result<(), Error> {
        let Self { job, index, .. } = *self;
        let (words, property) = (self.blasting.words(), Property::bad(index));
        let mut bmc = WordBmc::new(words, index, job.meter());
        while bmc.step < job.setting.max_depth {
            let deepen = bmc.deepen(job.safe_depth(index));
            match job.setting.perform(Actor::Bmc, Phase::Searching, property, deepen).await {
                Deepening::Cleared => job.raise_safe_depth([index], bmc.step),
                Deepening::Failure(stimulus) => {
                    let (trace, cells) = record(words, &stimulus);
                    let claim = Claim::Trace { trace, cells, fails: vec![index] };
                    return admit(job, Actor::Bmc, claim, Confidence::Sure).await.map(drop);
                }
                Deepening::Exhausted => break,
            }
        }
        Ok(())
    }

    /// Searches an abstraction that gains a cell from each spurious trace.
    pub async fn refine(&self, rows: Attempt) -> Result<(), Error> {
        let mut next = Some(self.blasting.words().plain.clone());
        while let Some(current) = next.filter(|one| one.cells.len() <= Abstraction::MAX_CELLS) {
            next = self.attempt(current, rows).await?;
        }
        self.is_refining.set(false);
        Ok(())
    }

    /// Searches the arrays with all their cells, if they are not too large.
    pub async fn expand(&self, rows: Attempt) -> Result<(), Error> {
        let (words, meter) = (self.blasting.words(), self.job.meter());
        let start = meter.work() + budget::abstraction_head_start(words.leaf_bits(MAX_EXPANDED));
        while self.is_refining.get() && meter.work() < start {
            pause().await;
        }
        if words.can_expand() {
            self.attempt(Abstraction { expanded: true, cells: Vec::new() }, rows).await?;
        }
        Ok(())
    }

    /// Submits what holds of the model too. After a spurious trace, gives a finer abstraction.
    async fn attempt(
        &self,
        mut arrays: Abstraction,
        rows: Attempt,
    ) -> Result<Option<Abstraction>, Error> {
        let Self { job, index, .. } = *self;
        let view = self.blasting.refined(arrays.clone(), index, job.meter()).await;
        let Some((actor, claim)) = race(job.meter(), rows(job, &view, index)).await else {
            return Ok(None);
        };
        submit(job, &view, actor, claim.clone()).await?;
        let Claim::Trace { trace, .. } = claim else { return Ok(None) };
        let blasting = view.blasting().filter(|_| job.ledger.is_open(Property::bad(index)));
        Ok(blasting.and_then(|blasting| blasting.missing_cell(&trace, index)).map(|cell| {
            arrays.cells.push(cell);
            arrays
        }))
    }
}
