//! Who runs when: the stages of each worker, with their passes, engines and budgets.

use crate::engine::{Actor, Engine};
use crate::simplify::Pass;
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
    pub fn is_rare(self) -> bool {
        matches!(self, Ic3Internal | Ic3Localised | Correspondence)
    }

    pub fn actor(self) -> Actor {
        match self {
            Ic3 | Ic3InTurn | Ic3Internal | Ic3Localised => Actor::Ic3,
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
    #[rustfmt::skip]
    pub fn stages(self, is_joint: bool) -> Vec<Stage> {
        const N: u64 = NEVER;
        let opening = first_try(1, &[(Ic3, 100, N), (Bmc, 15, N), (Simulation, 10, N), (Induction, 5, N)]);
        match (self.engine, self.worker) {
            (Engine::Paper, _) => vec![Stage { passes: CHEAP, ..last(&[(Paper, 1, N)]) }],
            // BMC gains least from the costly passes, so its try is about as long as they take.
            (Engine::Bmc, _) => vec![first_try(8, BMC), last(BMC)],
            (Engine::Induction, _) => vec![first_try(1, INDUCTION), last(INDUCTION)],
            (Engine::Auto, 0) if is_joint => vec![
                first_try(3, &[(Bmc, 15, 8), (Induction, 150, 1), (Houdini, 25, 4), (Ic3, 15, N), (Simulation, 15, 100)]),
                last(&[(Bmc, 20, 16), (Induction, 80, 1), (Houdini, 40, 2), (Ic3, 100, N), (Simulation, 25, 100)]),
            ],
            (Engine::Auto, 0) if self.workers == 1 => vec![
                opening,
                last(&[(Ic3, 100, N), (Bmc, 12, 24), (Simulation, 16, 400), (Induction, 8, 6), (Ic3Internal, 15, N), (Correspondence, 5, N)]),
            ],
            (Engine::Auto, 0) => vec![opening, last(IC3)],
            // It leaves the costly passes to the first worker, and runs its own beside its engines.
            (Engine::Auto, 1) if self.workers == 2 => vec![
                first_try(4, &[(Bmc, 100, N), (Simulation, 60, N), (Induction, 20, N)]),
                own(&[(Ic3Internal, 100, N), (Bmc, 40, 48), (Correspondence, 40, N), (Simulation, 16, 400), (Induction, 12, 12)]),
            ],
            (Engine::Auto, 1) => vec![own(&[(Ic3Internal, 100, N), (Correspondence, 100, N)])],
            (Engine::Auto, 2) => vec![first_try(8, BMC_FIRST), last(BMC_FIRST)],
            (Engine::Auto, worker) if worker % 4 == 0 => vec![last(&[(Ic3Localised, 1, N)])],
            (Engine::Auto, worker) if worker % 4 == 1 => vec![last(&[(Ic3Internal, 1, N)])],
            (Engine::Ic3, 0) => vec![first_try(1, IC3), last(IC3)],
            (Engine::Auto | Engine::Ic3, _) => vec![first_try(1, IC3_ALONE), last(IC3_ALONE)],
        }
    }
}
