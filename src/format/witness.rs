//! The witness format of the hardware model checking competition.

use crate::circuit::Trace;
use crate::error::{Error, ErrorCode};

/// A witness as written, which need not fit any circuit.
pub struct Witness {
    pub properties: Vec<usize>,
    /// `None` stands for `x`.
    pub initial: Vec<Option<bool>>,
    pub inputs: Vec<Vec<bool>>,
}

pub fn bits_to_text(bits: impl IntoIterator<Item = bool>) -> String {
    bits.into_iter().map(|bit| if bit { '1' } else { '0' }).collect()
}

pub fn write_witness(property: usize, trace: &Trace) -> String {
    let mut text = format!("1\nb{property}\n");
    for row in [&trace.initial].into_iter().chain(&trace.inputs) {
        text += &bits_to_text(row.iter().copied());
        text.push('\n');
    }
    text + ".\n"
}

/// Reads the first witness of a file.
pub fn read_witness(bytes: &[u8]) -> Result<Witness, Error> {
    let text = String::from_utf8_lossy(bytes);
    // Some tools print comments, and their depth as `u<depth>`, beside the witness.
    let rows =
        (1..).zip(text.lines().map(str::trim)).filter(|(_, row)| !row.starts_with(['c', 'u']));
    let mut rows = rows.skip_while(|(_, row)| row.is_empty());
    let expected = |line: Option<usize>, what: &str| {
        let place =
            line.map_or("before the end of the file".into(), |line| format!("on line {line}"));
        let message =
            format!("this is not a whole witness or certificate: expected {what} {place}");
        Error { line, ..Error::new(ErrorCode::BadEvidence, message) }
    };
    let mut next = |what: &str| rows.next().ok_or_else(|| expected(None, what));
    let (line, status) = next("`1`")?;
    if status != "1" {
        return Err(expected(Some(line), "`1`, or an AIGER header,"));
    }
    let (line, names) = next("a property")?;
    let properties: Option<Vec<usize>> = names
        .strip_prefix('b')
        .and_then(|names| names.split('b').map(|index| index.trim().parse().ok()).collect());
    let properties = properties.ok_or_else(|| expected(Some(line), "a property such as `b0`"))?;
    let values = |(line, row): (usize, &str)| -> Result<Vec<Option<bool>>, Error> {
        let value = |byte| match byte {
            b'0' | b'1' => Ok(Some(byte == b'1')),
            b'x' | b'X' => Ok(None),
            _ => Err(expected(Some(line), "a row of `0`, `1` and `x`")),
        };
        row.bytes().map(value).collect()
    };
    let initial = values(next("the initial state")?)?;
    let mut inputs = Vec::new();
    loop {
        match next("a closing `.`")? {
            (_, ".") => return Ok(Witness { properties, initial, inputs }),
            row => inputs.push(values(row)?.into_iter().map(Option::unwrap_or_default).collect()),
        }
    }
}
