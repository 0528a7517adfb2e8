//! A copy of a circuit with more inputs, latches and gates. The copy itself is left as it is.

use crate::circuit::{Circuit, Latch, Lit, Rank, Var};

pub struct Extension {
    pub circuit: Circuit,
    /// The literal of each variable of the source.
    pub image: Vec<Lit>,
    pub new_inputs: Vec<Lit>,
    /// They reset to 0 until [`Self::latch_mut`] changes that.
    pub new_latches: Vec<Lit>,
    source_inputs: usize,
    source_latches: usize,
}

impl Extension {
    /// It has the constraints of `source`, and none of its properties.
    pub fn new(source: &Circuit, inputs: usize, latches: usize) -> Self {
        let shifted = |index: usize| match index {
            _ if index <= source.inputs => index,
            _ if index < source.first_gate() => index + inputs,
            _ => index + inputs + latches,
        };
        let image: Vec<Lit> =
            (0..source.variables()).map(|index| Var::new(shifted(index)).lit()).collect();
        let copy = |literal: Lit| literal.under(&image);
        let blank = Latch { next: Lit::FALSE, reset: Some(Lit::FALSE) };
        let copies = source.latches.iter().map(|latch| latch.under(&image));
        let circuit = Circuit {
            inputs: source.inputs + inputs,
            latches: copies.chain(std::iter::repeat_n(blank, latches)).collect(),
            gates: source.gates.iter().map(|operands| operands.map(copy)).collect(),
            constraints: source.constraints.iter().copied().map(copy).collect(),
            ..Circuit::default()
        };
        let (source_inputs, source_latches) = (source.inputs, source.latches.len());
        Self {
            new_inputs: (0..inputs).map(|new| circuit.input(source_inputs + new).lit()).collect(),
            new_latches: (0..latches)
                .map(|new| circuit.latch(source_latches + new).lit())
                .collect(),
            circuit,
            image,
            source_inputs,
            source_latches,
        }
    }

    pub fn copies(&self, literals: &[Lit]) -> Vec<Lit> {
        literals.iter().map(|literal| literal.under(&self.image)).collect()
    }

    /// The latches of the source.
    pub fn state(&self) -> Vec<Lit> {
        self.image[1 + self.source_inputs..][..self.source_latches].to_vec()
    }

    pub fn next_state(&self) -> Vec<Lit> {
        self.circuit.latches[..self.source_latches].iter().map(|latch| latch.next).collect()
    }

    /// Only a new latch, so that the source runs as before.
    pub fn latch_mut(&mut self, latch: Lit) -> &mut Latch {
        let first = self.circuit.latch(self.source_latches).index();
        &mut self.circuit.latches[self.source_latches..][latch.var().index() - first]
    }

    pub fn and(&mut self, left: Lit, right: Lit) -> Lit {
        if left == Lit::TRUE || right == Lit::FALSE {
            return right;
        }
        if right == Lit::TRUE || left == Lit::FALSE {
            return left;
        }
        self.circuit.gates.push([left, right]);
        Var::new(self.circuit.variables() - 1).lit()
    }

    pub fn or(&mut self, left: Lit, right: Lit) -> Lit {
        !self.and(!left, !right)
    }

    pub fn all(&mut self, literals: &[Lit]) -> Lit {
        literals.iter().fold(Lit::TRUE, |all, &literal| self.and(all, literal))
    }

    pub fn choose(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let (then, otherwise) = (self.and(condition, then), self.and(!condition, otherwise));
        self.or(then, otherwise)
    }

    pub fn equal(&mut self, left: &[Lit], right: &[Lit]) -> Lit {
        let bits = left.iter().zip(right).map(|(&left, &right)| self.choose(left, right, !right));
        let bits: Vec<Lit> = bits.collect();
        self.all(&bits)
    }

    /// As numbers, with the most significant bit first.
    pub fn at_least(&mut self, left: &[Lit], right: &[Lit]) -> Lit {
        left.iter().zip(right).rev().fold(Lit::TRUE, |rest, (&left, &right)| {
            let (above, not_below) = (self.and(left, !right), self.or(left, !right));
            let ties = self.and(not_below, rest);
            self.or(above, ties)
        })
    }

    /// Copies gates that are numbered after false and `leaves`. Gives the image of each variable.
    pub fn instantiate(&mut self, leaves: &[Lit], gates: &[[Lit; 2]]) -> Vec<Lit> {
        let mut image = [&[Lit::FALSE], leaves].concat();
        for [left, right] in gates {
            image.push(self.and(left.under(&image), right.under(&image)));
        }
        image
    }

    /// The bits of a rank in one state of a circuit that has so many inputs.
    pub fn rank(&mut self, rank: &Rank, inputs: usize, state: &[Lit]) -> Vec<Lit> {
        let image = self.instantiate(&[&vec![Lit::FALSE; inputs], state].concat(), &rank.gates);
        rank.bits.iter().map(|bit| bit.under(&image)).collect()
    }
}
