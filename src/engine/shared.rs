//! What the engines on one transition system tell each other, and their owner.

use super::{Cube, Event, EventKind, Routine};
use crate::circuit::Trace;
use crate::tuning::Tuning;
use crate::work::Meter;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Default)]
pub struct SearchState {
    pub meter: Rc<Meter>,
    pub tuning: Tuning,
    pub seed: u64,
    /// Only the steps below this one are searched.
    pub max_depth: usize,
    /// Roughly how many bytes one engine's solvers may take.
    pub memory: usize,
    /// The property fails in none of the steps below this one.
    pub safe_depth: Cell<usize>,
    /// How far the engine that ran last has come.
    pub depth: Cell<usize>,
    /// Lemmas that are inductive as a whole, and so hold in every reachable state.
    pub invariants: RefCell<Vec<Cube>>,
    /// Lemmas, each with the highest frame it is known for, that BMC has yet to take.
    pub for_bmc: Mailbox<(usize, Cube)>,
    pub for_workers: Mailbox<(usize, Cube)>,
    /// Other workers' lemmas. They are not to be trusted.
    pub offered: Mailbox<(usize, Cube)>,
    pub events: Mailbox<Event>,
    pub lemmas_per_frame: RefCell<Vec<usize>>,
    pub lemmas_made: Cell<usize>,
    pub induction_path: RefCell<Option<Trace>>,
}

impl SearchState {
    pub fn raise_safe_depth(&self, depth: usize) {
        self.safe_depth.set(self.safe_depth.get().max(depth));
    }

    pub fn report(&self, frontier: usize, routine: Routine, kind: impl FnOnce() -> EventKind) {
        self.events.post(|| Event { frontier, routine, kind: kind() });
    }
}

/// Costs nothing until someone opens it.
pub struct Mailbox<T>(RefCell<Option<Vec<T>>>);

impl<T> Default for Mailbox<T> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<T> Mailbox<T> {
    pub fn set_open(&self, open: bool) {
        self.0.replace(open.then(Vec::new));
    }

    pub fn post(&self, item: impl FnOnce() -> T) {
        if let Some(items) = self.0.borrow_mut().as_mut() {
            items.push(item());
        }
    }

    pub fn take(&self) -> Vec<T> {
        self.0.borrow_mut().as_mut().map(std::mem::take).unwrap_or_default()
    }
}
