//! Traces in a form whose size grows with what changes in them.

use super::words::{TouchedCell, inputs_in_cone, touched_cells};
use crate::circuit::{Lit, Model, Trace};
use crate::format::bits_to_text;
use crate::words::Touched;
use serde::Serialize;
use std::fmt::Write;

/// Each row is a `0` or `1` for each column, or else `^` and the distances from one column that
/// differs from the row before to the next, with blanks between. Before the first row all are 0.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct PackedTrace {
    steps: Vec<String>,
    /// A column for each input, with a `1` where its value matters.
    matters: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<Vec<TouchedCell>>,
}

impl PackedTrace {
    /// Each of `goals` is a step, and a literal that holds in it. Without any, every input matters.
    pub fn new(
        model: &Model,
        watched: &[Lit],
        trace: &Trace,
        cells: &[Touched],
        goals: &[(usize, Lit)],
    ) -> Self {
        let (circuit, words) = (&model.circuit, model.words.as_ref());
        let mut steps = Rows::new(watched.len());
        circuit.changes(trace, watched, |columns| steps.push(columns));
        let relevant = match (goals, words.filter(|words| words.has_large_arrays())) {
            ([], _) => vec![(0..circuit.inputs as u32).collect(); trace.inputs.len()],
            (_, Some(words)) => vec![inputs_in_cone(words); trace.inputs.len()],
            _ => circuit.relevant_inputs(goals, trace),
        };
        let (mut matters, mut before) = (Rows::new(circuit.inputs), Vec::new());
        for inputs in relevant {
            before.retain(|input| inputs.binary_search(input).is_err());
            before.extend(inputs.iter().filter(|&&input| !matters.values[input as usize]));
            before.sort_unstable();
            matters.push(&std::mem::replace(&mut before, inputs));
        }
        let cells = words.filter(|_| !cells.is_empty()).map(|words| touched_cells(words, cells));
        Self { steps: steps.rows, matters: matters.rows, cells }
    }
}

struct Rows {
    values: Vec<bool>,
    rows: Vec<String>,
}

impl Rows {
    fn new(columns: usize) -> Self {
        Self { values: vec![false; columns], rows: Vec::new() }
    }

    fn push(&mut self, changed: &[u32]) {
        changed.iter().for_each(|&column| self.values[column as usize] ^= true);
        if 4 * changed.len() >= self.values.len() {
            return self.rows.push(bits_to_text(self.values.iter().copied()));
        }
        let (mut row, mut last) = (String::from("^"), 0);
        for &column in changed {
            let blank = if row.len() > 1 { " " } else { "" };
            _ = write!(row, "{blank}{}", column - std::mem::replace(&mut last, column));
        }
        self.rows.push(row);
    }
}
