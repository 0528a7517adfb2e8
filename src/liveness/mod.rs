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

use crate::budget;
use crate::circuit::{Circuit, Image, Lit, Monitor, Property, Rank, Trace};
use crate::claim::Claim;
use crate::engine::Actor;
use crate::portfolio::{Phase, Query, Search, Setting, Stage};
use crate::view::{Transform, View};
use crate::work::{Meter, Shared, pause, within};
use focus::Focus;
use stabilise::Stabiliser;
use std::cell::OnceCell;
use std::rc::Rc;

/// How far k-liveness can count, in each attempt.
const COUNTERS: [usize; 5] = [16, 64, 256, 1024, 4096];

/// A claim about the model's circuit, and who found it.
pub type Finding = Option<(Actor, Claim)>;

/// What the methods for one justice property share.
pub struct Liveness<'a> {
    pub setting: &'a Setting,
    view: &'a Rc<View>,
    property: Property,
    focus: Rc<Focus>,
    /// Clauses of the model that are worth trying as lemmas.
    conjectures: Vec<Vec<Lit>>,
    rank: Shared<Rank>,
    /// A run on which a round ends, once k-liveness has found one or has given up.
    first_round: OnceCell<Option<Trace>>,
}

/// The transform that puts a monitor beside the cone of a justice property.
struct Monitoring {
    focus: Rc<Focus>,
    justice: usize,
    /// For k-liveness, the bad state that is proved gives the number of rounds.
    monitor: Monitor,
    monitored: Rc<Circuit>,
    meter: Rc<Meter>,
}

impl Transform for Monitoring {
    fn back(&self, claim: Claim) -> Option<Claim> {
        let Self { focus, justice, monitored, meter, .. } = self;
        match claim {
            Claim::Trace { trace, .. } => {
                Some(Claim::lasso(*justice, focus.lasso_in(trace, meter)?))
            }
            Claim::Proof { proof, .. } => {
                let mut monitor = self.monitor.clone();
                if let Monitor::Rounds { rounds, .. } = &mut monitor {
                    *rounds = proof.properties[0];
                }
                let proof = focus.original_proof(monitor, monitored, proof);
                Some(Claim::Liveness { justice: *justice, proof })
            }
            _ => None,
        }
    }
}

impl<'a> Liveness<'a> {
    /// Looks for a run of the view's circuit that makes all of `recurring` true again and again.
    /// Its claims, and progress, name `property`.
    pub fn new(
        setting: &'a Setting,
        view: &'a Rc<View>,
        recurring: &[Lit],
        property: Property,
        conjectures: Vec<Vec<Lit>>,
    ) -> Self {
        let focus = Rc::new(Focus::new(view.circuit(), recurring));
        setting.meter.add(view.circuit().variables() + 10 * focus.circuit.variables());
        let rank = Shared::new(find_rank(setting.clone(), Rc::clone(&focus), property));
        Self { setting, view, property, focus, conjectures, rank, first_round: OnceCell::new() }
    }

    /// The step that returns counts towards the maximum depth.
    fn max_steps(&self) -> usize {
        self.setting.max_depth.saturating_sub(1)
    }

    fn lasso_in(&self, trace: Trace) -> Option<Claim> {
        Some(Claim::lasso(self.property.index, self.focus.lasso_in(trace, &self.setting.meter)?))
    }

    /// Looks for a lasso in a run of the model, which need not meet the constraints.
    pub fn replay(&self, hint: &Trace) -> Finding {
        let trace = self.focus.own_trace(hint).first_steps(hint.inputs.len().min(self.max_steps()));
        Some((Actor::Hints, self.lasso_in(trace)?))
    }

    pub async fn simulate(&self) -> Finding {
        let Setting { meter, seed, plan, .. } = self.setting;
        let (circuit, seed) = (&self.focus.circuit, seed.wrapping_add(plan.worker as u64));
        let budget = budget::LASSO_SIMULATION as usize;
        let search = lassos::simulate(circuit, seed, self.max_steps(), budget, meter);
        let found =
            self.setting.perform(Actor::Simulation, Phase::Searching, self.property, search);
        Some((Actor::Simulation, self.lasso_in(found.await?)?))
    }

    /// Liveness-to-safety.
    pub async fn await_return(&self, stages: Rc<[Stage]>) -> Finding {
        let focus = &self.focus;
        let (monitored, image) = monitors::await_return(&focus.circuit, &focus.blanks());
        let images = vec![focus.image_in(&image), focus.image_in_copies(&monitored)];
        let monitor = Monitor::Return { latches: (0..focus.circuit.latches.len()).collect() };
        let mut search = self.search(monitored, 0, images, monitor, stages);
        let mut safe_depth = 0;
        let (actor, claim) = search.next_claim(|depth| safe_depth = depth).await?;
        let mut claim = search.query.view.to_source(claim)?;
        if let Claim::Lasso { lasso, fewest_steps, .. } = &mut claim {
            *fewest_steps = Some(lasso.trace.inputs.len()).filter(|&steps| steps <= safe_depth);
        }
        Some((actor, claim))
    }

    /// Until a round has ended, every use of IC3 asks the same question. A method that `waits`
    /// leaves it to [`Self::count_rounds`].
    pub async fn after_first_round(
        &self,
        waits: bool,
        method: impl Future<Output = Finding>,
    ) -> Finding {
        while waits && self.first_round.get().is_none() {
            pause().await;
        }
        method.await
    }

    /// k-liveness.
    pub async fn count_rounds(&self, stages: Rc<[Stage]>) -> Finding {
        let (rank, mut refuted) = (self.rank.get().await, 0);
        for counters in COUNTERS {
            let (monitored, image) = monitors::count_rounds(&self.focus.circuit, rank, counters);
            let monitor =
                Monitor::Rounds { rank: rank.clone(), shoals: Rank::default(), rounds: 0 };
            let images = vec![self.focus.image_in(&image)];
            let mut search = self.search(monitored, refuted, images, monitor, Rc::clone(&stages));
            while let Some((actor, claim)) = search.next_claim(|_| {}).await {
                if let Claim::Trace { trace, .. } = &claim {
                    self.first_round.get_or_init(|| Some(trace.clone()));
                }
                if let Some(claim) = search.query.view.to_source(claim) {
                    self.first_round.get_or_init(|| None);
                    return Some((actor, claim));
                }
            }
            if search.query.standings.open_count() > 0 {
                break;
            }
            refuted = counters;
        }
        self.first_round.get_or_init(|| None);
        None
    }

    /// A search of the bad states of `monitored`, from the one at `first` on.
    fn search(
        &self,
        monitored: Circuit,
        first: usize,
        images: Vec<Image>,
        monitor: Monitor,
        stages: Rc<[Stage]>,
    ) -> Search {
        let (circuit, bad) = (Rc::new(monitored), |circuit: &Circuit| first..circuit.bad.len());
        let transform = Monitoring {
            focus: Rc::clone(&self.focus),
            justice: self.property.index,
            monitor,
            monitored: Rc::clone(&circuit),
            meter: Rc::clone(&self.setting.meter),
        };
        let view =
            self.view.derive(Rc::clone(&circuit), bad(&circuit).collect(), images, transform);
        let query = Query {
            conjectures: self.focus.own_clauses(&self.conjectures, &circuit),
            ..Query::new(view, bad(&circuit).collect(), stages, self.property)
        };
        Search::new(self.setting, query)
    }
}

async fn find_rank(setting: Setting, focus: Rc<Focus>, property: Property) -> Rank {
    if !setting.tuning.stabilise {
        return Rank::default();
    }
    let mut stabiliser = Stabiliser::new(&focus.circuit, &setting.meter);
    let search = within(&setting.meter, budget::STABILISING, stabiliser.run());
    setting.perform(Actor::Simplify, Phase::Simplifying, property, search).await;
    stabiliser.into_rank()
}
