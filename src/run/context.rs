//! What all the jobs of a run share.

use crate::blast::Blasted;
use crate::circuit::{Circuit, Lit, Model, Property, Trace};
use crate::engine::{Actor, Engine};
use crate::error::Error;
use crate::evidence::CheckedProofs;
use crate::options::{HostOptions, Options};
use crate::portfolio::{Offers, Phase, Plan, Progress, Setting};
use crate::report::Evidence;
use crate::simplify::Reduction;
use crate::tuning::Tuning;
use crate::wire::Message;
use crate::words::Words;
use crate::work::Meter;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

/// What this worker knows of a bad state, whether or not it was asked about it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Open,
    /// By the checked proof of this number.
    Proved(usize),
    /// On another abstraction of the arrays, so that no proof can lean on it.
    ProvedApart,
    Failed,
}

/// The simplification that serves all properties.
pub struct Common {
    pub reduction: Reduction,
    /// The numbers of the proofs that it relies on.
    pub leans_on: Vec<usize>,
}

type Clauses = Vec<Vec<Lit>>;

pub struct Context {
    pub model: Rc<Model>,
    /// Those that were asked for.
    pub properties: Vec<Property>,
    pub options: Options,
    pub host: HostOptions,
    pub setting: Setting,
    pub outbox: RefCell<Vec<Message>>,
    /// Set until the host has been told.
    pub found_proof: Cell<bool>,
    pub proofs: Rc<CheckedProofs>,
    /// The next literal for a gate of a proof.
    pub first_unused: Cell<u32>,
    pub evidence: RefCell<FxHashMap<Property, Evidence>>,
    pub common: RefCell<Option<Rc<Common>>>,
    /// The circuit with the bits of its words, once a trace of a model with large arrays needs them.
    pub blasted: OnceCell<Blasted>,
    /// For each property that has been begun, other workers' lemmas and their levels.
    pub offers: RefCell<FxHashMap<Property, Offers>>,
    /// IC3's latest lemmas, for one property or for all.
    pub snapshots: RefCell<FxHashMap<Option<Property>, Clauses>>,
    /// How many jobs may yet raise a safe depth.
    pub searches: Cell<usize>,
    /// Those that were asked for, and still wait for their last message.
    unsettled: RefCell<FxHashSet<Property>>,
    unsettled_bad: Cell<usize>,
    /// By bad state.
    fates: Vec<Cell<Fate>>,
    safe_depths: Vec<Cell<usize>>,
    /// The bad states that are no longer open, in the order in which they were sealed.
    pub sealed: RefCell<Vec<usize>>,
}

impl Context {
    pub fn new(
        model: &Rc<Model>,
        properties: Vec<Property>,
        options: &Options,
        mut host: HostOptions,
    ) -> Result<Self, Error> {
        let mut tuning = Tuning::new(&options.tuning)?;
        // Events must account for every lemma and every trace.
        if host.events {
            (tuning.ctp, tuning.dynamic) = (0, 0);
            tuning.simulate = false;
            // A lesson should show the counterexamples to generalization that these would hide.
            tuning.known_transitions = false;
            (tuning.correspondence, tuning.internal_signals, tuning.localisation) = (0, 0, 0);
        }
        if options.engine == Engine::Paper {
            tuning.correspondence = 0;
        }
        tuning.joint &= !host.events && options.engine != Engine::Paper;
        let workers = host.workers.max(1);
        let circuit = &model.circuit;
        host.traces.retain(|trace: &Trace| {
            trace.initial.len() == circuit.latches.len()
                && !trace.inputs.is_empty()
                && trace.inputs.iter().all(|row| row.len() == circuit.inputs)
        });
        let property = properties.first().copied().unwrap_or_default();
        let setting = Setting {
            meter: Rc::new(Meter::new(options.max_queries)),
            tuning,
            plan: Plan { engine: options.engine, worker: host.worker % workers, workers },
            seed: options.seed,
            max_depth: options.max_depth.unwrap_or(usize::MAX),
            progress: RefCell::new(Progress { property, ..Progress::default() }),
        };
        let mut context = Self {
            model: Rc::clone(model),
            options: options.clone(),
            outbox: RefCell::default(),
            found_proof: Cell::new(false),
            proofs: Rc::default(),
            first_unused: Cell::new(model.numbering.first_unused()),
            evidence: RefCell::default(),
            common: RefCell::default(),
            blasted: OnceCell::new(),
            offers: RefCell::default(),
            snapshots: RefCell::default(),
            searches: Cell::new(1),
            unsettled: RefCell::new(properties.iter().copied().collect()),
            unsettled_bad: Cell::new(properties.iter().filter_map(|one| one.as_bad()).count()),
            fates: vec![Cell::new(Fate::Open); circuit.bad.len()],
            safe_depths: vec![Cell::new(0); circuit.bad.len()],
            sealed: RefCell::default(),
            properties,
            host,
            setting,
        };
        *context.searches.get_mut() += usize::from(context.is_joint());
        Ok(context)
    }

    pub fn circuit(&self) -> &Circuit {
        &self.model.circuit
    }

    /// Only if the circuit leaves out cells of its arrays, and so may have spurious traces.
    pub fn abstracted(&self) -> Option<&Words> {
        self.model.words.as_ref().filter(|words| words.has_large_arrays())
    }

    pub fn meter(&self) -> &Rc<Meter> {
        &self.setting.meter
    }

    pub fn bad_count(&self) -> usize {
        self.fates.len()
    }

    pub fn is_joint(&self) -> bool {
        self.setting.tuning.joint && self.bad_count() > 1
    }

    pub fn send(&self, message: Message) {
        self.outbox.borrow_mut().push(message);
    }

    /// Runs `future` as the work of `actor`, for the property that progress names.
    pub async fn perform<T>(&self, actor: Actor, phase: Phase, work: impl Future<Output = T>) -> T {
        let property = self.setting.progress.borrow().property;
        self.setting.perform(actor, phase, property, work).await
    }

    /// Also true of one that was not asked for.
    pub fn is_settled(&self, property: Property) -> bool {
        !self.unsettled.borrow().contains(&property)
    }

    pub fn unsettled(&self) -> Vec<Property> {
        self.properties.iter().copied().filter(|&property| !self.is_settled(property)).collect()
    }

    pub fn is_done(&self) -> bool {
        self.unsettled.borrow().is_empty()
    }

    pub fn wants_bad_states(&self) -> bool {
        self.unsettled_bad.get() > 0
    }

    pub fn settle(&self, property: Property) {
        if self.unsettled.borrow_mut().remove(&property) && property.as_bad().is_some() {
            self.unsettled_bad.set(self.unsettled_bad.get() - 1);
        }
        self.offers.borrow_mut().remove(&property);
        self.snapshots.borrow_mut().remove(&Some(property));
    }

    pub fn fate(&self, index: usize) -> Fate {
        self.fates[index].get()
    }

    /// Only an open one changes.
    pub fn seal(&self, index: usize, fate: Fate) {
        if self.fate(index) == Fate::Open {
            self.fates[index].set(fate);
            self.sealed.borrow_mut().push(index);
        }
    }

    /// As the search claims it.
    pub fn safe_depth(&self, index: usize) -> usize {
        self.safe_depths[index].get()
    }

    /// Under `check_depth`, the host hears of it only once it has been checked.
    pub fn raise_safe_depth(&self, indices: impl IntoIterator<Item = usize>, depth: usize) {
        let mut properties = Vec::new();
        for index in indices {
            if depth > self.safe_depth(index) {
                self.safe_depths[index].set(depth);
                properties.extend(Some(Property::bad(index)).filter(|&one| !self.is_settled(one)));
            }
        }
        if !properties.is_empty() && !self.options.check_depth {
            self.send(Message::SafeDepth { properties, depth });
        }
    }
}
