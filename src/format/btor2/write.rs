//! Writes BTOR2, a line at a time.

use super::word_to_text;
use crate::words::{Node, Operator, Signature, Sort};
use rustc_hash::FxHashMap;
use std::fmt::Write;

/// The id of a line. Its negative is the line's inverse.
pub type Line = i64;

#[derive(Default)]
pub struct Listing {
    pub text: String,
    last: Line,
    /// Sorts and operations, so that none is written twice.
    known: FxHashMap<String, Line>,
}

impl Listing {
    pub fn line(&mut self, content: &str) -> Line {
        self.last += 1;
        let _ = writeln!(self.text, "{} {content}", self.last);
        self.last
    }

    /// A line that takes one bit as its root, such as `bad`. Cerbtora aborts at a negative root, so
    /// an inverse gets a line of its own.
    pub fn root(&mut self, keyword: &str, bit: Line) {
        let bit = if bit < 0 { self.apply("not", Sort::BIT, &[-bit]) } else { bit };
        self.line(&format!("{keyword} {bit}"));
    }

    fn shared(&mut self, content: String) -> Line {
        self.known.get(&content).copied().unwrap_or_else(|| {
            let line = self.line(&content);
            self.known.insert(content, line);
            line
        })
    }

    fn content(&mut self, keyword: &str, sort: Sort, arguments: &[Line]) -> String {
        let mut id = self.shared(format!("sort bitvec {}", sort.width));
        if sort.is_array() {
            let index = self.shared(format!("sort bitvec {}", sort.index_width));
            id = self.shared(format!("sort array {index} {id}"));
        }
        arguments.iter().fold(format!("{keyword} {id}"), |all, one| format!("{all} {one}"))
    }

    /// Also writes `init` and `next`.
    pub fn apply(&mut self, keyword: &str, sort: Sort, arguments: &[Line]) -> Line {
        let content = self.content(keyword, sort, arguments);
        self.shared(content)
    }

    pub fn leaf(&mut self, keyword: &str, sort: Sort, symbol: &str) -> Line {
        let content = self.content(keyword, sort, &[]);
        self.line(format!("{content} {symbol}").trim_end())
    }

    pub fn constant(&mut self, bits: &[bool]) -> Line {
        let content = self.content("const", Sort::word(bits.len()), &[]);
        self.shared(format!("{content} {}", word_to_text(bits)))
    }

    /// A node that is no leaf, on other operands. `from` is the width of the first.
    pub fn copy(&mut self, node: &Node, mut arguments: Vec<Line>, from: usize) -> Line {
        let (width, lower) = (node.sort.width as Line, node.number as Line);
        match node.operator.signature() {
            _ if node.operator == Operator::Const => return self.constant(&node.constant),
            Signature::Extension => arguments.push(width - from as Line),
            Signature::Slice => arguments.extend([lower + width - 1, lower]),
            _ => {}
        }
        self.apply(node.operator.keyword(), node.sort, &arguments)
    }
}
