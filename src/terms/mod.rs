//! Words as terms: IC3 on an abstraction in which wide words are only compared for equality, and
//! operators on them are uninterpreted functions. A spurious trace refines it. `docs/terms.md` has
//! the method. Nothing here is trusted: `evidence/terms` checks each proof.

mod export;
mod ic3;
mod justify;
mod refine;
mod solver;
mod store;
mod system;
mod unroll;

use crate::words::{
    MAX_TERM_INDEX, NodeId, Opacity, Operator, Stimulus, TermProof, Words, nodes_of,
};
use crate::work::Meter;
use ic3::{Frames, Ic3, Outcome};
use justify::Precision;
use refine::{Lesson, examine};
use std::rc::Rc;
use store::{Store, Substitution};
use system::System;

/// The narrowest word that is a term, unless the search is forced on.
pub const MIN_TERM_WIDTH: usize = justify::NARROW + 1;
/// Narrower words are cheap enough as bits.
const WIDE: usize = 8;
/// From this width on, adders and shifters too are hard on bits.
const WIDE_ARITHMETIC: usize = 16;
/// Terms are walked by recursion, so the model's must be no deeper.
const MAX_MODEL_DEPTH: usize = 400;
/// Among more slices and concatenations than this, refinement would give bits to one width after another.
const MAX_PIECES: usize = 256;
/// The depth of a literal, at first and at most.
const LITERAL_DEPTH: (usize, usize) = (8, 64);

pub enum Finding {
    Proof(TermProof),
    Failure(Stimulus),
}

/// What terms can spare the search on bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Promise {
    Nothing,
    WideWords,
    /// Wide words meet in an adder or a shifter.
    Arithmetic,
    /// There is a multiplier or a divider.
    Costly,
}

/// The nodes that these bad states or a constraint depend on, in the model's order.
pub fn cone(words: &Words, properties: impl Iterator<Item = usize>) -> Vec<NodeId> {
    let roots = properties.map(|index| words.bad[index].nodes[0]);
    let inside = words.cone(roots.chain(nodes_of(&words.constraints)).collect());
    words.order.iter().copied().filter(|&id| inside[id]).collect()
}

pub fn promise(words: &Words, cone: &[NodeId]) -> Promise {
    let of_node = |&id: &NodeId| {
        let (node, width) = (&words.nodes[id], words.sort(id).width);
        let is_variable = |&operand: &NodeId| words.nodes[operand].operator != Operator::Const;
        match node.operator {
            _ if width < WIDE => Promise::Nothing,
            operator if operator.is_costly() => Promise::Costly,
            operator
                if operator.is_arithmetic()
                    && width >= WIDE_ARITHMETIC
                    && node.operands.iter().all(is_variable) =>
            {
                Promise::Arithmetic
            }
            // Data comes from outside. A counter is wide, and yet control.
            _ if node.is_leaf() && words.is_free(id, 0) => Promise::WideWords,
            _ => Promise::Nothing,
        }
    };
    cone.iter().map(of_node).max().unwrap_or(Promise::Nothing)
}

pub struct TermSearch<'a> {
    pub words: &'a Words,
    pub property: usize,
    pub cone: &'a [NodeId],
    pub min_width: usize,
    pub max_depth: usize,
    pub seed: u64,
    pub meter: &'a Rc<Meter>,
}

impl TermSearch<'_> {
    /// Gives `None` once refinement has left nothing uninterpreted, or the search is at a limit.
    pub async fn run(&self) -> Option<Finding> {
        let Self { words, property, cone, meter, .. } = *self;
        if cone.iter().any(|&id| words.sort(id).index_width > MAX_TERM_INDEX)
            || self.depth() > MAX_MODEL_DEPTH
        {
            return None;
        }
        let (mut store, mut frames) = (Store::new(self.opacity()), Frames::new());
        let mut precision = Precision { depth: LITERAL_DEPTH.0, is_fine: false };
        let mut random = fastrand::Rng::with_seed(self.seed);
        while self.is_abstract(store.opacity()) {
            let system = System::new(&mut store, words, cone, property);
            let mut renewed = Substitution::default();
            for cube in frames.iter_mut().flatten() {
                cube.iter_mut()
                    .for_each(|literal| *literal = store.substitute(*literal, &mut renewed));
                cube.sort_unstable();
                cube.dedup();
            }
            meter.spend(10 * words.nodes.len()).await;
            let outcome = Ic3::new(&mut store, &system, &mut frames, precision, meter)
                .run(self.max_depth)
                .await;
            let path = match outcome {
                Outcome::Proof(cubes) => {
                    return Some(Finding::Proof(export::proof(
                        &store, words, &system, property, &cubes,
                    )));
                }
                Outcome::Path(path) => path,
                Outcome::Exhausted => return None,
            };
            let lesson = examine(&mut store, words, &system, &path, &mut random, meter).await;
            match lesson {
                Lesson::Failure(stimulus) => {
                    return (stimulus.len() <= self.max_depth)
                        .then_some(Finding::Failure(stimulus));
                }
                Lesson::Refined => {}
                Lesson::Imprecise if precision.depth < LITERAL_DEPTH.1 => {
                    precision = Precision { depth: 2 * precision.depth, is_fine: true };
                }
                Lesson::Imprecise | Lesson::Hopeless => return None,
            }
        }
        None
    }

    fn depth(&self) -> usize {
        let mut depths = vec![0; self.words.nodes.len()];
        for &id in self.cone {
            let node = &self.words.nodes[id];
            let own = if node.operator == Operator::Read { MAX_TERM_INDEX } else { 1 };
            depths[id] = own + node.operands.iter().map(|&one| depths[one]).max().unwrap_or(0);
        }
        depths.into_iter().max().unwrap_or(0)
    }

    /// Wide inputs and states are terms, and so is what arithmetic takes and what is made of terms.
    fn opacity(&self) -> Opacity {
        let (words, mut opacity) = (self.words, Opacity::default());
        let indices: Vec<usize> = self
            .cone
            .iter()
            .map(|&id| words.sort(id).index_width)
            .filter(|&width| width > 0)
            .collect();
        for &id in self.cone {
            let (node, width) = (&words.nodes[id], words.sort(id).width);
            if width < self.min_width {
                continue;
            }
            if node.operator.is_arithmetic() && !opacity.operators.contains(&(node.operator, width))
            {
                opacity.operators.push((node.operator, width));
            }
            let reads_term =
                node.operands.iter().any(|&one| opacity.is_term(words.sort(one).width));
            if (node.is_leaf() || reads_term)
                && !opacity.is_term(width)
                && !indices.contains(&width)
            {
                opacity.widths.push(width);
            }
        }
        // Words that are put together from pieces cannot be told equal without their bits.
        let is_piecewise =
            |&&id: &&NodeId| matches!(words.nodes[id].operator, Operator::Slice | Operator::Concat);
        if self.cone.iter().filter(is_piecewise).count() > MAX_PIECES {
            let functions: Vec<_> =
                self.cone.iter().filter(is_piecewise).map(|&id| words.function(id)).collect();
            refine::reveal(&mut opacity, &functions, &[]);
        }
        opacity
    }

    fn is_abstract(&self, opacity: &Opacity) -> bool {
        !opacity.operators.is_empty()
            || self.cone.iter().any(|&id| {
                self.words.nodes[id].is_leaf() && opacity.is_term(self.words.sort(id).width)
            })
    }
}
