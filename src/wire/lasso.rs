//! What a reader of a lasso needs beside its signals.

use crate::circuit::{Lasso, Lit, Model, Readers, SymbolKind, Var};
use serde::Serialize;

/// A literal that a failing run makes true again and again.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Recurring {
    #[cfg_attr(test, ts(type = r#""justice" | "fairness""#))]
    kind: SymbolKind,
    /// The place among the property's literals, or among the fairness constraints.
    index: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    /// A `0` or `1` for each step.
    values: String,
}

pub fn recurring(model: &Model, justice: usize, lasso: &Lasso) -> Vec<Recurring> {
    let (circuit, mut all) = (&model.circuit, Vec::new());
    let own = &circuit.justice[justice];
    for (kind, literals) in [(SymbolKind::Justice, own), (SymbolKind::Fairness, &circuit.fairness)]
    {
        for index in 0..literals.len() {
            let named = if kind == SymbolKind::Justice { justice } else { index };
            let name = model.names.get(&(kind, named)).cloned();
            all.push(Recurring { kind, index, name, values: String::new() });
        }
    }
    let mut row = vec![false; all.len()];
    circuit.changes(&lasso.trace, &[&own[..], &circuit.fairness].concat(), |changed| {
        changed.iter().for_each(|&place| row[place as usize] ^= true);
        all.iter_mut()
            .zip(&row)
            .for_each(|(one, &value)| one.values.push(if value { '1' } else { '0' }));
    });
    all
}

/// The places in `watched` of the latches that do not return at the end of the loop, and of all
/// that depends on them.
pub fn outside_loop(model: &Model, watched: &[Lit], lasso: &Lasso) -> Vec<usize> {
    let circuit = &model.circuit;
    let (mut values, mut state) = (circuit.blank_values(), lasso.trace.initial.clone());
    let mut at_start = Vec::new();
    for (step, inputs) in lasso.trace.inputs.iter().enumerate() {
        if step == lasso.loop_start {
            at_start.clone_from(&state);
        }
        circuit.evaluate_step(inputs, &state, &mut values);
        state = circuit.next_state(&values);
    }
    let differing = (0..state.len()).filter(|&index| state[index] != at_start[index]);
    let mut pending: Vec<Var> = differing.map(|index| circuit.latch(index)).collect();
    let (readers, mut is_outside) = (Readers::new(circuit), vec![false; circuit.variables()]);
    while let Some(variable) = pending.pop() {
        if !std::mem::replace(&mut is_outside[variable.index()], true) {
            pending.extend(readers.of(variable));
        }
    }
    (0..watched.len()).filter(|&place| is_outside[watched[place].var().index()]).collect()
}
