//! Variable elimination that keeps the gate structure.
//!
//! A gate's clauses are resolved only against those of the gates that read it, and each
//! resolvent belongs to the reader. So every remaining gate is still a function of lower ones.

use super::GateClauses;
use crate::circuit::{Lit, Var};
use crate::work::Meter;

const MAX_READERS: usize = 12;
const MAX_CLAUSES: usize = 16;
const MAX_LITERALS: usize = 24;
const BUDGET: usize = 60_000_000;

/// `gates` has the clauses of each variable. An eliminated one is left with none.
pub async fn eliminate(
    gates: &mut [GateClauses],
    first_gate: usize,
    frozen: &[Lit],
    meter: &Meter,
) {
    let mut eliminator = Eliminator {
        readers: vec![Vec::new(); gates.len()],
        has_changed: vec![true; gates.len()],
        gates,
        first_gate,
        work: 0,
    };
    for gate in (first_gate..eliminator.gates.len()).map(Var::new) {
        eliminator.link(gate);
    }
    let mut is_frozen = vec![false; eliminator.gates.len()];
    for literal in frozen {
        is_frozen[literal.var().index()] = true;
    }
    let mut resolver = Resolver::default();
    let mut spent = 0;
    // The rarest variables go first.
    for readers in [1, 2, 4, MAX_READERS] {
        for (index, &is_frozen) in is_frozen.iter().enumerate().skip(first_gate) {
            if !is_frozen
                && eliminator.gates[index].len() > 0
                && eliminator.readers[index].len() <= readers
                && std::mem::take(&mut eliminator.has_changed[index])
            {
                eliminator.try_eliminate(Var::new(index), &mut resolver);
                let work = std::mem::take(&mut eliminator.work);
                meter.spend(work).await;
                spent += work;
                if spent > BUDGET {
                    return;
                }
            }
        }
    }
}

struct Eliminator<'a> {
    gates: &'a mut [GateClauses],
    /// For each gate, the gates whose clauses name it.
    readers: Vec<Vec<Var>>,
    /// For each gate, whether it or a reader has new clauses since it was last tried.
    has_changed: Vec<bool>,
    first_gate: usize,
    work: usize,
}

impl Eliminator<'_> {
    fn link(&mut self, gate: Var) {
        for literal in self.gates[gate.index()].literals() {
            self.has_changed[literal.var().index()] = true;
            let readers = &mut self.readers[literal.var().index()];
            if literal.var() != gate
                && literal.var().index() >= self.first_gate
                && readers.last() != Some(&gate)
            {
                readers.push(gate);
            }
        }
    }

    fn replace(&mut self, gate: Var, clauses: GateClauses) {
        let old = std::mem::replace(&mut self.gates[gate.index()], clauses);
        for literal in old.literals() {
            let readers = &mut self.readers[literal.var().index()];
            // A long list only has to stay long: its gate is never eliminated.
            if readers.len() <= 8 * MAX_READERS {
                readers.retain(|&reader| reader != gate);
            }
        }
        self.work += 4 * old.literals().len();
        self.link(gate);
    }

    /// Eliminates the gate unless that would add clauses.
    fn try_eliminate(&mut self, gate: Var, resolver: &mut Resolver) {
        let readers = self.readers[gate.index()].clone();
        let definition = &self.gates[gate.index()];
        let mut allowance = definition.len();
        let mut replacements = Vec::with_capacity(readers.len());
        for reader in &readers {
            let old = &self.gates[reader.index()];
            let new = resolver.substitute(old, gate, definition, *reader);
            self.work += std::mem::take(&mut resolver.work);
            let Some(new) = new.filter(|new| new.len() <= old.len() + allowance) else { return };
            allowance = allowance + old.len() - new.len();
            replacements.push(new);
        }
        for (reader, clauses) in readers.into_iter().zip(replacements) {
            self.replace(reader, clauses);
        }
        self.replace(gate, GateClauses::default());
    }
}

/// Works on one gate's clauses at a time, as bit sets over the few variables that they name.
#[derive(Default)]
struct Resolver {
    variables: Vec<Var>,
    clauses: Vec<u128>,
    defining: Vec<u128>,
    work: usize,
}

/// Bit 2v of a set is variable v, and the next bit its negation.
const POSITIVE: u128 = u128::MAX / 3;

fn negate(set: u128) -> u128 {
    (set & POSITIVE) << 1 | set >> 1 & POSITIVE
}

impl Resolver {
    fn set_of(&mut self, clause: &[Lit]) -> Option<u128> {
        self.work += 4 * clause.len();
        clause.iter().try_fold(0, |set, literal| {
            let place =
                self.variables.iter().position(|&known| known == literal.var()).unwrap_or_else(
                    || {
                        self.variables.push(literal.var());
                        self.variables.len() - 1
                    },
                );
            Some(set | 1u128.checked_shl(2 * place as u32 + u32::from(literal.is_negated()))?)
        })
    }

    /// The clauses of `reader`, with `gate` resolved away. `None` if they grow too large.
    fn substitute(
        &mut self,
        old: &GateClauses,
        gate: Var,
        definition: &GateClauses,
        reader: Var,
    ) -> Option<GateClauses> {
        const GATE: u128 = 0b11;
        self.variables.clear();
        self.variables.extend([gate, reader]);
        self.clauses.clear();
        self.defining.clear();
        for clause in definition.iter() {
            let set = self.set_of(clause)?;
            self.defining.push(set);
        }
        for clause in old.iter() {
            let set = self.set_of(clause)?;
            if set & GATE == 0 {
                self.insert(set);
            }
            for index in 0..self.defining.len() {
                let other = self.defining[index];
                let resolvent = (set | other) & !GATE;
                if set & negate(other) & GATE != 0 && resolvent & negate(resolvent) == 0 {
                    self.insert(resolvent);
                }
            }
            if self.clauses.len() > MAX_CLAUSES {
                return None;
            }
        }
        let mut new = GateClauses::default();
        for &set in &self.clauses {
            if set.count_ones() as usize > MAX_LITERALS {
                return None;
            }
            let rests = std::iter::successors(Some(set), |rest| {
                Some(rest & (rest - 1)).filter(|&rest| rest != 0)
            });
            new.push(
                rests
                    .map(u128::trailing_zeros)
                    .map(|bit| self.variables[bit as usize / 2].being(bit % 2 == 0)),
            );
        }
        Some(new)
    }

    /// Adds a clause, with subsumption and strengthening. The reader's own literal always stays.
    fn insert(&mut self, mut set: u128) {
        const READER: u128 = 0b1100;
        let mut index = 0;
        while let Some(&other) = self.clauses.get(index) {
            self.work += 2;
            let clash = set & negate(other);
            if other & !set == 0 {
                return;
            } else if set & !other == 0 {
                self.clauses.swap_remove(index);
                continue;
            } else if clash.is_power_of_two() && clash & READER == 0 {
                if other & !set == negate(clash) {
                    set &= !clash;
                    index = 0;
                    continue;
                } else if set & !other == clash {
                    self.clauses[index] &= !negate(clash);
                }
            }
            index += 1;
        }
        self.clauses.push(set);
    }
}
