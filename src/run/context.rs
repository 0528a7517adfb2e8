//! What all the properties of a run share.

use super::message::{ActorStats, Message, Phase, Progress};
use crate::circuit::{Circuit, Lit, Model, Trace};
use crate::engine::{Actor, Plan, SearchState};
use crate::error::Error;
use crate::options::{HostOptions, Options};
use crate::tuning::Tuning;
use crate::work::{Meter, Task, pause};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// What one engine's solvers may take. Beyond it they are dropped and built again.
const SOLVER_MEMORY: usize = 128 << 20;

pub struct Context {
    model: Rc<Model>,
    pub properties: Vec<usize>,
    pub options: Options,
    pub host: HostOptions,
    pub tuning: Tuning,
    pub plan: Plan,
    pub meter: Rc<Meter>,
    pub outbox: RefCell<Vec<Message>>,
    pub progress: RefCell<Progress>,
    /// Set until the host has been told.
    pub found_proof: Cell<bool>,
    /// Clauses that are worth trying as invariants: hints, and those of proved properties.
    pub conjectures: RefCell<Vec<Vec<Lit>>>,
    conjectured: RefCell<FxHashSet<Vec<Lit>>>,
    /// For each property that has been begun, other workers' lemmas and their levels.
    pub offers: RefCell<FxHashMap<usize, Offers>>,
    /// By property.
    settled: Vec<Cell<bool>>,
    safe_depths: Vec<Cell<usize>>,
}

type Offers = Vec<(usize, Vec<Lit>)>;

impl Context {
    pub fn new(
        model: &Rc<Model>,
        properties: Vec<usize>,
        options: &Options,
        mut host: HostOptions,
    ) -> Result<Self, Error> {
        let mut tuning = Tuning::new(&options.tuning)?;
        // Events must account for every lemma and every trace.
        tuning.infinity_frame &= !host.events;
        tuning.simulate &= !host.events;
        let workers = host.workers.max(1);
        let hinted = std::mem::take(&mut host.lemmas);
        let circuit = &model.circuit;
        host.traces.retain(|trace: &Trace| {
            trace.initial.len() == circuit.latches.len()
                && !trace.inputs.is_empty()
                && trace.inputs.iter().all(|row| row.len() == circuit.inputs)
        });
        let context = Self {
            model: Rc::clone(model),
            plan: Plan { engine: options.engine, worker: host.worker % workers, workers },
            meter: Rc::new(Meter::new(options.max_queries)),
            options: options.clone(),
            outbox: RefCell::default(),
            progress: RefCell::new(Progress {
                property: properties.first().copied().unwrap_or(0),
                ..Progress::default()
            }),
            found_proof: Cell::new(false),
            conjectures: RefCell::default(),
            conjectured: RefCell::default(),
            offers: RefCell::default(),
            settled: vec![Cell::new(false); circuit.bad.len()],
            safe_depths: vec![Cell::new(0); circuit.bad.len()],
            properties,
            host,
            tuning,
        };
        context.conjecture(&hinted);
        Ok(context)
    }

    pub fn circuit(&self) -> &Circuit {
        &self.model.circuit
    }

    pub fn max_depth(&self) -> usize {
        self.options.max_depth.unwrap_or(usize::MAX)
    }

    pub fn send(&self, message: Message) {
        self.outbox.borrow_mut().push(message);
    }

    pub fn enter(&self, phase: Phase, property: usize) {
        let mut progress = self.progress.borrow_mut();
        (progress.phase, progress.property) = (phase, property);
    }

    pub fn is_settled(&self, property: usize) -> bool {
        self.settled[property].get()
    }

    pub fn settle(&self, property: usize) {
        self.settled.get(property).inspect(|settled| settled.set(true));
        self.offers.borrow_mut().remove(&property);
    }

    pub fn safe_depth(&self, property: usize) -> usize {
        self.safe_depths[property].get()
    }

    pub fn raise_safe_depth(&self, property: usize, depth: usize) {
        if depth > self.safe_depth(property) {
            self.safe_depths[property].set(depth);
            self.send(Message::SafeDepth { property, depth });
        }
    }

    pub fn conjecture(&self, clauses: &[Vec<Lit>]) {
        let mut conjectured = self.conjectured.borrow_mut();
        let new = clauses.iter().filter(|&clause| conjectured.insert(clause.clone()));
        self.conjectures.borrow_mut().extend(new.cloned());
    }

    pub fn shared(&self, property: usize) -> SearchState {
        let shared = SearchState {
            meter: Rc::clone(&self.meter),
            tuning: self.tuning.clone(),
            seed: self.options.seed,
            max_depth: self.max_depth(),
            memory: SOLVER_MEMORY,
            safe_depth: Cell::new(self.safe_depth(property)),
            ..SearchState::default()
        };
        shared.events.set_open(self.host.events);
        shared.for_workers.set_open(self.plan.workers > 1 && self.tuning.share_lemmas);
        shared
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
        property: usize,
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
