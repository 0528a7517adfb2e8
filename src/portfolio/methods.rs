//! The engines on bits, in the one form in which a stage starts them.

use super::Setting;
use super::shrink::shrink;
use crate::budget;
use crate::circuit::Circuit;
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Bmc, Engine, Ic3, Paper, SearchState, Variant};
use crate::engine::{houdini, induction, joint, simulation};
use crate::simplify::Reduction;
use crate::work::Task;
use std::cell::{Cell, RefCell};

/// Beside other engines, BMC may take this much for each variable, which is about ten steps.
const SHORT_RUN_BYTES: usize = 3500;
const MAX_BMC_BYTES: usize = 1 << 30;
/// Of fewer constraints, a proof mostly needs all.
const SEVERAL: usize = 4;

/// What the engines of one stage work on. They report what they find to `shared`.
pub struct Workspace<'a> {
    pub setting: &'a Setting,
    pub original: &'a Circuit,
    pub reduction: RefCell<Reduction>,
    /// The reduction's circuit under `encoding`.
    pub system: System,
    pub encoding: Encoding,
    pub shared: SearchState,
    /// How many scopes signal correspondence has tried, over all stages.
    pub scopes: &'a Cell<usize>,
    /// An engine that puts a circuit here makes the stage start again on it.
    pub smaller: Cell<Option<Reduction>>,
}

#[derive(Clone, Copy)]
pub struct Method {
    pub actor: Actor,
    /// Whether the engine settles nothing by finding nothing, so that no one waits for its end.
    pub is_auxiliary: bool,
    /// The work that others do before its first turn, if that is not the work of loading clauses.
    pub delay: Option<u64>,
    pub start: Start,
}

impl Method {
    pub fn is_ic3(&self) -> bool {
        self.actor == Actor::Ic3
    }
}

type Start = for<'a> fn(&'a Workspace<'_>) -> Task<'a, ()>;

const fn method(actor: Actor, start: Start) -> Method {
    Method { actor, is_auxiliary: false, delay: None, start }
}

/// IC3 as the switches set it.
pub const IC3: Method = method(Actor::Ic3, |space| {
    ic3(space, space.setting.tuning.internal_signals == 2, space.variant())
});

/// The same, but where there are several constraints, lifting leaves them out until they are needed.
pub const IC3_ABSTRACT: Method = method(Actor::Ic3, |space| {
    let variant = space.variant();
    let abstracts_constraints = variant.abstracts_constraints || space.is_worth_abstracting();
    ic3(
        space,
        space.setting.tuning.internal_signals == 2,
        Variant { abstracts_constraints, ..variant },
    )
});

/// Plain IC3 beside that one, whose wider cubes are now and then far harder to exclude.
pub const IC3_EXACT_LATER: Method = Method {
    delay: Some(budget::SECOND_IC3_DELAY),
    ..method(Actor::Ic3, |space| match space.is_worth_abstracting() {
        true => ic3(space, false, Variant { leaves_offers: true, ..space.variant() }),
        false => Task::new(async {}),
    })
};

/// IC3 whose lemmas name only latches, as a certificate of liveness needs.
pub const IC3_ON_LATCHES: Method = method(Actor::Ic3, |space| ic3(space, false, space.variant()));

/// IC3 whose lemmas may name gates, which are then called internal signals.
pub const IC3_ON_GATES: Method = method(Actor::Ic3, |space| {
    ic3(space, true, Variant { max_ctgs: space.setting.tuning.ctg, ..space.variant() })
});

/// The same beside plain IC3, to which it leaves the lemmas that are offered.
pub const IC3_ON_GATES_LATER: Method = Method {
    delay: Some(budget::SECOND_IC3_DELAY),
    ..method(Actor::Ic3, |space| {
        if space.reduction.borrow().skips_first_step() {
            return Task::new(async {});
        }
        let max_ctgs = space.setting.tuning.ctg;
        ic3(space, true, Variant { max_ctgs, leaves_offers: true, ..space.variant() })
    })
};

/// IC3 that blocks counterexamples to propagation, whatever the switch `ctp` says.
pub const IC3_PUSHING: Method = method(Actor::Ic3, |space| {
    ic3(space, false, Variant { max_ctps: space.setting.tuning.ctp.max(2), ..space.variant() })
});

/// IC3 on one bad state after another, until one is proved.
pub const IC3_IN_TURN: Method = method(Actor::Ic3, |space| {
    Task::new(Ic3::new(&space.system, &space.shared, space.variant()).prove_in_turn())
});

pub const PAPER: Method =
    method(Actor::Paper, |space| Task::new(Paper::new(&space.system, &space.shared).prove()));

/// BMC that takes large steps as the switch `largeSteps` says.
pub const BMC: Method = method(Actor::Bmc, |space| bmc(space, space.setting.tuning.large_steps));

/// BMC that keeps to single steps, so that its traces are shortest ones.
pub const SHORTEST_BMC: Method = method(Actor::Bmc, |space| bmc(space, 0));

pub const INDUCTION: Method = method(Actor::Induction, |space| {
    let leads = space.setting.plan.engine == Engine::Induction;
    Task::new(induction::prove(&space.system, &space.shared, leads))
});

pub const HOUDINI: Method =
    method(Actor::Induction, |space| Task::new(houdini::prove(&space.system, &space.shared)));

pub const SIMULATION: Method = Method {
    is_auxiliary: true,
    delay: Some(budget::SIMULATION_DELAY),
    ..method(Actor::Simulation, |space| {
        let worker = space.setting.plan.worker;
        Task::new(simulation::search(&space.shared, worker, budget::SIMULATION as usize))
    })
};

/// Signal correspondence proves nothing itself, but may leave a smaller circuit.
pub const CORRESPONDENCE: Method = Method {
    is_auxiliary: true,
    ..method(Actor::Simplify, |space| {
        let (Workspace { setting, original, scopes, .. }, source) =
            (space, space.reduction.borrow().clone());
        let smaller = &space.smaller;
        Task::new(
            async move { smaller.set(shrink(setting, original, source, scopes, false).await) },
        )
    })
};

impl Workspace<'_> {
    fn is_worth_abstracting(&self) -> bool {
        self.setting.tuning.abstract_constraints == 1 && self.system.constraints.len() >= SEVERAL
    }

    /// How this worker's IC3 differs from the other workers'.
    fn variant(&self) -> Variant {
        let Setting { plan, tuning, .. } = self.setting;
        Variant {
            seed: plan.worker as u64,
            max_ctgs: if plan.worker.is_multiple_of(2) { tuning.ctg } else { 0 },
            max_ctps: tuning.ctp,
            leaves_offers: false,
            abstracts_constraints: tuning.abstract_constraints == 2,
        }
    }
}

fn ic3<'a>(space: &'a Workspace<'_>, names_gates: bool, variant: Variant) -> Task<'a, ()> {
    let Workspace { system, shared, .. } = space;
    if shared.standings.open_count() > 1 {
        return Task::new(joint::prove(system, shared, space.encoding, variant));
    }
    // No gate can be carried back over the first step.
    let names_gates = names_gates && !space.reduction.borrow().skips_first_step();
    Task::new(async move {
        let extended =
            names_gates.then(|| system.with_internal_signals(&shared.circuit, &shared.meter));
        Ic3::new(extended.as_ref().unwrap_or(system), shared, variant).prove().await
    })
}

fn bmc<'a>(space: &'a Workspace<'_>, large_steps: usize) -> Task<'a, ()> {
    let is_alone = space.setting.plan.engine == Engine::Bmc;
    let short_run = space.system.definitions.variables().saturating_mul(SHORT_RUN_BYTES);
    let usual = short_run.min(MAX_BMC_BYTES).max(2 * space.shared.memory);
    let memory = if is_alone { usize::MAX } else { usual };
    Task::new(Bmc::new(&space.system, &space.shared).run(memory, large_steps))
}
