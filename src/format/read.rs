//! Reads AIGER 1.9, ASCII and binary.

use super::numbering::{Definition, Listing};
use super::scanner::{Row, Scanner};
use super::{MAX_GATES, MAX_SECTION, foreign, unpack};
use crate::circuit::{Latch, Lit, Model, SymbolKind};
use crate::error::{Error, ErrorCode};
use std::ops::RangeInclusive;

/// Each section's letter in the symbol table, its name, and its place in the header.
const SECTIONS: [(u8, SymbolKind, &str, usize); 7] = [
    (b'i', SymbolKind::Input, "an input", 1),
    (b'l', SymbolKind::Latch, "a latch", 2),
    (b'o', SymbolKind::Output, "an output", 3),
    (b'b', SymbolKind::Bad, "a bad state", 5),
    (b'c', SymbolKind::Constraint, "a constraint", 6),
    (b'j', SymbolKind::Justice, "a justice property", 7),
    (b'f', SymbolKind::Fairness, "a fairness constraint", 8),
];

pub fn read_aiger(bytes: &[u8]) -> Result<Model, Error> {
    let bytes = unpack(bytes)?;
    let mut scanner = Scanner::new(&bytes);
    scanner.skip_empty_lines();
    let binary = match scanner.rest() {
        [b'a', format @ (b'a' | b'i'), b'g', rest @ ..]
            if rest.first().is_none_or(u8::is_ascii_whitespace) =>
        {
            *format == b'i'
        }
        _ => return Err(foreign::identify(&bytes)),
    };
    scanner.offset += 3;
    let header = scanner.row()?;
    if binary && bytes[..scanner.offset].ends_with(b"\r\n") {
        // The gates might still parse, as another circuit.
        return Err(Error::on_line(
            header.line,
            "the binary file was damaged by line-ending (CRLF) conversion. Copy it again as binary; in Git, mark *.aig as binary",
        ));
    }
    check_header(&header, binary, scanner.rest().len())?;
    Reader { scanner, binary, header: header.numbers, listing: Listing::default() }.read()
}

fn check_header(header: &Row, binary: bool, bytes_left: usize) -> Result<(), Error> {
    let malformed = |message: String| Err(Error::on_line(header.line, message));
    if header.count < 5 {
        return malformed("the header has fewer than five numbers: it needs M I L O A".into());
    }
    let [maximum, inputs, latches, _, gates, ..] = header.numbers.map(u64::from);
    let listed: u64 = header.numbers[2..].iter().map(|&count| u64::from(count)).sum();
    let listed = listed + if binary { 0 } else { inputs };
    // Only a gross mismatch: reading on finds the very place where a file is cut short.
    if listed > bytes_left as u64 + 1000 {
        return malformed(format!(
            "the header promises more than the file holds: {listed} entries in {bytes_left} bytes"
        ));
    }
    let too_large = |what: &str, limit: usize| {
        let message = format!("the model has more {what} than the limit of {limit}");
        Err(Error { line: Some(header.line), ..Error::new(ErrorCode::TooLarge, message) })
    };
    if gates > MAX_GATES as u64 {
        return too_large("gates", MAX_GATES);
    }
    if SECTIONS.iter().any(|section| header.numbers[section.3] as usize > MAX_SECTION) {
        return too_large("inputs, latches, outputs, properties or constraints", MAX_SECTION);
    }
    if maximum > i32::MAX as u64 {
        return too_large("variables", i32::MAX as usize);
    }
    let defined = inputs + latches + gates;
    if binary && maximum != defined {
        return malformed(format!(
            "the header's maximum variable index is {maximum}, but its inputs, latches and gates add up to {defined}"
        ));
    }
    Ok(())
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    binary: bool,
    header: [u32; 9],
    listing: Listing,
}

impl Reader<'_> {
    fn read(mut self) -> Result<Model, Error> {
        let [_, inputs, latches, outputs, gates, bad, constraints, justice, fairness] = self.header;
        let mut model = Model::default();
        model.circuit.inputs = inputs as usize;
        if !self.binary {
            for _ in 0..inputs {
                let row = self.literals("an input", 1..=1)?;
                self.define("input", &row)?;
            }
        }
        for index in 0..latches {
            model.circuit.latches.push(self.latch(2 * (1 + inputs + index))?);
        }
        model.outputs = self.section("an output", outputs.into())?;
        model.circuit.bad = self.section("a bad state", bad.into())?;
        model.circuit.constraints = self.section("a constraint", constraints.into())?;
        let mut sizes = Vec::new();
        for _ in 0..justice {
            sizes.push(self.row("a justice property's size", 1..=1)?.numbers[0]);
        }
        for size in sizes {
            model.circuit.justice.push(self.section("a justice literal", size.into())?);
        }
        model.circuit.fairness = self.section("a fairness constraint", fairness.into())?;
        for index in 0..gates {
            let gate = if self.binary {
                self.binary_gate(2 * (1 + inputs + latches + index))?
            } else {
                let row = self.literals("a gate", 3..=3)?;
                self.define("gate", &row)?;
                [row.numbers[1], row.numbers[2]]
            };
            model.circuit.gates.push(gate.map(Lit::from_code));
        }
        self.symbols(&mut model)?;
        self.listing.renumber(&mut model, self.binary)?;
        model.outputs_are_properties = bad == 0 && justice == 0;
        if model.outputs_are_properties {
            model.circuit.bad = model.outputs.clone();
        }
        Ok(model)
    }

    fn row(&mut self, what: &str, count: RangeInclusive<usize>) -> Result<Row, Error> {
        self.scanner.skip_empty_lines();
        let line = self.scanner.line;
        if self.scanner.peek().is_none() {
            return Err(Error::on_line(
                line,
                format!("the file ends on line {line}, where the header promises {what}"),
            ));
        }
        let row = self.scanner.row()?;
        if !count.contains(&row.count) {
            let (least, most) = count.into_inner();
            let wanted =
                if least == most { format!("{least}") } else { format!("{least} or {most}") };
            let found = row.count;
            let message =
                format!("line {line} should be {what}, with {wanted} number(s), but has {found}");
            return Err(Error::on_line(line, message));
        }
        Ok(row)
    }

    fn literals(&mut self, what: &str, count: RangeInclusive<usize>) -> Result<Row, Error> {
        let row = self.row(what, count)?;
        let (maximum, line) = (self.header[0], row.line);
        match row.numbers.iter().find(|&&literal| literal / 2 > maximum) {
            Some(literal) => Err(Error::on_line(
                line,
                format!(
                    "literal {literal} on line {line} exceeds the maximum variable index, {maximum}"
                ),
            )),
            None => Ok(row),
        }
    }

    fn define(&mut self, what: &str, row: &Row) -> Result<(), Error> {
        let (literal, line) = (row.numbers[0], row.line);
        if literal < 2 || literal % 2 == 1 {
            let fault = if literal < 2 { "constant" } else { "odd (negated)" };
            let message =
                format!("the {what} on line {line} defines the {fault} literal {literal}");
            return Err(Error::on_line(line, message));
        }
        self.listing.definitions.push(Definition { variable: literal / 2, line: line as u32 });
        Ok(())
    }

    fn latch(&mut self, binary_literal: u32) -> Result<Latch, Error> {
        let [own, next, reset] = if self.binary {
            let row = self.literals("a latch", 1..=2)?;
            [binary_literal, row.numbers[0], row.numbers[1]]
        } else {
            let row = self.literals("a latch", 2..=3)?;
            self.define("latch", &row)?;
            [row.numbers[0], row.numbers[1], row.numbers[2]]
        };
        Ok(Latch {
            next: Lit::from_code(next),
            reset: (reset != own).then_some(Lit::from_code(reset)),
        })
    }

    fn section(&mut self, what: &str, count: u64) -> Result<Vec<Lit>, Error> {
        let mut literals = Vec::new();
        for _ in 0..count {
            let row = self.literals(what, 1..=1)?;
            self.listing.uses.push((row.numbers[0], row.line as u32));
            literals.push(Lit::from_code(row.numbers[0]));
        }
        Ok(literals)
    }

    fn binary_gate(&mut self, own: u32) -> Result<[u32; 2], Error> {
        let offset = self.scanner.offset;
        let left = own.checked_sub(self.delta()?).filter(|&left| left < own);
        let delta = self.delta()?;
        left.and_then(|left| Some([left, left.checked_sub(delta)?])).ok_or_else(|| {
            Error::at_byte(
                offset,
                format!("gate {own}, at byte {offset}, has an operand out of range"),
            )
        })
    }

    fn delta(&mut self) -> Result<u32, Error> {
        let offset = self.scanner.offset;
        let mut delta = 0u64;
        for shift in [0, 7, 14, 21, 28] {
            let Some(byte) = self.scanner.next_byte() else {
                let message = format!("the file ends before all gates are read, at byte {offset}");
                return Err(Error::at_byte(offset, message));
            };
            delta |= u64::from(byte & 0x7f) << shift;
            if let (0..0x80, Ok(delta)) = (byte, u32::try_from(delta)) {
                return Ok(delta);
            }
        }
        Err(Error::at_byte(offset, format!("the number at byte {offset} is too large")))
    }

    /// What a symbol names, if it exists.
    fn named(&self, kind: SymbolKind, place: usize, index: u32) -> Option<(SymbolKind, usize)> {
        let [_, _, _, outputs, _, bad, constraints, ..] = self.header;
        // ABC's `&w` goes on calling the bad states, and after them the constraints, outputs.
        let (kind, index, count) = match kind {
            SymbolKind::Output if outputs == 0 && index < bad => (SymbolKind::Bad, index, bad),
            SymbolKind::Output if outputs == 0 => {
                (SymbolKind::Constraint, index - bad, constraints)
            }
            _ => (kind, index, self.header[place]),
        };
        (index < count).then_some((kind, index as usize))
    }

    fn symbols(&mut self, model: &mut Model) -> Result<(), Error> {
        loop {
            self.scanner.skip_empty_lines();
            let (line, offset) = (self.scanner.line, self.scanner.offset);
            // Lines mean nothing after binary gates.
            let in_bytes = self.binary && self.header[4] > 0;
            let fail = |subject: &str, fault: &str| match in_bytes {
                true => Error::at_byte(offset, format!("{subject} at byte {offset} {fault}")),
                false => Error::on_line(line, format!("{subject} on line {line} {fault}")),
            };
            let section = match self.scanner.rest() {
                [] => return Ok(()),
                [letter, b'0'..=b'9', ..] => SECTIONS.iter().find(|section| section.0 == *letter),
                [b'c', comment @ ..] => {
                    model.comment = String::from_utf8_lossy(comment).into_owned();
                    model.from_yosys = model.comment.contains("Generated by Yosys");
                    return Ok(());
                }
                _ => None,
            };
            let Some(&(_, kind, what, place)) = section else {
                return Err(fail(
                    "the text",
                    "is no symbol or comment: the header may count too few entries",
                ));
            };
            self.scanner.offset += 1;
            let named = self.scanner.number().ok().and_then(|index| self.named(kind, place, index));
            let key = named
                .ok_or_else(|| fail("the symbol", &format!("names {what} that does not exist")))?;
            let name = self.scanner.rest_of_line();
            if name.first().is_some_and(|byte| !byte.is_ascii_whitespace()) {
                return Err(fail("the symbol", "has no blank between its position and its name"));
            }
            let name = String::from_utf8_lossy(name.trim_ascii());
            if !name.is_empty() {
                model.names.entry(key).or_insert_with(|| name.into_owned());
            }
        }
    }
}
