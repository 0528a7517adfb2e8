//! What only a model on words sends: its table of words, touched cells, and abstractions.

use crate::blast::names_of_parts;
use crate::circuit::{Lit, Model, SymbolKind};
use crate::format::btor2::word_to_text;
use crate::words::{Abstraction, Layout, Part, Source, Touched, WordKind, Words, nodes_of};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Word {
    kind: WordKind,
    index: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<Source>,
    width: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    index_width: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    has_init: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    has_next: Option<bool>,
}

/// Columns are positions among the model's signals.
pub fn table(model: &Model, words: &Words) -> Vec<Word> {
    let starts: FxHashMap<Part, usize> = Layout::plain(words)
        .variables()
        .map(|(part, variables)| (part, variables.start - 1))
        .collect();
    let circuit = &model.circuit;
    let mut output = circuit.first_gate() - 1;
    let mut wire = output + model.outputs.len() + circuit.bad.len() + circuit.constraints.len();
    let word = |crate::words::Entry { kind, index, node, label }| {
        let sort = words.sort(node);
        let take = |next: &mut usize| std::mem::replace(next, *next + sort.width);
        let column = match kind {
            WordKind::Output => Some(take(&mut output)),
            WordKind::Wire => Some(take(&mut wire)),
            _ if words.is_large(sort) => None,
            _ => Some(starts[&Part::Slot { leaf: node, slot: 0 }]),
        };
        let state = words.state(node).filter(|_| kind == WordKind::State);
        Word {
            kind,
            index,
            name: label.name,
            source: label.source,
            width: sort.width,
            index_width: sort.is_array().then_some(sort.index_width),
            column,
            has_init: state.map(|state| state.init.is_some()),
            has_next: state.map(|state| state.next.is_some()),
        }
    };
    words.table().into_iter().map(word).collect()
}

pub fn source_of(model: &Model, kind: SymbolKind, index: usize) -> Option<&Source> {
    let words = model.words.as_ref()?;
    let roles = if kind == SymbolKind::Justice { &words.justice } else { &words.bad };
    roles[index].label.source.as_ref()
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct TouchedCell {
    word: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    index: Option<String>,
    changes: Vec<(usize, String)>,
}

pub fn touched_cells(words: &Words, cells: &[Touched]) -> Vec<TouchedCell> {
    let cell = |Touched { leaf, index, changes }: &Touched| TouchedCell {
        word: words.position(*leaf),
        index: index.as_deref().map(word_to_text),
        changes: changes.iter().map(|(step, value)| (*step, word_to_text(value))).collect(),
    };
    cells.iter().map(cell).collect()
}

/// The inputs of the circuit that a bad state or a constraint depends on in any way. The circuit
/// itself does not know that an address of a large array matters.
pub fn inputs_in_cone(words: &Words) -> Vec<u32> {
    let cone = words.cone(nodes_of(&words.bad).chain(nodes_of(&words.constraints)).collect());
    let layout = Layout::plain(words);
    let parts = layout.variables().take(layout.inputs.len());
    let inside = parts.filter(|(part, _)| !matches!(*part, Part::Slot { leaf, .. } if !cone[leaf]));
    inside.flat_map(|(_, variables)| variables.map(|variable| variable as u32 - 1)).collect()
}

/// Of a proof about another circuit than the model's own. That circuit's inputs and latches are
/// the model's as far as they are words or small arrays. The others are the proof's own.
#[derive(Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ProofArrays {
    pub abstraction: Abstraction,
    /// One of its own has this literal, plus the one that it has in that circuit.
    first: u32,
    /// Of those that the proof uses.
    names: Vec<(u32, String)>,
}

/// Literals between that circuit and the wire.
pub struct Renumbering {
    first: u32,
    /// The codes at which the shared latches start: in that circuit, and in the model's.
    latches: [u32; 2],
    /// The codes of the shared inputs end here, and the shared latches take so many.
    common: [u32; 2],
    pub first_gate: usize,
}

impl Renumbering {
    pub fn new(model: &Model, layout: &Layout, first: u32) -> Self {
        let [inputs, latches] = layout.bits();
        Self {
            first,
            latches: [inputs, model.circuit.inputs].map(|inputs| 2 + 2 * inputs as u32),
            common: [2 + 2 * layout.common[0] as u32, 2 * layout.common[1] as u32],
            first_gate: 1 + inputs + latches,
        }
    }

    fn shared(&self, code: u32, from: usize) -> Option<u32> {
        let latch = code.checked_sub(self.latches[from]).filter(|&offset| offset < self.common[1]);
        latch
            .map(|offset| self.latches[1 - from] + offset)
            .or((code < self.common[0]).then_some(code))
    }

    pub fn on_wire(&self, literal: Lit) -> u32 {
        self.shared(literal.code(), 0).unwrap_or(self.first + literal.code())
    }

    /// `None` unless it is an input, a latch or a constant.
    pub fn leaf(&self, literal: u32) -> Option<Lit> {
        let code = self.shared(literal, 1).or(literal.checked_sub(self.first))?;
        Some(Lit::from_code(code)).filter(|leaf| leaf.var().index() < self.first_gate)
    }
}

impl ProofArrays {
    pub fn new(layout: &Layout, numbers: &Renumbering, used: impl Iterator<Item = Lit>) -> Self {
        let mut is_used = vec![false; numbers.first_gate];
        let leaves =
            used.map(|literal| literal.var().index()).filter(|&index| index < numbers.first_gate);
        leaves.for_each(|index| is_used[index] = true);
        let parts = [&layout.inputs[..], &layout.latches].concat();
        let names = (1..).zip(names_of_parts(layout, &layout.words.table(), &parts));
        let names = names.filter(|&(variable, _)| is_used[variable as usize]);
        let names =
            names.map(|(variable, name)| (numbers.on_wire(Lit::from_code(2 * variable)), name));
        let names = names.filter(|&(literal, _)| literal >= numbers.first).collect();
        Self { abstraction: layout.abstraction.clone(), first: numbers.first, names }
    }

    pub fn renumbering(&self, model: &Model) -> Result<Renumbering, &'static str> {
        let words = model.words.as_ref().filter(|words| self.abstraction.suits(words));
        let words = words.ok_or("it keeps cells that the model lacks")?;
        Ok(Renumbering::new(model, &Layout::new(words, &self.abstraction), self.first))
    }
}
