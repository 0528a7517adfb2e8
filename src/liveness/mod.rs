//! Searches that decide a justice property. Nothing here is trusted.
//!
//! Liveness-to-safety finds lassos and proofs, k-liveness finds proofs and now and then a lasso,
//! rlive finds both, and simulation finds lassos. All but the last hand a circuit with a monitor to
//! the portfolio.

mod focus;
mod lassos;
mod monitors;
mod rlive;
mod stabilise;

use crate::circuit::{Circuit, Lasso, Lit, LivenessProof, Monitor, Property, Rank, Trace};
use crate::engine::{Actor, Standing};
use crate::portfolio::{Goal, Method, NEVER, News, Phase, Setting, Share, Stage, pursue};
use crate::simplify::Pass;
use crate::work::{SLICE, Task, pause, within};
use focus::Focus;
use stabilise::Stabiliser;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

const STABILISING_BUDGET: u64 = 500 * SLICE;
const SIMULATION_BUDGET: usize = 600 * SLICE as usize;
/// How far k-liveness can count, in each attempt.
const COUNTERS: [usize; 5] = [16, 64, 256, 1024, 4096];

/// In the model's own terms.
pub enum Answer {
    /// No lasso with fewer than `fewest_steps` steps exists, as far as the search claims.
    Lasso {
        lasso: Lasso,
        fewest_steps: usize,
    },
    Proof(LivenessProof),
}

pub type Finding = Option<(Actor, Answer)>;

pub struct Search<'a> {
    setting: &'a Setting,
    property: Property,
    focus: Focus<'a>,
    /// Clauses of the model that are worth trying as lemmas.
    conjectures: &'a [Vec<Lit>],
    rank: OnceCell<Rank>,
    rank_is_begun: Cell<bool>,
    /// A run on which a round ends, once k-liveness has found one or has given up.
    first_round: OnceCell<Option<Trace>>,
}

impl<'a> Search<'a> {
    /// For a fair run of `model` that makes all of `justice` true again and again. Progress names
    /// `property`.
    pub fn new(
        setting: &'a Setting,
        model: &'a Circuit,
        justice: &[Lit],
        property: Property,
        conjectures: &'a [Vec<Lit>],
    ) -> Self {
        let focus = Focus::new(model, justice);
        setting.meter.add(model.variables() + 10 * focus.circuit.variables());
        Self {
            setting,
            property,
            focus,
            conjectures,
            rank: OnceCell::new(),
            rank_is_begun: Cell::new(false),
            first_round: OnceCell::new(),
        }
    }

    /// The step that returns counts towards the maximum depth.
    fn max_steps(&self) -> usize {
        self.setting.max_depth.saturating_sub(1)
    }

    /// Looks for a lasso in a run of the model, which need not meet the constraints.
    pub async fn replay(&self, hint: &Trace) -> Finding {
        let trace = self.focus.own_trace(hint).first_steps(hint.inputs.len().min(self.max_steps()));
        self.lasso_in(Actor::Hints, trace, 1).await
    }

    pub async fn simulate(&self) -> Finding {
        let Setting { meter, seed, plan, .. } = self.setting;
        let (circuit, seed) = (&self.focus.circuit, seed.wrapping_add(plan.worker as u64));
        let search = lassos::simulate(circuit, seed, self.max_steps(), SIMULATION_BUDGET, meter);
        let found =
            self.setting.perform(Actor::Simulation, Phase::Searching, self.property, search);
        self.lasso_in(Actor::Simulation, found.await?, 1).await
    }

    /// Liveness-to-safety.
    pub async fn await_return(&self, shares: &'static [Share]) -> Finding {
        let monitored = monitors::await_return(&self.focus.circuit, &self.focus.blanks());
        let latches = (0..self.focus.circuit.latches.len()).collect();
        let monitor = Monitor::Return { latches };
        self.pursue(&monitored, 0, shares, &|_| monitor.clone()).await.0
    }

    /// The first method to ask finds it, and the other waits.
    async fn rank(&self) -> &Rank {
        let Setting { meter, tuning, .. } = self.setting;
        if self.rank_is_begun.replace(true) {
            while self.rank.get().is_none() {
                pause().await;
            }
        } else if tuning.stabilise {
            let mut stabiliser = Stabiliser::new(&self.focus.circuit, meter);
            let search = within(meter, STABILISING_BUDGET, stabiliser.run());
            self.setting.perform(Actor::Simplify, Phase::Simplifying, self.property, search).await;
            return self.rank.get_or_init(|| stabiliser.into_rank());
        }
        self.rank.get_or_init(Rank::default)
    }

    /// Until a round has ended, every use of IC3 asks the same question. With this, the others
    /// leave it to [`Self::count_rounds`].
    pub async fn await_first_round(&self) {
        while self.first_round.get().is_none() {
            pause().await;
        }
    }

    /// k-liveness.
    pub async fn count_rounds(&self) -> Finding {
        let (circuit, rank, mut refuted) = (&self.focus.circuit, self.rank().await, 0);
        for counters in COUNTERS {
            let monitored = monitors::count_rounds(circuit, rank, counters);
            let monitor =
                |rounds| Monitor::Rounds { rank: rank.clone(), shoals: Rank::default(), rounds };
            let shares = &[(Method::Ic3InTurn, 1, NEVER)];
            let (finding, open) = self.pursue(&monitored, refuted, shares, &monitor).await;
            if finding.is_some() || open > 0 {
                self.first_round.get_or_init(|| None);
                return finding;
            }
            refuted = counters;
        }
        None
    }

    /// Searches the bad states of `monitored` from the one at `first` on, until one is proved or a
    /// trace holds a lasso. `monitor` says what the proof of each would show. Also gives how many
    /// are still open.
    async fn pursue(
        &self,
        monitored: &Circuit,
        first: usize,
        shares: &'static [Share],
        monitor: &dyn Fn(usize) -> Monitor,
    ) -> (Finding, usize) {
        // A certificate needs an invariant of depth 1 over latches, which these passes keep.
        let (cheap, costly) =
            (&[Pass::FirstStep, Pass::Constants], &[Pass::EquivalentLatches, Pass::Sweep]);
        let stages = [
            Stage { passes: cheap, eliminate: false, shares, patience: Some(1) },
            Stage { passes: costly, eliminate: true, shares, patience: None },
        ];
        let standing = |index| if index < first { Standing::Dropped } else { Standing::Open };
        let goal = Goal {
            property: Cell::new(self.property),
            standings: Rc::new((0..monitored.bad.len()).map(standing).collect()),
            conjectures: &self.focus.own_clauses(self.conjectures, monitored),
            stages: Some(&stages),
            ..Goal::default()
        };
        let reduction = self.setting.reduce(monitored, &monitored.bad);
        let mut search = Task::new(pursue(self.setting, monitored, reduction, &goal));
        loop {
            let has_ended = search.resume().is_some();
            for news in goal.news.take() {
                let finding = match news {
                    News::Failure { actor, trace, safe_depth, .. } => {
                        let is_return = matches!(monitor(0), Monitor::Return { .. });
                        if !is_return {
                            self.first_round.get_or_init(|| Some(trace.clone()));
                        }
                        self.lasso_in(actor, trace, if is_return { safe_depth } else { 1 }).await
                    }
                    News::Proof(actor, invariant) => {
                        let monitor = monitor(invariant.properties[0]);
                        let proof = invariant.detach(monitored);
                        Some((
                            actor,
                            Answer::Proof(self.focus.original_proof(monitor, monitored, proof)),
                        ))
                    }
                    _ => None,
                };
                if finding.is_some() {
                    return (finding, 0);
                }
            }
            if has_ended {
                return (None, goal.standings.open_count());
            }
            pause().await;
        }
    }

    /// `trace` may have a monitor's inputs and latches after the focus's.
    async fn lasso_in(&self, actor: Actor, mut trace: Trace, fewest_steps: usize) -> Finding {
        let circuit = &self.focus.circuit;
        trace.initial.truncate(circuit.latches.len());
        trace.inputs.iter_mut().for_each(|row| row.truncate(circuit.inputs));
        let lasso = lassos::lasso_in(circuit, trace, &self.setting.meter).await?;
        Some((actor, Answer::Lasso { lasso: self.focus.original_lasso(lasso), fewest_steps }))
    }
}
