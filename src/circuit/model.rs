//! A circuit as its file has it: with names, outputs and the file's own numbering.

use super::{Circuit, Lit, Var};
use crate::words::Words;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum SymbolKind {
    Input,
    Latch,
    Output,
    Bad,
    Constraint,
    Justice,
    Fairness,
    Wire,
}

#[derive(Debug, Default)]
pub struct Model {
    /// Its `bad` are the properties: the outputs, if `outputs_are_properties`.
    pub circuit: Circuit,
    pub outputs: Vec<Lit>,
    pub outputs_are_properties: bool,
    /// The bits of the other words that have a name.
    pub wires: Vec<Lit>,
    /// For BTOR2. The circuit is then the search's own blasting, which no check trusts.
    pub words: Option<Words>,
    /// By node of `words`, its lowest bit in the circuit. An array has none.
    pub lowest_bits: Vec<Option<Lit>>,
    /// The checker's blasting, once a proof has needed it.
    pub reference: OnceCell<Circuit>,
    pub names: FxHashMap<(SymbolKind, usize), String>,
    pub numbering: Numbering,
    /// The comment section, where a certificate may have its mapping.
    pub comment: String,
    /// Then a symbol lists all the names of a net.
    pub from_yosys: bool,
}

/// An ASCII file may leave gaps in its numbering and list gates in any order.
#[derive(Clone, Debug)]
pub enum Numbering {
    /// The file numbers this many variables as the circuit does.
    Same(usize),
    Mapped {
        in_file: Vec<u32>,
        in_circuit: FxHashMap<u32, Var>,
    },
}

impl Default for Numbering {
    fn default() -> Self {
        Self::Same(1)
    }
}

impl Numbering {
    /// The lowest literal above all of the file's.
    pub fn first_unused(&self) -> u32 {
        2 * match self {
            Self::Same(count) => *count as u32,
            Self::Mapped { in_file, .. } => in_file.iter().max().map_or(1, |last| last + 1),
        }
    }

    pub fn in_file(&self, literal: Lit) -> u32 {
        match self {
            Self::Same(_) => literal.code(),
            Self::Mapped { in_file, .. } => {
                in_file[literal.var().index()] << 1 | literal.code() & 1
            }
        }
    }

    /// `None` for a literal that the file does not define.
    pub fn in_circuit(&self, literal: u32) -> Option<Lit> {
        match self {
            Self::Same(count) => {
                ((literal as usize >> 1) < *count).then_some(Lit::from_code(literal))
            }
            Self::Mapped { in_circuit, .. } => {
                in_circuit.get(&(literal >> 1)).map(|variable| variable.being(literal & 1 == 0))
            }
        }
    }
}

impl Model {
    pub fn clause_in_file(&self, clause: &[Lit]) -> Vec<u32> {
        clause.iter().map(|&literal| self.numbering.in_file(literal)).collect()
    }

    /// `None` unless every literal is a latch's or a constant.
    pub fn clause_in_circuit(&self, clause: &[u32]) -> Option<Vec<Lit>> {
        let is_state = |literal: &Lit| {
            literal.constant().is_some() || self.circuit.latch_index(literal.var()).is_some()
        };
        clause.iter().map(|&literal| self.numbering.in_circuit(literal).filter(is_state)).collect()
    }
}
