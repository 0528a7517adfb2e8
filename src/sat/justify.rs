//! Decisions that follow the circuit from a query's assumptions towards its inputs.
//!
//! A gate's value is justified once each of its clauses has a true literal. When that goes for every
//! assigned gate, and every added clause has a true literal too, any values of the remaining free
//! variables complete a model. So a query on a large unrolling decides only what it depends on, and
//! meets the conflicts near its assumptions first.

use super::domain::{FREE, LASTING};
use super::solver::Solver;
use super::trail::{FALSE, ROOT, TRUE};
use crate::circuit::{ClauseList, SatLit, SatVar};

#[derive(Default)]
pub struct Justification {
    /// The added clauses, and those of the gates that have a value at the root.
    required: ClauseList,
    /// How many of the root's literals have their clauses in `required`.
    roots_taken: usize,
    progress: Progress,
    /// The gates that the assumptions are known to depend on, each with the place of the next one on
    /// the stack, counted from 1. A backjump then needs only to shorten the list.
    needed: Vec<(SatVar, usize)>,
    /// By variable, where it may be in `needed`.
    places: Vec<u32>,
    /// The progress at each decision, to which a backjump returns.
    earlier: Vec<Progress>,
}

#[derive(Clone, Copy, Default)]
struct Progress {
    /// How many literals of the trail are known to be justified.
    literals: usize,
    /// How many required clauses are known to have a true literal.
    required: usize,
    /// The length of `needed`.
    needed: usize,
    /// The place of the stack's top in `needed`, counted from 1.
    top: usize,
}

impl Justification {
    fn need(&mut self, variable: SatVar) {
        let (place, progress) = (&mut self.places[variable.index()], &mut self.progress);
        if self.needed.get(*place as usize).is_none_or(|entry| entry.0 != variable) {
            *place = self.needed.len() as u32;
            self.needed.push((variable, progress.top));
            (progress.top, progress.needed) = (self.needed.len(), self.needed.len());
        }
    }

    pub fn open_level(&mut self) {
        self.earlier.push(self.progress);
    }

    /// Keeps so many decisions.
    pub fn backtrack(&mut self, decisions: usize) {
        if let Some(&progress) = self.earlier.get(decisions) {
            self.progress = progress;
            self.needed.truncate(progress.needed);
            self.earlier.truncate(decisions);
        }
    }
}

impl Solver {
    /// A unit clause needs no entry, as its literal becomes one of the root.
    pub(super) fn require(&mut self, clause: &[SatLit]) {
        if self.policy.justifies && clause.len() > 1 {
            self.justification.required.push(clause.iter().copied());
        }
    }

    /// Called at the root, before the assumptions are made.
    pub(super) fn begin_justifying(&mut self, assumptions: &[SatLit]) {
        let Self { justification, trail, definitions, flags, .. } = self;
        // A value outside the lasting domain follows from the values within it.
        let new = trail.literals[justification.roots_taken..].iter();
        for literal in new.filter(|literal| flags[literal.var().index()] & LASTING != 0) {
            let is_open = |clause: &&[SatLit]| clause.iter().all(|&one| trail.state(one) != TRUE);
            for clause in definitions.clauses(literal.var()).filter(is_open) {
                justification.required.push(clause.iter().copied());
            }
        }
        justification.roots_taken = trail.literals.len();
        justification.progress = Progress { literals: trail.literals.len(), ..Progress::default() };
        justification.earlier.clear();
        justification.needed.clear();
        justification.places.resize(flags.len(), 0);
        assumptions.iter().for_each(|assumption| justification.need(assumption.var()));
    }

    /// The next decision of a depth-first walk through the gates that the assumptions depend on.
    pub(super) fn justify_assumptions(&mut self) -> Option<SatLit> {
        while let Some(top) = self.justification.progress.top.checked_sub(1) {
            let (gate, next) = self.justification.needed[top];
            let own = gate.being(self.trail.state(gate.lit()) == TRUE);
            let is_root = self.trail.origin(gate).level == ROOT;
            let clauses =
                self.definitions.clauses(gate).filter(|one| !is_root && !one.contains(&own));
            self.meter.add(6);
            if let Some(decision) = clauses.clone().find_map(|clause| self.satisfier(clause)) {
                return Some(decision);
            }
            self.justification.progress.top = next;
            for clause in clauses {
                let satisfiers = clause.iter().filter(|&&one| self.trail.state(one) == TRUE);
                let earliest = satisfiers.min_by_key(|one| self.trail.origin(one.var()).level);
                earliest.into_iter().for_each(|one| self.justification.need(one.var()));
            }
        }
        None
    }

    /// A literal that satisfies the first clause without a true one. With none, there is a model.
    pub(super) fn next_justification(&mut self) -> Option<SatLit> {
        if let Some(decision) = self.justify_assumptions() {
            return Some(decision);
        }
        let (mut progress, mut work) = (self.justification.progress, 0);
        let required = &self.justification.required;
        let decision = 'search: loop {
            if let Some(literal) = self.trail.literals.get(progress.literals) {
                if self.flags[literal.var().index()] & FREE == 0 {
                    work += 2;
                    for clause in self.definitions.clauses(literal.var()) {
                        if let Some(decision) = self.satisfier(clause) {
                            break 'search Some(decision);
                        }
                    }
                }
                progress.literals += 1;
            } else if progress.required < required.len() {
                work += 1;
                // The newest are of the last steps, and so lie nearest to the assumptions.
                let place = required.len() - 1 - progress.required;
                if let Some(decision) = self.satisfier(required.get(place)) {
                    break Some(decision);
                }
                progress.required += 1;
            } else {
                break None;
            }
        };
        self.justification.progress = progress;
        self.meter.add(work);
        decision
    }

    /// Prefers a literal that was true when it last had a value, and then an active one.
    #[inline(always)]
    fn satisfier(&self, clause: &[SatLit]) -> Option<SatLit> {
        if clause.iter().any(|&literal| self.trail.state(literal) == TRUE) {
            return None;
        }
        self.meter.add(2 * clause.len());
        let open = clause.iter().copied().filter(|&literal| self.trail.state(literal) != FALSE);
        open.max_by_key(|literal| {
            let was_true = self.phases[literal.var().index()] != literal.is_negated();
            (was_true, self.order.activity(literal.var()).to_bits(), !literal.code())
        })
    }
}
