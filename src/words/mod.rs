//! A model on words and arrays, as BTOR2 has it. Nothing here gives an operator its meaning: the
//! search's blaster, the checker's and the replay each do that on their own.

mod abstraction;
mod layout;
mod operator;
mod size;
mod table;
mod terms;

pub use abstraction::{Abstraction, Cell};
pub use layout::{Layout, Part};
pub use operator::{Operator, Signature};
pub use size::{MAX_BITS, MAX_EXPANDED, MAX_GATES, MAX_WIDTH, SMALL_ARRAY};
pub use table::{Entry, WordKind};
pub use terms::{Function, Law, MAX_TERM_INDEX, Opacity, Pattern, TermNode, TermProof};

use rustc_hash::FxHashMap;

/// A position in [`Words::nodes`].
pub type NodeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    /// Of the word, or of each cell.
    pub width: usize,
    /// 0 for a word.
    pub index_width: usize,
}

impl Sort {
    pub const BIT: Self = Self::word(1);

    pub const fn word(width: usize) -> Self {
        Self { width, index_width: 0 }
    }

    pub fn is_array(self) -> bool {
        self.index_width > 0
    }

    /// Of all its cells. Any number beyond 2⁴⁰ stands for every other.
    pub fn bits(self) -> u64 {
        (self.width as u64) << self.index_width.min(40)
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub operator: Operator,
    pub sort: Sort,
    pub operands: Vec<NodeId>,
    /// The position of an input or a state among its kind, or the lowest bit of a slice.
    pub number: usize,
    /// The value of a constant, lowest bit first.
    pub constant: Vec<bool>,
    /// As in the file.
    pub id: u64,
}

impl Node {
    pub fn is_leaf(&self) -> bool {
        matches!(self.operator, Operator::Input | Operator::State)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct State {
    pub node: NodeId,
    /// A word fills an array. `None` leaves the state free in step 0.
    pub init: Option<NodeId>,
    /// `None` leaves the state free in every later step.
    pub next: Option<NodeId>,
}

#[derive(Clone, Debug, Default)]
pub struct Label {
    pub name: Option<String>,
    pub source: Option<Source>,
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Source {
    pub file: String,
    /// Counted from 1.
    pub line: u32,
}

/// A line that gives nodes a role. Only a justice property has more than one.
#[derive(Clone, Debug)]
pub struct Role {
    pub nodes: Vec<NodeId>,
    pub label: Label,
}

#[derive(Clone, Debug, Default)]
pub struct Words {
    /// Each after its operands.
    pub nodes: Vec<Node>,
    /// All nodes, each after its operands, and each state after its initial value.
    pub order: Vec<NodeId>,
    pub inputs: Vec<NodeId>,
    pub states: Vec<State>,
    pub outputs: Vec<Role>,
    pub bad: Vec<Role>,
    pub constraints: Vec<Role>,
    pub justice: Vec<Role>,
    pub fairness: Vec<Role>,
    pub labels: FxHashMap<NodeId, Label>,
    /// An array of at most this many bits is small: each of its cells is a word of the circuit.
    pub small: u64,
    /// What the model's own circuit keeps of the other arrays.
    pub plain: Abstraction,
}

/// A value that a trace chooses, as a row of a witness has it. Bits come lowest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub leaf: NodeId,
    /// `None` for a word, and for all the cells of an array that have no choice of their own.
    pub index: Option<Vec<bool>>,
    pub value: Vec<bool>,
}

/// The choices of each step. A later one overrides an earlier, and what is left out is 0.
pub type Stimulus = Vec<Vec<Choice>>;

/// A cell that a trace reads or writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Touched {
    pub leaf: NodeId,
    /// `None` for all the cells that are not listed, where those are not 0 and it matters.
    pub index: Option<Vec<bool>>,
    /// Step 0 and each step in which it changes, with the new value.
    pub changes: Vec<(usize, Vec<bool>)>,
}

impl Words {
    pub fn sort(&self, node: NodeId) -> Sort {
        self.nodes[node].sort
    }

    pub fn state(&self, node: NodeId) -> Option<State> {
        let Node { operator, number, .. } = self.nodes[node];
        (operator == Operator::State).then(|| self.states[number])
    }

    /// The inputs, then the states.
    pub fn leaves(&self) -> impl Iterator<Item = NodeId> {
        self.inputs.iter().copied().chain(self.states.iter().map(|state| state.node))
    }

    /// Of a leaf, among [`Self::leaves`].
    pub fn position(&self, leaf: NodeId) -> usize {
        self.nodes[leaf].number + self.state(leaf).map_or(0, |_| self.inputs.len())
    }

    /// Whether a trace from reset chooses the leaf's value in this step.
    pub fn is_free(&self, leaf: NodeId, step: usize) -> bool {
        self.state(leaf).and_then(|state| if step == 0 { state.init } else { state.next }).is_none()
    }

    pub fn is_large(&self, sort: Sort) -> bool {
        sort.is_array() && sort.bits() > self.small
    }

    pub fn has_large_arrays(&self) -> bool {
        self.leaves().any(|leaf| self.is_large(self.sort(leaf)))
    }

    /// The arrays that a node reads or compares. Such a node is a site.
    pub fn accessed(&self, node: NodeId) -> &[NodeId] {
        let Node { operator, operands, .. } = &self.nodes[node];
        match operator {
            Operator::Read => &operands[..1],
            Operator::Eq | Operator::Neq if self.sort(operands[0]).is_array() => operands,
            _ => &[],
        }
    }

    /// These arrays, and all from which they are built within a step.
    pub fn arrays_under(&self, arrays: &[NodeId]) -> Vec<NodeId> {
        let mut found = arrays.to_vec();
        found.dedup();
        let mut seen: rustc_hash::FxHashSet<NodeId> = found.iter().copied().collect();
        let mut next = 0;
        while let Some(&array) = found.get(next) {
            let operands = self.nodes[array].operands.iter();
            found.extend(operands.filter(|&&one| self.sort(one).is_array() && seen.insert(one)));
            next += 1;
        }
        found
    }

    /// By node, whether the roots depend on it in any step.
    pub fn cone(&self, mut roots: Vec<NodeId>) -> Vec<bool> {
        let mut inside = vec![false; self.nodes.len()];
        while let Some(node) = roots.pop() {
            if !std::mem::replace(&mut inside[node], true) {
                roots.extend(&self.nodes[node].operands);
                roots
                    .extend(self.state(node).iter().flat_map(|s| s.init.into_iter().chain(s.next)));
            }
        }
        inside
    }
}

pub fn nodes_of(roles: &[Role]) -> impl Iterator<Item = NodeId> {
    roles.iter().flat_map(|role| role.nodes.iter().copied())
}

/// A number as `width` bits, lowest first.
pub fn bits_of(number: usize, width: usize) -> Vec<bool> {
    (0..width).map(|bit| bit < usize::BITS as usize && number >> bit & 1 == 1).collect()
}
