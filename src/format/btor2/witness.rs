//! Witnesses in the format of btorsim.

use super::{lines, word_to_text};
use crate::circuit::Property;
use crate::error::{Error, ErrorCode};
use crate::words::{Operator, Stimulus, Words};
use std::fmt::Write;

/// A witness as written, which need not fit any model.
pub struct WordWitness {
    pub properties: Vec<Property>,
    pub steps: Vec<Vec<Row>>,
}

pub struct Row {
    pub line: usize,
    pub is_state: bool,
    pub position: usize,
    /// Empty for `[*]`.
    pub index: Option<Vec<bool>>,
    pub value: Vec<bool>,
}

pub fn write_word_witness(words: &Words, property: Property, stimulus: &Stimulus) -> String {
    let mut text = format!("sat\n{property}\n");
    for (step, choices) in stimulus.iter().enumerate() {
        for (mark, kind) in [('#', Operator::State), ('@', Operator::Input)] {
            let _ = writeln!(text, "{mark}{step}");
            for choice in choices {
                let node = &words.nodes[choice.leaf];
                let index = match &choice.index {
                    _ if node.operator != kind => continue,
                    Some(index) => format!("[{}] ", word_to_text(index)),
                    None => if node.sort.is_array() { "[*] " } else { "" }.into(),
                };
                let _ = writeln!(text, "{} {index}{}", node.number, word_to_text(&choice.value));
            }
        }
    }
    text + ".\n"
}

/// Reads every witness of a file. Tools print their progress and verdicts between them.
pub fn read_word_witnesses(bytes: &[u8]) -> Result<Vec<WordWitness>, Error> {
    let text = String::from_utf8_lossy(bytes);
    let rows = lines(&text).map(|(line, row)| (line, row.trim_ascii()));
    let mut rows = rows.filter(|(_, row)| !row.is_empty() && !row.starts_with(';'));
    let mut witnesses = Vec::new();
    while rows.any(|(_, row)| row == "sat") {
        witnesses.push(read_one(&mut rows)?);
    }
    if witnesses.is_empty() {
        Err(expected(None, "`sat`, or a BTOR2 circuit,"))
    } else {
        Ok(witnesses)
    }
}

fn expected(line: Option<usize>, what: &str) -> Error {
    let place = line.map_or("before the end of the file".into(), |line| format!("on line {line}"));
    let message = format!("this is not a whole witness or certificate: expected {what} {place}");
    Error { line, ..Error::new(ErrorCode::BadEvidence, message) }
}

fn read_one(rows: &mut dyn Iterator<Item = (usize, &str)>) -> Result<WordWitness, Error> {
    let (line, names) = rows.next().ok_or_else(|| expected(None, "a property"))?;
    let properties = names.split_ascii_whitespace().map(|name| name.to_owned().try_into().ok());
    let properties: Option<_> = properties.collect();
    let properties = properties.ok_or_else(|| expected(Some(line), "a property such as `b0`"))?;
    let (mut steps, mut is_state): (Vec<Vec<Row>>, _) = (Vec::new(), false);
    loop {
        let (line, text) = rows.next().ok_or_else(|| expected(None, "a closing `.`"))?;
        let step = steps.len() - usize::from(is_state);
        let is_header = |mark: char| text.strip_prefix(mark).is_some_and(|n| n.parse() == Ok(step));
        if text == "." && !is_state && step > 0 {
            return Ok(WordWitness { properties, steps });
        } else if is_header('@') || (is_header('#') && !is_state) {
            steps.resize_with(step + 1, Vec::new);
            is_state = text.starts_with('#');
        } else if let (Some(rows), Some(row)) = (steps.last_mut(), read_row(line, is_state, text)) {
            rows.push(row);
        } else {
            return Err(expected(Some(line), &format!("`@{step}` or a row of bits")));
        }
    }
}

fn read_row(line: usize, is_state: bool, text: &str) -> Option<Row> {
    let bits = |text: &str| -> Option<Vec<bool>> {
        let bits = text.bytes().rev().map(|digit| b"01".contains(&digit).then_some(digit == b'1'));
        bits.collect::<Option<_>>().filter(|_| !text.is_empty())
    };
    let mut fields = text.split_ascii_whitespace().peekable();
    let position = fields.next()?.parse().ok()?;
    let index = match fields.next_if(|field| field.starts_with('[')) {
        Some("[*]") => Some(Vec::new()),
        Some(field) => Some(bits(field[1..].strip_suffix(']')?)?),
        None => None,
    };
    Some(Row { line, is_state, position, index, value: bits(fields.next()?)? })
}
