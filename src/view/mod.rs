//! Views of a model: the circuits that engines search, each with the way back for their claims.
//!
//! Views form a tree. Its root is the model's circuit, or a blasting of the model's words. Each
//! other view is made from its source by a transform. A view runs each stack of passes once, for
//! all who ask, and takes the merges of costly passes from the root in place of running them.

mod arrays;
mod blasting;

pub use blasting::Blasting;

use crate::circuit::{Circuit, Image, Lit};
use crate::claim::Claim;
use crate::simplify::{FIRST_STEP, Leaders, Pass, Reduction};
use crate::tuning::Tuning;
use crate::work::{Meter, Shared};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::Rc;

/// The way back from a derived circuit to its source.
pub trait Transform {
    /// Says the same of the source. Gives `None` for a claim that says nothing of it.
    fn back(&self, claim: Claim) -> Option<Claim>;
}

pub struct View {
    /// The tasks that simplify hold this part, and so cannot keep the whole view alive.
    base: Rc<Base>,
    stacks: RefCell<Vec<Stack>>,
}

type Stack = (&'static [Pass], Rc<Shared<Reduction>>);

struct Base {
    circuit: Rc<Circuit>,
    origin: Origin,
    /// The indices of the bad states that a simplified circuit keeps, in its order.
    bad: Vec<usize>,
    /// The literals whose cones it also keeps, as further bad states.
    kept: Vec<Lit>,
    forgotten: RefCell<FxHashSet<usize>>,
}

enum Origin {
    /// The circuit is the model's own, or stands for nothing else.
    Bits,
    Words(Rc<Blasting>),
    /// Each of `images` tells where the circuit has a copy of a cone of the source.
    Derived {
        source: Rc<View>,
        images: Vec<Image>,
        transform: Box<dyn Transform>,
    },
    /// The circuit is the source's, and fewer of its bad states are kept.
    Part {
        source: Rc<View>,
        simplification: Simplification,
    },
}

/// How a part of a view is simplified.
pub enum Simplification {
    /// It runs all passes on its own cone.
    Own,
    /// It runs only the pass that no engine can do without.
    None,
    /// As `None`, but it starts from this reduction.
    Given(Reduction),
}

impl View {
    /// A root, whose simplification serves these bad states and the cones of `kept`.
    pub fn new(
        circuit: Circuit,
        blasting: Option<Blasting>,
        bad: Vec<usize>,
        kept: Vec<Lit>,
    ) -> Rc<Self> {
        let origin = blasting.map_or(Origin::Bits, |blasting| Origin::Words(Rc::new(blasting)));
        Self::with_origin(Rc::new(circuit), origin, bad, kept)
    }

    /// A view for these bad states of a circuit that a transform has made from this view's.
    pub fn derive(
        self: &Rc<Self>,
        circuit: Rc<Circuit>,
        bad: Vec<usize>,
        images: Vec<Image>,
        transform: impl Transform + 'static,
    ) -> Rc<Self> {
        let (source, transform) = (Rc::clone(self), Box::new(transform));
        Self::with_origin(circuit, Origin::Derived { source, images, transform }, bad, Vec::new())
    }

    /// A view of the same circuit, for these bad states alone.
    pub fn part(self: &Rc<Self>, bad: Vec<usize>, simplification: Simplification) -> Rc<Self> {
        let origin = Origin::Part { source: Rc::clone(self), simplification };
        Self::with_origin(Rc::clone(self.circuit()), origin, bad, Vec::new())
    }

    fn with_origin(
        circuit: Rc<Circuit>,
        origin: Origin,
        bad: Vec<usize>,
        kept: Vec<Lit>,
    ) -> Rc<Self> {
        let base = Base { circuit, origin, bad, kept, forgotten: RefCell::default() };
        Rc::new(Self { base: Rc::new(base), stacks: RefCell::default() })
    }

    pub fn circuit(&self) -> &Rc<Circuit> {
        &self.base.circuit
    }

    /// Only a root that was made from words has one.
    pub fn blasting(&self) -> Option<&Blasting> {
        if let Origin::Words(blasting) = &self.base.origin { Some(blasting) } else { None }
    }

    /// No one will search this bad state again, so the passes that are yet to run may drop it.
    pub fn forget(&self, index: usize) {
        self.base.forgotten.borrow_mut().insert(index);
    }

    /// Carries a claim about this view's circuit one step, to the circuit that it was made from.
    pub fn to_source(&self, claim: Claim) -> Option<Claim> {
        match &self.base.origin {
            Origin::Bits | Origin::Part { .. } => Some(claim),
            Origin::Words(blasting) => blasting.back(claim),
            Origin::Derived { transform, .. } => transform.back(claim),
        }
    }

    /// Carries a claim about this view's circuit all the way to the model.
    pub fn to_model(&self, claim: Claim) -> Option<Claim> {
        let claim = self.to_source(claim)?;
        match &self.base.origin {
            Origin::Derived { source, .. } | Origin::Part { source, .. } => source.to_model(claim),
            Origin::Bits | Origin::Words(_) => Some(claim),
        }
    }

    /// The circuit after these passes. Its bad states are `bad`, and false for each `None`.
    pub async fn simplified(
        &self,
        passes: &'static [Pass],
        bad: impl Iterator<Item = Option<usize>>,
        tuning: &Tuning,
        meter: &Rc<Meter>,
    ) -> Reduction {
        let mut reduction = self.stack(passes, tuning, meter).get().await.clone();
        let kept = self.base.bad.iter().copied().zip(reduction.circuit.bad.iter().copied());
        let kept: FxHashMap<usize, Lit> = kept.collect();
        let bad: Vec<Lit> = bad.map(|index| index.map_or(Lit::FALSE, |one| kept[&one])).collect();
        narrow(&mut reduction, &bad, meter);
        reduction
    }

    /// A new stack goes on from the longest one that it begins with.
    fn stack(
        &self,
        passes: &'static [Pass],
        tuning: &Tuning,
        meter: &Rc<Meter>,
    ) -> Rc<Shared<Reduction>> {
        let mut stacks = self.stacks.borrow_mut();
        let is_prefix = |(done, _): &&Stack| {
            done.len() <= passes.len() && done.iter().zip(passes).all(|(a, b)| a.name == b.name)
        };
        let prefix = stacks.iter().filter(is_prefix).max_by_key(|stack| stack.0.len()).cloned();
        if let Some((_, same)) = prefix.as_ref().filter(|stack| stack.0.len() == passes.len()) {
            return Rc::clone(same);
        }
        let (base, tuning, meter) = (Rc::clone(&self.base), tuning.clone(), Rc::clone(meter));
        let simplify = async move { base.simplify(prefix, passes, &tuning, &meter).await };
        let stack = Rc::new(Shared::new(simplify));
        stacks.push((passes, Rc::clone(&stack)));
        stack
    }
}

impl Base {
    async fn simplify(
        &self,
        prefix: Option<Stack>,
        passes: &'static [Pass],
        tuning: &Tuning,
        meter: &Rc<Meter>,
    ) -> Reduction {
        if passes.iter().any(|pass| pass.is_costly)
            && let Some(leaders) = self.inherited(passes, tuning, meter).await
        {
            let mut reduction = self.cone(tuning, meter);
            reduction.adopt(&self.circuit, &leaders);
            meter.spend(10 * self.circuit.variables()).await;
            for pass in passes.iter().filter(|pass| !pass.is_costly) {
                reduction.apply(pass, tuning, meter).await;
            }
            return reduction;
        }
        let (mut reduction, done) = match prefix {
            Some((done, stack)) => (stack.get().await.clone(), done.len()),
            None => (self.cone(tuning, meter), 0),
        };
        let roots = self.without_forgotten(reduction.circuit.bad.clone());
        narrow(&mut reduction, &roots, meter);
        let takes_all = !matches!(
            self.origin,
            Origin::Part { simplification: Simplification::None | Simplification::Given(_), .. }
        );
        for pass in passes[done..].iter().filter(|pass| takes_all || pass.name == FIRST_STEP.name) {
            reduction.apply(pass, tuning, meter).await;
        }
        reduction
    }

    fn cone(&self, tuning: &Tuning, meter: &Meter) -> Reduction {
        if let Origin::Part { simplification: Simplification::Given(given), .. } = &self.origin {
            return given.clone();
        }
        let bad = self.bad.iter().map(|&index| self.circuit.bad[index]);
        let roots = self.without_forgotten(bad.chain(self.kept.iter().copied()).collect());
        Reduction::of_cone(&self.circuit, &roots, tuning, meter)
    }

    fn without_forgotten(&self, mut roots: Vec<Lit>) -> Vec<Lit> {
        let forgotten = self.forgotten.borrow();
        let pairs = roots.iter_mut().zip(&self.bad).filter(|(_, index)| forgotten.contains(index));
        pairs.for_each(|(root, _)| *root = Lit::FALSE);
        roots
    }

    /// What these passes merge in the root of a derived view, in this circuit's terms.
    async fn inherited(
        &self,
        passes: &'static [Pass],
        tuning: &Tuning,
        meter: &Rc<Meter>,
    ) -> Option<Leaders> {
        let Origin::Derived { source, images, .. } = &self.origin else { return None };
        let leaders = match source.base.origin {
            Origin::Derived { .. } => Box::pin(source.base.inherited(passes, tuning, meter)).await,
            _ => source.stack(passes, tuning, meter).get().await.leaders(source.circuit()),
        };
        meter.add(4 * source.circuit().variables());
        Some(leaders?.carry(source.circuit(), &self.circuit, images))
    }
}

fn narrow(reduction: &mut Reduction, bad: &[Lit], meter: &Meter) {
    if bad != reduction.circuit.bad {
        meter.add(reduction.circuit.variables() / 2);
        reduction.narrow(bad);
        meter.add(10 * reduction.circuit.variables());
    }
}
