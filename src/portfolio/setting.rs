//! What all searches of one worker have in common, and the books that they keep.

use crate::circuit::{Circuit, Property};
use crate::engine::{Actor, Engine, SearchState, Standings};
use crate::tuning::Tuning;
use crate::work::{Meter, Task, pause};
use serde::Serialize;
use std::cell::RefCell;
use std::rc::Rc;

/// What one engine's solvers may take. Beyond it they are dropped and built again.
const SOLVER_MEMORY: usize = 128 << 20;

#[derive(Clone)]
pub struct Setting {
    pub meter: Rc<Meter>,
    pub tuning: Tuning,
    pub plan: Plan,
    pub seed: u64,
    /// Only the steps below this one are searched.
    pub max_depth: usize,
    pub progress: Rc<RefCell<Progress>>,
}

/// The engine that the user chose, and this worker's place among all.
#[derive(Clone, Copy)]
pub struct Plan {
    pub engine: Engine,
    pub worker: usize,
    pub workers: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Phase {
    #[default]
    Simplifying,
    Searching,
    Shortening,
    Checking,
}

#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Progress {
    pub phase: Phase,
    pub property: Property,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub engine: Option<Actor>,
    pub depth: usize,
    pub lemmas: Vec<usize>,
    pub queries: u64,
    /// Lemmas made so far, over all properties.
    pub total_lemmas: usize,
    pub engines: Vec<ActorStats>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ActorStats {
    pub engine: Actor,
    pub queries: u64,
    pub work: u64,
    pub depth: usize,
}

impl Setting {
    pub fn search_state(&self, circuit: &Rc<Circuit>, standings: &Rc<Standings>) -> SearchState {
        SearchState {
            circuit: Rc::clone(circuit),
            standings: Rc::clone(standings),
            meter: Rc::clone(&self.meter),
            tuning: self.tuning.clone(),
            seed: self.seed,
            max_depth: self.max_depth,
            memory: SOLVER_MEMORY,
            ..SearchState::default()
        }
    }

    pub fn enter(&self, phase: Phase, property: Property) {
        let mut progress = self.progress.borrow_mut();
        (progress.phase, progress.property) = (phase, property);
    }

    pub fn work_of(&self, actor: Actor) -> u64 {
        let progress = self.progress.borrow();
        progress.engines.iter().find(|stats| stats.engine == actor).map_or(0, |stats| stats.work)
    }

    /// Books the work and the queries of `action` to `actor`. It also gives the depth reached.
    pub fn book<T>(&self, actor: Actor, action: impl FnOnce() -> (T, usize)) -> T {
        let (work, queries) = (self.meter.work(), self.meter.queries());
        let (value, depth) = action();
        let mut progress = self.progress.borrow_mut();
        progress.engine =
            Some(actor).filter(|&actor| !matches!(actor, Actor::Simplify | Actor::Evidence));
        let place =
            progress.engines.iter().position(|stats| stats.engine == actor).unwrap_or_else(|| {
                progress.engines.push(ActorStats { engine: actor, queries: 0, work: 0, depth: 0 });
                progress.engines.len() - 1
            });
        let stats = &mut progress.engines[place];
        stats.work += self.meter.work() - work;
        stats.queries += self.meter.queries() - queries;
        stats.depth = stats.depth.max(depth);
        value
    }

    /// Runs `future` as the work of `actor`, in a phase of one property.
    pub async fn perform<T>(
        &self,
        actor: Actor,
        phase: Phase,
        property: Property,
        future: impl Future<Output = T>,
    ) -> T {
        let mut task = Task::new(future);
        loop {
            self.enter(phase, property);
            match self.book(actor, || (task.resume(), 0)) {
                Some(value) => return value,
                None => pause().await,
            }
        }
    }
}
