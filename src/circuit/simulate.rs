//! Simulation, of one pattern or of 128 at once.

use super::{Circuit, Lit, Node, Var};
use std::ops::{BitAnd, BitXor};
use wide::u64x2;

/// What a signal can carry.
pub trait Value: Copy + Default + BitAnd<Output = Self> + BitXor<bool, Output = Self> {}

impl Value for bool {}
impl Value for Lanes {}

/// One bit of each of 128 patterns, in a SIMD register.
#[derive(Clone, Copy, Default)]
pub struct Lanes(u64x2);

impl Lanes {
    pub fn from_bits(bits: u128) -> Self {
        Self(u64x2::new([bits as u64, (bits >> 64) as u64]))
    }

    pub fn all(value: bool) -> Self {
        Self::default() ^ value
    }

    pub fn random(random: &mut fastrand::Rng) -> Self {
        Self(u64x2::new([random.u64(..), random.u64(..)]))
    }

    /// One lane of each half.
    pub fn random_pair(random: &mut fastrand::Rng) -> Self {
        let draw = random.u64(..);
        Self(u64x2::new([1 << (draw % 64), 1 << (draw / 64 % 64)]))
    }

    pub fn bits(self) -> u128 {
        let [low, high] = self.0.to_array();
        u128::from(low) | u128::from(high) << 64
    }

    pub fn lane(self, lane: u32) -> bool {
        self.bits() >> lane & 1 == 1
    }

    /// `then` in the lanes where `self` is set, `otherwise` in the rest.
    pub fn choose(self, then: Self, otherwise: Self) -> Self {
        Self(otherwise.0 ^ (self.0 & (then.0 ^ otherwise.0)))
    }
}

impl BitAnd for Lanes {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitXor<bool> for Lanes {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, negate: bool) -> Self {
        // A load is quicker than a broadcast.
        static MASKS: [u64x2; 2] = [u64x2::ZERO, u64x2::MAX];
        Self(self.0 ^ MASKS[usize::from(negate)])
    }
}

/// `None` is unknown.
pub fn ternary_and(operands: [Lit; 2], values: &[Option<bool>]) -> Option<bool> {
    match operands.map(|one| Some(values[one.var().index()]? ^ one.is_negated())) {
        [Some(false), _] | [_, Some(false)] => Some(false),
        [Some(true), Some(true)] => Some(true),
        _ => None,
    }
}

/// `values` holds one value for each variable.
impl Circuit {
    pub fn blank_values<V: Value>(&self) -> Vec<V> {
        vec![V::default(); self.variables()]
    }

    pub fn input_range(&self) -> std::ops::Range<usize> {
        1..1 + self.inputs
    }

    pub fn latch_range(&self) -> std::ops::Range<usize> {
        1 + self.inputs..self.first_gate()
    }

    /// Computes the gates from the inputs and latches.
    pub fn evaluate<V: Value>(&self, values: &mut [V]) {
        for (index, [left, right]) in (self.first_gate()..).zip(&self.gates) {
            values[index] = left.under(values) & right.under(values);
        }
    }

    /// Resets the latches, given the inputs and the free latches. `order` is the reset order.
    pub fn reset<V: Value>(&self, order: &[Var], values: &mut [V]) {
        for (index, latch) in self.latch_range().zip(&self.latches) {
            if let Some(value) = latch.constant_reset() {
                values[index] = V::default() ^ value;
            }
        }
        for &variable in order {
            values[variable.index()] = match self.node(variable) {
                Node::Gate([left, right]) => left.under(values) & right.under(values),
                Node::Latch(index) => {
                    self.latches[index].reset.unwrap_or(variable.lit()).under(values)
                }
                Node::False | Node::Input(_) => continue,
            };
        }
    }

    /// The values that constant resets fix in the first step.
    pub fn ternary_reset_values(&self) -> Vec<Option<bool>> {
        let mut values = vec![None; 1 + self.inputs];
        values[0] = Some(false);
        values.extend(self.latches.iter().map(|latch| latch.constant_reset()));
        for &operands in &self.gates {
            values.push(ternary_and(operands, &values));
        }
        values
    }

    pub fn next_state<V: Value>(&self, values: &[V]) -> Vec<V> {
        self.latches.iter().map(|latch| latch.next.under(values)).collect()
    }

    pub fn constraints_hold<V: Value>(&self, values: &[V]) -> V {
        self.constraints.iter().fold(V::default() ^ true, |all, one| all & one.under(values))
    }

    /// Sets the inputs and latches, and computes the gates.
    pub fn evaluate_step<V: Value>(&self, inputs: &[V], state: &[V], values: &mut [V]) {
        values[self.input_range()].copy_from_slice(inputs);
        values[self.latch_range()].copy_from_slice(state);
        self.evaluate(values);
    }

    /// The initial state under these first inputs that agrees with `state` on the free latches.
    pub fn initial_state(&self, inputs: &[bool], state: &[bool]) -> Vec<bool> {
        let mut values = self.blank_values();
        values[self.input_range()].copy_from_slice(inputs);
        values[self.latch_range()].copy_from_slice(state);
        self.reset(&self.reset_order(), &mut values);
        values[self.latch_range()].to_vec()
    }
}
