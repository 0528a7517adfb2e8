//! Turns a model into a cube of states: the literals that make the query's own ones true.
//!
//! It follows only the branch that each choice takes, so a literal compares terms without choices.
//! These are where lemmas get the terms that no register holds.

use super::solver::TermSolver;
use super::store::{Id, Store, Substitution, TRUE, Term};
use crate::words::{Operator, Operator::*};
use rustc_hash::{FxHashMap, FxHashSet};

/// A conjunction of literals, in the order of their ids.
pub type Cube = Vec<Id>;

/// A word of at most this many bits is described by them.
pub const NARROW: usize = 4;
/// Each round replaces some terms of the inputs by equal ones.
const PROJECTION_ROUNDS: usize = 6;

#[derive(Clone, Copy)]
pub struct Precision {
    /// A deeper literal is left out, so that there are only finitely many.
    pub depth: usize,
    /// Whether a cube says that two applications differ, beside saying that their operands do.
    pub is_fine: bool,
}

pub struct States {
    pub cube: Cube,
    /// The cube without the literals that a disequality in it explains. It is tried first as a lemma.
    pub outline: Cube,
}

pub fn justify(
    solver: &mut TermSolver,
    store: &mut Store,
    bits: &[Id],
    precision: Precision,
) -> States {
    let mut walk = Walk {
        solver,
        store,
        precision,
        pending: bits.to_vec(),
        seen: FxHashSet::default(),
        resolved: FxHashMap::default(),
        literals: Vec::new(),
        explained: Vec::new(),
    };
    while let Some(bit) = walk.pending.pop() {
        if bit > TRUE && walk.seen.insert(bit) {
            walk.visit(bit);
        }
    }
    let Walk { solver, store, mut literals, mut explained, .. } = walk;
    project(store, &mut literals, &mut explained);
    for literals in [&mut literals, &mut explained] {
        literals.retain(|&literal| literal > TRUE && !store.traits(literal).has_input);
    }
    let paired = add_differences(solver, store, &mut literals);
    literals.retain(|literal| !paired.contains(literal));
    spell_out_counters(solver, store, &mut literals);
    let is_small = |literal: &Id| store.traits(store.atom(*literal).0).depth <= 2;
    explained.extend(paired.into_iter().filter(|literal| precision.is_fine || is_small(literal)));
    for literals in [&mut literals, &mut explained] {
        literals.retain(|&literal| store.traits(literal).depth <= precision.depth);
    }
    let mut cube = [&literals[..], &explained].concat();
    for literals in [&mut cube, &mut literals] {
        literals.sort_unstable();
        literals.dedup();
    }
    States { cube, outline: literals }
}

struct Walk<'a> {
    solver: &'a mut TermSolver,
    store: &'a mut Store,
    precision: Precision,
    /// Terms of one bit whose values are yet to be justified.
    pending: Vec<Id>,
    seen: FxHashSet<Id>,
    resolved: Substitution,
    literals: Vec<Id>,
    explained: Vec<Id>,
}

impl Walk<'_> {
    fn holds(&mut self, bit: Id) -> bool {
        self.solver.holds(self.store, bit)
    }

    fn visit(&mut self, bit: Id) {
        let Term { operator, slots: [a, b, _], .. } = self.store.term(bit);
        self.store.work += 1;
        match operator {
            Not => self.pending.push(a),
            And if !self.holds(bit) => {
                let reasons = [a, b].map(|one| (self.holds(one), self.cost(one), one));
                self.pending.push(reasons[0].min(reasons[1]).2);
            }
            And | Xor => self.pending.extend([a, b]),
            Ite => {
                let branch = self.taken(bit);
                self.pending.push(branch);
            }
            Eq => self.compare(bit, a, b),
            Redxor if !self.store.is_opaque(bit) && self.store.width(a) <= NARROW => {
                self.spell_out(a)
            }
            _ => self.record(bit),
        }
    }

    /// What it would add to the cube to justify this bit, roughly.
    fn cost(&self, bit: Id) -> usize {
        let atom = self.store.atom(bit).0;
        let is_free = self.seen.contains(&bit)
            || self.seen.contains(&atom)
            || self.store.term(atom).operator == Input;
        if is_free { 0 } else { 1 + self.store.traits(atom).depth }
    }

    /// The branch of its outermost choices that the model takes.
    fn taken(&mut self, mut word: Id) -> Id {
        while let Term { operator: Ite, slots: [condition, then, otherwise], .. } =
            self.store.term(word)
        {
            self.pending.push(condition);
            word = if self.holds(condition) { then } else { otherwise };
        }
        word
    }

    /// The same without any choice, also in the operands of its functions.
    fn resolve(&mut self, word: Id) -> Id {
        if !self.store.traits(word).has_choice {
            return word;
        }
        if let Some(&known) = self.resolved.get(&word) {
            return known;
        }
        let taken = self.taken(word);
        let term = self.store.term(taken);
        let mut operands =
            Vec::from_iter(term.operands().iter().map(|&one| self.resolve(one))).into_iter();
        let image = self.store.rebuild(term, |_, own| operands.next().unwrap_or(own));
        self.resolved.insert(word, image);
        image
    }

    fn compare(&mut self, bit: Id, a: Id, b: Id) {
        let (left, right) = (self.taken(a), self.taken(b));
        if (left, right) != (a, b) {
            let equal = self.store.equal(left, right);
            return self.pending.push(equal);
        }
        let (width, is_equal) = (self.store.width(a), self.holds(bit));
        if width <= NARROW && !self.store.opacity().is_term(width) {
            let [left, right] = [a, b].map(|word| self.solver.value(self.store, word));
            let differing = (0..width).find(|&at| left[at] != right[at]);
            for at in differing.map_or(0..width, |at| at..at + 1) {
                self.pending.extend([a, b].map(|word| self.store.slice(word, at, 1)));
            }
            return;
        }
        let [left, right] = [a, b].map(|word| self.store.term(word));
        if left.operands().is_empty() || self.store.function(a) != self.store.function(b) {
            return self.record(bit);
        }
        // Two applications of one function differ only if their operands do.
        let pairs = left.operands().iter().zip(right.operands());
        let operands: Vec<Id> = pairs.map(|(&one, &other)| self.store.equal(one, other)).collect();
        match operands.iter().find(|&&equal| !self.holds(equal)) {
            None => self.pending.extend(operands),
            Some(_) if is_equal => self.record(bit),
            Some(&differing) => {
                self.pending.push(differing);
                if self.precision.is_fine
                    || [a, b].iter().all(|&word| whole_state(self.store, word).is_some())
                {
                    let literal = self.literal(bit);
                    self.explained.push(literal);
                }
            }
        }
    }

    fn literal(&mut self, bit: Id) -> Id {
        let (value, atom) = (self.holds(bit), self.resolve(bit));
        self.store.being(atom, value)
    }

    fn record(&mut self, bit: Id) {
        let literal = self.literal(bit);
        if self.precision.is_fine && self.store.traits(literal).has_input {
            // The literal will be left out, and the bits of its states say at least as much.
            states_with_bits(self.store, literal, |_| true)
                .into_iter()
                .for_each(|state| self.spell_out(state));
        }
        self.literals.push(literal);
    }

    fn spell_out(&mut self, word: Id) {
        self.pending.extend((0..self.store.width(word)).map(|at| self.store.slice(word, at, 1)));
    }
}

/// The states of a literal that has nothing opaque, and an operator of this kind. Otherwise none.
fn states_with_bits(store: &Store, literal: Id, is_wanted: fn(Operator) -> bool) -> Vec<Id> {
    let mut terms = store.under(vec![literal]);
    let is_exact = |&id: &Id| !store.is_opaque(id) && !store.opacity().is_term(store.width(id));
    let fits =
        terms.iter().all(is_exact) && terms.iter().any(|&id| is_wanted(store.term(id).operator));
    terms.retain(|&id| fits && store.term(id).operator == State);
    terms
}

/// Atoms would count a counter's steps one by one, where its bits can generalize.
fn spell_out_counters(solver: &mut TermSolver, store: &mut Store, literals: &mut Vec<Id>) {
    let computes =
        |operator: Operator| operator.is_arithmetic() || matches!(operator, Inc | Dec | Neg);
    for literal in std::mem::take(literals) {
        let states = states_with_bits(store, literal, computes);
        literals.extend(states.is_empty().then_some(literal));
        for state in states {
            for (at, value) in solver.value(store, state).into_iter().enumerate() {
                let bit = store.slice(state, at, 1);
                literals.push(store.being(bit, value));
            }
        }
    }
}

/// Replaces each term of the inputs that the literals make equal to another.
fn project(store: &mut Store, literals: &mut [Id], explained: &mut [Id]) {
    for _ in 0..PROJECTION_ROUNDS {
        let mut images = Substitution::default();
        for term in literals.iter().map(|&one| store.term(one)).filter(|term| term.operator == Eq) {
            let [a, b, _] = term.slots;
            let rank = |side: Id| (store.traits(side).has_input, store.traits(side).depth);
            let sides = if rank(a) <= rank(b) { [a, b] } else { [b, a] };
            let is_better =
                |old: &Id| store.traits(*old).has_input && !store.traits(sides[0]).has_input;
            if store.traits(sides[1]).has_input && images.get(&sides[1]).is_none_or(is_better) {
                images.insert(sides[1], sides[0]);
            }
        }
        if images.is_empty() {
            return;
        }
        for literal in literals.iter_mut().chain(&mut *explained) {
            *literal = store.substitute(*literal, &mut images);
        }
    }
}

/// Where one test holds of some words and fails of others, adds that two of the words differ.
/// Gives the literals that this explains.
fn add_differences(solver: &mut TermSolver, store: &mut Store, literals: &mut Vec<Id>) -> Vec<Id> {
    let mut paired = Vec::new();
    let atoms: Vec<(Id, (Id, bool))> = literals.iter().map(|&one| (one, store.atom(one))).collect();
    store.work += atoms.len().pow(2) / 32;
    for &(literal, (one, _)) in atoms.iter().filter(|atom| atom.1.1) {
        for &(negated, (other, _)) in atoms.iter().filter(|atom| !atom.1.1) {
            let term = store.term(one);
            let compares_states = term.operator == Eq
                && term.operands().iter().all(|&side| store.term(side).operator == State);
            if compares_states || store.traits(one).outline != store.traits(other).outline {
                continue;
            }
            let Some(parts) = difference(solver, store, one, other, &mut FxHashSet::default())
            else {
                continue;
            };
            let own = differing(solver, store, parts);
            let [left, right] = parts.map(|part| whole_state(store, part).unwrap_or(part));
            if [left, right] != parts && store.width(left) > NARROW {
                literals.extend(differing(solver, store, [left, right]));
                paired.extend(&own);
            } else {
                literals.extend(&own);
            }
            paired.extend([literal, negated].iter().filter(|one| !own.contains(one)));
        }
    }
    paired
}

/// The cube without each disequality of two states that one of their slices implies. Its
/// justification might turn on other bits, which do not matter.
pub fn essential(store: &Store, cube: &[Id]) -> Cube {
    let sides = |literal: Id| match store.atom(literal) {
        (atom, false) if store.term(atom).operator == Eq => {
            Some([0, 1].map(|at| store.term(atom).slots[at]))
        }
        _ => None,
    };
    let wholes = |literal: &Id| {
        let parts = sides(*literal)
            .filter(|parts| parts.iter().all(|&part| store.term(part).operator == Slice))?;
        let [left, right] = parts.map(|part| store.term(part).slots[0]);
        (store.function(parts[0]) == store.function(parts[1]))
            .then_some([left.min(right), left.max(right)])
    };
    let implied: Vec<[Id; 2]> = cube.iter().filter_map(wholes).collect();
    cube.iter()
        .copied()
        .filter(|&one| !sides(one).is_some_and(|two| implied.contains(&two)))
        .collect()
}

/// Of a state, or of a slice of one.
fn whole_state(store: &Store, id: Id) -> Option<Id> {
    let word = if store.term(id).operator == Slice { store.term(id).slots[0] } else { id };
    (store.term(word).operator == State).then_some(word)
}

/// The literals that say that two words differ, as they do in the model.
fn differing(
    solver: &mut TermSolver,
    store: &mut Store,
    words @ [left, right]: [Id; 2],
) -> Vec<Id> {
    let (width, values) = (store.width(left), words.map(|word| solver.value(store, word)));
    if width > NARROW || store.opacity().is_term(width) {
        return vec![store.apply(Neq, 1, &[left, right], 0)];
    }
    let at = (0..width).find(|&at| values[0][at] != values[1][at]).unwrap_or(0);
    let literal = |(word, value): (Id, Vec<bool>)| {
        let bit = store.slice(word, at, 1);
        store.being(bit, value[at])
    };
    words.into_iter().zip(values).map(literal).collect()
}

/// Two states, or slices of states, that have the same place in the two terms and differ in the model.
fn difference(
    solver: &mut TermSolver,
    store: &mut Store,
    one: Id,
    other: Id,
    seen: &mut FxHashSet<Id>,
) -> Option<[Id; 2]> {
    let [left, right] = [one, other].map(|id| store.term(id));
    if one == other || store.function(one) != store.function(other) || !seen.insert(one) {
        return None;
    }
    if whole_state(store, one).and(whole_state(store, other)).is_some() && !store.is_opaque(one) {
        return (solver.value(store, one) != solver.value(store, other)).then_some([one, other]);
    }
    let mut pairs = left.operands().iter().zip(right.operands());
    pairs.find_map(|(&one, &other)| difference(solver, store, one, other, seen))
}
