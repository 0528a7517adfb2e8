//! Proofs on terms, in which wide words have no bits and some operators no meaning.

use super::{Node, NodeId, Operator, Operator::*, Sort, Words};
use serde::{Deserialize, Serialize};

/// A proof on terms spells out each cell of an array, so its index has at most this many bits.
pub const MAX_TERM_INDEX: usize = 6;

/// An operator at its widths. Where it is opaque, all that is known of it is that equal operands
/// give equal results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Function {
    pub operator: Operator,
    pub width: usize,
    /// The widths of its first two operands, or 0 for one that it lacks.
    pub from: [usize; 2],
    /// The lowest bit of a slice.
    pub number: usize,
}

impl Function {
    pub fn arity(self) -> usize {
        self.operator.signature().counts().0
    }

    /// Whether it is a slice or an extension that leaves the word as it is.
    pub fn is_identity(self) -> bool {
        matches!(self.operator, Uext | Sext | Slice) && self.from[0] == self.width
    }

    pub fn commutes(self) -> bool {
        matches!(self.operator, Add | Mul | And | Or | Xor | Nand | Nor | Xnor)
    }

    /// A node without operands, for the code that gives operators their meaning.
    pub fn node(self) -> Node {
        let Self { operator, width, number, .. } = self;
        let sort = Sort::word(width);
        Node { operator, sort, operands: Vec::new(), number, constant: Vec::new(), id: 0 }
    }
}

impl Words {
    pub fn function(&self, id: NodeId) -> Function {
        let Node { operator, sort, ref operands, number, .. } = self.nodes[id];
        let from = [0, 1].map(|at| operands.get(at).map_or(0, |&one| self.sort(one).width));
        let number = if operator == Slice { number } else { 0 };
        Function { operator, width: sort.width, from, number }
    }
}

/// A constant, lowest bit first, or `None` for the one variable of a law.
pub type Pattern = Option<Vec<bool>>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Law {
    Commutes,
    /// Such as `x + 0 == x`, `x - x == 0` or `0 * 0 == 0`.
    Gives {
        operands: Vec<Pattern>,
        result: Pattern,
    },
}

/// What a proof leaves uninterpreted.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Opacity {
    /// A word of one of these widths is a term: a value of an unbounded sort.
    pub widths: Vec<usize>,
    /// These operators, at these widths, are opaque though their words have bits.
    pub operators: Vec<(Operator, usize)>,
    /// What is known of opaque functions all the same.
    pub facts: Vec<(Function, Law)>,
}

impl Opacity {
    pub fn is_term(&self, width: usize) -> bool {
        self.widths.contains(&width)
    }

    /// Terms can be chosen, stored and compared, also with 0. Any other operator on them is opaque.
    pub fn hides(&self, function: Function) -> bool {
        let Function { operator, width, from: [first, second], .. } = function;
        let is_exact =
            matches!(operator, Input | State | Const | Ite | Eq | Neq | Redor | Read | Write);
        !is_exact
            && !function.is_identity()
            && ([width, first, second].into_iter().any(|width| self.is_term(width))
                || self.operators.contains(&(operator, width)))
    }

    pub fn laws(&self, function: Function) -> impl Iterator<Item = &Law> {
        self.facts.iter().filter(move |fact| fact.0 == function).map(|fact| &fact.1)
    }
}

/// A word that a lemma speaks of.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TermNode {
    pub operator: Operator,
    pub width: usize,
    /// Earlier nodes of the proof.
    pub operands: Vec<usize>,
    /// The position of a state among the model's, or the lowest bit of a slice.
    pub number: usize,
    pub constant: Vec<bool>,
}

/// The clauses are an inductive invariant that excludes the bad state, whatever functions stand for
/// the opaque operators.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct TermProof {
    pub property: usize,
    pub opacity: Opacity,
    /// They read the model's states, and no input.
    pub nodes: Vec<TermNode>,
    /// A literal is a node of one bit, and the value that satisfies it.
    pub clauses: Vec<Vec<(usize, bool)>>,
}
