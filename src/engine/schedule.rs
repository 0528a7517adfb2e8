//! Which engines run on a worker, and whose turn it is. Turns go by counted work, so runs repeat.

use super::ic3::Ic3;
use super::paper::Paper;
use super::{Actor, Bmc, Engine, Finding, SearchState, induction, simulation};
use crate::circuit::Circuit;
use crate::encode::System;
use crate::work::{SLICE, Task};

/// An engine keeps its turn this long, so that it finds its data in the cache.
const TURN: u64 = 3 * SLICE;
/// About what it costs to load one variable's clauses into a solver.
const LOADING_WORK: u64 = 30;
const SIMULATION_BUDGET: usize = 300 * SLICE as usize;

#[derive(Clone, Copy)]
pub struct Plan {
    pub engine: Engine,
    pub worker: usize,
    pub workers: usize,
}

impl Plan {
    /// Is this the worker that looks for shallow failures, while others simplify?
    pub fn opens_with_bmc(self) -> bool {
        self.engine == Engine::Bmc || self.engine == Engine::Auto && self.worker == 1
    }

    /// Each engine's share of the work. They start in this order.
    fn shares(self, is_first_try: bool) -> Vec<(Actor, u64)> {
        use Actor::{Bmc, Ic3, Induction, Simulation};
        match (self.engine, self.worker) {
            (Engine::Paper, _) => vec![(Actor::Paper, 1)],
            (Engine::Bmc, _) => vec![(Bmc, 1)],
            (Engine::Induction, _) => vec![(Induction, 1)],
            (Engine::Auto, 0) if is_first_try => {
                vec![(Ic3, 100), (Bmc, 15), (Simulation, 3), (Induction, 5)]
            }
            (Engine::Auto, 0) if self.workers == 1 => {
                vec![(Ic3, 100), (Bmc, 15), (Simulation, 5), (Induction, 12)]
            }
            (Engine::Auto | Engine::Ic3, 0) => vec![(Ic3, 100), (Simulation, 5)],
            (Engine::Auto, 1) if is_first_try => {
                vec![(Bmc, 100), (Ic3, 10), (Induction, 10), (Simulation, 20)]
            }
            (Engine::Auto, 1) if self.workers == 2 => vec![(Bmc, 30), (Ic3, 100), (Induction, 8)],
            (Engine::Auto, 2) => vec![(Bmc, 100), (Ic3, 10), (Induction, 30)],
            (Engine::Auto | Engine::Ic3, _) => vec![(Ic3, 1)],
        }
    }

    /// The depth at which an engine's share has halved. A deep unrolling that has found nothing
    /// seldom wins, and each unit of its work takes longer, as it no longer fits the cache.
    fn fading_depth(self, actor: Actor, is_first_try: bool) -> Option<u64> {
        match actor {
            _ if is_first_try || self.workers > 1 => None,
            Actor::Bmc => Some(24),
            Actor::Induction => Some(6),
            _ => None,
        }
    }
}

struct Entry<'a> {
    actor: Actor,
    share: u64,
    fading_depth: Option<u64>,
    work: u64,
    depth: usize,
    task: Task<'a, Option<Finding>>,
}

pub struct Schedule<'a> {
    shared: &'a SearchState,
    entries: Vec<Entry<'a>>,
    current: usize,
    turn_left: u64,
}

impl<'a> Schedule<'a> {
    /// `system` is the encoding of `circuit`.
    pub fn new(
        plan: Plan,
        is_first_try: bool,
        circuit: &'a Circuit,
        system: &'a System,
        shared: &'a SearchState,
    ) -> Self {
        let mut shares = plan.shares(is_first_try);
        shares.retain(|&(actor, _)| actor != Actor::Simulation || shared.tuning.simulate);
        let runs = |wanted| shares.iter().any(|&(actor, _)| actor == wanted);
        shared.for_bmc.set_open(runs(Actor::Bmc) && shared.tuning.constrain_bmc);
        shared.offered.set_open(runs(Actor::Ic3));
        let alone = shares.len() == 1;
        let start = |actor| match actor {
            Actor::Ic3 => Task::new(Ic3::new(circuit, system, shared, plan.worker).prove()),
            Actor::Paper => Task::new(Paper::new(system, shared).prove()),
            Actor::Bmc => Task::new(Bmc::new(system, shared).run(if alone {
                usize::MAX
            } else {
                2 * shared.memory
            })),
            Actor::Induction => Task::new(induction::prove(system, shared, alone)),
            _ => Task::new(simulation::search(circuit, shared, plan.worker, SIMULATION_BUDGET)),
        };
        // Loading is paid for in advance, or each engine would load a huge circuit in its
        // first turn, whatever its share.
        let advance = |actor| match actor {
            // Its traces are long, so on a small circuit the others go first.
            Actor::Simulation => SLICE,
            _ => LOADING_WORK * system.definitions.variables() as u64,
        };
        let entry = |&(actor, share)| Entry {
            actor,
            share,
            fading_depth: plan.fading_depth(actor, is_first_try),
            work: advance(actor),
            depth: 0,
            task: start(actor),
        };
        Self { shared, entries: shares.iter().map(entry).collect(), current: 0, turn_left: 0 }
    }

    /// Whose turn it is. `None` once all have given up.
    pub fn next_actor(&mut self) -> Option<Actor> {
        if self.turn_left == 0 {
            // Simulation settles nothing by finding nothing.
            if self.entries.iter().all(|entry| entry.actor == Actor::Simulation) {
                return None;
            }
            self.current = (0..self.entries.len())
                .min_by_key(|&index| self.entries[index].work / self.entries[index].share)?;
            // Turns start short, so that an easy model is not kept from the engine that suits it.
            self.turn_left = self.entries[self.current].work.clamp(1, TURN);
        }
        Some(self.entries[self.current].actor)
    }

    /// Runs that engine up to its next pause.
    pub fn resume(&mut self) -> Option<Finding> {
        let entry = &mut self.entries[self.current];
        let before = self.shared.meter.work();
        self.shared.depth.set(entry.depth);
        let outcome = entry.task.resume();
        let work = self.shared.meter.work() - before + 1;
        entry.depth = self.shared.depth.get();
        let surcharge = entry.fading_depth.map_or(0, |half| work * entry.depth as u64 / half);
        entry.work += work + surcharge;
        self.turn_left = self.turn_left.saturating_sub(work);
        if outcome.is_some() {
            self.entries.remove(self.current);
            self.turn_left = 0;
        }
        outcome.flatten()
    }
}
