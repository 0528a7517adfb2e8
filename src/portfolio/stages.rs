//! Who runs when: the stages of each worker, with their passes, engines and budgets.

use super::Goal;
use crate::engine::{Actor, Engine, Variant};
use crate::simplify::Pass;
use crate::tuning::Tuning;
use Method::*;

#[derive(Clone, Copy)]
pub struct Plan {
    pub engine: Engine,
    pub worker: usize,
    pub workers: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Ic3,
    /// IC3 on one bad state after another, until one is proved.
    Ic3InTurn,
    Ic3Internal,
    Ic3Localised,
    /// IC3 that blocks counterexamples to propagation.
    Ic3Pushing,
    /// Signal correspondence. It proves nothing itself, but may leave a smaller circuit.
    Correspondence,
    Paper,
    Bmc,
    Induction,
    Houdini,
    Simulation,
}

impl Method {
    /// It wins on few models.
    fn is_rare(self) -> bool {
        matches!(self, Ic3Internal | Ic3Localised | Correspondence)
    }

    pub fn actor(self) -> Actor {
        match self {
            Ic3 | Ic3InTurn | Ic3Internal | Ic3Localised | Ic3Pushing => Actor::Ic3,
            Correspondence => Actor::Simplify,
            Paper => Actor::Paper,
            Bmc => Actor::Bmc,
            Induction | Houdini => Actor::Induction,
            Simulation => Actor::Simulation,
        }
    }
}

/// A method, its share of the work, and the depth at which that share has halved. A deep
/// unrolling that has found nothing seldom wins, and each unit of its work takes longer, as it no
/// longer fits the cache.
pub type Share = (Method, u64, u64);

pub const NEVER: u64 = u64::MAX;

/// For the searches that block counterexamples to propagation whatever `ctp` says.
pub(super) const MIN_CTPS: usize = 2;

#[derive(Clone, Copy)]
pub struct Stage {
    /// They work on the circuit that the stage before has left.
    pub passes: &'static [Pass],
    pub eliminate: bool,
    /// They start in this order.
    pub shares: &'static [Share],
    /// Its budget, in units of about the work of one pass. The last stage has none.
    pub patience: Option<u64>,
}

impl Stage {
    /// Those of its shares that the goal and the switches leave. The first always stays.
    pub(super) fn shares_for(&self, goal: &Goal, plan: Plan, tuning: &Tuning) -> Vec<Share> {
        // A variant that is switched off, or on for all, gives way to plain IC3.
        let is_plain = |method| match method {
            Ic3Internal => tuning.internal_signals != 1,
            Ic3Localised => tuning.localisation != 1,
            _ => false,
        };
        let mut shares = self.shares.to_vec();
        if is_plain(shares[0].0) {
            shares[0].0 = Ic3;
        }
        let leader = shares[0].0;
        // The joint search unrolls and simulates for this property too.
        let is_served =
            goal.is_one_of_many && plan.engine == Engine::Auto && leader.actor() == Actor::Ic3;
        shares.retain(|&(method, ..)| match method {
            _ if method == leader => true,
            _ if is_served || method.is_rare() && (goal.is_one_of_many || goal.is_joint) => false,
            Simulation => tuning.simulate,
            Houdini => goal.standings.open_count() > 1,
            Correspondence => tuning.correspondence == 1,
            _ => !is_plain(method),
        });
        shares
    }
}

const CHEAP: &[Pass] = &[Pass::FirstStep, Pass::Constants];
const COSTLY: &[Pass] = &[Pass::FirstStep, Pass::EquivalentLatches, Pass::Sweep];

/// An easy model must not wait for the costly passes, so the engines get a short try first.
const fn first_try(patience: u64, shares: &'static [Share]) -> Stage {
    Stage { passes: CHEAP, eliminate: false, shares, patience: Some(patience) }
}

const fn last(shares: &'static [Share]) -> Stage {
    Stage { passes: COSTLY, eliminate: true, shares, patience: None }
}

/// A last stage without the costly passes.
const fn own(shares: &'static [Share]) -> Stage {
    Stage { passes: CHEAP, ..last(shares) }
}

const IC3_ALONE: &[Share] = &[(Ic3, 1, NEVER)];
const IC3: &[Share] = &[(Ic3, 100, NEVER), (Simulation, 5, NEVER)];
const BMC: &[Share] = &[(Bmc, 1, NEVER)];
const INDUCTION: &[Share] = &[(Induction, 2, NEVER), (Houdini, 1, NEVER)];
const BMC_FIRST: &[Share] =
    &[(Bmc, 100, NEVER), (Simulation, 40, NEVER), (Ic3, 10, NEVER), (Induction, 30, NEVER)];

impl Plan {
    /// How this worker's IC3 differs from the others'.
    pub(super) fn variant(self, tuning: &Tuning) -> Variant {
        let is_dynamic = tuning.dynamic == 2 || tuning.dynamic == 1 && self.worker % 4 == 3;
        Variant {
            seed: self.worker as u64,
            max_ctgs: if self.worker.is_multiple_of(2) { tuning.ctg } else { 0 },
            max_ctps: if is_dynamic { tuning.ctp.max(MIN_CTPS) } else { tuning.ctp },
            is_dynamic,
            is_localised: tuning.localisation == 2,
            leaves_offers: false,
        }
    }

    #[rustfmt::skip]
    pub fn stages(self, is_joint: bool) -> Vec<Stage> {
        const N: u64 = NEVER;
        let opening = first_try(1, &[(Ic3, 100, N), (Bmc, 50, 4), (Simulation, 40, 100), (Induction, 5, N)]);
        match (self.engine, self.worker) {
            (Engine::Paper, _) => vec![Stage { passes: CHEAP, ..last(&[(Paper, 1, N)]) }],
            // BMC gains least from the costly passes, so its try is about as long as they take.
            (Engine::Bmc, _) => vec![first_try(5, BMC), last(BMC)],
            (Engine::Induction, _) => vec![first_try(1, INDUCTION), last(INDUCTION)],
            (Engine::Auto, 0) if is_joint => vec![
                first_try(2, &[(Bmc, 15, 8), (Induction, 150, 1), (Houdini, 25, 4), (Ic3, 15, N), (Simulation, 15, 100)]),
                last(&[(Bmc, 20, 16), (Induction, 80, 1), (Houdini, 40, 2), (Ic3, 100, N), (Simulation, 25, 100)]),
            ],
            (Engine::Auto, 0) if self.workers == 1 => vec![
                opening,
                last(&[(Ic3, 100, N), (Bmc, 18, 60), (Simulation, 22, 300), (Induction, 8, 6), (Ic3Internal, 25, N), (Correspondence, 9, N)]),
            ],
            (Engine::Auto, 0) => vec![opening, last(IC3_ALONE)],
            // The others leave the costly passes to the first.
            (Engine::Auto, 1) if self.workers == 2 => vec![
                first_try(2, &[(Bmc, 100, N), (Simulation, 100, 300), (Induction, 20, N)]),
                own(&[(Ic3, 100, N), (Ic3Internal, 50, N), (Bmc, 50, 200), (Correspondence, 20, N), (Simulation, 40, 300), (Induction, 10, 12)]),
            ],
            (Engine::Auto, 1) => vec![first_try(5, BMC_FIRST), own(BMC_FIRST)],
            (Engine::Auto, 2) => vec![own(&[(Ic3Internal, 100, N), (Correspondence, 100, N)])],
            (Engine::Auto, worker) if worker % 4 == 0 => vec![own(&[(Ic3Localised, 1, N)])],
            (Engine::Auto, worker) if worker % 4 == 2 => vec![own(&[(Ic3Internal, 1, N)])],
            (Engine::Ic3, 0) => vec![first_try(1, IC3), last(IC3)],
            (Engine::Auto | Engine::Ic3, _) => vec![own(IC3_ALONE)],
        }
    }
}
