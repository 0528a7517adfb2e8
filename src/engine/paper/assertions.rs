//! The paper's invariants A to E, for debug builds. F is asserted where it stands.
//!
//! Each query goes to a new solver with a meter of its own, so it neither trusts nor changes the
//! run. Two parts hold by construction: A.3, as a clause is stored once at its highest level, and
//! D.2, as a state leaves the set only to enter it higher. D.6 is checked when a trace is replayed.

use super::Paper;
use crate::circuit::{SatLit, StateLit, negation};
use crate::engine::obligation::{Obligations, State};
use crate::work::{Meter, finish};
use std::rc::Rc;

impl Paper<'_> {
    /// Is none of `goals` satisfiable in F_level ∧ T, under `hypothesis`?
    fn refutes(
        &self,
        level: usize,
        hypothesis: Option<&[SatLit]>,
        goals: impl IntoIterator<Item = Vec<SatLit>>,
    ) -> bool {
        let meter = Rc::new(Meter::default());
        let mut solver = self.system.solver(&meter);
        self.system.assert_constraints(&mut solver);
        if level == 0 {
            self.system.assert_resets(&mut solver);
        } else {
            solver.add_clause(&[!self.system.bad[0]]);
            self.frames
                .lemmas_from(level)
                .for_each(|lemma| solver.exclude(self.system.now(&lemma.cube)));
        }
        hypothesis.into_iter().for_each(|clause| solver.add_clause(clause));
        goals.into_iter().all(|goal| !finish(&meter, solver.solve(&goal)))
    }

    fn now(&self, cube: &[StateLit]) -> Vec<SatLit> {
        self.system.now(cube).collect()
    }

    fn next(&self, cube: &[StateLit]) -> Vec<SatLit> {
        cube.iter().map(|&literal| self.system.next(literal)).collect()
    }

    fn implies_next_clauses(&self, level: usize) -> bool {
        self.refutes(
            level,
            None,
            self.frames.lemmas_from(level + 1).map(|lemma| self.next(&lemma.cube)),
        )
    }

    fn excludes(&self, level: usize, state: &State) -> bool {
        self.refutes(level, None, [self.now(&state.cube)])
    }

    fn assert_a_1_to_4(&self) {
        let cubes = self.frames.cubes(1).into_iter().map(|cube| self.now(&cube));
        assert!(self.refutes(0, None, cubes.chain([vec![self.system.bad[0]]])), "the paper's A.1");
        for level in 0..self.frontier {
            assert!(self.refutes(level + 1, None, [vec![self.system.bad[0]]]), "the paper's A.2");
            assert!(
                self.refutes(level, None, [vec![self.system.next_bad]]),
                "the paper's A.4, for P"
            );
            assert!(self.implies_next_clauses(level), "the paper's A.4, for the clauses");
        }
    }

    pub(super) fn assert_a(&self) {
        self.assert_a_1_to_4();
        assert!(self.frames.lemmas(self.frontier + 1).is_empty(), "the paper's A.5");
    }

    pub(super) fn assert_b(&self) {
        self.assert_a_1_to_4();
        assert!(self.implies_next_clauses(self.frontier), "the paper's B.2");
        assert_eq!(self.frames.top(), self.frontier + 1, "the paper's B.3");
    }

    pub(super) fn assert_c(&self, state: &State) {
        assert!(self.excludes(self.frontier, state), "the paper's C");
    }

    pub(super) fn assert_d(&self, states: &Obligations) {
        self.assert_b();
        for waiting in states {
            assert!((1..=self.frontier + 1).contains(&waiting.level), "the paper's D.3");
            assert!(self.excludes(waiting.level, &waiting.state), "the paper's D.4");
            self.assert_inductive(&waiting.state.cube, waiting.level - 1);
        }
    }

    pub(super) fn assert_e(&self, states: &Obligations, predecessor: &State, level: usize) {
        assert!(
            states.iter().all(|waiting| waiting.state.cube != predecessor.cube),
            "the paper's E.1"
        );
        if level >= 2 {
            self.assert_inductive(&predecessor.cube, level - 2);
        }
    }

    /// D.5, E.2 and the precondition of `generate`.
    pub(super) fn assert_inductive(&self, cube: &[StateLit], level: usize) {
        assert!(self.refutes(0, None, [self.now(cube)]), "initiation");
        assert!(
            self.refutes(level, Some(&negation(&self.now(cube))), [self.next(cube)]),
            "consecution"
        );
    }
}
