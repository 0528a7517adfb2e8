//! What a verdict is about.

use super::Circuit;
use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PropertyKind {
    /// A bad state, or an output that serves as one.
    #[default]
    Bad,
    Justice,
}

/// Each kind is counted from 0. As text, and on the wire, it is a label: `b0` or `j0`.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    serde::Serialize,
    serde::Deserialize,
)]
#[serde(into = "String", try_from = "String")]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Label", type = "string"))]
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

    /// Its index, if it is a bad state.
    pub fn as_bad(self) -> Option<usize> {
        (self.kind == PropertyKind::Bad).then_some(self.index)
    }
}

impl fmt::Display for Property {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = if self.kind == PropertyKind::Bad { 'b' } else { 'j' };
        write!(formatter, "{letter}{}", self.index)
    }
}

impl From<Property> for String {
    fn from(property: Property) -> Self {
        property.to_string()
    }
}

impl TryFrom<String> for Property {
    type Error = &'static str;

    fn try_from(label: String) -> Result<Self, Self::Error> {
        const EXPECTED: &str = "expected a property such as b0 or j0";
        let (kind, digits) = match label.split_at_checked(1) {
            Some(("b", digits)) => (PropertyKind::Bad, digits),
            Some(("j", digits)) => (PropertyKind::Justice, digits),
            _ => return Err(EXPECTED),
        };
        Ok(Self { kind, index: digits.parse().map_err(|_| EXPECTED)? })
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
