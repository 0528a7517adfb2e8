//! Whose turn it is among the engines of a stage. Turns go by counted work, so runs repeat.

use super::Plan;
use super::stages::{Method, Share};
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Bmc, Engine, Ic3, Paper, SearchState};
use crate::engine::{houdini, induction, joint, simulation};
use crate::work::{SLICE, Task};

/// An engine keeps its turn this long, so that it finds its data in the cache.
const TURN: u64 = 3 * SLICE;
/// About what it costs to load one variable's clauses into a solver.
const LOADING_WORK: u64 = 30;
const SIMULATION_BUDGET: usize = 300 * SLICE as usize;

struct Entry<'a> {
    method: Method,
    share: u64,
    fading_depth: u64,
    work: u64,
    depth: usize,
    task: Task<'a, ()>,
}

pub struct Schedule<'a> {
    shared: &'a SearchState,
    entries: Vec<Entry<'a>>,
    current: usize,
    turn_left: u64,
}

impl<'a> Schedule<'a> {
    /// `system` is the state's circuit under `encoding`.
    pub fn new(
        plan: Plan,
        shares: &[Share],
        encoding: Encoding,
        system: &'a System,
        shared: &'a SearchState,
    ) -> Self {
        let is_joint = shared.standings.open_count() > 1;
        let mut shares = shares.to_vec();
        shares.retain(|share| match share.0 {
            Method::Simulation => shared.tuning.simulate,
            Method::Houdini => is_joint,
            _ => true,
        });
        let runs = |wanted| shares.iter().any(|share| share.0 == wanted);
        shared.for_bmc.set_open(runs(Method::Bmc) && shared.tuning.constrain_bmc);
        shared.offered.set_open(runs(Method::Ic3) || runs(Method::Ic3InTurn));
        let bmc_memory = if plan.engine == Engine::Bmc { usize::MAX } else { 2 * shared.memory };
        let start = |method| match method {
            Method::Ic3 if is_joint => {
                Task::new(joint::prove(system, shared, encoding, plan.worker))
            }
            Method::Ic3 => {
                Task::new(async move { Ic3::new(system, shared, plan.worker).prove().await })
            }
            Method::Ic3InTurn => Task::new(Ic3::new(system, shared, plan.worker).prove_in_turn()),
            Method::Paper => Task::new(Paper::new(system, shared).prove()),
            Method::Bmc => Task::new(Bmc::new(system, shared).run(bmc_memory)),
            Method::Induction => {
                Task::new(induction::prove(system, shared, plan.engine == Engine::Induction))
            }
            Method::Houdini => Task::new(houdini::prove(system, shared)),
            Method::Simulation => {
                Task::new(simulation::search(shared, plan.worker, SIMULATION_BUDGET))
            }
        };
        // Loading is paid for in advance, or each engine would load a huge circuit in its
        // first turn, whatever its share.
        let advance = |method| match method {
            // Its traces are long, so on a small circuit the others go first.
            Method::Simulation => SLICE,
            _ => LOADING_WORK * system.definitions.variables() as u64,
        };
        let entry = |&(method, share, fading_depth): &Share| Entry {
            method,
            share,
            fading_depth,
            work: advance(method),
            depth: 0,
            task: start(method),
        };
        Self { shared, entries: shares.iter().map(entry).collect(), current: 0, turn_left: 0 }
    }

    /// Whose turn it is. `None` once all have given up.
    pub fn next_actor(&mut self) -> Option<Actor> {
        if self.turn_left == 0 {
            // Simulation settles nothing by finding nothing.
            if self.entries.iter().all(|entry| entry.method == Method::Simulation) {
                return None;
            }
            self.current = (0..self.entries.len())
                .min_by_key(|&index| self.entries[index].work / self.entries[index].share)?;
            // Turns start short, so that an easy model is not kept from the engine that suits it.
            self.turn_left = self.entries[self.current].work.clamp(1, TURN);
        }
        Some(self.entries[self.current].method.actor())
    }

    /// Runs that engine up to its next pause.
    pub fn resume(&mut self) {
        let entry = &mut self.entries[self.current];
        let before = self.shared.meter.work();
        self.shared.gauges.depth.set(entry.depth);
        let outcome = entry.task.resume();
        let work = self.shared.meter.work() - before + 1;
        entry.depth = self.shared.gauges.depth.get();
        let surcharge = work * entry.depth as u64 / entry.fading_depth;
        entry.work += work + surcharge;
        self.turn_left = self.turn_left.saturating_sub(work);
        if outcome.is_some() {
            self.entries.remove(self.current);
            self.turn_left = 0;
        }
    }
}
