//! Runs from reset as terms, and the real values that a model of one suggests.

use super::justify::{Cube, NARROW};
use super::solver::TermSolver;
use super::store::{Id, Store, Substitution, Term};
use super::system::System;
use crate::evidence::words::{Number, evaluate};
use crate::words::{Choice, Operator::*, Stimulus, Words, bits_of};
use rustc_hash::FxHashMap;

/// Terms are walked by recursion, so no run has a deeper one.
const MAX_RUN_DEPTH: usize = 1200;

/// A value that a run chooses.
pub struct Free {
    pub term: Id,
    step: usize,
    variable: usize,
}

pub struct Run {
    pub free: Vec<Free>,
    /// The constraints of each step, and the bad state in the last.
    pub goals: Vec<Id>,
    /// The literals of the path, each in its step.
    pub guide: Vec<Id>,
    steps: usize,
}

impl Run {
    /// As long as the path. Gives `None` if that is too long.
    pub fn new(store: &mut Store, words: &Words, system: &System, path: &[Cube]) -> Option<Self> {
        let mut run =
            Self { free: Vec::new(), goals: Vec::new(), guide: Vec::new(), steps: path.len() };
        let mut before = Substitution::default();
        for (step, cube) in path.iter().enumerate() {
            let mut now = Substitution::default();
            for (variable, own) in system.variables.iter().enumerate() {
                let value = match (own.init, own.next) {
                    _ if words.is_free(own.leaf, step) => {
                        let number = (step + 1) * system.variables.len() + variable;
                        let term = store.variable(Input, store.width(own.term), number);
                        run.free.push(Free { term, step, variable });
                        term
                    }
                    (init, _) if step == 0 => store.substitute(init?, &mut now),
                    (_, next) => store.substitute(next?, &mut before),
                };
                if store.traits(value).depth > MAX_RUN_DEPTH {
                    return None;
                }
                now.insert(own.term, value);
            }
            run.goals.push(store.substitute(system.constraints, &mut now));
            run.guide.extend(cube.iter().map(|&literal| store.substitute(literal, &mut now)));
            before = now;
        }
        run.goals.push(store.substitute(system.bad, &mut before));
        Some(run)
    }

    pub fn stimulus(
        &self,
        words: &Words,
        system: &System,
        mut value: impl FnMut(Id) -> Vec<bool>,
    ) -> Stimulus {
        let mut stimulus = vec![Vec::new(); self.steps];
        for &Free { term, step, variable } in &self.free {
            let own = &system.variables[variable];
            let index = own.cell.map(|cell| bits_of(cell, words.sort(own.leaf).index_width));
            stimulus[step].push(Choice { leaf: own.leaf, index, value: value(term) });
        }
        stimulus
    }
}

/// Real values that follow a model: its bits, and for each code the constant that has it, or else
/// what an operator really gives, or else a random number.
pub struct Replay<'a> {
    pub solver: &'a mut TermSolver,
    pub store: &'a mut Store,
    random: &'a mut fastrand::Rng,
    /// By width and code.
    numbers: FxHashMap<(usize, Vec<bool>), Number>,
    values: FxHashMap<Id, Number>,
}

impl<'a> Replay<'a> {
    pub fn new(
        solver: &'a mut TermSolver,
        store: &'a mut Store,
        random: &'a mut fastrand::Rng,
    ) -> Self {
        let mut replay = Self {
            solver,
            store,
            random,
            numbers: FxHashMap::default(),
            values: FxHashMap::default(),
        };
        replay.fix_constants();
        replay
    }

    fn fix_constants(&mut self) {
        for id in self.solver.constants.clone() {
            let (code, number) = (self.code(id), self.value(id));
            self.numbers.insert(code, number);
        }
    }

    fn code(&mut self, id: Id) -> (usize, Vec<bool>) {
        (self.store.width(id), self.solver.value(self.store, id))
    }

    /// Starts again, with each input that the model makes equal to a result set to that result.
    pub fn adjust(&mut self) {
        let values = std::mem::take(&mut self.values);
        let mut results =
            Vec::from_iter(values.keys().copied().filter(|&id| self.store.is_opaque(id)));
        results.sort_unstable();
        for id in results.into_iter().rev() {
            let code = self.code(id);
            self.numbers.insert(code, values[&id].clone());
        }
        self.fix_constants();
    }

    pub fn holds(&mut self, bit: Id) -> bool {
        self.value(bit).bit(0)
    }

    pub fn value(&mut self, id: Id) -> Number {
        if let Some(known) = self.values.get(&id) {
            return known.clone();
        }
        let term @ Term { operator, width, slots: [condition, then, otherwise], .. } =
            self.store.term(id);
        let value = match operator {
            Const => Number::from_bits(self.store.value(id).unwrap_or_default()),
            Input | State => {
                let (code, is_term) = (self.code(id), self.store.opacity().is_term(width));
                let bits = if is_term {
                    (0..width).map(|_| self.random.bool()).collect()
                } else {
                    code.1.clone()
                };
                let own = Number::from_bits(&bits);
                if is_term || width > NARROW {
                    self.numbers.entry(code).or_insert(own).clone()
                } else {
                    own
                }
            }
            Ite => {
                let branch = if self.holds(condition) { then } else { otherwise };
                self.value(branch)
            }
            _ => {
                let operands: Vec<Number> =
                    term.operands().iter().map(|&one| self.value(one)).collect();
                evaluate(&self.store.function(id).node(), &Vec::from_iter(&operands))
            }
        };
        self.store.work += 2 + width / 16;
        self.values.insert(id, value.clone());
        value
    }
}
