//! Writes the obligations of proofs on terms in SMT-LIB, over sorts that may be infinite.
//!
//! Words with bits are bit vectors, those of one bit too. The invariant is a function of the states
//! that it reads, with a line for each lemma. No query uses `push`, after which z3 would stop
//! simplifying and take many times as long.

use super::describe::number;
use super::subject::Subject;
use crate::evidence::Rejection;
use crate::format::btor2::word_to_text;
use crate::words::{Function, Law, NodeId, Operator::*, Pattern, Sort, TermProof, Words};
use crate::words::{bits_of, nodes_of};

const PREAMBLE: &str = "(set-option :global-declarations true)\n(set-logic ALL)\n";

/// A solver must answer `unsat` to each `(check-sat)`.
pub fn smtlib(model: &Words, proofs: &[&TermProof]) -> Result<String, Rejection> {
    let mut text = String::from("; A solver must answer unsat to each query.\n");
    for proof in proofs {
        let subject = Subject::new(model, proof)?;
        let name = model.bad[proof.property].label.name.as_deref().unwrap_or_default();
        let writer = Writer {
            subject: &subject,
            declarations: Vec::new(),
            constants: Vec::new(),
            premises: Vec::new(),
        };
        text += &format!("\n; b{} {}\n{}(reset)\n", proof.property, plain(name), writer.write());
    }
    Ok(text)
}

/// A user's name must not end a comment or a quoted symbol.
fn plain(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_graphic() || c == '|' || c == '\\', "_")
}

fn bits(value: &[bool]) -> String {
    format!("#b{}", word_to_text(value))
}

fn bit(formula: &str) -> String {
    format!("(ite {formula} #b1 #b0)")
}

fn all(formulas: &[String]) -> String {
    format!("(and true true {})", formulas.join(" "))
}

struct Writer<'a> {
    subject: &'a Subject<'a>,
    /// Of the opaque functions and the constants of terms.
    declarations: Vec<String>,
    /// The widths and the names of those constants.
    constants: Vec<(usize, String)>,
    /// What holds in every query: each node's meaning, the facts and the constraints.
    premises: Vec<String>,
}

impl Writer<'_> {
    fn write(mut self) -> String {
        let subject @ Subject { words, opacity, cone, .. } = self.subject;
        let names = subject.names();
        let mut now = vec![String::new(); words.nodes.len()];
        let (mut lines, mut resets) = (Vec::new(), Vec::new());
        for &id in cone {
            let sort = self.sort(words.sort(id));
            if words.nodes[id].is_leaf() {
                now[id] = format!("|{}#{id}|", plain(&names[words.position(id)]));
                lines.push(format!("(declare-const {} {sort})", now[id]));
            } else {
                now[id] = format!("n{id}");
                self.define(id, &now, &mut lines);
            }
        }
        let mut next = now.clone();
        for state in cone.iter().filter_map(|&id| words.state(id)) {
            let (own, sort) = (&now[state.node], words.sort(state.node));
            next[state.node] = state.next.map(|next| now[next].clone()).unwrap_or_else(|| {
                lines.push(format!("(declare-const next{} {})", state.node, self.sort(sort)));
                format!("next{}", state.node)
            });
            match state.init {
                Some(init) if words.sort(init) != sort => {
                    let cells =
                        (0..1 << sort.index_width).map(|at| bits(&bits_of(at, sort.index_width)));
                    resets.extend(cells.map(|at| format!("(= (select {own} {at}) {})", now[init])));
                }
                init => resets.extend(init.map(|init| format!("(= {own} {})", now[init]))),
            }
        }
        // The facts need instances for the terms of the next step too.
        for &id in subject.own().iter().filter(|_| !opacity.facts.is_empty()) {
            next[id] = format!("next{id}");
            self.define(id, &next, &mut lines);
        }
        self.premises.extend(nodes_of(&words.constraints).map(|id| format!("(= {} #b1)", now[id])));

        let (definition, states) = self.invariant(&now);
        for &width in &opacity.widths {
            let own = self.constants.iter().filter(|one| one.0 == width);
            let names = Vec::from_iter(own.map(|one| &*one.1));
            self.premises
                .extend((names.len() > 1).then(|| format!("(distinct {})", names.join(" "))));
        }
        let premises = String::from_iter(self.premises.iter().map(|one| format!("  {one}\n")));
        lines.push(format!("(define-fun design () Bool (and true true\n{premises}))"));
        lines.push(definition);
        let [holds, still_holds] = [&now, &next].map(|step| match states.is_empty() {
            true => "invariant".into(),
            false => format!(
                "(invariant {})",
                Vec::from_iter(states.iter().map(|&id| &*step[id])).join(" ")
            ),
        });
        for (name, premise, violation) in [
            ("Initiation", all(&resets), format!("(not {holds})")),
            ("Consecution", holds.clone(), format!("(not {still_holds})")),
            ("Safety", holds.clone(), format!("(= {} #b1)", now[subject.bad])),
        ] {
            lines.push(format!(
                "; {name}\n(assert design)\n(assert {premise})\n(assert {violation})\n(check-sat)\n(reset-assertions)"
            ));
        }
        let facts = opacity.facts.iter().map(|(function, law)| fact_obligation(*function, law));
        let sorts = opacity.widths.iter().map(|width| format!("(declare-sort Word{width} 0)"));
        let rest = sorts.chain(self.declarations.clone()).chain(lines).map(|line| line + "\n");
        facts.chain([PREAMBLE.into()]).chain(rest).collect()
    }

    /// The definition, and the states that are its parameters.
    fn invariant(&mut self, now: &[String]) -> (String, Vec<NodeId>) {
        let subject @ Subject { words, clauses, .. } = self.subject;
        let read = subject.own().iter().flat_map(|&id| words.nodes[id].operands.iter().copied());
        let mut states: Vec<NodeId> =
            read.chain(clauses.iter().flatten().map(|one| one.0)).collect();
        states.retain(|&id| id < subject.first_own);
        states.sort_unstable();
        states.dedup();
        let parameter = |&id: &NodeId| format!("({} {})", now[id], self.sort(words.sort(id)));
        let parameters: Vec<String> = states.iter().map(parameter).collect();
        let mut text = format!("(define-fun invariant ({}) Bool\n", parameters.join(" "));
        for &id in subject.own() {
            text += &format!("  (let (({} {}))\n", now[id], self.value(id, now));
        }
        text += "  (and true true\n";
        for (clause, lemma) in clauses.iter().zip(subject.summary().lemmas) {
            let literal =
                |&(id, value): &(NodeId, bool)| format!(" (= {} {})", now[id], bits(&[value]));
            let (literals, lemma) = (
                String::from_iter(clause.iter().map(literal)),
                lemma.replace(char::is_control, "_"),
            );
            text += &format!("    (or false false{literals}) ; lemma: {lemma}\n");
        }
        (format!("{text}  )){}", ")".repeat(subject.own().len())), states)
    }

    fn sort(&self, sort: Sort) -> String {
        match sort {
            Sort { width, index_width: 0 } if self.subject.opacity.is_term(width) => {
                format!("Word{width}")
            }
            Sort { width, index_width: 0 } => format!("(_ BitVec {width})"),
            Sort { width, index_width } => {
                format!("(Array (_ BitVec {index_width}) {})", self.sort(Sort::word(width)))
            }
        }
    }

    fn declare(&mut self, declaration: String) -> bool {
        let is_new = !self.declarations.contains(&declaration);
        self.declarations.extend(is_new.then_some(declaration));
        is_new
    }

    fn constant(&mut self, value: &[bool]) -> String {
        let width = value.len();
        if !self.subject.opacity.is_term(width) {
            return bits(value);
        }
        let name = format!("|{} of {width}|", number(value));
        if self.declare(format!("(declare-const {name} Word{width})")) {
            self.constants.push((width, name.clone()));
        }
        name
    }

    fn opaque(&mut self, function: Function, operands: &[&str]) -> String {
        let Function { operator, width, from: [first, second], number } = function;
        let name = format!("{}_{first}_{second}_{number}_{width}", operator.keyword());
        let sorts = function.from[..operands.len()].iter().map(|&from| self.sort(Sort::word(from)));
        let (sorts, result) = (Vec::from_iter(sorts).join(" "), self.sort(Sort::word(width)));
        self.declare(format!("(declare-fun {name} ({sorts}) {result})"));
        format!("({name} {})", operands.join(" "))
    }

    /// With the instances of the facts that are about it.
    fn define(&mut self, id: NodeId, step: &[String], lines: &mut Vec<String>) {
        let subject @ Subject { words, opacity, .. } = self.subject;
        let (own, function, sort) = (&step[id], subject.function(id), self.sort(words.sort(id)));
        // z3 takes very long to expand thousands of nested definitions.
        lines.push(format!("(declare-const {own} {sort})"));
        let value = self.value(id, step);
        self.premises.push(format!("(= {own} {value})"));
        let given: Vec<&str> = words.nodes[id].operands.iter().map(|&one| &*step[one]).collect();
        for law in opacity.laws(function).filter(|_| subject.is_opaque(id)) {
            let instance = match law {
                Law::Commutes => {
                    format!("(= {own} {})", self.opaque(function, &[given[1], given[0]]))
                }
                Law::Gives { operands, result } => {
                    let variable = given[operands.iter().position(Option::is_none).unwrap_or(0)];
                    let mut is = |(name, pattern): (&str, &Pattern)| {
                        let value = pattern.as_ref().map(|value| self.constant(value));
                        format!("(= {name} {})", value.as_deref().unwrap_or(variable))
                    };
                    let matches = Vec::from_iter(given.iter().copied().zip(operands).map(&mut is));
                    format!("(=> {} {})", all(&matches), is((own, result)))
                }
            };
            self.premises.push(format!("{instance} ; fact"));
        }
    }

    fn value(&mut self, id: NodeId, step: &[String]) -> String {
        let (node, function) = (&self.subject.words.nodes[id], self.subject.function(id));
        let operands: Vec<&str> = node.operands.iter().map(|&operand| &*step[operand]).collect();
        match node.operator {
            Const => self.constant(&node.constant),
            Redor => {
                let zero = self.constant(&vec![false; function.from[0]]);
                bit(&format!("(distinct {} {zero})", operands[0]))
            }
            _ if function.is_identity() => operands[0].into(),
            _ if self.subject.is_opaque(id) => self.opaque(function, &operands),
            _ => interpreted(function, &operands),
        }
    }
}

/// A fact is about the real operator, at the model's width.
fn fact_obligation(function: Function, law: &Law) -> String {
    let text = |pattern: &Pattern| pattern.as_deref().map_or("x".into(), bits);
    let (left, right, at) = match law {
        Law::Commutes => {
            (interpreted(function, &["x", "y"]), interpreted(function, &["y", "x"]), 0)
        }
        Law::Gives { operands, result } => {
            let texts: Vec<String> = operands.iter().map(text).collect();
            let applied = interpreted(function, &Vec::from_iter(texts.iter().map(String::as_str)));
            (applied, text(result), operands.iter().position(Option::is_none).unwrap_or(0))
        }
    };
    let sort = format!("(_ BitVec {})", function.from[at]);
    format!(
        "; Fact\n{PREAMBLE}(declare-const x {sort})\n(declare-const y {sort})\n\
         (assert (distinct {left} {right}))\n(check-sat)\n(reset)\n"
    )
}

fn interpreted(function: Function, operands: &[&str]) -> String {
    let Function { operator, width, from: [from, _], number } = function;
    let (a, b, list) = (operands[0], operands[operands.len() - 1], operands.join(" "));
    let named = |name: &str| format!("({name} {list})");
    let value = |value: usize| bits(&bits_of(value, from));
    let extended = |signed: bool, by: usize, word: &str| {
        format!("((_ {}_extend {by}) {word})", if signed { "sign" } else { "zero" })
    };
    match operator {
        Ite => format!("(ite (= {a} #b1) {} {b})", operands[1]),
        Eq | Iff => bit(&named("=")),
        Neq => bit(&named("distinct")),
        Read => named("select"),
        Write => named("store"),
        Concat => named("concat"),
        Slice => format!("((_ extract {} {number}) {a})", number + width - 1),
        Uext | Sext => extended(operator == Sext, width - from, a),
        Inc => format!("(bvadd {a} {})", value(1)),
        Dec => format!("(bvsub {a} {})", value(1)),
        Implies => format!("(bvor (bvnot {a}) {b})"),
        Redand => bit(&format!("(= (bvnot {a}) {})", value(0))),
        Redxor => (0..from)
            .fold("#b0".into(), |sum, at| format!("(bvxor {sum} ((_ extract {at} {at}) {a}))")),
        Sll => named("bvshl"),
        Srl => named("bvlshr"),
        Sra => named("bvashr"),
        Rol | Ror => {
            let [forth, back] =
                if operator == Rol { ["bvshl", "bvlshr"] } else { ["bvlshr", "bvshl"] };
            let turn = format!("(bvurem {b} {})", value(from));
            format!("(bvor ({forth} {a} {turn}) ({back} {a} (bvsub {} {turn})))", value(from))
        }
        Ult | Ugt | Slt | Sgt => bit(&named(&format!("bv{}", operator.keyword()))),
        Ulte | Ugte | Slte | Sgte => bit(&named(&format!("bv{}e", &operator.keyword()[..2]))),
        Uaddo | Saddo | Usubo | Ssubo | Umulo | Smulo => {
            let (signed, name) = (operator.keyword().starts_with('s'), &operator.keyword()[1..4]);
            let [x, y, cut] =
                [a, b, &named(&format!("bv{name}"))].map(|word| extended(signed, from, word));
            bit(&format!("(distinct (bv{name} {x} {y}) {cut})"))
        }
        Sdivo => {
            bit(&format!("(and (= {a} #b1{}) (= (bvnot {b}) {}))", "0".repeat(from - 1), value(0)))
        }
        _ => named(&format!("bv{}", operator.keyword())),
    }
}
