//! Which signal of the model each signal of a witness circuit stands for, as Certifaiger reads it:
//! a comment wins over symbols, and symbols over the default.

use super::{Rejection, invalid};
use crate::circuit::{Lit, Model, Node, SymbolKind};
use rustc_hash::FxHashMap;

/// Pairs of an input or latch of the witness circuit, never negated, and a literal of the model.
pub fn shared(model: &Model, witness: &Model) -> Result<Vec<(Lit, Lit)>, Rejection> {
    let (own, other) = (&witness.circuit, &model.circuit);
    let Some(pairs) = written(witness, "MAPPING", '=')? else {
        let inputs = own.input_range().zip(other.input_range());
        let latches = own.latch_range().zip(other.latch_range());
        let literal = |variable: usize| Lit::from_code(2 * variable as u32);
        return Ok(inputs.chain(latches).map(|pair| (literal(pair.0), literal(pair.1))).collect());
    };
    // Certifaiger takes each of these, but they narrow the model, and so can prove a false thing.
    let mut stands_for = FxHashMap::default();
    let check = |(written, target): (u32, u32)| {
        let (ours, theirs) = (defined(witness, written)?, defined(model, target)?);
        if ours.constant().is_some() || theirs.constant().is_some() {
            return invalid("its mapping names a constant");
        }
        if matches!(own.node(ours.var()), Node::Gate(_)) {
            return invalid(format!("its mapping lets the gate {written} stand for a signal"));
        }
        if *stands_for.entry(ours.var()).or_insert(theirs.var()) != theirs.var() {
            return invalid(format!("its literal {written} stands for two signals of the model"));
        }
        Ok((ours.var().lit(), theirs ^ ours.is_negated()))
    };
    pairs.into_iter().map(check).collect()
}

/// The circuit's literal for one of its file.
pub fn defined(side: &Model, literal: u32) -> Result<Lit, Rejection> {
    let missing = || Rejection(format!("it maps the literal {literal}, which does not exist"));
    side.numbering.in_circuit(literal).ok_or_else(missing)
}

/// Pairs of the files' literals: those after the comment `KEYWORD COUNT`, or else each input and
/// latch whose symbol has `mark` and a number, with that number.
pub fn written(
    witness: &Model,
    keyword: &str,
    mark: char,
) -> Result<Option<Vec<(u32, u32)>>, Rejection> {
    let mut rows = witness.comment.lines();
    let heading = |row: &str| Some(number(row.strip_prefix(keyword)?.strip_prefix(' ')?)?.0);
    if let Some(count) = rows.find_map(heading) {
        let pair = |row| number(row).and_then(|(first, rest)| Some((first, number(rest)?.0)));
        let pairs: Vec<_> = rows.take(count as usize).map_while(pair).collect();
        if pairs.len() != count as usize {
            return invalid(format!("its {keyword} comment lacks some of its {count} pairs"));
        }
        return Ok(Some(pairs));
    }
    let circuit = &witness.circuit;
    let inputs = (0..circuit.inputs).map(|at| (circuit.input(at), (SymbolKind::Input, at)));
    let latches = (0..circuit.latches.len()).map(|at| (circuit.latch(at), (SymbolKind::Latch, at)));
    let pairs = inputs.chain(latches).filter_map(|(variable, key)| {
        let (target, _) = number(witness.names.get(&key)?.split_once(mark)?.1)?;
        Some((witness.numbering.in_file(variable.lit()), target))
    });
    Ok(Some(pairs.collect::<Vec<_>>()).filter(|pairs| !pairs.is_empty()))
}

/// The number that a text starts with, after blanks, and the rest. No file has the largest one.
fn number(text: &str) -> Option<(u32, &str)> {
    let text = text.trim_start();
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    (!digits.is_empty()).then(|| (digits.parse().unwrap_or(u32::MAX), rest))
}
