//! Says what a proof on terms has shown, and writes its lemmas as a designer would.

use super::subject::Subject;
use crate::words::{Function, Law, NodeId, Operator, Operator::*, Pattern};
use serde::{Deserialize, Serialize};

/// Beyond this many characters, the rest of a term is left out.
const MAX_TERM_TEXT: usize = 400;
/// A word of at most this many bits is control in any design.
const CONTROL_WIDTH: usize = 4;

/// What a proof on terms leaves uninterpreted, and its lemmas.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Uninterpreted"))]
pub struct Summary {
    /// The BTOR2 keywords of the opaque operators.
    pub operators: Vec<String>,
    /// Whether the proof holds at every width of the data.
    pub any_width: bool,
    /// The widths of the words that have no bits in the proof.
    pub widths: Vec<usize>,
    /// What the proof knows of opaque operators.
    pub facts: Vec<String>,
    pub lemmas: Vec<String>,
    /// All but the lemmas, in a sentence.
    pub sentence: String,
}

fn listed(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

impl Summary {
    fn with_sentence(self) -> Self {
        let widths =
            listed(&Vec::from_iter(self.widths.iter().map(|width| format!("{width}-bit"))));
        let mut sentence = match self.any_width {
            true => format!("The proof holds at every width of the {widths} words"),
            false => "The proof holds at this model's widths".into(),
        };
        if !self.operators.is_empty() {
            sentence += &format!(", with any function in place of {}", listed(&self.operators));
        }
        if !self.facts.is_empty() {
            sentence += &format!(", given that {}", listed(&self.facts));
        }
        Self { sentence: sentence + ".", ..self }
    }
}

impl Subject<'_> {
    pub fn summary(&self) -> Summary {
        let Self { words, opacity, cone, .. } = self;
        let opaque = cone.iter().filter(|&&id| self.is_opaque(id));
        let opaque: Vec<Operator> = opaque.map(|&id| words.nodes[id].operator).collect();
        let listed = Operator::ALL.iter().filter(|row| opaque.contains(&row.0));
        let operators = listed.map(|row| row.1.into()).collect();
        let is_used = |width: &usize| cone.iter().any(|&id| words.sort(id).width == *width);
        let mut widths: Vec<usize> = opacity.widths.iter().copied().filter(is_used).collect();
        widths.sort_unstable();

        // Data with bits, such as the factors of a product that is a term, ties a proof to its width.
        let leaves = cone.iter().filter(|&&id| words.nodes[id].is_leaf());
        let leaves: Vec<usize> = leaves.map(|&id| words.sort(id).width).collect();
        let widest = leaves.iter().copied().filter(|&width| opacity.is_term(width)).max();
        let is_control =
            |width: usize| Some(if width <= CONTROL_WIDTH { width } else { 2 * width }) < widest;
        let any_width = opacity.facts.is_empty()
            && widest.is_some()
            && leaves.iter().all(|&width| opacity.is_term(width) || is_control(width));

        let writer = Writer { subject: self, names: self.names() };
        let lemma = |clause: &Vec<(NodeId, bool)>| {
            let literals = clause.iter().map(|&(node, value)| writer.literal(node, value));
            let text = literals.collect::<Vec<_>>().join(" | ");
            if clause.is_empty() { "0".into() } else { text }
        };
        let facts = opacity.facts.iter().map(|(function, law)| fact(*function, law)).collect();
        let lemmas = self.clauses.iter().map(lemma).collect();
        Summary { operators, any_width, widths, facts, lemmas, ..Summary::default() }
            .with_sentence()
    }

    /// Of the inputs and then the states.
    pub fn names(&self) -> Vec<String> {
        let leaves = self.words.inputs.len() + self.words.states.len();
        self.words.table()[..leaves].iter().map(|entry| entry.title()).collect()
    }
}

struct Writer<'a> {
    subject: &'a Subject<'a>,
    names: Vec<String>,
}

impl Writer<'_> {
    fn literal(&self, id: NodeId, value: bool) -> String {
        let (node, mut room) = (&self.subject.words.nodes[id], MAX_TERM_TEXT);
        if node.operator != Eq {
            return format!("{}{}", if value { "" } else { "!" }, self.term(id, true, &mut room));
        }
        let [left, right] = [0, 1].map(|at| {
            let operator = self.subject.words.nodes[node.operands[at]].operator;
            self.term(node.operands[at], matches!(operator, And | Or | Xor | Ite), &mut room)
        });
        format!("{left} {} {right}", if value { "==" } else { "!=" })
    }

    fn term(&self, id: NodeId, is_operand: bool, room: &mut usize) -> String {
        let (words, node) = (&self.subject.words, &self.subject.words.nodes[id]);
        let Some(left) = room.checked_sub(4) else { return "…".into() };
        *room = left;
        match node.operator {
            Input | State => self.names[words.position(id)].clone(),
            Const => number(&node.constant),
            operator => {
                let operands: Vec<String> =
                    node.operands.iter().map(|&one| self.term(one, true, room)).collect();
                let text = applied(self.subject.function(id), &operands);
                let is_open = operator == Ite || symbol(operator).is_some();
                if is_operand && is_open { format!("({text})") } else { text }
            }
        }
    }
}

fn symbol(operator: Operator) -> Option<&'static str> {
    #[rustfmt::skip]
    let symbols = [
        (Add, "+"), (Sub, "-"), (Mul, "*"), (Udiv, "/"), (Urem, "%"), (And, "&"), (Or, "|"), (Xor, "^"),
        (Sll, "<<"), (Srl, ">>"), (Sra, ">>>"), (Eq, "=="), (Ult, "<"), (Ulte, "<="), (Ugt, ">"), (Ugte, ">="),
    ];
    symbols.into_iter().find(|row| row.0 == operator).map(|row| row.1)
}

fn applied(function: Function, operands: &[String]) -> String {
    let Function { operator, width, number, .. } = function;
    match (operator, symbol(operator), operands) {
        (_, Some(symbol), [left, right]) => format!("{left} {symbol} {right}"),
        (Not, _, [word]) => format!("{}{word}", if width == 1 { "!" } else { "~" }),
        (Slice, _, [word]) if word.starts_with(|c: char| c.is_ascii_digit()) => {
            applied(function, &[format!("({word})")])
        }
        (Slice, _, [word]) if width == 1 => format!("{word}[{number}]"),
        (Slice, _, [word]) => format!("{word}[{}:{number}]", number + width - 1),
        (Read, _, [array, index]) => format!("{array}[{index}]"),
        (Concat, _, [high, low]) => format!("{{{high}, {low}}}"),
        (Ite, _, [condition, yes, no]) => format!("{condition} ? {yes} : {no}"),
        _ => format!("{}({})", operator.keyword(), operands.join(", ")),
    }
}

/// In decimal if it is small, and otherwise in hexadecimal.
pub fn number(bits: &[bool]) -> String {
    let value = |bits: &[bool]| bits.iter().rfold(0, |all, &bit| all << 1 | u32::from(bit));
    let length = bits.iter().rposition(|&bit| bit).map_or(0, |top| top + 1);
    if length <= 16 {
        return value(&bits[..length]).to_string();
    }
    let digits = bits[..length].chunks(4).rev().filter_map(|one| char::from_digit(value(one), 16));
    format!("0x{}", String::from_iter(digits))
}

fn fact(function: Function, law: &Law) -> String {
    let text = |pattern: &Pattern| pattern.as_deref().map_or("x".into(), number);
    let [left, right] = match law {
        Law::Commutes => {
            [["x", "y"], ["y", "x"]].map(|two| applied(function, &two.map(Into::into)))
        }
        Law::Gives { operands, result } => {
            [applied(function, &Vec::from_iter(operands.iter().map(text))), text(result)]
        }
    };
    format!("{left} == {right}")
}
