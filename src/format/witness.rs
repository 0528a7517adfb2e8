//! The witness format of the hardware model checking competition.

use crate::circuit::{Property, Trace};
use crate::error::{Error, ErrorCode};

/// A witness as written, which need not fit any circuit.
pub struct Witness {
    pub properties: Vec<Property>,
    /// `None` stands for `x`.
    pub initial: Vec<Option<bool>>,
    pub inputs: Vec<Vec<bool>>,
}

pub fn bits_to_text(bits: impl IntoIterator<Item = bool>) -> String {
    bits.into_iter().map(|bit| if bit { '1' } else { '0' }).collect()
}

pub fn write_witness(property: Property, trace: &Trace) -> String {
    let mut text = format!("1\n{property}\n");
    for row in [&trace.initial].into_iter().chain(&trace.inputs) {
        text += &bits_to_text(row.iter().copied());
        text.push('\n');
    }
    text + ".\n"
}

/// Reads every witness of a file. A block of status `0` or `2` has no trace, and is passed over.
pub fn read_witnesses(bytes: &[u8]) -> Result<Vec<Witness>, Error> {
    let text = String::from_utf8_lossy(bytes);
    // Some tools print comments, and their depth as `u<depth>`, beside the witness.
    let mut rows =
        (1..).zip(text.lines().map(str::trim)).filter(|(_, row)| !row.starts_with(['c', 'u']));
    let (mut witnesses, mut blocks) = (Vec::new(), 0);
    // Within a block an empty row counts: a model may have no inputs.
    while let Some((line, status)) = rows.find(|(_, row)| !row.is_empty()) {
        if !matches!(status, "0" | "1" | "2") {
            let what = if blocks == 0 { "a status, or an AIGER header," } else { "a status" };
            return Err(expected(Some(line), what));
        }
        let mut next = |what: &str| rows.next().ok_or_else(|| expected(None, what));
        let (line, names) = next("a property")?;
        let properties = read_properties(names)
            .ok_or_else(|| expected(Some(line), "a property such as `b0`"))?;
        blocks += 1;
        if status != "1" {
            match next(CLOSING)? {
                (_, ".") => continue,
                (line, _) => return Err(expected(Some(line), CLOSING)),
            }
        }
        let initial = read_values(next("the initial state")?)?;
        let mut inputs = Vec::new();
        while let Some(row) = Some(next(CLOSING)?).filter(|&(_, row)| row != ".") {
            inputs.push(read_values(row)?.into_iter().map(Option::unwrap_or_default).collect());
        }
        witnesses.push(Witness { properties, initial, inputs });
    }
    if blocks == 0 { Err(expected(None, "a status")) } else { Ok(witnesses) }
}

const CLOSING: &str = "a closing `.`";

fn expected(line: Option<usize>, what: &str) -> Error {
    let place = line.map_or("before the end of the file".into(), |line| format!("on line {line}"));
    let message = format!("this is not a whole witness or certificate: expected {what} {place}");
    Error { line, ..Error::new(ErrorCode::BadEvidence, message) }
}

/// At least one, as in `b0`, `b0 j1` or `b0j1`.
fn read_properties(names: &str) -> Option<Vec<Property>> {
    let mut indices = names.split(['b', 'j']);
    indices.next().filter(|before| before.is_empty() && !names.is_empty())?;
    let read = |(letter, index): (&str, &str)| {
        let index = index.trim_end().parse().ok()?;
        Some(if letter == "b" { Property::bad(index) } else { Property::justice(index) })
    };
    names.matches(['b', 'j']).zip(indices).map(read).collect()
}

fn read_values((line, row): (usize, &str)) -> Result<Vec<Option<bool>>, Error> {
    let value = |byte| match byte {
        b'0' | b'1' => Ok(Some(byte == b'1')),
        b'x' | b'X' => Ok(None),
        _ => Err(expected(Some(line), "a row of `0`, `1` and `x`")),
    };
    row.bytes().map(value).collect()
}
