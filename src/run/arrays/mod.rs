//! Decides a bad state once the model's own circuit has given a trace that its arrays rule out.
//!
//! Three jobs take turns: BMC on words, an abstraction that gains a cell from each spurious trace,
//! and, if they are not too large, the arrays with all their cells.

mod bmc;
mod refine;
#[cfg(test)]
mod tests;

pub use bmc::{Deepening, WordBmc};
pub use refine::AbstractTrace;

use super::context::{Context, Fate};
use super::equalities;
use super::turns::{Job, take_turns};
use super::verdicts::{report_array_proof, report_stimulus};
use crate::blast::{Blasted, blast_with_notes};
use crate::circuit::{Invariant, Property};
use crate::engine::{Actor, Engine};
use crate::error::Error;
use crate::evidence::check_proof;
use crate::evidence::words::{check_stimulus, reference};
use crate::portfolio::{Answer, Goal, Phase, solve};
use crate::words::{Abstraction, Layout, MAX_EXPANDED, Words};
use crate::work::{SLICE, Task, pause, within};
use std::cell::{Cell, RefCell};

/// Expanding the arrays takes time and memory, so the abstraction first has this much work to itself
/// for each of their bits, within these bounds.
const HEAD_START_PER_BIT: u64 = 2000;
const HEAD_START: (u64, u64) = (20 * SLICE, 1000 * SLICE);

/// Ends when the bad state is decided or the maximum depth is cleared, or when nothing is left to try.
pub async fn decide(context: &Context, words: &Words, index: usize) -> Result<(), Error> {
    let search = Search { context, words, index, is_refining: Cell::new(true) };
    search.try_hinted_proofs().await?;
    let mut jobs = vec![Job::new(1, 0, search.deepen())];
    if context.setting.plan.engine != Engine::Bmc {
        jobs.extend([Job::new(3, 0, search.refine()), Job::new(1, 0, search.expand())]);
    }
    let mut turns = Task::new(take_turns(context.meter(), jobs));
    let mut patience = 100 * SLICE;
    while context.fate(index) == Fate::Open && patience > 0 {
        let before = context.meter().work();
        if turns.resume().transpose()?.is_some() {
            break;
        }
        // A proof would say more than the depth that was asked for, but is not worth a long wait.
        if context.safe_depth(index) >= context.setting.max_depth {
            patience = patience.saturating_sub(context.meter().work() - before + 1);
        }
        pause().await;
    }
    Ok(())
}

struct Search<'a> {
    context: &'a Context,
    words: &'a Words,
    index: usize,
    is_refining: Cell<bool>,
}

impl Search<'_> {
    /// Earlier proofs that fit the model as it is now.
    async fn try_hinted_proofs(&self) -> Result<(), Error> {
        let Self { context, words, index, .. } = *self;
        let meter = context.meter();
        let hints = context.host.array_proofs.iter();
        for (abstraction, proof) in hints.filter(|hint| hint.1.properties == [index]) {
            let layout = Layout::new(words, abstraction);
            let Ok(circuit) = reference(&layout) else { continue };
            let size = circuit.variables() + 100 * proof.clauses.len();
            let check = check_proof(&circuit, proof, &[], meter);
            if within(meter, 50 * SLICE + 1000 * size as u64, check).await == Some(Ok(())) {
                return report_array_proof(context, Actor::Hints, &layout, proof.clone()).await;
            }
        }
        Ok(())
    }

    async fn deepen(&self) -> Result<(), Error> {
        let Self { context, index, .. } = *self;
        let mut bmc = WordBmc::new(self.words, index, context.meter());
        while bmc.step < context.setting.max_depth {
            let deepen = bmc.deepen(context.safe_depth(index));
            match context
                .setting
                .perform(Actor::Bmc, Phase::Searching, Property::bad(index), deepen)
                .await
            {
                Deepening::Cleared => context.raise_safe_depth([index], bmc.step),
                Deepening::Failure(stimulus) => {
                    return report_stimulus(context, Actor::Bmc, stimulus, index);
                }
                Deepening::Exhausted => break,
            }
        }
        Ok(())
    }

    async fn refine(&self) -> Result<(), Error> {
        let mut abstraction = Some(self.words.plain.clone());
        while let Some(current) =
            abstraction.filter(|one| one.cells.len() <= Abstraction::MAX_CELLS)
        {
            abstraction = self.attempt(current).await?;
        }
        self.is_refining.set(false);
        Ok(())
    }

    async fn expand(&self) -> Result<(), Error> {
        let meter = self.context.meter();
        let head_start = HEAD_START_PER_BIT * self.words.leaf_bits(MAX_EXPANDED);
        let start = meter.work() + head_start.clamp(HEAD_START.0, HEAD_START.1);
        while self.is_refining.get() && meter.work() < start {
            pause().await;
        }
        if self.words.can_expand() {
            self.attempt(Abstraction { expanded: true, cells: Vec::new() }).await?;
        }
        Ok(())
    }

    /// A proof or a trace of an abstraction's circuit, which has one bad state.
    async fn solve(&self, blasted: &Blasted) -> equalities::Outcome {
        let Self { context, index, .. } = *self;
        let (circuit, goal) = (&blasted.circuit, Goal::single(Property::bad(index)));
        let answer = RefCell::new(None);
        let on_bits = async {
            answer.replace(Some(solve(&context.setting, circuit, &goal).await.map(
                |(actor, found)| match found {
                    Answer::Failure(trace) => (actor, Err(trace)),
                    Answer::Proof(found) => {
                        (actor, Ok(Invariant { properties: vec![index], ..found }.detach(circuit)))
                    }
                },
            )));
            Ok(())
        };
        let on_words = async {
            if let proof @ Some((_, Ok(_))) =
                equalities::search(context, blasted, circuit.bad[0], index).await
            {
                answer.replace(Some(proof));
            }
            Ok(())
        };
        let (mut jobs, share) = (vec![Job::new(4, 0, on_bits)], equalities::share(context));
        jobs.extend((share > 0).then(|| Job::new(share, share * equalities::DELAY / 4, on_words)));
        let mut turns = Task::new(take_turns(context.meter(), jobs));
        loop {
            turns.resume();
            context.raise_safe_depth([index], goal.safe_depth.get());
            if let Some(answer) = answer.take() {
                return answer;
            }
            pause().await;
        }
    }

    /// Reports what holds of the model too. After a spurious trace, gives a finer abstraction.
    async fn attempt(&self, abstraction: Abstraction) -> Result<Option<Abstraction>, Error> {
        let Self { context, words, index, .. } = *self;
        let layout = Layout::new(words, &abstraction);
        let mut blasted = blast_with_notes(&layout);
        blasted.circuit.bad = vec![blasted.circuit.bad[index]];
        context.meter().spend(4 * blasted.work).await;
        let (actor, trace) = match self.solve(&blasted).await {
            None => return Ok(None),
            Some((actor, Err(trace))) => (actor, trace),
            Some((actor, Ok(proof))) => {
                return report_array_proof(context, actor, &layout, proof).await.map(|()| None);
            }
        };
        let found = AbstractTrace::new(&layout, &blasted, &trace, &blasted.circuit.bad);
        let is_real = check_stimulus(words, index, &found.stimulus, context.meter()).await.is_ok();
        if is_real || abstraction.expanded {
            return report_stimulus(context, actor, found.stimulus, index).map(|()| None);
        }
        let cells =
            found.missing_cell(index).map(|cell| [&abstraction.cells[..], &[cell]].concat());
        Ok(cells.map(|cells| Abstraction { expanded: false, cells }))
    }
}
