//! Checks a claim of any kind on the user's own model.

use super::terms::check_term_proof;
use super::words::{self, judged};
use super::{CheckedProofs, Rejection, Replay, check_depth, check_proof, invalid, replay};
use super::{check_fewest_steps, check_lasso, check_liveness_proof};
use crate::circuit::{Lit, Model, Property, Trace};
use crate::claim::Claim;
use crate::words::{Layout, Touched};
use crate::work::{Meter, finish};
use std::rc::Rc;

pub struct Checker<'a> {
    pub model: &'a Model,
    pub proofs: &'a CheckedProofs,
    pub meter: &'a Rc<Meter>,
    /// Whether to check that a lasso is as short as its claim says.
    pub checks_depth: bool,
    /// The bad states on which a trace is replayed, beside those that it claims to fail.
    pub also_tried: &'a [usize],
}

/// What a check has shown.
#[derive(Default)]
pub struct Shown {
    pub holds: Vec<Property>,
    /// The number of the proof, if later proofs may assume it.
    pub number: Option<usize>,
    /// The properties that fail, each with the number of steps that it takes.
    pub fails: Vec<(Property, usize)>,
}

impl Checker<'_> {
    /// On a model of words, the claim's run is replaced by the record of its replay.
    pub async fn check(&self, claim: &mut Claim) -> Result<Shown, Rejection> {
        let Self { model, meter, .. } = *self;
        let abstracted = model.words.as_ref().filter(|words| words.has_large_arrays());
        let holds = if claim.is_proof() { claim.properties() } else { Vec::new() };
        let mut shown = Shown { holds, ..Shown::default() };
        match claim {
            Claim::Trace { trace, cells, fails } => {
                shown.fails = self.replay(trace, cells, fails)?
            }
            Claim::Proof { proof, assumed_proofs, arrays: None } => {
                let check = self.proofs.add(judged(model), proof.clone(), assumed_proofs, meter);
                shown.number = Some(check.await?);
            }
            Claim::Proof { proof, arrays: Some(arrays), .. } => {
                let Some(words) = &model.words else { return invalid("the model has no arrays") };
                check_proof(&words::reference(&Layout::new(words, arrays))?, proof, &[], meter)
                    .await?;
            }
            Claim::Terms(proof) => {
                let Some(words) = &model.words else { return invalid("the model has no words") };
                check_term_proof(words, proof, meter).await?;
            }
            Claim::Liveness { justice, proof } => {
                check_liveness_proof(judged(model), *justice, proof, meter).await?;
            }
            Claim::Lasso { justice, lasso, cells, repeats, fewest_steps } => {
                match (&model.words, *repeats) {
                    (Some(words), Some(rounds)) => {
                        let run = words::recorded_stimulus(words, &lasso.unrolled(rounds), cells);
                        let loop_start = words::check_lasso(words, *justice, &run, meter).await?;
                        match abstracted {
                            Some(_) => {
                                (lasso.trace, lasso.loop_start) =
                                    (lasso.unrolled(rounds), loop_start)
                            }
                            None => check_lasso(&model.circuit, *justice, lasso)?,
                        }
                    }
                    _ if abstracted.is_some() => return invalid("its arrays may not repeat"),
                    // Only the latches that the property depends on have to repeat.
                    _ => check_lasso(judged(model), *justice, lasso)?,
                }
                if let Some(steps) = fewest_steps.filter(|_| self.checks_depth) {
                    check_fewest_steps(judged(model), *justice, steps, meter).await?;
                }
                shown.fails.push((Property::justice(*justice), lasso.trace.inputs.len()));
            }
            Claim::Depth { properties, depth } => match abstracted {
                Some(words) => words::check_depth(words, properties, *depth, meter).await?,
                None => check_depth(judged(model), properties, *depth, meter).await?,
            },
        }
        Ok(shown)
    }

    fn replay(
        &self,
        trace: &mut Trace,
        cells: &mut Vec<Touched>,
        claimed: &[usize],
    ) -> Result<Vec<(Property, usize)>, Rejection> {
        let (circuit, tried) = (&self.model.circuit, [claimed, self.also_tried].concat());
        let Replay { lengths, end } = if let Some(words) = &self.model.words {
            // A replay never pauses, so that no time limit comes between a failure and its verdict.
            let (meter, mut stimulus) =
                (Meter::default(), words::recorded_stimulus(words, trace, cells));
            let replay = finish(&meter, words::replay(words, &tried, &stimulus, &meter));
            self.meter.add(2 * meter.work() as usize);
            stimulus.truncate(replay.lengths.iter().flatten().copied().max().unwrap_or(0));
            (*trace, *cells) = words::record(words, &stimulus);
            replay
        } else {
            let bad: Vec<Lit> = tried.iter().map(|&index| circuit.bad[index]).collect();
            replay(circuit, &bad, trace)
        };
        self.meter.add(circuit.variables().saturating_mul(trace.inputs.len()) / 2);
        if lengths[..claimed.len()].contains(&None) {
            return end.and(invalid("it reaches no bad state"));
        }
        let failure =
            |(index, length): (usize, Option<usize>)| Some((Property::bad(index), length?));
        Ok(tried.into_iter().zip(lengths).filter_map(failure).collect())
    }
}
