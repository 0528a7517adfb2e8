//! The checker's own arrays: terms of writes and choices, of which only reads become formulas.

use super::bits::Bits;
use crate::circuit::Term;
use crate::evidence::formula::Formula;
use crate::words::{Node, Operator, bits_of};
use rustc_hash::FxHashMap;

/// A position in [`Encoder::arrays`].
pub type ArrayId = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Word(Bits),
    Array(ArrayId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Array {
    /// Every cell.
    Whole(Vec<Bits>),
    /// Any array that has, at each index, the value of the first entry with that index.
    Partial {
        width: usize,
        entries: Vec<(Bits, Bits)>,
    },
    Filled(Bits),
    Written {
        old: ArrayId,
        index: Bits,
        value: Bits,
    },
    Either {
        condition: Term,
        yes: ArrayId,
        no: ArrayId,
    },
}

pub struct Encoder {
    pub formula: Formula,
    /// Each after those that it is built from.
    pub arrays: Vec<Array>,
    built: FxHashMap<Array, ArrayId>,
    /// The arrays and entries that reads have passed, whether or not that added to the formula.
    pub visits: usize,
}

impl Value {
    pub fn bits(&self) -> &[Term] {
        match self {
            Self::Word(bits) => bits,
            Self::Array(_) => unreachable!("the reader has checked the sorts"),
        }
    }
}

/// Of an array with indices of this width.
pub fn every_index(width: usize) -> Vec<Bits> {
    (0..1 << width).map(|at| bits_of(at, width).into_iter().map(Term::from).collect()).collect()
}

impl Encoder {
    pub fn new() -> Self {
        Self { formula: Formula::new(), arrays: Vec::new(), built: FxHashMap::default(), visits: 0 }
    }

    pub fn fresh(&mut self, width: usize) -> Bits {
        (0..width).map(|_| self.formula.free()).collect()
    }

    pub fn add(&mut self, array: Array) -> ArrayId {
        self.arrays.push(array);
        self.arrays.len() - 1
    }

    /// Arrays that are built alike are the same, which spares comparing them.
    fn build(&mut self, array: Array) -> ArrayId {
        let next = self.arrays.len();
        let id = *self.built.entry(array.clone()).or_insert(next);
        if id == next { self.add(array) } else { id }
    }

    /// A word fills it.
    pub fn array(&mut self, value: &Value) -> ArrayId {
        match value {
            Value::Array(id) => *id,
            Value::Word(bits) => self.build(Array::Filled(bits.clone())),
        }
    }

    /// Of a node that is no leaf and compares no arrays.
    pub fn node(&mut self, node: &Node, values: &[Value]) -> Value {
        let operands: Vec<&Value> = node.operands.iter().map(|&operand| &values[operand]).collect();
        match (node.operator, &operands[..]) {
            (Operator::Read, [array, index]) => Value::Word(self.read(array, index.bits())),
            (Operator::Write, &[&Value::Array(old), index, value]) => {
                let (index, value) = (index.bits().to_vec(), value.bits().to_vec());
                Value::Array(self.build(Array::Written { old, index, value }))
            }
            (Operator::Ite, &[condition, &Value::Array(yes), &Value::Array(no)]) => {
                Value::Array(self.build(Array::Either { condition: condition.bits()[0], yes, no }))
            }
            _ => {
                let operands: Vec<&[Term]> = operands.into_iter().map(Value::bits).collect();
                Value::Word(self.formula.operate(node, &operands))
            }
        }
    }

    pub fn agree(&mut self, one: &Value, other: &Value, index: &[Term]) -> Term {
        let (one, other) = (self.read(one, index), self.read(other, index));
        self.formula.equal(&one, &other)
    }

    /// A word has its own value at every index.
    pub fn read(&mut self, array: &Value, index: &[Term]) -> Bits {
        let &Value::Array(array) = array else { return array.bits().to_vec() };
        // From the top down, the arrays that the read may reach. Then their values, from the bottom.
        let (mut reached, mut values) = (vec![array], FxHashMap::from_iter([(array, Bits::new())]));
        let mut at = 0;
        while let Some(&id) = reached.get(at) {
            let below = match &self.arrays[id] {
                Array::Written { old, index: written, .. } if written != index => vec![*old],
                Array::Either { yes, no, .. } => vec![*yes, *no],
                _ => Vec::new(),
            };
            reached
                .extend(below.into_iter().filter(|&id| values.insert(id, Bits::new()).is_none()));
            at += 1;
        }
        reached.sort_unstable();
        self.visits += reached.len();
        for id in reached {
            let formula = &mut self.formula;
            let value = match &mut self.arrays[id] {
                Array::Whole(cells) => cell_at(formula, cells, index),
                Array::Partial { width, entries } => {
                    self.visits += entries.len();
                    entry_at(formula, *width, entries, index)
                }
                Array::Filled(value) => value.clone(),
                Array::Written { index: written, value, .. } if written == index => value.clone(),
                Array::Written { old, index: written, value } => {
                    let hit = formula.equal(written, index);
                    formula.pick(hit, value, &values[old])
                }
                Array::Either { condition, yes, no } => {
                    formula.pick(*condition, &values[yes], &values[no])
                }
            };
            values.insert(id, value);
        }
        values.remove(&array).unwrap_or_default()
    }
}

fn cell_at(formula: &mut Formula, cells: &[Bits], index: &[Term]) -> Bits {
    let half = cells.len() / 2;
    match index {
        [] => cells[0].clone(),
        [rest @ .., Term::FALSE] => cell_at(formula, &cells[..half], rest),
        [rest @ .., Term::TRUE] => cell_at(formula, &cells[half..], rest),
        [rest @ .., top] => {
            let [lower, upper] =
                [&cells[..half], &cells[half..]].map(|cells| cell_at(formula, cells, rest));
            formula.pick(*top, &upper, &lower)
        }
    }
}

fn entry_at(
    formula: &mut Formula,
    width: usize,
    entries: &mut Vec<(Bits, Bits)>,
    index: &[Term],
) -> Bits {
    let before = entries.iter().take_while(|entry| entry.0 != index).count();
    if before == entries.len() {
        entries.push((index.to_vec(), (0..width).map(|_| formula.free()).collect()));
    }
    entries[..before].iter().rfold(entries[before].1.clone(), |later, (other, value)| match formula
        .equal(other, index)
    {
        Term::FALSE => later,
        hit => formula.pick(hit, value, &later),
    })
}
