//! Checks what a file defines and uses, and renumbers it as a [`Circuit`] requires.

use crate::circuit::{Circuit, Lit, Model, Node, Numbering, Var, topological_order};
use crate::error::{Error, ErrorCode};
use rustc_hash::FxHashMap;

pub struct Definition {
    pub variable: u32,
    pub line: u32,
}

/// Where an ASCII file said what.
#[derive(Default)]
pub struct Listing {
    /// The inputs, latches and gates, in the file's order.
    pub definitions: Vec<Definition>,
    /// Each literal outside those sections, with its line.
    pub uses: Vec<(u32, u32)>,
}

impl Listing {
    /// `model` comes with the file's literals, and leaves with the circuit's.
    pub fn renumber(&self, model: &mut Model, binary: bool) -> Result<(), Error> {
        model.numbering = Numbering::Same(model.circuit.variables());
        if !binary {
            let in_place = (1..).zip(&self.definitions).all(|(place, own)| own.variable == place);
            if !in_place {
                model.numbering = self.by_position()?;
            }
            self.check_uses(model)?;
            if !in_place {
                let numbering = std::mem::take(&mut model.numbering);
                translate(model, |literal| {
                    numbering.in_circuit(literal.code()).unwrap_or_default()
                });
                model.numbering = numbering;
            }
            self.sort_gates(model)?;
        }
        model.circuit.try_reset_order().map(drop).map_err(|mut cycle| {
            cycle.retain(|&member| model.circuit.latch_index(member).is_some());
            let members = list(model, &cycle);
            let message = match cycle.len() {
                1 => format!(
                    "the reset function of latch {members} reads that latch: it forms a cycle"
                ),
                _ => format!("the reset functions of latches {members} form a cycle"),
            };
            self.error_at(cycle[0], message)
        })
    }

    fn error_at(&self, variable: Var, message: String) -> Error {
        let line = self.definitions.get(variable.index() - 1).map(|own| own.line as usize);
        Error { line, ..Error::new(ErrorCode::Malformed, message) }
    }

    fn by_position(&self) -> Result<Numbering, Error> {
        let mut in_file = vec![0];
        let mut in_circuit = FxHashMap::from_iter([(0, Var::new(0))]);
        for &Definition { variable, line } in &self.definitions {
            if in_circuit.insert(variable, Var::new(in_file.len())).is_some() {
                let message = format!("literal {} is defined again on line {line}", 2 * variable);
                return Err(Error::on_line(line as usize, message));
            }
            in_file.push(variable);
        }
        Ok(Numbering::Mapped { in_file, in_circuit })
    }

    fn check_uses(&self, model: &Model) -> Result<(), Error> {
        let circuit = &model.circuit;
        let latches =
            circuit.latches.iter().map(|latch| [latch.next, latch.reset.unwrap_or_default()]);
        let operands =
            latches.chain(circuit.gates.iter().copied()).zip(&self.definitions[circuit.inputs..]);
        let operands =
            operands.flat_map(|(pair, own)| pair.map(|literal| (literal.code(), own.line)));
        let mut uses = operands.chain(self.uses.iter().copied());
        match uses.find(|&(literal, _)| model.numbering.in_circuit(literal).is_none()) {
            Some((literal, line)) => Err(Error::on_line(
                line as usize,
                format!("literal {literal} is used but never defined (line {line})"),
            )),
            None => Ok(()),
        }
    }

    fn sort_gates(&self, model: &mut Model) -> Result<(), Error> {
        let circuit = &model.circuit;
        let mut gates = (circuit.first_gate()..).zip(&circuit.gates);
        if gates.all(|(own, operands)| operands.iter().all(|operand| operand.var().index() < own)) {
            return Ok(());
        }
        let all = (0..circuit.variables()).map(Var::new);
        let order =
            topological_order(circuit.variables(), all, |variable| operands(circuit, variable))
                .map_err(|cycle| {
                    let members = list(model, &cycle);
                    let message = match cycle.len() {
                        1 => format!("gate {members} reads itself: it forms a combinational cycle"),
                        _ => format!("gates {members} form a combinational cycle"),
                    };
                    self.error_at(cycle[0], message)
                })?;
        let mut image = vec![Lit::FALSE; order.len()];
        for (place, variable) in order.iter().enumerate() {
            image[variable.index()] = Var::new(place).lit();
        }
        let in_file: Vec<u32> =
            order.iter().map(|old| model.numbering.in_file(old.lit()) / 2).collect();
        let in_circuit =
            in_file.iter().enumerate().map(|(place, &own)| (own, Var::new(place))).collect();
        let first_gate = circuit.first_gate();
        model.circuit.gates =
            order[first_gate..].iter().map(|old| circuit.gates[old.index() - first_gate]).collect();
        translate(model, |literal| literal.under(&image));
        model.numbering = Numbering::Mapped { in_file, in_circuit };
        Ok(())
    }
}

fn operands(circuit: &Circuit, variable: Var) -> [Option<Var>; 2] {
    match circuit.node(variable) {
        Node::Gate(operands) => operands.map(|operand| Some(operand.var())),
        _ => [None, None],
    }
}

fn translate(model: &mut Model, image: impl Fn(Lit) -> Lit) {
    let Circuit { latches, gates, bad, constraints, justice, fairness, .. } = &mut model.circuit;
    let latches =
        latches.iter_mut().flat_map(|latch| latch.reset.iter_mut().chain([&mut latch.next]));
    let roles = bad.iter_mut().chain(constraints).chain(&mut model.outputs);
    let roles = roles.chain(justice.iter_mut().flatten()).chain(fairness);
    for literal in latches.chain(gates.iter_mut().flatten()).chain(roles) {
        *literal = image(*literal);
    }
}

/// "4, 6 and 8", cut short if it is long.
fn list(model: &Model, members: &[Var]) -> String {
    const SHOWN: usize = 6;
    let name = |member: &Var| model.numbering.in_file(member.lit()).to_string();
    let mut names: Vec<String> = members.iter().take(SHOWN).map(name).collect();
    let last = match members.len() {
        0 | 1 => return names.concat(),
        2..=SHOWN => names.pop().unwrap_or_default(),
        count => format!("{} more", count - SHOWN),
    };
    format!("{} and {last}", names.join(", "))
}
