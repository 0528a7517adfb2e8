//! Variables and literals, numbered as in AIGER: `2 * variable + negated`, with 0 for false.

use std::ops::{BitXor, Not};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Var {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn lit(self) -> Lit {
        Lit(self.0 << 1)
    }

    /// The literal that is true when the variable has `value`.
    pub fn being(self, value: bool) -> Lit {
        self.lit() ^ !value
    }
}

impl Lit {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn from_code(code: u32) -> Self {
        Self(code)
    }

    pub fn code(self) -> u32 {
        self.0
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn constant(self) -> Option<bool> {
        (self.0 < 2).then_some(self.is_negated())
    }

    /// This literal's value, or its image, given that of each variable.
    pub fn under<T: Copy + BitXor<bool, Output = T>>(self, variables: &[T]) -> T {
        variables[self.var().index()] ^ self.is_negated()
    }
}

impl From<bool> for Lit {
    fn from(value: bool) -> Self {
        Self::FALSE ^ value
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl BitXor<bool> for Lit {
    type Output = Self;

    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

/// The clause that excludes a cube, or the cube that a clause excludes.
pub fn negation(literals: &[Lit]) -> Vec<Lit> {
    literals.iter().map(|&literal| !literal).collect()
}
