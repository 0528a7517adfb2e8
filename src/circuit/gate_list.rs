//! The gates of a circuit, which its clones share until one of them changes.

use super::Lit;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

/// The operands of each gate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GateList(Rc<Vec<[Lit; 2]>>);

impl Deref for GateList {
    type Target = Vec<[Lit; 2]>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for GateList {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        Rc::make_mut(&mut self.0)
    }
}

impl FromIterator<[Lit; 2]> for GateList {
    fn from_iter<I: IntoIterator<Item = [Lit; 2]>>(gates: I) -> Self {
        Self(Rc::new(gates.into_iter().collect()))
    }
}

impl<'a> IntoIterator for &'a GateList {
    type Item = &'a [Lit; 2];
    type IntoIter = std::slice::Iter<'a, [Lit; 2]>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
