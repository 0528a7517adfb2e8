//! Builds a circuit with structural hashing and constant propagation.

use super::{Circuit, Latch, Lit, Node, Var};
use rustc_hash::FxHashMap;

pub struct Builder {
    pub circuit: Circuit,
    /// Without this, a gate is neither looked up nor remembered, which is ten times as quick.
    pub is_hashing: bool,
    known: FxHashMap<[Lit; 2], Lit>,
}

impl Builder {
    /// The latches start out reset to 0 and staying there.
    pub fn new(inputs: usize, latches: usize) -> Self {
        let latches = vec![Latch { next: Lit::FALSE, reset: Some(Lit::FALSE) }; latches];
        Self {
            circuit: Circuit { inputs, latches, ..Circuit::default() },
            is_hashing: true,
            known: FxHashMap::default(),
        }
    }

    /// A copy of `source` to build on, and the image of each of its variables.
    pub fn extending(source: &Circuit) -> (Self, Vec<Lit>) {
        let mut builder = Self::new(source.inputs, source.latches.len());
        let own = |index| Var::new(index).lit();
        let image = builder.copy_gates(
            source,
            source.input_range().map(own),
            source.latch_range().map(own),
        );
        builder.copy_roles(source, &image);
        (builder, image)
    }

    pub fn reserve(&mut self, gates: usize) {
        self.circuit.gates.reserve(gates);
        self.known.reserve(if self.is_hashing { gates } else { 0 });
    }

    pub fn all(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        literals.into_iter().fold(Lit::TRUE, |all, literal| self.and(all, literal))
    }

    pub fn and(&mut self, left: Lit, right: Lit) -> Lit {
        let operands = [left.max(right), left.min(right)];
        let [high, low] = operands;
        if low == Lit::FALSE || low == !high {
            return Lit::FALSE;
        }
        if low == Lit::TRUE || low == high {
            return high;
        }
        if !self.is_hashing {
            self.circuit.gates.push(operands);
            return Var::new(self.circuit.variables() - 1).lit();
        }
        // Only the higher operand can read the lower one.
        if let Node::Gate(inner) = self.circuit.node(high.var()) {
            if inner.contains(&!low) {
                return if high.is_negated() { low } else { Lit::FALSE };
            }
            if inner.contains(&low) && !high.is_negated() {
                return high;
            }
        }
        let circuit = &mut self.circuit;
        *self.known.entry(operands).or_insert_with(|| {
            circuit.gates.push(operands);
            Var::new(circuit.variables() - 1).lit()
        })
    }

    pub fn choose(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let then = self.and(condition, then);
        let otherwise = self.and(!condition, otherwise);
        !self.and(!then, !otherwise)
    }

    /// Copies the gates of `source`. Gives the image of each of its variables.
    pub fn copy_gates(
        &mut self,
        source: &Circuit,
        inputs: impl IntoIterator<Item = Lit>,
        latches: impl IntoIterator<Item = Lit>,
    ) -> Vec<Lit> {
        let mut image = Vec::with_capacity(source.variables());
        image.push(Lit::FALSE);
        image.extend(inputs);
        image.extend(latches);
        debug_assert_eq!(image.len(), source.first_gate());
        for [left, right] in &source.gates {
            image.push(self.and(left.under(&image), right.under(&image)));
        }
        image
    }

    /// As [`Circuit::reset`], on the image of each variable of `source`.
    pub fn reset(&mut self, source: &Circuit, image: &mut [Lit]) {
        for (own, latch) in source.latch_range().zip(&source.latches) {
            image[own] = latch.constant_reset().map_or(image[own], Lit::from);
        }
        for own in source.reset_order() {
            image[own.index()] = match source.node(own) {
                Node::Gate([left, right]) => self.and(left.under(image), right.under(image)),
                Node::Latch(index) => source.latches[index].reset.unwrap_or(own.lit()).under(image),
                Node::False | Node::Input(_) => continue,
            };
        }
    }

    /// Gives the first latches, the bad states and the constraints their roles in `source`.
    pub fn copy_roles(&mut self, source: &Circuit, image: &[Lit]) {
        for (copy, latch) in self.circuit.latches.iter_mut().zip(&source.latches) {
            *copy = latch.under(image);
        }
        self.circuit.bad = source.bad.iter().map(|bad| bad.under(image)).collect();
        self.circuit.constraints = source.constraints.iter().map(|c| c.under(image)).collect();
    }
}

impl Latch {
    pub fn under(&self, image: &[Lit]) -> Self {
        Self { next: self.next.under(image), reset: self.reset.map(|reset| reset.under(image)) }
    }
}
