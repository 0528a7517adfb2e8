//! The words that a trace shows, under the designer's names.

use super::{Label, NodeId, Operator, Words};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum WordKind {
    Input,
    State,
    Output,
    Wire,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub kind: WordKind,
    /// Among its kind.
    pub index: usize,
    pub node: NodeId,
    pub label: Label,
}

impl Entry {
    /// Its name, or else one that tools will know as made up.
    pub fn title(&self) -> String {
        let kind = ["input", "state", "output", "wire"][self.kind as usize];
        self.label.name.clone().unwrap_or_else(|| format!("${kind}{}", self.index))
    }
}

impl Words {
    /// Inputs, states, outputs, and the other words that have a symbol. Of arrays, only leaves.
    pub fn table(&self) -> Vec<Entry> {
        let label = |node: NodeId| self.labels.get(&node).cloned().unwrap_or_default();
        let is_wire =
            |node: &NodeId| !self.nodes[*node].is_leaf() && self.labels.contains_key(node);
        let wires = (0..self.nodes.len()).filter(is_wire).map(|node| (node, label(node)));
        let outputs = self.outputs.iter().map(|role| (role.nodes[0], role.label.clone()));
        let (wires, outputs): (Vec<_>, Vec<_>) = (wires.collect(), outputs.collect());

        // Yosys leaves a register without a symbol if an output or a wire, `uext x 0`, names it.
        let mut aliases = FxHashMap::default();
        for (node, label) in outputs.iter().chain(&wires).filter(|named| named.1.name.is_some()) {
            let (own, operands) = (&self.nodes[*node], &self.nodes[*node].operands);
            let renames = own.operator == Operator::Uext && self.sort(operands[0]) == own.sort;
            aliases.entry(if renames { operands[0] } else { *node }).or_insert((*node, label));
        }
        let (mut table, mut absorbed) = (Vec::new(), FxHashSet::default());
        for node in self.leaves() {
            let mut label = label(node);
            if let (None, Some((alias, other))) = (&label.name, aliases.get(&node)) {
                label = Label {
                    name: other.name.clone(),
                    source: other.source.clone().or(label.source),
                };
                absorbed.insert(*alias);
            }
            let kind = if self.state(node).is_some() { WordKind::State } else { WordKind::Input };
            table.push(Entry { kind, index: self.nodes[node].number, node, label });
        }
        for (kind, named) in [(WordKind::Output, outputs), (WordKind::Wire, wires)] {
            let entries =
                (0..).zip(named).map(|(index, (node, label))| Entry { kind, index, node, label });
            table.extend(entries.filter(|entry| {
                !self.sort(entry.node).is_array()
                    && (kind == WordKind::Output || !absorbed.contains(&entry.node))
            }));
        }
        table
    }
}
