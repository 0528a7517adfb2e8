//! Implications against truth tables, also with a solver that is wrong.

use super::formula::random_formula;
use super::referee::{VARIABLES, implies, random_clause};
use crate::circuit::{ClauseList, SatLit, SatVar};
use crate::evidence::implication::{confirm, require, watch};
use crate::evidence::referee::Referee;
use crate::sat::{Definitions, Solver};
use crate::work::finish;
use fastrand::Rng;
use std::rc::Rc;

#[test]
fn an_implication_is_accepted_just_if_it_holds() {
    let mut outcomes = [0; 2];
    for seed in 0..5000 {
        let (random, meter) = (&mut Rng::with_seed(seed), Rc::default());
        let (formula, terms) = random_formula(random);
        let [first, second, goal] = [(); 3].map(|()| terms[random.usize(..terms.len())]);
        let holds = first.1 & second.1 & !goal.1 == 0;
        let outcome = finish(&meter, require(&formula, "so", &[first.0, second.0], goal.0, &meter));
        assert_eq!(outcome.is_ok(), holds, "seed {seed}");
        outcomes[usize::from(holds)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}

#[test]
fn a_solver_that_believes_false_clauses_gets_no_false_goal_accepted() {
    let mut caught = 0;
    for seed in 0..5000 {
        let (random, meter) = (&mut Rng::with_seed(seed), Rc::default());
        let mut referee = Referee::new(VARIABLES);
        let mut solver = Solver::new(Rc::new(Definitions::new(VARIABLES - 1)), Rc::clone(&meter));
        let mut wide =
            || std::iter::repeat_with(|| random_clause(random)).find(|one| one.len() == 3);
        let clauses: Vec<_> = (0..40).map(|_| wide().unwrap()).collect();
        let premises = &clauses[..random.usize(..clauses.len())];
        premises.iter().for_each(|clause| referee.assume(clause));
        let referee = watch(referee, &mut solver, &meter);
        clauses.iter().for_each(|clause| solver.add_clause(clause));
        let mut goals = ClauseList::default();
        (0..2).for_each(|_| goals.push(random_clause(random)));
        match finish(&meter, confirm(&referee, &mut solver, "so", &goals)) {
            Ok(()) => assert!(goals.iter().all(|goal| implies(premises, goal)), "seed {seed}"),
            Err(rejection) => caught += usize::from(rejection.0.contains("gap")),
        }
    }
    assert!(caught > 500, "{caught}");
}

/// Hard enough for the solver to forget clauses, and to shorten the others as it recycles them.
#[test]
fn a_long_derivation_has_no_gap() {
    const HOLES: usize = 8;
    let (meter, variables) = (Rc::default(), HOLES * (HOLES + 1) + 1);
    let sits = |pigeon: usize, hole: usize| SatVar::new(1 + pigeon * HOLES + hole).lit();
    let mut premises: Vec<Vec<SatLit>> = Vec::new();
    for pigeon in 0..=HOLES {
        premises.push((0..HOLES).map(|hole| sits(pigeon, hole)).collect());
        for (other, hole) in (0..pigeon * HOLES).map(|pair| (pair / HOLES, pair % HOLES)) {
            premises.push(vec![!sits(pigeon, hole), !sits(other, hole)]);
        }
    }
    let mut solver = Solver::new(Rc::new(Definitions::new(variables - 1)), Rc::clone(&meter));
    let mut referee = Referee::new(variables);
    premises.iter().for_each(|clause| referee.assume(clause));
    let referee = watch(referee, &mut solver, &meter);
    premises.iter().for_each(|clause| solver.add_clause(clause));
    let mut goals = ClauseList::default();
    (0..HOLES).for_each(|hole| goals.push([!sits(0, hole)]));
    goals.push([]);
    assert_eq!(finish(&meter, confirm(&referee, &mut solver, "so", &goals)), Ok(()));
}
