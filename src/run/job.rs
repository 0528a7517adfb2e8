//! What the searches of a run share. A run has two jobs: the user's goals, and then the goals that
//! show whether their proofs are vacuous. Both use the one worker's views, proofs and ledger.

use super::ledger::{Ledger, Role, Status};
use super::outbox::Outbox;
use crate::circuit::{Lit, Model, Property};
use crate::engine::Standings;
use crate::evidence::CheckedProofs;
use crate::options::{HostOptions, Options};
use crate::portfolio::{Offers, Setting};
use crate::simplify::Reduction;
use crate::view::View;
use crate::wire::{Limit, Message};
use crate::work::Meter;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::ops::{Deref, Range};
use std::rc::Rc;

/// So many lemmas, the shortest, are kept of an undecided search.
const MAX_SNAPSHOT: usize = 5000;

pub struct Worker {
    /// The user's model, with a further property for each goal about vacuity.
    pub model: Rc<Model>,
    /// The model's circuit, whose simplification serves all goals.
    pub view: Rc<View>,
    pub ledger: Ledger,
    pub proofs: Rc<CheckedProofs>,
    pub lemmas: RefCell<Lemmas>,
    pub outbox: Outbox,
}

/// The lemmas on their way between the host and IC3.
#[derive(Default)]
pub struct Lemmas {
    /// For each property that has been begun, other workers' lemmas.
    pub offers: FxHashMap<Property, Offers>,
    /// IC3's latest lemmas, for one property or for all.
    pub snapshots: FxHashMap<Option<Property>, Vec<Vec<Lit>>>,
}

pub struct Job {
    pub worker: Rc<Worker>,
    pub setting: Setting,
    pub options: Options,
    pub host: HostOptions,
    pub is_for_user: bool,
    pub goals: Goals,
    pub joint: RefCell<Joint>,
}

pub struct Goals {
    /// The assertions and then the covers among the bad states, and then the justice properties.
    all: Vec<Property>,
    /// The bad states that a joint search takes up. Those that are no goals take part too, as they
    /// may be what makes the others inductive.
    pub members: Range<usize>,
    /// The first so many goals are known to be settled.
    settled: Cell<usize>,
}

/// What the joint search shows the searches for single properties.
#[derive(Default)]
pub struct Joint {
    pub has_ended: bool,
    pub simplified: Option<Simplified>,
}

pub struct Simplified {
    pub reduction: Reduction,
    /// The number of the proof that the reduction's merges hold, if they need one.
    pub proof: Option<usize>,
    /// A bad state that the joint search has dropped may be gone from the reduction.
    pub standings: Rc<Standings>,
}

impl Goals {
    pub fn new(mut all: Vec<Property>, members: Range<usize>, ledger: &Ledger) -> Self {
        all.sort_by_key(|&goal| (goal.kind, ledger.get(goal).role == Some(Role::Cover)));
        Self { all, members, settled: Cell::new(0) }
    }

    pub fn bad(&self) -> &[Property] {
        &self.all[..self.all.partition_point(|goal| goal.as_bad().is_some())]
    }

    pub fn justice(&self) -> &[Property] {
        &self.all[self.bad().len()..]
    }
}

impl Deref for Job {
    type Target = Worker;

    fn deref(&self) -> &Worker {
        &self.worker
    }
}

impl Job {
    pub fn meter(&self) -> &Rc<Meter> {
        &self.setting.meter
    }

    pub fn is_joint(&self) -> bool {
        self.setting.tuning.joint && self.goals.members.len() > 1 && !self.goals.bad().is_empty()
    }

    /// The first goal that is not settled.
    pub fn first_wanted(&self) -> Option<Property> {
        let Goals { all, settled, .. } = &self.goals;
        while !self.ledger.is_wanted(*all.get(settled.get())?) {
            settled.update(|count| count + 1);
        }
        Some(all[settled.get()])
    }

    pub fn wanted(&self) -> Vec<Property> {
        self.goals.all.iter().copied().filter(|&goal| self.ledger.is_wanted(goal)).collect()
    }

    pub fn wants_bad_states(&self) -> bool {
        self.first_wanted().is_some_and(|goal| goal.as_bad().is_some())
    }

    /// The property that progress has named last.
    pub fn named(&self) -> Property {
        self.setting.progress.borrow().property
    }

    /// The same goals in the order in which this worker takes them. Workers start at different ones.
    pub fn in_own_order(&self, goals: &[Property]) -> Vec<Property> {
        let mut goals = goals.to_vec();
        let first = goals.len() * self.setting.plan.worker / self.setting.plan.workers;
        goals.rotate_left(first);
        goals
    }

    pub fn reported(&self, properties: impl IntoIterator<Item = Property>) -> Vec<Property> {
        properties.into_iter().filter(|&one| self.ledger.is_reported(one)).collect()
    }

    pub fn record_verdict(&self, property: Property, status: Status) {
        self.ledger.record_verdict(property, status);
        if let Some(index) = property.as_bad().filter(|_| self.ledger.is_dropped(property)) {
            self.view.forget(index);
        }
    }

    pub fn settle(&self, property: Property) -> Option<Role> {
        let Lemmas { offers, snapshots } = &mut *self.lemmas.borrow_mut();
        offers.remove(&property);
        snapshots.remove(&Some(property));
        self.ledger.settle(property)
    }

    /// Tells the host that this worker has ended its work on these goals without a verdict.
    pub fn tell_limit(&self, goals: &[Property], reason: Limit) {
        let properties = self.reported(goals.iter().copied());
        if !properties.is_empty() {
            self.outbox.send(Message::Limit { properties, reason });
        }
    }

    pub fn give_up(&self, goals: &[Property], reason: Limit) {
        self.tell_limit(goals, reason);
        goals.iter().for_each(|&goal| _ = self.settle(goal));
    }

    /// Tells the host of a proof that is yet to be checked, so that it can say why time ran out.
    pub fn announce_check(&self, properties: &[Property]) {
        let properties = self.reported(properties.iter().copied());
        if !properties.is_empty() {
            self.outbox.send(Message::Checking { properties });
        }
    }

    pub fn safe_depth(&self, index: usize) -> usize {
        self.ledger.get(Property::bad(index)).safe_depth
    }

    /// Under `check_depth`, the host hears of a depth only once it has been checked.
    pub fn raise_safe_depth(&self, indices: impl IntoIterator<Item = usize>, depth: usize) {
        let raised = indices.into_iter().filter(|&index| depth > self.safe_depth(index));
        let raised =
            raised.map(Property::bad).inspect(|&one| self.ledger.edit(one).safe_depth = depth);
        let properties = self.reported(raised);
        if !properties.is_empty() && !self.options.check_depth {
            self.outbox.send(Message::SafeDepth { properties, depth });
        }
    }

    /// Sends the lemmas from which a later check can go on.
    pub fn send_snapshots(&self) {
        for (owner, mut lemmas) in std::mem::take(&mut self.lemmas.borrow_mut().snapshots) {
            // One goal can carry the lemmas of all.
            let properties = self.reported(owner.or_else(|| self.first_wanted()));
            if !properties.is_empty() {
                lemmas.sort_unstable_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
                let shortest = lemmas.iter().take(MAX_SNAPSHOT);
                let lemmas = shortest.map(|one| self.model.clause_in_file(one)).collect();
                self.outbox.send(Message::Snapshot { properties, lemmas });
            }
        }
    }
}
