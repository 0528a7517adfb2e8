//! The obligations of a proof on terms, as a formula on bits.
//!
//! A term gets a code in place of its bits, and an opaque application a fresh value. The codes
//! suffice for all the values that the formula can tell apart, however many the sort has. So two
//! steps of the model, at any width and with any functions, give an assignment of the formula:
//! number the values that occur in them, starting with the constants.

use super::subject::Subject;
use crate::circuit::Term;
use crate::evidence::formula::Formula;
use crate::evidence::implication::require;
use crate::evidence::{Rejection, invalid};
use crate::words::{Function, Law, NodeId, Operator::*, Pattern, TermProof, Words};
use crate::words::{bits_of, nodes_of};
use crate::work::Meter;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::rc::Rc;

type Bits = Vec<Term>;
/// The cells of an array. A word is one cell.
type Value = Vec<Bits>;

const FEW_APPLICATIONS: usize = 64;
const WORK_PER_NODE: usize = 40;
const WORK_PER_GATE: usize = 8;

pub async fn check_term_proof(
    model: &Words,
    proof: &TermProof,
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    let subject = Subject::new(model, proof)?;
    meter.spend(WORK_PER_NODE * subject.words.nodes.len()).await;
    for (function, law) in &subject.opacity.facts {
        check_fact(*function, law, meter).await?;
    }
    let (words, mut encoder) = (&subject.words, Encoder::new(&subject, meter));
    let mut now = vec![Value::new(); words.nodes.len()];
    encoder.evaluate(&subject.cone, &mut now).await;
    let mut next = vec![Value::new(); words.nodes.len()];
    let mut resets = Vec::new();
    for state in subject.cone.iter().filter_map(|&node| words.state(node)) {
        next[state.node] =
            state.next.map_or_else(|| encoder.free(state.node), |next| now[next].clone());
        // A word fills an array.
        let initial = state.init.iter().flat_map(|&init| now[init].iter().cycle());
        let cells = now[state.node].iter().zip(initial);
        resets.extend(cells.map(|(cell, initial)| encoder.formula.equal(cell, initial)));
    }
    encoder.evaluate(subject.own(), &mut next).await;

    let constraints: Bits = nodes_of(&words.constraints).map(|node| now[node][0][0]).collect();
    let [holds, still_holds] = [&now, &next].map(|step| encoder.invariant(step));
    let obligations = [
        ("the invariant holds at first", resets, holds),
        ("the invariant excludes the bad state", vec![holds], !now[subject.bad][0][0]),
        ("each step keeps the invariant", vec![holds], still_holds),
    ];
    // Among many applications, congruence is mostly needed only for those that look alike.
    let mut is_selective = encoder.applications.len() > FEW_APPLICATIONS;
    let mut axioms = encoder.axioms(is_selective).await;
    for (what, own, goal) in obligations {
        loop {
            let premises = [&axioms[..], &constraints, &own].concat();
            match require(&encoder.formula, what, &premises, goal, meter).await {
                Ok(()) => break,
                Err(_) if std::mem::take(&mut is_selective) => axioms = encoder.axioms(false).await,
                rejection => return rejection,
            }
        }
    }
    Ok(())
}

/// A law with constants is checked on the real bits, where the constants fold most gates away.
async fn check_fact(function: Function, law: &Law, meter: &Rc<Meter>) -> Result<(), Rejection> {
    let Law::Gives { operands, result } = law else {
        return if function.commutes() { Ok(()) } else { invalid("an operator does not commute") };
    };
    let mut formula = Formula::new();
    let variable: Bits =
        (0..function.from[0].max(function.from[1])).map(|_| formula.free()).collect();
    let bits = |pattern: &Pattern, width: usize| match pattern {
        Some(constant) => constant.iter().map(|&bit| Term::from(bit)).collect(),
        None => variable[..width].to_vec(),
    };
    let operands: Vec<Bits> =
        operands.iter().zip(function.from).map(|(one, width)| bits(one, width)).collect();
    let operands: Vec<&[Term]> = operands.iter().map(Vec::as_slice).collect();
    let real = formula.operate(&function.node(), &operands);
    let agrees = formula.equal(&real, &bits(result, function.width));
    require(&formula, "its fact about an operator holds", &[], agrees, meter).await
}

#[derive(Clone)]
struct Application {
    /// A hash of its operators and constants, down to the nearest choices and leaves.
    outline: u64,
    function: Function,
    operands: Vec<Bits>,
    result: Bits,
}

struct Encoder<'a> {
    subject: &'a Subject<'a>,
    meter: &'a Meter,
    formula: Formula,
    /// The variables of the formula whose work has been counted.
    counted: usize,
    /// By the width of a term, the bits of its code.
    code_widths: FxHashMap<usize, usize>,
    /// By that width, the constants that have a code, which is their position. Zero is the first.
    constants: FxHashMap<usize, Vec<Vec<bool>>>,
    outlines: Vec<u64>,
    applications: Vec<Application>,
    known: FxHashMap<(Function, Vec<Bits>), Bits>,
}

fn outlines(Subject { words, cone, .. }: &Subject) -> Vec<u64> {
    let mut outlines = vec![0; words.nodes.len()];
    for &id in cone {
        let (node, function) = (&words.nodes[id], words.function(id));
        let operands = Vec::from_iter(node.operands.iter().map(|&operand| outlines[operand]));
        outlines[id] = match node.operator {
            Input | State | Ite | Read => 0,
            _ if function.is_identity() => operands[0],
            _ => FxBuildHasher.hash_one((function, &node.constant, operands)),
        };
    }
    outlines
}

impl<'a> Encoder<'a> {
    fn new(subject: &'a Subject, meter: &'a Meter) -> Self {
        let Subject { words, opacity, cone, .. } = subject;
        // A value is 0, a constant of a fact, or comes from a node in one of the two steps.
        let code_width = |&width: &usize| {
            let is_source = |&&id: &&NodeId| {
                let node = &words.nodes[id];
                node.sort.width == width && (node.operands.is_empty() || subject.is_opaque(id))
            };
            let cells = cone.iter().filter(is_source).map(|&id| 1 << words.sort(id).index_width);
            let values = 1 + 3 * opacity.facts.len() + 2 * cells.sum::<usize>();
            (width, values.next_power_of_two().ilog2().max(1) as usize)
        };
        Self {
            subject,
            meter,
            formula: Formula::new(),
            counted: 0,
            code_widths: opacity.widths.iter().map(code_width).collect(),
            constants: FxHashMap::default(),
            outlines: outlines(subject),
            applications: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    async fn count_work(&mut self) {
        let gates = self.formula.variables();
        let added = gates - std::mem::replace(&mut self.counted, gates);
        self.meter.spend(WORK_PER_GATE * (1 + added)).await;
    }

    fn fresh(&mut self, width: usize) -> Bits {
        (0..*self.code_widths.get(&width).unwrap_or(&width)).map(|_| self.formula.free()).collect()
    }

    fn free(&mut self, leaf: NodeId) -> Value {
        let sort = self.subject.words.sort(leaf);
        (0..1 << sort.index_width).map(|_| self.fresh(sort.width)).collect()
    }

    fn constant(&mut self, value: &[bool]) -> Bits {
        let Some(&code_width) = self.code_widths.get(&value.len()) else {
            return value.iter().map(|&bit| Term::from(bit)).collect();
        };
        let known =
            self.constants.entry(value.len()).or_insert_with(|| vec![vec![false; value.len()]]);
        let code = known.iter().position(|one| one == value).unwrap_or_else(|| {
            known.push(value.to_vec());
            known.len() - 1
        });
        bits_of(code, code_width).into_iter().map(Term::from).collect()
    }

    async fn evaluate(&mut self, nodes: &[NodeId], step: &mut [Value]) {
        for &id in nodes {
            step[id] = self.value(id, step);
            self.count_work().await;
        }
    }

    fn value(&mut self, id: NodeId, step: &[Value]) -> Value {
        let (node, function) = (&self.subject.words.nodes[id], self.subject.function(id));
        let operands: Vec<&Value> = node.operands.iter().map(|&operand| &step[operand]).collect();
        let words: Vec<&[Term]> = operands.iter().map(|value| &value[0][..]).collect();
        let formula = &mut self.formula;
        let is_cell = |formula: &mut Formula, cell: usize| {
            let index: Bits = bits_of(cell, words[1].len()).into_iter().map(Term::from).collect();
            formula.equal(words[1], &index)
        };
        match node.operator {
            Input | State => self.free(id),
            Const => vec![self.constant(&node.constant)],
            Ite => {
                let cells = operands[1].iter().zip(operands[2]);
                cells.map(|(yes, no)| formula.pick(words[0][0], yes, no)).collect()
            }
            Eq | Neq => {
                let equal = formula.equal(&operands[0].concat(), &operands[1].concat());
                vec![vec![equal ^ (node.operator == Neq)]]
            }
            Read => {
                let mut cells = operands[0].clone();
                for &bit in words[1] {
                    cells =
                        cells.chunks(2).map(|two| formula.pick(bit, &two[1], &two[0])).collect();
                }
                cells
            }
            Write => {
                let written = |(cell, old): (usize, &Bits)| {
                    let is_hit = is_cell(formula, cell);
                    formula.pick(is_hit, words[2], old)
                };
                operands[0].iter().enumerate().map(written).collect()
            }
            _ if function.is_identity() => operands[0].clone(),
            _ if self.subject.opacity.hides(function) => {
                vec![self.apply(id, words.iter().map(|word| word.to_vec()).collect())]
            }
            // Of terms, only `redor` gets here, and the code of 0 is 0.
            _ => vec![formula.operate(node, &words)],
        }
    }

    fn apply(&mut self, id: NodeId, operands: Vec<Bits>) -> Bits {
        let (function, outline) = (self.subject.function(id), self.outlines[id]);
        let key = (function, operands.clone());
        self.known.get(&key).cloned().unwrap_or_else(|| {
            let result = self.fresh(function.width);
            self.known.insert(key, result.clone());
            self.applications.push(Application {
                outline,
                function,
                operands,
                result: result.clone(),
            });
            result
        })
    }

    /// Congruence for each pair of applications, and each fact for each application.
    async fn axioms(&mut self, is_selective: bool) -> Vec<Term> {
        let (applications, mut axioms) = (self.applications.clone(), Vec::new());
        let opacity = self.subject.opacity;
        for (at, one) in applications.iter().enumerate() {
            let mut orders = vec![one.operands.clone()];
            for law in opacity.laws(one.function) {
                match law {
                    Law::Commutes => orders.push(one.operands.iter().rev().cloned().collect()),
                    Law::Gives { operands, result } => {
                        let variable = operands.iter().position(Option::is_none).unwrap_or(0);
                        let mut bits = |pattern: &Pattern| match pattern {
                            Some(constant) => self.constant(constant),
                            None => one.operands[variable].clone(),
                        };
                        let operands: Vec<Bits> = operands.iter().map(&mut bits).collect();
                        let result = bits(result);
                        axioms.push(self.agrees(one, &operands, &result));
                    }
                }
            }
            let is_paired = |other: &&Application| {
                other.function == one.function && (!is_selective || other.outline == one.outline)
            };
            for other in applications[..at].iter().filter(is_paired) {
                axioms.extend(orders.iter().map(|order| self.agrees(other, order, &one.result)));
            }
            self.count_work().await;
        }
        axioms.retain(|&axiom| axiom != Term::TRUE);
        axioms
    }

    /// If the application has these operands, it has this result.
    fn agrees(&mut self, application: &Application, operands: &[Bits], result: &[Term]) -> Term {
        let mut differ = Term::FALSE;
        for (own, other) in application.operands.iter().zip(operands) {
            let equal = self.formula.equal(own, other);
            differ = self.formula.either(differ, !equal);
        }
        if differ == Term::TRUE {
            return differ;
        }
        let equal = self.formula.equal(&application.result, result);
        self.formula.either(differ, equal)
    }

    fn invariant(&mut self, step: &[Value]) -> Term {
        let clause = |clause: &Vec<(NodeId, bool)>| {
            self.formula.any(clause.iter().map(|&(node, value)| step[node][0][0] ^ !value))
        };
        let clauses: Bits = self.subject.clauses.iter().map(clause).collect();
        self.formula.all(clauses)
    }
}
