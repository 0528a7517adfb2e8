//! A model's signals and properties.

use super::words::{Word, source_of, table};
use crate::circuit::{Lit, Model, SymbolKind};
use crate::words::Source;
use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Signal<'a> {
    #[cfg_attr(test, ts(type = r#"Exclude<SymbolKind, "justice" | "fairness">"#))]
    kind: SymbolKind,
    index: usize,
    literal: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct NamedProperty<'a> {
    #[cfg_attr(test, ts(type = r#""bad" | "output" | "justice""#))]
    kind: SymbolKind,
    index: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<&'a Source>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Description<'a> {
    /// Inputs, latches, outputs, bad states, constraints. Names are the symbol table's.
    signals: Vec<Signal<'a>>,
    /// Bad states or outputs, then justice properties. May be empty.
    properties: Vec<NamedProperty<'a>>,
    gates: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    words: Option<Vec<Word>>,
    warnings: Vec<Warning>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Warning {
    pub code: &'static str,
    pub message: String,
    /// Where the constraints end every run, the first step that no run reaches.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
}

impl Warning {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), step: None }
    }
}

pub fn model_warnings(model: &Model) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if !model.outputs_are_properties && !model.outputs.is_empty() && model.words.is_none() {
        let message = format!(
            "the model's {} output(s) are not checked: outputs count as properties only in a file with no bad state and no justice property",
            model.outputs.len()
        );
        warnings.push(Warning::new("outputs-ignored", message));
    }
    warnings
}

pub(super) fn signals(model: &Model) -> Vec<(SymbolKind, usize, Lit)> {
    let circuit = &model.circuit;
    let inputs: Vec<Lit> = (0..circuit.inputs).map(|index| circuit.input(index).lit()).collect();
    let latches: Vec<Lit> =
        (0..circuit.latches.len()).map(|index| circuit.latch(index).lit()).collect();
    let sections = [
        (SymbolKind::Input, &inputs[..]),
        (SymbolKind::Latch, &latches),
        (SymbolKind::Output, &model.outputs),
        (SymbolKind::Bad, if model.outputs_are_properties { &[] } else { &circuit.bad }),
        (SymbolKind::Constraint, &circuit.constraints),
        (SymbolKind::Wire, &model.wires),
    ];
    let mut signals = Vec::new();
    for (kind, literals) in sections {
        signals.extend(literals.iter().enumerate().map(|(index, &literal)| (kind, index, literal)));
    }
    signals
}

pub fn describe(model: &Model) -> Description<'_> {
    let name = |kind, index| model.names.get(&(kind, index));
    let property = |kind, index| NamedProperty {
        kind,
        index,
        name: name(kind, index),
        source: source_of(model, kind, index),
    };
    let kind = if model.outputs_are_properties { SymbolKind::Output } else { SymbolKind::Bad };
    let safety = (0..model.circuit.bad.len()).map(|index| property(kind, index));
    let justice =
        (0..model.circuit.justice.len()).map(|index| property(SymbolKind::Justice, index));
    let signal = |(kind, index, literal)| Signal {
        kind,
        index,
        literal: model.numbering.in_file(literal),
        name: name(kind, index),
    };
    Description {
        signals: signals(model).into_iter().map(signal).collect(),
        properties: safety.chain(justice).collect(),
        gates: model.circuit.gates.len(),
        words: model.words.as_ref().map(|words| table(model, words)),
        warnings: model_warnings(model),
    }
}
