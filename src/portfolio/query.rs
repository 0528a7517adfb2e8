//! What a search is to decide, and all that passes between it and its owner. Every literal is one
//! of the view's circuit.

use super::methods::Method;
use crate::circuit::{Lit, Model, Proof, Property, Trace};
use crate::claim::Claim;
use crate::engine::{Actor, Event, Standing, Standings};
use crate::evidence::CheckedProofs;
use crate::simplify::{Pass, Reduction};
use crate::view::View;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

/// Lemmas, each with its level.
pub type Offers = Vec<(usize, Vec<Lit>)>;

#[derive(Clone)]
pub struct Stage {
    /// The whole stack of passes that gives the stage its circuit.
    pub passes: &'static [Pass],
    /// Whether signal correspondence runs to its end before the engines start.
    pub corresponds_first: bool,
    /// Whether the encoding eliminates variables.
    pub eliminate: bool,
    /// The engines of this stage, in the order of their first turns.
    pub shares: Vec<Share>,
    /// The stage's budget, in units of about the work of one pass. The last stage has none.
    pub budget: Option<u64>,
}

#[derive(Clone, Copy)]
pub struct Share {
    pub method: Method,
    pub weight: u64,
    /// The depth at which the weight has halved. A deep unrolling that has found nothing seldom
    /// wins, and each unit of its work takes longer, as it no longer fits the cache.
    pub halves_at_depth: u64,
}

pub struct Query {
    pub view: Rc<View>,
    pub stages: Rc<[Stage]>,
    /// The indices of the view's bad states that take part.
    pub bad: Vec<usize>,
    /// Where each of `bad` stands. The owner may close them too.
    pub standings: Rc<Standings>,
    /// The property that progress names.
    pub property: Cell<Property>,
    /// No open bad state holds in any of the steps below this one.
    pub safe_depth: Cell<usize>,
    /// The checked proofs whose clauses may serve as invariants.
    pub proofs: Option<Rc<CheckedProofs>>,
    /// The numbers of the proofs that a proof from this search may have assumed.
    pub assumed_proofs: RefCell<Vec<usize>>,
    /// Clauses that are worth trying as lemmas in every stage.
    pub conjectures: Vec<Vec<Lit>>,
    /// Other workers' lemmas, which the search takes as they come.
    pub offers: RefCell<Offers>,
    pub wanted: Wanted,
    pub news: RefCell<VecDeque<News>>,
}

/// The kinds of news that cost work, and so come only if they are wanted.
#[derive(Default)]
pub struct Wanted {
    /// Single steps are told in this model's numbering.
    pub events: Option<Rc<Model>>,
    pub lemmas: bool,
    pub paths: bool,
    pub guesses: bool,
    pub reduction: bool,
}

impl Query {
    /// Asks about these bad states, all of them open, with no help and for no news but claims.
    pub fn new(view: Rc<View>, bad: Vec<usize>, stages: Rc<[Stage]>, property: Property) -> Self {
        Self {
            standings: Rc::new(bad.iter().map(|_| Standing::Open).collect()),
            property: Cell::new(property),
            safe_depth: Cell::new(0),
            proofs: None,
            assumed_proofs: RefCell::default(),
            conjectures: Vec::new(),
            offers: RefCell::default(),
            wanted: Wanted::default(),
            news: RefCell::default(),
            view,
            bad,
            stages,
        }
    }

    pub(super) fn tell(&self, news: News) {
        self.news.borrow_mut().push_back(news);
    }
}

pub enum News {
    /// A trace or a proof. Its bad states hold in none of the steps below `safe_depth`. A proof may
    /// assume the bad states that stood as proved, and every earlier proof of this search.
    Claim {
        actor: Actor,
        claim: Claim,
        safe_depth: usize,
    },
    /// A likely proof, whose hard queries are still to be asked. The check would ask them again, so
    /// it may as well go first.
    Guess(Proof),
    /// The circuit of the last stage. Others may use it once the proof of its merges has passed.
    Reduction(Reduction, Proof),
    /// A path that defeats induction, and the bad states that it breaks.
    Path(Trace, Vec<usize>),
    /// Lemmas for other workers.
    Lemmas(Offers),
    /// All of IC3's lemmas so far.
    Snapshot(Vec<Vec<Lit>>),
    Event(Event<Vec<u32>>),
}
