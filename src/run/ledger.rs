//! What one worker knows of each property, whether or not it was asked about it.

use crate::circuit::{Circuit, Property};
use crate::report::Evidence;
use std::cell::{Ref, RefCell, RefMut};

/// Why a property is a goal. A justice property that the user asked for is an assertion too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    Assertion,
    /// A cover is the assertion that it is never met, and is meant to fail.
    Cover,
    /// The goal fails if the condition of these properties is ever met.
    Enabled(Vec<Property>),
    /// The goal fails if some run without end is fair.
    FairRun,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Open,
    /// The number is that of the checked proof, if later proofs may assume it.
    Proved(Option<usize>),
    Failed,
}

#[derive(Default)]
pub struct Entry {
    /// A goal has its role for as long as the host waits for more word of it.
    pub role: Option<Role>,
    /// Only [`Ledger::record_verdict`] changes the status.
    status: Status,
    /// Whether another worker has proved the property.
    pub holds_elsewhere: bool,
    /// Whether the joint search keeps the property after a proof that it cannot assume.
    pub stays_joint: bool,
    /// By the search's word, the property fails in none of the steps below this one.
    pub safe_depth: usize,
    /// The same, as far as it has been checked.
    pub checked_depth: usize,
    pub evidence: Option<Evidence>,
}

pub struct Ledger {
    /// The entries of the bad states, and those of the justice properties.
    entries: [Vec<RefCell<Entry>>; 2],
    /// The properties that are no longer open, in the order of their verdicts.
    decided: RefCell<Vec<Property>>,
}

impl Ledger {
    pub fn new(circuit: &Circuit) -> Self {
        let blank = |count| (0..count).map(|_| RefCell::default()).collect();
        let entries = [circuit.bad.len(), circuit.justice.len()].map(blank);
        Self { entries, decided: RefCell::default() }
    }

    pub fn get(&self, property: Property) -> Ref<'_, Entry> {
        self.entries[property.kind as usize][property.index].borrow()
    }

    pub fn edit(&self, property: Property) -> RefMut<'_, Entry> {
        self.entries[property.kind as usize][property.index].borrow_mut()
    }

    pub fn status(&self, property: Property) -> Status {
        self.get(property).status
    }

    pub fn is_open(&self, property: Property) -> bool {
        self.status(property) == Status::Open
    }

    pub fn holds(&self, property: Property) -> bool {
        matches!(self.status(property), Status::Proved(_)) || self.get(property).holds_elsewhere
    }

    /// Whether no later proof can assume the property, or prove it along with others.
    pub fn is_dropped(&self, property: Property) -> bool {
        match self.status(property) {
            Status::Failed => true,
            Status::Proved(None) => !self.get(property).stays_joint,
            Status::Open | Status::Proved(Some(_)) => false,
        }
    }

    /// Whether the property is a goal that is not yet settled.
    pub fn is_wanted(&self, property: Property) -> bool {
        self.get(property).role.is_some()
    }

    /// Whether the host waits for the verdict and the evidence of this property.
    pub fn is_reported(&self, property: Property) -> bool {
        matches!(self.get(property).role, Some(Role::Assertion | Role::Cover))
    }

    /// No more work goes to a goal that is settled. Gives the role that it had.
    pub fn settle(&self, property: Property) -> Option<Role> {
        self.edit(property).role.take()
    }

    /// A property keeps its first verdict.
    pub fn record_verdict(&self, property: Property, status: Status) {
        if self.is_open(property) {
            self.edit(property).status = status;
            self.decided.borrow_mut().push(property);
        }
    }

    /// The property that was decided after `count` others, if so many have been.
    pub fn decided_after(&self, count: usize) -> Option<Property> {
        self.decided.borrow().get(count).copied()
    }
}
