//! What a search is to decide, and all that passes between it and its owner. Every literal is the
//! owner's.

use super::Stage;
use crate::circuit::{Invariant, Lit, Numbering, Property, Trace};
use crate::engine::{Actor, Event, Standing, Standings};
use crate::evidence::CheckedProofs;
use crate::simplify::Reduction;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Lemmas, each with its level.
pub type Offers = Vec<(usize, Vec<Lit>)>;

#[derive(Default)]
pub struct Goal<'a> {
    /// The one that progress names.
    pub property: Cell<Property>,
    /// The owner may close properties too.
    pub standings: Rc<Standings>,
    /// No open property fails in any of the steps below this one.
    pub safe_depth: Cell<usize>,
    /// It is about all properties of a model. So it has stages of its own, and shares its
    /// simplification.
    pub is_joint: bool,
    /// The costly passes have been run on its circuit already.
    pub is_simplified: bool,
    /// A joint search runs beside it, whose unrollings and simulation serve this property too.
    pub is_one_of_many: bool,
    /// In place of the plan's. Their invariants name only latches, and BMC's traces are shortest.
    pub stages: Option<&'a [Stage]>,
    /// Their clauses may serve as invariants.
    pub proofs: Option<&'a CheckedProofs>,
    /// The numbers of those that a proof from this search may have assumed.
    pub leans_on: RefCell<Vec<usize>>,
    /// Clauses that are worth trying as lemmas.
    pub conjectures: &'a [Vec<Lit>],
    /// Other workers' lemmas and their levels, if it exchanges any.
    pub offers: Option<RefCell<Offers>>,
    /// Asks for single steps, in this numbering.
    pub events: Option<&'a Numbering>,
    pub wants_paths: bool,
    pub news: RefCell<Vec<News>>,
}

impl Goal<'_> {
    /// For a circuit with one bad state.
    pub fn single(property: Property) -> Self {
        let standings = Rc::new(Standings::from_iter([Standing::Open]));
        Self { property: Cell::new(property), standings, ..Self::default() }
    }

    pub(super) fn tell(&self, news: News) {
        self.news.borrow_mut().push(news);
    }
}

pub enum News {
    /// `properties` fail on the trace, and in none of the steps below `safe_depth`.
    Failure {
        actor: Actor,
        trace: Trace,
        properties: Vec<usize>,
        safe_depth: usize,
    },
    /// It may assume the properties that stood as proved, and every earlier proof of this search.
    Proof(Actor, Invariant),
    /// A likely proof of a joint search, whose hard queries are still to be asked. The check would
    /// ask them again, so it may as well go first.
    Guess(Invariant),
    /// The costly passes are done. The reduction holds once the invariant is proved.
    Simplified(Reduction, Invariant),
    /// A path that defeats induction, and the properties that it breaks.
    Path(Trace, Vec<usize>),
    /// For other workers, each with its level.
    Lemmas(Offers),
    /// All lemmas so far.
    Snapshot(Vec<Vec<Lit>>),
    Event(Event<Vec<u32>>),
}
