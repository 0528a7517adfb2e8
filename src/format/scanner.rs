//! Reads lines of numbers, forgiving blanks, tabs, empty lines and every kind of line ending.

use crate::error::Error;

pub struct Scanner<'a> {
    bytes: &'a [u8],
    pub offset: usize,
    /// The line that `offset` is on, counted from 1.
    pub line: usize,
}

/// The most numbers on a line: those of a full header.
const MAX_NUMBERS: usize = 9;

pub struct Row {
    pub line: usize,
    pub count: usize,
    /// Padded with zeros.
    pub numbers: [u32; MAX_NUMBERS],
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, offset: 0, line: 1 }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.bytes.get(self.offset).copied()
    }

    pub fn next_byte(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.offset += 1)
    }

    pub fn skip_blanks(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\t')) {
            self.offset += 1;
        }
    }

    pub fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some(b'\r' | b'\n'))
    }

    fn skip_line_end(&mut self) {
        self.offset += match self.rest() {
            [b'\r', b'\n', ..] => 2,
            [b'\r' | b'\n', ..] => 1,
            _ => return,
        };
        self.line += 1;
    }

    pub fn skip_empty_lines(&mut self) {
        self.skip_blanks();
        while self.at_line_end() && self.peek().is_some() {
            self.skip_line_end();
            self.skip_blanks();
        }
    }

    pub fn rest_of_line(&mut self) -> &'a [u8] {
        let start = self.offset;
        while !self.at_line_end() {
            self.offset += 1;
        }
        let text = &self.bytes[start..self.offset];
        self.skip_line_end();
        text
    }

    pub fn number(&mut self) -> Result<u32, Error> {
        let (start, line) = (self.offset, self.line);
        let mut number = 0u32;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            number = number
                .checked_mul(10)
                .and_then(|tens| tens.checked_add(u32::from(digit - b'0')))
                .ok_or_else(|| {
                    Error::on_line(line, format!("the number on line {line} is too large"))
                })?;
            self.offset += 1;
        }
        if self.offset == start {
            let text = self.rest_of_line();
            let found = text[..text.len().min(24)].escape_ascii();
            return Err(Error::on_line(
                line,
                format!("expected a number on line {line}, found \"{found}\""),
            ));
        }
        Ok(number)
    }

    /// The numbers up to the end of this line.
    pub fn row(&mut self) -> Result<Row, Error> {
        let mut row = Row { line: self.line, count: 0, numbers: [0; MAX_NUMBERS] };
        self.skip_blanks();
        while !self.at_line_end() {
            if row.count == MAX_NUMBERS {
                return Err(Error::on_line(
                    row.line,
                    format!("line {} has too many numbers", row.line),
                ));
            }
            row.numbers[row.count] = self.number()?;
            row.count += 1;
            self.skip_blanks();
        }
        self.skip_line_end();
        Ok(row)
    }
}
