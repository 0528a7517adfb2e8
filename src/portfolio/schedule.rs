//! Whose turn it is among the engines of a stage. Turns go by counted work, so runs repeat.

use super::Plan;
use super::stages::{MIN_CTPS, Method, Share};
use crate::encode::{Encoding, System};
use crate::engine::{Actor, Bmc, Engine, Ic3, Paper, SearchState, Variant};
use crate::engine::{houdini, induction, joint, simulation};
use crate::work::{SLICE, Task};

/// An engine keeps its turn this long, so that it finds its data in the cache.
const TURN: u64 = 3 * SLICE;
/// About what it costs to load one variable's clauses into a solver.
const LOADING_WORK: u64 = 30;
const SIMULATION_BUDGET: usize = 300 * SLICE as usize;
/// The work of a BMC that IC3 has overtaken counts so many times more.
const OVERTAKEN_PENALTY: u64 = 4;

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
        mut shrinker: Option<Task<'a, ()>>,
    ) -> Self {
        let is_joint = shared.standings.open_count() > 1;
        let tuning = &shared.tuning;
        shared.for_bmc.set_open(
            shares.iter().any(|share| share.0 == Method::Bmc) && shared.tuning.constrain_bmc,
        );
        shared.offered.set_open(shares.iter().any(|share| share.0.actor() == Actor::Ic3));
        let bmc_memory = if plan.engine == Engine::Bmc { usize::MAX } else { 2 * shared.memory };
        let (variant, has_plain) = (plan.variant(tuning), shares[0].0 == Method::Ic3);
        let ic3 = |has_internal_signals: bool, variant| {
            Task::new(async move {
                let extend = || system.with_internal_signals(&shared.circuit, &shared.meter);
                let extended = has_internal_signals.then(extend);
                Ic3::new(extended.as_ref().unwrap_or(system), shared, variant).prove().await
            })
        };
        let mut start = |method| match method {
            Method::Ic3 | Method::Ic3Internal | Method::Ic3Localised if is_joint => {
                Task::new(joint::prove(system, shared, encoding, variant))
            }
            Method::Ic3 => ic3(tuning.internal_signals == 2, variant),
            Method::Ic3Internal => {
                ic3(true, Variant { max_ctgs: tuning.ctg, leaves_offers: has_plain, ..variant })
            }
            Method::Ic3Localised => ic3(false, Variant { is_localised: true, ..variant }),
            Method::Ic3Pushing => {
                ic3(false, Variant { max_ctps: tuning.ctp.max(MIN_CTPS), ..variant })
            }
            Method::Correspondence => shrinker.take().expect("a stage lists it once"),
            Method::Ic3InTurn => Task::new(Ic3::new(system, shared, variant).prove_in_turn()),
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
            // Beside plain IC3 it starts only once that has had half a second or so.
            Method::Ic3Internal if has_plain => 50 * SLICE,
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
            // These two settle nothing by finding nothing.
            if self
                .entries
                .iter()
                .all(|entry| matches!(entry.method, Method::Simulation | Method::Correspondence))
            {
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
        self.shared.gauges.depth.set(entry.depth);
        let (outcome, work, refund) = self.shared.meter.measure(|| entry.task.resume());
        entry.work = entry.work.saturating_sub(refund.saturating_sub(work));
        let work = 1 + work.saturating_sub(refund);
        entry.depth = self.shared.gauges.depth.get();
        entry.work += work + work * entry.depth as u64 / entry.fading_depth;
        // BMC seldom wins while it is stuck in a step that IC3 has cleared.
        if entry.method == Method::Bmc && entry.depth + 1 < self.shared.safe_depth.get() {
            entry.work += OVERTAKEN_PENALTY * work;
        }
        self.turn_left = self.turn_left.saturating_sub(work);
        if outcome.is_some() {
            self.entries.remove(self.current);
            self.turn_left = 0;
        }
    }
}
