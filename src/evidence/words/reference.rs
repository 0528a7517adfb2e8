//! The circuit on which a proof about a model on words is checked.
//!
//! Each trace of the model is one of this circuit, whatever cells the proof has chosen: let a
//! slot hold its cell, a guess be what the array has there, a difference be an index where the
//! arrays differ, and a prophecy be the index that it foretells. So what the circuit cannot
//! reach, the model cannot. Only the indices of slots must not change, and that is checked here.

use super::arrays::{Array, Encoder, Value, every_index};
use super::bits::Bits;
use crate::circuit::{Circuit, Latch, Lit, Model, Term, Variable};
use crate::evidence::{Rejection, invalid};
use crate::words::{Cell, Layout, NodeId, Operator, Part, Role, Sort, nodes_of};
use rustc_hash::FxHashMap;

/// The circuit on which proofs about a model's own circuit are checked.
pub fn judged(model: &Model) -> &Circuit {
    let Some(words) = &model.words else { return &model.circuit };
    let build = || reference(&Layout::plain(words)).expect("the model's own cells are frozen");
    model.reference.get_or_init(build)
}

pub fn reference(layout: &Layout) -> Result<Circuit, Rejection> {
    let (words, mut encoder) = (layout.words, Encoder::new());
    let parts = layout.inputs.iter().chain(&layout.latches);
    let parts = parts.map(|&(part, width)| (part, encoder.fresh(width))).collect();
    let values = vec![Value::Word(Bits::new()); words.nodes.len()];
    let mut maker =
        Maker { layout, encoder, parts, values, is_fixed: vec![false; words.nodes.len()] };
    maker.evaluate()?;

    let mut latches = Vec::new();
    for &(part, width) in &layout.latches {
        let (reset, next) = maker.update(part);
        latches.extend((0..width).map(|at| Latch {
            next: literal(next[at]),
            reset: reset.as_ref().map(|reset| literal(reset[at])),
        }));
    }
    let mut bad: Bits = nodes_of(&words.bad).map(|node| maker.bit(node)).collect();
    for (cell, kind) in layout.abstraction.cells.iter().enumerate() {
        if let Cell::Prophecy { delay, .. } = *kind {
            let came_true = maker.was_accessed(cell, delay);
            bad.iter_mut().for_each(|bad| *bad = maker.encoder.formula.both(*bad, came_true));
        }
    }
    let formula = &maker.encoder.formula;
    let inputs = layout.inputs.iter().map(|part| part.1).sum::<usize>();
    let gate = |at| Some(formula.operands(Variable::new(at).lit())?.map(literal));
    let gates = (1 + inputs + latches.len()..formula.variables()).map(gate).collect();
    let Some(gates) = gates else { return invalid("an array is read where it has no guess") };
    let literals = |roles: &[Role]| nodes_of(roles).map(|node| literal(maker.bit(node))).collect();
    Ok(Circuit {
        inputs,
        latches,
        gates,
        bad: bad.into_iter().map(literal).collect(),
        constraints: literals(&words.constraints),
        justice: words.justice.chunks(1).map(literals).collect(),
        fairness: literals(&words.fairness),
    })
}

/// The formula's first variables are the inputs and latches, so it is numbered as the circuit is.
fn literal(term: Term) -> Lit {
    Lit::from_code(term.code())
}

struct Maker<'a> {
    layout: &'a Layout<'a>,
    encoder: Encoder,
    parts: FxHashMap<Part, Bits>,
    values: Vec<Value>,
    /// By node, whether it is a word that no step changes.
    is_fixed: Vec<bool>,
}

impl Maker<'_> {
    fn bit(&self, node: NodeId) -> Term {
        self.values[node].bits()[0]
    }

    fn evaluate(&mut self) -> Result<(), Rejection> {
        let words = self.layout.words;
        for &id in &words.order {
            let node = &words.nodes[id];
            let holds_on = |state: crate::words::State| {
                state.next == Some(id) && state.init.iter().all(|&init| self.is_fixed[init])
            };
            let follows = node.operands.iter().all(|&operand| self.is_fixed[operand]);
            let is_word = !node.sort.is_array() && node.operator != Operator::Input;
            self.is_fixed[id] = is_word && words.state(id).map_or(follows, holds_on);
            if self.is_fixed[id] {
                self.values[id] = self.value(id);
            }
        }
        let moves = |cell: &Cell| matches!(*cell, Cell::At(node) if !self.is_fixed[node]);
        if self.layout.abstraction.cells.iter().any(moves) {
            return invalid("it keeps a cell whose index may change");
        }
        for &id in &words.order {
            if !self.is_fixed[id] {
                self.values[id] = self.value(id);
            }
        }
        Ok(())
    }

    fn index_of_slot(&self, sort: Sort, slot: usize) -> Bits {
        match self.layout.cell(sort, slot) {
            None => (0..sort.index_width).map(|bit| Term::from(slot >> bit & 1 == 1)).collect(),
            Some((_, Cell::At(node))) => self.values[node].bits().to_vec(),
            Some((cell, Cell::Prophecy { .. })) => self.parts[&Part::Prophecy { cell }].clone(),
        }
    }

    fn index_of_site(&self, site: NodeId) -> Bits {
        match &self.layout.words.nodes[site] {
            read if read.operator == Operator::Read => {
                self.values[read.operands[1]].bits().to_vec()
            }
            _ => self.parts[&Part::Difference { site }].clone(),
        }
    }

    fn value(&mut self, id: NodeId) -> Value {
        let (layout, node) = (self.layout, &self.layout.words.nodes[id]);
        if node.is_leaf() {
            return self.leaf(id, node.sort);
        }
        for leaf in layout.guessed(id) {
            let entry =
                (self.index_of_site(id), self.parts[&Part::Guess { site: id, leaf }].clone());
            let array = self.encoder.array(&self.values[leaf]);
            if let Array::Partial { entries, .. } = &mut self.encoder.arrays[array] {
                entries.push(entry);
            }
        }
        let &[one, other] = layout.words.accessed(id) else {
            return self.encoder.node(node, &self.values);
        };
        let sort = layout.words.sort(one);
        let indices = if layout.is_abstract(sort) {
            let slots = (0..layout.slots(sort)).map(|slot| self.index_of_slot(sort, slot));
            slots.chain([self.index_of_site(id)]).collect()
        } else {
            every_index(sort.index_width)
        };
        let agree =
            |index: &Bits| self.encoder.agree(&self.values[one], &self.values[other], index);
        let agreements: Bits = indices.iter().map(agree).collect();
        Value::Word(vec![self.encoder.formula.all(agreements) ^ (node.operator == Operator::Neq)])
    }

    fn leaf(&mut self, leaf: NodeId, sort: Sort) -> Value {
        let (slots, word) =
            (0..self.layout.slots(sort), |slot| self.parts[&Part::Slot { leaf, slot }].clone());
        let array = if self.layout.is_abstract(sort) {
            let entries = slots.map(|slot| (self.index_of_slot(sort, slot), word(slot))).collect();
            Array::Partial { width: sort.width, entries }
        } else if sort.is_array() {
            Array::Whole(slots.map(word).collect())
        } else {
            return Value::Word(word(0));
        };
        Value::Array(self.encoder.add(array))
    }

    /// The first value of a part that is made of latches, and its next.
    fn update(&mut self, part: Part) -> (Option<Bits>, Bits) {
        let (leaf, slot) = match part {
            Part::Slot { leaf, slot } => (leaf, slot),
            Part::History { cell, age } => {
                return (Some(vec![Term::TRUE]), vec![self.was_accessed(cell, age - 1)]);
            }
            _ => return (None, self.parts[&part].clone()),
        };
        let words = self.layout.words;
        let (state, index) =
            (words.states[words.nodes[leaf].number], self.index_of_slot(words.sort(leaf), slot));
        let [first, next] = [state.init, state.next]
            .map(|node| Some(self.encoder.read(&self.values[node?], &index)));
        (first, next.unwrap_or_else(|| self.parts[&Part::Following { leaf, slot }].clone()))
    }

    /// Whether, `age` steps ago, the last enabled access of a prophecy's site was at its index.
    /// Any condition would do as the enable: no choice of it can lose a trace.
    fn was_accessed(&mut self, cell: usize, age: usize) -> Term {
        let earlier = self.parts[&Part::History { cell, age: age.max(1) }].clone();
        let (0, Cell::Prophecy { site, .. }) = (age, self.layout.abstraction.cells[cell]) else {
            return earlier[0];
        };
        let conditions = self.layout.words.enable(site).into_iter();
        let conditions: Bits = conditions.map(|(node, value)| self.bit(node) ^ !value).collect();
        let index = self.index_of_site(site);
        let formula = &mut self.encoder.formula;
        let (enabled, hit) =
            (formula.all(conditions), formula.equal(&index, &self.parts[&Part::Prophecy { cell }]));
        formula.pick(enabled, &[hit], &earlier)[0]
    }
}
