//! Classes of literals that no simulated pattern has told apart.

use crate::circuit::{Lanes, Lit, Var};

pub struct Classes {
    /// Each is sorted and has at least two members.
    classes: Vec<Vec<Lit>>,
    /// For each variable, the lowest literal that it may equal. That may be its own.
    leaders: Vec<Lit>,
}

impl Classes {
    /// One class of all `members`, which are sorted.
    pub fn new(variables: usize, members: Vec<Lit>) -> Self {
        let leaders = (0..variables).map(|index| Var::new(index).lit()).collect();
        let mut classes = Self { classes: Vec::new(), leaders };
        classes.add(members);
        classes
    }

    pub fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }

    pub fn members(&self) -> usize {
        self.classes.iter().map(Vec::len).sum()
    }

    pub fn leader(&self, variable: Var) -> Lit {
        self.leaders[variable.index()]
    }

    fn add(&mut self, members: Vec<Lit>) {
        for member in &members {
            self.leaders[member.var().index()] = members[0] ^ member.is_negated();
        }
        if members.len() > 1 {
            self.classes.push(members);
        }
    }

    /// Takes a variable that is not a leader out of its class.
    pub fn separate(&mut self, variable: Var) {
        self.leaders[variable.index()] = variable.lit();
    }

    /// Splits the classes by the patterns in the lanes `valid`. Says whether any was split.
    pub fn refine(&mut self, values: &[Lanes], valid: Lanes) -> bool {
        let pattern = |member: &Lit| (member.under(values) & valid).bits();
        let mut split = false;
        for mut class in std::mem::take(&mut self.classes) {
            let first = pattern(&class[0]);
            if class.iter().all(|member| pattern(member) == first) {
                self.classes.push(class);
                continue;
            }
            split = true;
            let leader = class[0].var();
            class.retain(|member| self.leader(member.var()).var() == leader);
            let mut keyed: Vec<(u128, Lit)> =
                class.iter().map(|member| (pattern(member), *member)).collect();
            keyed.sort_unstable();
            for part in keyed.chunk_by(|one, other| one.0 == other.0) {
                self.add(part.iter().map(|entry| entry.1).collect());
            }
        }
        split
    }
}
