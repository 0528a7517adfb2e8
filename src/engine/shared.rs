//! What the engines on one transition system tell each other, and their owner.

use super::{Cube, Event, EventKind, Finding, Routine, Standing, Standings};
use crate::circuit::{Circuit, Invariant, Lit, Trace};
use crate::evidence::replay;
use crate::tuning::Tuning;
use crate::work::Meter;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Default)]
pub struct SearchState {
    pub circuit: Rc<Circuit>,
    pub standings: Rc<Standings>,
    pub findings: RefCell<Vec<Finding>>,
    pub meter: Rc<Meter>,
    pub tuning: Tuning,
    pub seed: u64,
    /// Only the steps below this one are searched.
    pub max_depth: usize,
    /// Roughly how many bytes one engine's solvers may take.
    pub memory: usize,
    /// No open property fails in any of the steps below this one.
    pub safe_depth: Cell<usize>,
    /// Lemmas of checked proofs, which hold in every reachable state.
    pub invariants: RefCell<Vec<Cube>>,
    /// Lemmas, each with the highest frame it is known for, that BMC has yet to take.
    pub for_bmc: Mailbox<(usize, Cube)>,
    pub for_workers: Mailbox<(usize, Cube)>,
    /// Other workers' lemmas. They are not to be trusted.
    pub offered: Mailbox<(usize, Cube)>,
    pub events: Mailbox<Event>,
    /// Paths that defeat induction, each with the bad states that its last step has.
    pub induction_paths: Mailbox<(Trace, Vec<usize>)>,
    /// Proofs that are likely, but not yet shown.
    pub guesses: Mailbox<Invariant>,
    pub gauges: Rc<Gauges>,
}

/// What the engines show of their progress.
#[derive(Default)]
pub struct Gauges {
    /// How far the engine that ran last has come.
    pub depth: Cell<usize>,
    pub lemmas_per_frame: RefCell<Vec<usize>>,
    pub lemmas_made: Cell<usize>,
    /// IC3's lemmas of late, from which a later check can go on.
    pub snapshot: Cell<Option<Vec<Cube>>>,
}

impl SearchState {
    /// For a search that shares only its limits and gauges with this one.
    pub fn beside(&self, circuit: Rc<Circuit>, standings: Rc<Standings>) -> Self {
        Self {
            circuit,
            standings,
            meter: Rc::clone(&self.meter),
            tuning: self.tuning.clone(),
            seed: self.seed,
            max_depth: self.max_depth,
            memory: self.memory,
            gauges: Rc::clone(&self.gauges),
            ..Self::default()
        }
    }

    pub fn open(&self) -> Vec<usize> {
        self.meter.add(self.circuit.bad.len() / 4);
        self.standings.all(Standing::Open)
    }

    /// Drops every open property that the trace fails. Of its initial state only the free latches
    /// count.
    pub fn report_failure(&self, mut trace: Trace) {
        let (circuit, open) = (&self.circuit, self.open());
        trace.initial = circuit.initial_state(&trace.inputs[0], &trace.initial);
        let bad: Vec<Lit> = open.iter().map(|&index| circuit.bad[index]).collect();
        let lengths = replay(circuit, &bad, &trace).lengths;
        self.meter.add(circuit.variables().saturating_mul(trace.inputs.len()) / 4);
        let fails = |(index, length): (usize, Option<usize>)| length.map(|_| index);
        let properties: Vec<usize> = open.into_iter().zip(lengths).filter_map(fails).collect();
        properties.iter().for_each(|&index| self.standings.close(index, Standing::Dropped));
        self.findings.borrow_mut().push(Finding::Failure {
            trace,
            properties,
            safe_depth: self.safe_depth.get(),
        });
    }

    /// It may assume what is proved. It is void, and not reported, if one of its own properties
    /// has failed since the engine took them up.
    pub fn report_proof(&self, mut properties: Vec<usize>, clauses: Vec<Vec<Lit>>, depth: usize) {
        if properties.iter().any(|&index| self.standings.of(index) == Standing::Dropped) {
            return;
        }
        properties.retain(|&index| self.standings.is_open(index));
        properties.iter().for_each(|&index| self.standings.close(index, Standing::Proved));
        if !properties.is_empty() {
            let invariant = Invariant { properties, clauses, depth, except_initial: false };
            self.findings.borrow_mut().push(Finding::Proof(invariant));
        }
    }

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

    pub fn is_open(&self) -> bool {
        self.0.borrow().is_some()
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
