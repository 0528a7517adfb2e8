//! What a signal depends on, and what depends on it.

use super::{Circuit, Lit, Node, Var};

/// All that some literals depend on, in any step.
pub struct Cone {
    /// By variable.
    pub members: Vec<bool>,
    /// By index, each in order.
    pub latches: Vec<usize>,
    pub gates: Vec<usize>,
}

impl Circuit {
    /// The cone of `roots` and of the constraints.
    pub fn cone(&self, roots: impl IntoIterator<Item = Lit>) -> Cone {
        let mut pending = self.constraints.clone();
        pending.extend(roots);
        let mut members: Vec<bool> = self.blank_values();
        while let Some(literal) = pending.pop() {
            if !std::mem::replace(&mut members[literal.var().index()], true) {
                match self.node(literal.var()) {
                    Node::Gate(operands) => pending.extend(operands),
                    Node::Latch(index) => {
                        pending.push(self.latches[index].next);
                        pending.extend(self.latches[index].reset);
                    }
                    Node::False | Node::Input(_) => {}
                }
            }
        }
        let among = |marks: &[bool]| (0..marks.len()).filter(|&index| marks[index]).collect();
        let (latches, gates) =
            (among(&members[self.latch_range()]), among(&members[self.first_gate()..]));
        Cone { members, latches, gates }
    }
}

impl Cone {
    /// Computes the cone's gates from its inputs and latches.
    pub fn evaluate(&self, circuit: &Circuit, values: &mut [bool]) {
        for &index in &self.gates {
            let [left, right] = circuit.gates[index];
            values[circuit.first_gate() + index] = left.under(values) & right.under(values);
        }
    }

    /// Moves the cone's latches on by one step.
    pub fn advance(&self, circuit: &Circuit, values: &mut [bool]) {
        let next = self.latches.iter().map(|&index| circuit.latches[index].next.under(values));
        for (&index, value) in self.latches.iter().zip(next.collect::<Vec<_>>()) {
            values[circuit.latch(index).index()] = value;
        }
    }
}

/// The gates and latches that read each variable.
///
/// Linked lists in two flat arrays. Entry `2 * reader + side` is one operand, and 0 ends a list.
pub struct Readers {
    first: Vec<u32>,
    next: Vec<u32>,
}

impl Readers {
    pub fn new(circuit: &Circuit) -> Self {
        let mut readers =
            Self { first: vec![0; circuit.variables()], next: vec![0; 2 * circuit.variables()] };
        let latches = circuit
            .latch_range()
            .map(|own| 2 * own)
            .zip(circuit.latches.iter().map(|latch| &latch.next));
        let gates = (2 * circuit.first_gate()..).zip(circuit.gates.iter().flatten());
        for (entry, operand) in latches.chain(gates) {
            readers.next[entry] =
                std::mem::replace(&mut readers.first[operand.var().index()], entry as u32);
        }
        readers
    }

    pub fn of(&self, variable: Var) -> impl Iterator<Item = Var> {
        let entries = std::iter::successors(Some(self.first[variable.index()]), |&entry| {
            Some(self.next[entry as usize])
        });
        entries.take_while(|&entry| entry != 0).map(|entry| Var::new(entry as usize / 2))
    }
}
