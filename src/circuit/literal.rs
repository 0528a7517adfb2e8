//! Variables and literals, numbered as in AIGER: `2 * variable + negated`, with 0 for false.
//!
//! Each numbering has a type of its own, so that a literal cannot be read in the wrong one.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{BitXor, Not};

/// What a literal's number refers to.
pub trait Space: Copy + Default + Ord + std::hash::Hash {}

macro_rules! spaces {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name;
        impl Space for $name {}
    )*};
}

spaces!(InCircuit, InSolver, InState, InFormula);

/// Of a [`Circuit`](super::Circuit).
pub type Lit = Literal<InCircuit>;
pub type Var = Variable<InCircuit>;
/// Of clauses, as a solver takes them.
pub type SatLit = Literal<InSolver>;
pub type SatVar = Variable<InSolver>;
/// Of the state signals of a transition system, counted from 1. Cubes are made of these.
pub type StateLit = Literal<InState>;
pub type StateVar = Variable<InState>;
/// Of a formula of the checker.
pub type Term = Literal<InFormula>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable<S>(u32, PhantomData<S>);

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal<S>(u32, PhantomData<S>);

impl<S: Space> Variable<S> {
    pub fn new(index: usize) -> Self {
        Self(index as u32, PhantomData)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn lit(self) -> Literal<S> {
        Literal::from_code(self.0 << 1)
    }

    /// The literal that is true when the variable has `value`.
    pub fn being(self, value: bool) -> Literal<S> {
        self.lit() ^ !value
    }
}

impl<S: Space> Literal<S> {
    pub const FALSE: Self = Self::from_code(0);
    pub const TRUE: Self = Self::from_code(1);

    pub const fn from_code(code: u32) -> Self {
        Self(code, PhantomData)
    }

    pub fn code(self) -> u32 {
        self.0
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn var(self) -> Variable<S> {
        Variable(self.0 >> 1, PhantomData)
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

impl<S> fmt::Debug for Literal<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<S: Space> From<bool> for Literal<S> {
    fn from(value: bool) -> Self {
        Self::FALSE ^ value
    }
}

impl<S: Space> Not for Literal<S> {
    type Output = Self;

    fn not(self) -> Self {
        Self::from_code(self.0 ^ 1)
    }
}

impl<S: Space> BitXor<bool> for Literal<S> {
    type Output = Self;

    fn bitxor(self, negate: bool) -> Self {
        Self::from_code(self.0 ^ u32::from(negate))
    }
}

/// The clause that excludes a cube, or the cube that a clause excludes.
pub fn negation<S: Space>(literals: &[Literal<S>]) -> Vec<Literal<S>> {
    literals.iter().map(|&literal| !literal).collect()
}
