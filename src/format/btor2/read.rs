//! Reads BTOR2.

use super::{constant, lines, quoted};
use crate::circuit::{Var, topological_order};
use crate::error::{Error, ErrorCode};
use crate::words::{
    Label, MAX_BITS, MAX_GATES, MAX_WIDTH, Node, NodeId, Operator, Role, SMALL_ARRAY, Sort, Source,
    State, Words, bits_of,
};
use rustc_hash::FxHashMap;
use std::str::SplitAsciiWhitespace;

/// Whether the first line that is no comment starts with a number and a keyword.
pub fn is_btor2(bytes: &[u8]) -> bool {
    let mut rows = bytes.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    let first = rows.find(|row| row.first().is_some_and(|&byte| byte != b';')).unwrap_or_default();
    let mut fields = first.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty());
    fields.next().is_some_and(|id| id.iter().all(u8::is_ascii_digit))
        && fields.next().is_some_and(|keyword| keyword.iter().all(u8::is_ascii_lowercase))
}

/// Takes bytes that are already unpacked.
pub fn read_btor2(bytes: &[u8]) -> Result<Words, Error> {
    let text = String::from_utf8_lossy(bytes);
    let mut reader = Reader {
        words: Words { small: SMALL_ARRAY, ..Words::default() },
        fields: "".split_ascii_whitespace(),
        line: 0,
        id: 0,
        meanings: FxHashMap::default(),
        inverses: FxHashMap::default(),
        lines: Vec::new(),
        init_lines: FxHashMap::default(),
        gates: 0,
        bits: 0,
    };
    for (line, row) in lines(&text) {
        let (row, comment) = row.split_once(';').unwrap_or((row, ""));
        if !row.trim_ascii().is_empty() {
            (reader.line, reader.fields) = (line, row.split_ascii_whitespace());
            reader.row(comment)?;
        }
    }
    reader.finish()
}

#[derive(Clone, Copy)]
enum Meaning {
    Sort(Sort),
    Node(NodeId),
    /// A line that has no value.
    Other,
}

struct Reader<'a> {
    words: Words,
    /// What is left of this line.
    fields: SplitAsciiWhitespace<'a>,
    line: usize,
    id: u64,
    meanings: FxHashMap<u64, Meaning>,
    /// The node that a negative id stands for.
    inverses: FxHashMap<NodeId, NodeId>,
    /// By node.
    lines: Vec<usize>,
    init_lines: FxHashMap<NodeId, usize>,
    gates: u64,
    bits: u64,
}

impl<'a> Reader<'a> {
    fn malformed<T>(&self, message: impl Into<String>) -> Result<T, Error> {
        Err(Error::on_line(self.line, message))
    }

    fn too_large<T>(&self, what: &str, limit: u64) -> Result<T, Error> {
        let error = Error::new(ErrorCode::TooLarge, format!("{what} than the limit of {limit}"));
        Err(Error { line: Some(self.line), ..error })
    }

    fn too_many_gates<T>(&self) -> Result<T, Error> {
        self.too_large("blasted to bits, the model takes more gates", MAX_GATES)
    }

    fn field(&mut self, what: &str) -> Result<&'a str, Error> {
        self.fields
            .next()
            .map_or_else(|| self.malformed(format!("the line ends before {what}")), Ok)
    }

    fn parse(&self, field: &str, what: &str) -> Result<u64, Error> {
        let number = field.parse().ok().filter(|_| !field.starts_with('+'));
        number.map_or_else(|| self.malformed(format!("expected {what}, not {}", quoted(field))), Ok)
    }

    fn number(&mut self, what: &str) -> Result<u64, Error> {
        let field = self.field(what)?;
        self.parse(field, what)
    }

    fn sort(&mut self) -> Result<Sort, Error> {
        let id = self.number("a sort")?;
        match self.meanings.get(&id) {
            Some(&Meaning::Sort(sort)) => Ok(sort),
            Some(_) => self.malformed(format!("{id} is no sort")),
            None => self.malformed(format!("sort {id} is used before it is defined")),
        }
    }

    fn operand(&mut self) -> Result<NodeId, Error> {
        let field = self.field("an operand")?;
        let id = self.parse(field.strip_prefix('-').unwrap_or(field), "an operand")?;
        let node = match self.meanings.get(&id) {
            Some(&Meaning::Node(node)) => node,
            Some(_) => return self.malformed(format!("operand {id} has no value")),
            None => return self.malformed(format!("operand {id} is used before it is defined")),
        };
        if !field.starts_with('-') {
            return Ok(node);
        }
        let sort = self.words.sort(node);
        if sort.is_array() {
            return self.malformed(format!("operand {id} is an array, which cannot be inverted"));
        }
        if !self.inverses.contains_key(&node) {
            let inverse = self.add(Operator::Not, sort, vec![node], 0)?;
            self.inverses.insert(node, inverse);
        }
        Ok(self.inverses[&node])
    }

    fn add(
        &mut self,
        operator: Operator,
        sort: Sort,
        operands: Vec<NodeId>,
        number: usize,
    ) -> Result<NodeId, Error> {
        let node = Node { operator, sort, operands, number, constant: Vec::new(), id: self.id };
        // A node takes as much memory as a few gates, however narrow it is.
        self.gates += self.words.gates_of(&node).max(4);
        if self.gates > MAX_GATES {
            return self.too_many_gates();
        }
        self.words.nodes.push(node);
        self.lines.push(self.line);
        Ok(self.words.nodes.len() - 1)
    }

    fn label(&mut self, comment: &str) -> Result<Label, Error> {
        let name = self.fields.next();
        if let (Some(name), Some(more)) = (name, self.fields.next()) {
            let (name, more) = (quoted(name), quoted(more));
            return self
                .malformed(format!("{more} follows the symbol {name}, which ends the line"));
        }
        Ok(Label { name: name.map(str::to_owned), source: source(comment) })
    }

    fn row(&mut self, comment: &str) -> Result<(), Error> {
        let id = self.number("an id")?;
        if id <= self.id {
            let bound = self.id;
            return self.malformed(format!("ids must increase, but {id} is not above {bound}"));
        }
        self.id = id;
        let keyword = self.field("an operator")?;
        let meaning = match keyword {
            "sort" => Meaning::Sort(self.new_sort()?),
            "init" | "next" => self.update(keyword).map(|()| Meaning::Other)?,
            "output" | "bad" | "constraint" | "fair" | "justice" => {
                self.role(keyword, comment).map(|()| Meaning::Other)?
            }
            "zero" | "one" | "ones" | "const" | "constd" | "consth" => {
                Meaning::Node(self.constant(keyword)?)
            }
            _ => Meaning::Node(self.operation(keyword)?),
        };
        let label = self.label(comment)?;
        if let Meaning::Node(node) = meaning
            && (label.name.is_some() || self.words.nodes[node].is_leaf())
        {
            self.words.labels.insert(node, label);
        }
        self.meanings.insert(id, meaning);
        Ok(())
    }

    fn new_sort(&mut self) -> Result<Sort, Error> {
        match self.field("`bitvec` or `array`")? {
            "bitvec" => match self.number("a width")? {
                0 => self.malformed("a word needs at least one bit"),
                width if width <= MAX_WIDTH as u64 => Ok(Sort::word(width as usize)),
                _ => self.too_large("the word has more bits", MAX_WIDTH as u64),
            },
            "array" => match (self.sort()?, self.sort()?) {
                (index, cell) if index.is_array() || cell.is_array() => {
                    self.malformed("kstep reads no array whose indices or cells are arrays")
                }
                (index, cell) => Ok(Sort { width: cell.width, index_width: index.width }),
            },
            other => self.malformed(format!("expected `bitvec` or `array`, not {}", quoted(other))),
        }
    }

    fn constant(&mut self, keyword: &str) -> Result<NodeId, Error> {
        let sort = self.sort()?;
        if sort.is_array() {
            return self.malformed("a constant cannot be an array; `init` fills one with a word");
        }
        let node = self.add(Operator::Const, sort, Vec::new(), 0)?;
        self.words.nodes[node].constant = match keyword {
            "zero" | "one" => bits_of(usize::from(keyword == "one"), sort.width),
            "ones" => vec![true; sort.width],
            _ => {
                let base = match keyword {
                    "const" => 2,
                    "constd" => 10,
                    _ => 16,
                };
                let bits = constant::parse(self.field("a value")?, base, sort.width);
                bits.or_else(|message| self.malformed(message))?
            }
        };
        Ok(node)
    }

    fn operation(&mut self, keyword: &str) -> Result<NodeId, Error> {
        let Some(operator) = Operator::from_keyword(keyword) else {
            let hint = if keyword == "var" { ". This looks like BTOR 1, not BTOR2" } else { "" };
            return self.malformed(format!("{} is no operator{hint}", quoted(keyword)));
        };
        let (sort, signature) = (self.sort()?, operator.signature());
        let (mut operands, mut numbers) = (Vec::new(), Vec::new());
        for _ in 0..signature.counts().0 {
            operands.push(self.operand()?);
        }
        for _ in 0..signature.counts().1 {
            numbers.push(self.number("a number of bits")?.min(u32::MAX.into()) as usize);
        }
        if operands.is_empty() {
            return self.leaf(operator, sort);
        }
        let sorts: Vec<Sort> = operands.iter().map(|&operand| self.words.sort(operand)).collect();
        match signature.result(&sorts, &numbers) {
            Ok(result) if result == sort => {
                self.add(operator, sort, operands, numbers.get(1).copied().unwrap_or(0))
            }
            Ok(result) => {
                let (result, sort) = (describe(result), describe(sort));
                self.malformed(format!("`{keyword}` gives {result} here, but its sort is {sort}"))
            }
            Err(need) => {
                let sorts = sorts.into_iter().map(describe).collect::<Vec<_>>().join(" and ");
                self.malformed(format!("`{keyword}` of {sorts}: it needs {need}"))
            }
        }
    }

    fn leaf(&mut self, operator: Operator, sort: Sort) -> Result<NodeId, Error> {
        self.bits += if self.words.is_large(sort) { 1 } else { sort.bits() };
        if self.bits > MAX_BITS {
            return self.too_large("the inputs and states have more bits", MAX_BITS);
        }
        let (node, words) = (self.words.nodes.len(), &mut self.words);
        let position = if operator == Operator::Input {
            words.inputs.push(node);
            words.inputs.len() - 1
        } else {
            words.states.push(State { node, init: None, next: None });
            words.states.len() - 1
        };
        self.add(operator, sort, Vec::new(), position)
    }

    fn update(&mut self, keyword: &str) -> Result<(), Error> {
        let (sort, node, value) = (self.sort()?, self.operand()?, self.operand()?);
        if self.words.state(node).is_none() {
            return self.malformed(format!("the first operand of `{keyword}` is no state"));
        }
        let (Node { sort: own, number, id, .. }, given) =
            (self.words.nodes[node].clone(), self.words.sort(value));
        let fills = keyword == "init" && given == Sort::word(own.width);
        if sort != own || (given != own && !fills) {
            let (own, other) = (describe(own), describe(if sort == own { given } else { sort }));
            return self.malformed(format!("`{keyword}` gives {other} to a state that is {own}"));
        }
        let state = &mut self.words.states[number];
        let place = if keyword == "init" { &mut state.init } else { &mut state.next };
        if place.replace(value).is_some() {
            return self.malformed(format!("state {id} has a second `{keyword}`"));
        }
        if keyword == "init" {
            self.init_lines.insert(node, self.line);
        }
        Ok(())
    }

    fn role(&mut self, keyword: &str, comment: &str) -> Result<(), Error> {
        let count = if keyword == "justice" { self.number("a number of conditions")? } else { 1 };
        let mut nodes = Vec::new();
        for _ in 0..count {
            let node = self.operand()?;
            if keyword != "output" && self.words.sort(node) != Sort::BIT {
                let sort = describe(self.words.sort(node));
                return self
                    .malformed(format!("the operand of `{keyword}` is {sort}, not one bit"));
            }
            nodes.push(node);
        }
        self.gates += nodes.iter().map(|&node| self.words.sort(node).width as u64).sum::<u64>();
        if self.gates > MAX_GATES {
            return self.too_many_gates();
        }
        let role = Role { nodes, label: self.label(comment)? };
        let words = &mut self.words;
        match keyword {
            "output" => words.outputs.push(role),
            "bad" => words.bad.push(role),
            "constraint" => words.constraints.push(role),
            "fair" => words.fairness.push(role),
            _ => words.justice.push(role),
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Words, Error> {
        self.words.order = self.order()?;
        if let Err(node) = self.words.fits(SMALL_ARRAY, MAX_GATES) {
            self.line = self.lines[node];
            return self.too_many_gates();
        }
        self.words.choose_arrays(SMALL_ARRAY);
        Ok(self.words)
    }

    /// An initial value may be declared after its state, so the file's own order will not do.
    fn order(&self) -> Result<Vec<NodeId>, Error> {
        let nodes = &self.words.nodes;
        let at_init = |state: NodeId, fault: &str| {
            let message = format!("the initial value of state {} {fault}", nodes[state].id);
            Error::on_line(self.init_lines[&state], message)
        };
        let init = |node: NodeId| self.words.state(node).and_then(|state| state.init);
        let mut reads_input: Vec<bool> = Vec::new();
        for node in nodes {
            let inherits = node.operands.iter().any(|&operand| reads_input[operand]);
            reads_input.push(inherits || node.operator == Operator::Input);
        }
        if let Some(state) =
            (0..nodes.len()).find(|&node| init(node).is_some_and(|i| reads_input[i]))
        {
            return Err(at_init(state, "reads an input"));
        }
        let order = topological_order(nodes.len(), (0..nodes.len()).map(Var::new), |node| {
            let operands = &nodes[node.index()].operands;
            let first = operands.first().copied().or(init(node.index()));
            [first, operands.get(1).copied(), operands.get(2).copied()].map(|one| one.map(Var::new))
        });
        order.map(|order| order.into_iter().map(Var::index).collect()).map_err(|cycle| {
            let states = cycle.into_iter().map(Var::index).filter(|&node| init(node).is_some());
            at_init(states.max().expect("only `init` points forward"), "depends on itself")
        })
    }
}

fn describe(Sort { width, index_width }: Sort) -> String {
    match index_width {
        0 => format!("a {width}-bit word"),
        _ => format!("an array of {width}-bit cells with {index_width}-bit indices"),
    }
}

/// Of Yosys's comment, `file:line.column-line.column`. Of several, joined by `|`, the first.
fn source(comment: &str) -> Option<Source> {
    let (file, place) = comment.split('|').next()?.trim_ascii().rsplit_once(':')?;
    let is_place = place.bytes().all(|byte| byte.is_ascii_digit() || b".-".contains(&byte));
    let line = place.split(['.', '-']).next()?.parse().ok()?;
    (is_place && line > 0 && !file.is_empty()).then(|| Source { file: file.to_owned(), line })
}
