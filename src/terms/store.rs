//! Terms, each kept once and in a normal form.
//!
//! A rule never looks into an opaque application and never makes one, so it uses only what the
//! checker knows too.

use crate::evidence::words::{Number, evaluate};
use crate::words::{Function, Opacity, Operator, Operator::*};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// A position in the store.
pub type Id = usize;

pub const FALSE: Id = 0;
pub const TRUE: Id = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term {
    pub operator: Operator,
    pub width: usize,
    /// Those that it lacks are 0.
    pub slots: [Id; 3],
    /// Which variable or constant it is, or the lowest bit of a slice.
    pub number: usize,
}

impl Term {
    pub fn operands(&self) -> &[Id] {
        &self.slots[..self.operator.signature().counts().0]
    }
}

/// What is known of a term with all that is under it.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    pub depth: usize,
    /// The number of branches of its outermost choices, or 1.
    pub branches: usize,
    /// A hash that does not tell variables of one width apart.
    pub outline: u64,
    pub has_input: bool,
    pub has_choice: bool,
}

#[derive(Default)]
pub struct Store {
    opacity: Opacity,
    terms: Vec<(Term, Traits)>,
    ids: FxHashMap<Term, Id>,
    normal_forms: FxHashMap<Term, Id>,
    constants: Vec<Vec<bool>>,
    constant_ids: FxHashMap<Vec<bool>, Id>,
    /// Terms asked for, whether or not they were new.
    pub work: usize,
}

pub type Substitution = FxHashMap<Id, Id>;

impl Store {
    pub fn new(opacity: Opacity) -> Self {
        let mut store = Self { opacity, ..Self::default() };
        store.constant(&[false]);
        store.constant(&[true]);
        store
    }

    pub fn opacity(&self) -> &Opacity {
        &self.opacity
    }

    /// Old terms keep their meaning, but may no longer be in normal form.
    pub fn refine(&mut self) -> &mut Opacity {
        self.normal_forms.clear();
        &mut self.opacity
    }

    pub fn count(&self) -> usize {
        self.terms.len()
    }

    pub fn term(&self, id: Id) -> Term {
        self.terms[id].0
    }

    pub fn traits(&self, id: Id) -> Traits {
        self.terms[id].1
    }

    pub fn width(&self, id: Id) -> usize {
        self.term(id).width
    }

    pub fn value(&self, id: Id) -> Option<&[bool]> {
        let term = self.term(id);
        (term.operator == Const).then(|| &self.constants[term.number][..])
    }

    /// These terms and all that they are made of, each after its operands.
    pub fn under(&self, mut roots: Vec<Id>) -> Vec<Id> {
        let mut found = FxHashSet::default();
        while let Some(id) = roots.pop() {
            if found.insert(id) {
                roots.extend(self.term(id).operands());
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found
    }

    fn function_of(&self, term: Term) -> Function {
        let from = [0, 1].map(|at| term.operands().get(at).map_or(0, |&one| self.width(one)));
        let number = if term.operator == Slice { term.number } else { 0 };
        Function { operator: term.operator, width: term.width, from, number }
    }

    pub fn function(&self, id: Id) -> Function {
        self.function_of(self.term(id))
    }

    pub fn is_opaque(&self, id: Id) -> bool {
        self.opacity.hides(self.function(id))
    }

    /// The atom of a literal, and the value that satisfies it.
    pub fn atom(&self, literal: Id) -> (Id, bool) {
        let term = self.term(literal);
        if term.operator == Not { (term.slots[0], false) } else { (literal, true) }
    }

    fn intern(&mut self, term: Term) -> Id {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let Term { operator, width, slots, number } = term;
        let is_variable = matches!(operator, Input | State);
        let mut traits = Traits {
            branches: 1,
            outline: FxBuildHasher.hash_one((
                operator,
                width,
                if is_variable { 0 } else { number },
            )),
            has_input: operator == Input,
            has_choice: operator == Ite,
            depth: 0,
        };
        for under in term.operands().iter().map(|&operand| self.traits(operand)) {
            traits.depth = traits.depth.max(under.depth + 1);
            traits.outline = FxBuildHasher.hash_one((traits.outline, under.outline));
            traits.has_input |= under.has_input;
            traits.has_choice |= under.has_choice;
        }
        if operator == Ite {
            traits.branches =
                (self.traits(slots[1]).branches + self.traits(slots[2]).branches).min(1 << 12);
        }
        self.terms.push((term, traits));
        self.ids.insert(term, self.terms.len() - 1);
        self.terms.len() - 1
    }

    pub fn variable(&mut self, operator: Operator, width: usize, number: usize) -> Id {
        self.intern(Term { operator, width, slots: [0; 3], number })
    }

    pub fn constant(&mut self, bits: &[bool]) -> Id {
        self.constant_ids.get(bits).copied().unwrap_or_else(|| {
            let id = self.variable(Const, bits.len(), self.constants.len());
            self.constants.push(bits.to_vec());
            self.constant_ids.insert(bits.to_vec(), id);
            id
        })
    }

    pub fn apply(
        &mut self,
        operator: Operator,
        width: usize,
        operands: &[Id],
        number: usize,
    ) -> Id {
        let slots = [0, 1, 2].map(|at| operands.get(at).copied().unwrap_or(0));
        let term = Term { operator, width, slots, number };
        self.work += 1;
        self.normal_forms.get(&term).copied().unwrap_or_else(|| {
            let id = self.rewritten(term).unwrap_or_else(|| self.intern(term));
            self.normal_forms.insert(term, id);
            id
        })
    }

    pub fn not(&mut self, bit: Id) -> Id {
        self.apply(Not, 1, &[bit], 0)
    }

    pub fn being(&mut self, bit: Id, value: bool) -> Id {
        if value { bit } else { self.not(bit) }
    }

    pub fn and(&mut self, left: Id, right: Id) -> Id {
        self.apply(And, 1, &[left, right], 0)
    }

    pub fn all(&mut self, bits: &[Id]) -> Id {
        if bits.len() <= 1 {
            return bits.first().copied().unwrap_or(TRUE);
        }
        let (low, high) = bits.split_at(bits.len() / 2);
        let (low, high) = (self.all(low), self.all(high));
        self.and(low, high)
    }

    pub fn equal(&mut self, left: Id, right: Id) -> Id {
        self.apply(Eq, 1, &[left, right], 0)
    }

    pub fn choose(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        self.apply(Ite, self.width(then), &[condition, then, otherwise], 0)
    }

    pub fn slice(&mut self, word: Id, low: usize, width: usize) -> Id {
        self.apply(Slice, width, &[word], low)
    }

    /// The same operator on other operands.
    pub fn rebuild(&mut self, term: Term, mut image: impl FnMut(&mut Self, Id) -> Id) -> Id {
        let mut slots = term.slots;
        slots[..term.operands().len()].iter_mut().for_each(|slot| *slot = image(self, *slot));
        if term.operands().is_empty() {
            return self.intern(term);
        }
        self.apply(term.operator, term.width, &slots, term.number)
    }

    /// The substitution also remembers each term that it has been asked for.
    pub fn substitute(&mut self, id: Id, images: &mut Substitution) -> Id {
        images.get(&id).copied().unwrap_or_else(|| {
            let image = self.rebuild(self.term(id), |store, one| store.substitute(one, images));
            images.insert(id, image);
            image
        })
    }

    fn rewritten(&mut self, term: Term) -> Option<Id> {
        let (Term { operator, width, slots: [a, b, c], number }, function) =
            (term, self.function_of(term));
        if function.is_identity() {
            return Some(a);
        }
        if self.opacity.hides(function) {
            return None;
        }
        if operator == Ite {
            return self.choice(a, b, c);
        }
        let numbers = term.operands().iter().map(|&one| self.value(one).map(Number::from_bits));
        if let Some(numbers) = numbers.collect::<Option<Vec<Number>>>() {
            let value = evaluate(&function.node(), &Vec::from_iter(&numbers));
            return Some(self.constant(&value.bits()));
        }
        let inverse = |store: &mut Self, operator, a, b| {
            let bit = store.apply(operator, 1, &[a, b], 0);
            Some(store.not(bit))
        };
        match operator {
            Slice => self.part(a, number, width),
            Neq | Iff => inverse(self, if operator == Neq { Eq } else { Xor }, a, b),
            Eq if function.from[0] == 1 => inverse(self, Xor, a, b),
            Eq => self.equality(a, b),
            Redor | Redand => {
                let extreme = self.constant(&vec![operator == Redand; function.from[0]]);
                let equal = self.equal(a, extreme);
                Some(self.being(equal, operator == Redand))
            }
            Uext if self.have_bits(&[width - function.from[0]]) => {
                let zero = self.constant(&vec![false; width - function.from[0]]);
                Some(self.apply(Concat, width, &[zero, a], 0))
            }
            _ if width > 1 => None,
            Not => (self.term(a).operator == Not).then(|| self.term(a).slots[0]),
            And | Xor if a > b => Some(self.apply(operator, 1, &[b, a], 0)),
            And if a == FALSE || self.atom(b) == (a, false) => Some(FALSE),
            And => (a == TRUE || a == b).then_some(b),
            Xor if a <= TRUE => Some(self.being(b, a == FALSE)),
            Xor => (a == b).then_some(FALSE),
            Nand => inverse(self, And, a, b),
            Nor => inverse(self, Or, a, b),
            Xnor => inverse(self, Xor, a, b),
            Or | Implies => {
                let (a, b) = (self.being(a, operator == Implies), self.not(b));
                inverse(self, And, a, b)
            }
            _ => None,
        }
    }

    fn have_bits(&self, widths: &[usize]) -> bool {
        !widths.iter().any(|&width| self.opacity.is_term(width))
    }

    fn choice(&mut self, condition: Id, then: Id, otherwise: Id) -> Option<Id> {
        if condition <= TRUE || then == otherwise {
            return Some(if condition == TRUE { then } else { otherwise });
        }
        if let (atom, false) = self.atom(condition) {
            return Some(self.choose(atom, otherwise, then));
        }
        let branches = [(1, then), (2, otherwise)].map(|(side, branch)| match self.term(branch) {
            Term { operator: Ite, slots, .. } if slots[0] == condition => slots[side],
            _ => branch,
        });
        match branches {
            _ if branches != [then, otherwise] => {
                Some(self.choose(condition, branches[0], branches[1]))
            }
            [_, FALSE] => Some(self.and(condition, then)),
            [_, TRUE] => Some(self.apply(Implies, 1, &[condition, then], 0)),
            [TRUE, _] => Some(self.apply(Or, 1, &[condition, otherwise], 0)),
            [FALSE, _] => {
                let unless = self.not(condition);
                Some(self.and(unless, otherwise))
            }
            _ => None,
        }
    }

    /// An equality of concatenations is one for each part.
    fn equality(&mut self, a: Id, b: Id) -> Option<Id> {
        if a >= b {
            return Some(if a == b { TRUE } else { self.equal(b, a) });
        }
        let is_joined =
            |&(one, _): &(Id, Id)| self.term(one).operator == Concat && !self.is_opaque(one);
        let (joined, other) = [(a, b), (b, a)].into_iter().find(is_joined)?;
        let [high, low, _] = self.term(joined).slots;
        let parts = [(high, self.width(low)), (low, 0)].map(|(part, from)| {
            let same = self.slice(other, from, self.width(part));
            self.equal(part, same)
        });
        Some(self.all(&parts))
    }

    /// A slice goes through all that only moves bits, or treats each alone.
    fn part(&mut self, word: Id, low: usize, width: usize) -> Option<Id> {
        let Term { operator, slots: [a, b, c], number, .. } = self.term(word);
        match operator {
            _ if self.is_opaque(word) => None,
            Slice => Some(self.slice(a, number + low, width)),
            Ite => {
                let [then, otherwise] = [b, c].map(|branch| self.slice(branch, low, width));
                Some(self.choose(a, then, otherwise))
            }
            Not | And | Or | Xor => {
                let narrow = Term { width, ..self.term(word) };
                Some(self.rebuild(narrow, |store, operand| store.slice(operand, low, width)))
            }
            Uext | Sext if low + width <= self.width(a) => Some(self.slice(a, low, width)),
            Concat if low >= self.width(b) => Some(self.slice(a, low - self.width(b), width)),
            Concat if low + width <= self.width(b) => Some(self.slice(b, low, width)),
            Concat => {
                let below = self.width(b) - low;
                self.have_bits(&[below, width - below]).then(|| {
                    let parts = [self.slice(a, 0, width - below), self.slice(b, low, below)];
                    self.apply(Concat, width, &parts, 0)
                })
            }
            _ => None,
        }
    }
}
