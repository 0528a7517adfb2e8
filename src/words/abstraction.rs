//! Which cells of the large arrays a circuit keeps. A read of any other cell gives a guess.

use super::size::MAX_EXPANDED;
use super::{NodeId, Operator, Words};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// An index that stays the same in all steps. Each large array that it fits keeps that cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Cell {
    /// The value of a frozen node.
    At(NodeId),
    /// Any index. A bad state counts only where this is the last one that the site was enabled to
    /// access, up to `delay` steps earlier. Every trace has such an index, so none is lost.
    Prophecy { site: NodeId, delay: usize },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Abstraction {
    /// Every array keeps all its cells.
    pub expanded: bool,
    pub cells: Vec<Cell>,
}

impl Abstraction {
    pub const MAX_CELLS: usize = 16;
    pub const MAX_DELAY: usize = 64;

    /// A stored proof may come with any other.
    pub fn suits(&self, words: &Words) -> bool {
        let frozen = words.frozen();
        let suits = |cell: &Cell| match *cell {
            Cell::At(node) => frozen.get(node) == Some(&true),
            Cell::Prophecy { site, delay } => {
                site < words.nodes.len()
                    && words.accessed(site).first().is_some_and(|&a| words.is_large(words.sort(a)))
                    && delay <= Self::MAX_DELAY
            }
        };
        if self.expanded {
            return self.cells.is_empty() && words.can_expand();
        }
        self.cells.len() <= Self::MAX_CELLS && self.cells.iter().all(suits)
    }
}

impl Cell {
    pub fn index_width(self, words: &Words) -> usize {
        match self {
            Self::At(node) => words.sort(node).width,
            Self::Prophecy { site, .. } => words.sort(words.accessed(site)[0]).index_width,
        }
    }
}

impl Words {
    /// Decides which arrays are small, and which cells of the others the model's own circuit keeps:
    /// those at the indices that the designer has singled out, as with `anyconst`.
    pub fn choose_arrays(&mut self, small: u64) {
        const MOST: usize = 4;
        // A fair loop of an abstraction says nothing of the cells that it leaves out.
        self.small =
            if !self.justice.is_empty() && self.can_expand() { MAX_EXPANDED } else { small };
        let large = self.leaves().map(|leaf| self.sort(leaf)).filter(|&sort| self.is_large(sort));
        let widths: FxHashSet<usize> = large.map(|sort| sort.index_width).collect();
        let (frozen, mut varies) = (self.frozen(), Vec::new());
        for node in &self.nodes {
            varies.push(node.is_leaf() || node.operands.iter().any(|&operand| varies[operand]));
        }
        let (mut read, mut compared) = (Vec::new(), Vec::new());
        for node in &self.nodes {
            match node.operator {
                Operator::Read if self.is_large(self.sort(node.operands[0])) => {
                    read.push(node.operands[1])
                }
                Operator::Eq | Operator::Neq => compared.extend(&node.operands),
                _ => {}
            }
        }
        let mut cells = Vec::new();
        for node in [read, compared].concat() {
            let suits = frozen[node] && varies[node] && widths.contains(&self.sort(node).width);
            if suits && cells.len() < MOST && !cells.contains(&Cell::At(node)) {
                cells.push(Cell::At(node));
            }
        }
        self.plain = Abstraction { expanded: false, cells };
    }

    /// By node, whether it is a word that plainly never changes, and that no array went into.
    pub fn frozen(&self) -> Vec<bool> {
        let mut frozen = vec![false; self.nodes.len()];
        for &id in &self.order {
            let node = &self.nodes[id];
            frozen[id] = !node.sort.is_array()
                && match self.state(id) {
                    Some(state) => state.next == Some(id) && state.init.is_none_or(|i| frozen[i]),
                    None => !node.is_leaf() && node.operands.iter().all(|&one| frozen[one]),
                };
        }
        frozen
    }

    /// The bits, each with its value, under which a site's only use takes it. A memory's read
    /// port holds its data for any number of steps while these fail.
    pub fn enable(&self, site: NodeId) -> Vec<(NodeId, bool)> {
        let states = self.states.iter().filter_map(|state| state.next);
        let roles = [&self.bad, &self.constraints].into_iter().flat_map(|r| super::nodes_of(r));
        let used = self.cone(states.chain(roles).collect());
        let mut users = vec![(0, 0); self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate().filter(|(id, _)| used[*id]) {
            node.operands.iter().for_each(|&operand| users[operand] = (users[operand].0 + 1, id));
        }
        let (mut conditions, mut node) = (Vec::new(), site);
        while let (1, user) = users[node] {
            let operands = &self.nodes[user].operands;
            if self.nodes[user].operator == Operator::Ite && operands[0] != node {
                conditions.push((operands[0], operands[1] == node));
            }
            node = user;
        }
        conditions
    }
}
