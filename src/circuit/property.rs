//! Names a property. Bad states and justice properties are each counted from 0.

use super::Circuit;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PropertyKind {
    Bad,
    Justice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Property {
    pub kind: PropertyKind,
    pub index: usize,
}

impl Property {
    pub fn bad(index: usize) -> Self {
        Self { kind: PropertyKind::Bad, index }
    }

    pub fn justice(index: usize) -> Self {
        Self { kind: PropertyKind::Justice, index }
    }
}

/// As a witness writes it: `b0`, `j1`.
impl fmt::Display for Property {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = if self.kind == PropertyKind::Bad { 'b' } else { 'j' };
        write!(formatter, "{letter}{}", self.index)
    }
}

impl Circuit {
    pub fn properties(&self) -> impl Iterator<Item = Property> + use<> {
        (0..self.bad.len()).map(Property::bad).chain((0..self.justice.len()).map(Property::justice))
    }

    pub fn has(&self, Property { kind, index }: Property) -> bool {
        index < if kind == PropertyKind::Bad { self.bad.len() } else { self.justice.len() }
    }
}
