//! Translates between the engines of a stage and the owner of the query, in both directions.

use super::methods::Workspace;
use super::{News, Query};
use crate::circuit::{Invariant, Lit, Proof};
use crate::claim::Claim;
use crate::engine::{Actor, Cube, Finding};
use crate::simplify::Reduction;
use rustc_hash::FxHashSet;
use std::cell::RefCell;

pub struct Exchange<'a> {
    query: &'a Query,
    space: &'a Workspace<'a>,
    /// IC3's latest lemmas are kept here for the next stage.
    lemmas: &'a RefCell<Vec<Vec<Lit>>>,
    proofs_taken: usize,
    /// The clauses that came from checked proofs, which a proof need not repeat.
    given: FxHashSet<Vec<Lit>>,
}

impl<'a> Exchange<'a> {
    /// Offers IC3 the conjectures, and the `lemmas` of the stage before.
    pub fn new(
        query: &'a Query,
        space: &'a Workspace<'a>,
        lemmas: &'a RefCell<Vec<Vec<Lit>>>,
    ) -> Self {
        let exchange = Self { query, space, lemmas, proofs_taken: 0, given: FxHashSet::default() };
        query.conjectures.iter().chain(&lemmas.take()).for_each(|clause| exchange.offer(1, clause));
        exchange
    }

    fn cube(&self, clause: &[Lit]) -> Option<Cube> {
        let Workspace { setting, original, system, reduction, .. } = self.space;
        setting.meter.add(4 * clause.len());
        if clause.iter().any(|literal| literal.var().index() >= original.first_gate()) {
            return None;
        }
        system.cube(&reduction.borrow().reduced_clause(clause)?)
    }

    /// Gives `None` unless the cube names only latches.
    fn clause(&self, cube: &Cube) -> Option<Vec<Lit>> {
        let Workspace { original, system, reduction, .. } = self.space;
        let clause = reduction.borrow().original_clause(&system.clause(cube))?;
        clause.iter().all(|one| original.latch_index(one.var()).is_some()).then_some(clause)
    }

    fn offer(&self, level: usize, clause: &[Lit]) {
        if let Some(cube) = self.cube(clause) {
            self.space.shared.offered.post(|| (level, cube));
        }
    }

    /// Gives the engines the lemmas and the proofs that have come since the last turn.
    pub fn receive(&mut self) {
        let Self { query, space, .. } = *self;
        query.offers.take().into_iter().for_each(|(level, clause)| self.offer(level, &clause));
        let Some(proofs) = &query.proofs else { return };
        if space.reduction.borrow().skips_first_step() {
            return;
        }
        for number in std::mem::replace(&mut self.proofs_taken, proofs.count())..proofs.count() {
            let (proof, before) = (&proofs.get(number).proof, self.given.len());
            for clause in proof.clauses.iter().filter(|_| !proof.except_initial) {
                if let Some(cube) = self.cube(clause)
                    && self.given.insert(space.system.clause(&cube))
                {
                    space.shared.invariants.borrow_mut().push(cube);
                }
            }
            if self.given.len() > before {
                query.assumed_proofs.borrow_mut().push(number);
            }
        }
    }

    /// Tells the owner what `actor` has found in its turn.
    pub fn publish(&self, actor: Actor) {
        let (query, Workspace { shared, original, reduction, .. }) = (self.query, self.space);
        query.safe_depth.set(shared.safe_depth.get());
        self.publish_events();
        self.publish_lemmas();
        for (path, broken) in shared.induction_paths.take() {
            query.tell(News::Path(reduction.borrow().original_path(path), self.indices(broken)));
        }
        for guess in shared.guesses.take() {
            // A guess may come to nothing, so the reduction keeps its facts.
            query.tell(News::Guess(self.proof(&mut reduction.borrow().clone(), guess)));
        }
        for finding in shared.findings.take() {
            let (claim, safe_depth) = match finding {
                Finding::Failure { trace, properties, safe_depth } => {
                    let trace = reduction.borrow().original_trace(original, trace);
                    (Claim::trace(trace, self.indices(properties)), safe_depth)
                }
                Finding::Proof(found) => {
                    (Claim::proof(self.proof(&mut reduction.borrow_mut(), found)), 0)
                }
            };
            query.tell(News::Claim { actor, claim, safe_depth });
        }
        let mut progress = self.space.setting.progress.borrow_mut();
        progress.depth = shared.safe_depth.get();
        progress.total_lemmas += shared.gauges.lemmas_made.take();
        progress.lemmas.clone_from(&shared.gauges.lemmas_per_frame.borrow());
    }

    fn publish_events(&self) {
        let Workspace { shared, system, reduction, .. } = self.space;
        let Some(model) = &self.query.wanted.events else { return };
        for event in shared.events.take() {
            self.query.tell(News::Event(event.translate(|cube, is_clause| {
                let original = |&one| reduction.borrow().original_literal(system.source(one));
                // Without its `true`, a clause about the first step alone would claim too much.
                let matters = |one: &Lit| one.constant().is_none_or(|value| value && is_clause);
                let mut literals: Vec<Lit> = cube.iter().map(original).filter(matters).collect();
                literals.sort_unstable();
                model.clause_in_file(&literals)
            })));
        }
    }

    fn publish_lemmas(&self) {
        let shared = &self.space.shared;
        let lemmas = shared.for_workers.take().into_iter();
        let lemmas: Vec<_> =
            lemmas.filter_map(|(level, cube)| Some((level, self.clause(&cube)?))).collect();
        if !lemmas.is_empty() {
            self.query.tell(News::Lemmas(lemmas));
        }
        if let Some(cubes) = shared.gauges.snapshot.take() {
            let lemmas: Vec<_> = cubes.iter().filter_map(|cube| self.clause(cube)).collect();
            self.lemmas.borrow_mut().clone_from(&lemmas);
            self.query.tell(News::Snapshot(lemmas));
        }
    }

    fn proof(&self, reduction: &mut Reduction, mut found: Invariant) -> Proof {
        found.clauses.retain(|clause| !self.given.contains(clause));
        found.properties = self.indices(found.properties);
        reduction.original_invariant(found).detach(self.space.original)
    }

    /// The engines know a bad state by its place in the query.
    fn indices(&self, places: Vec<usize>) -> Vec<usize> {
        places.into_iter().map(|place| self.query.bad[place]).collect()
    }
}
