//! Decides whether premises imply a goal, without trusting our own solver.
//!
//! The goal is split into clauses. Our solver looks for a derivation of each, and the referee
//! accepts it only step by step. A fault in our solver can make a check fail, but never pass.

use super::formula::Formula;
use super::plain::PlainEncoding;
use super::referee::Referee;
use super::{Rejection, invalid};
use crate::circuit::{ClauseList, Term, fingerprint, negation};
use crate::sat::{Definitions, Derivation, Policy, Solver};
use crate::work::Meter;
use std::cell::RefCell;
use std::rc::Rc;

/// About what it costs the referee to take a clause, and to look one up.
const WORK_PER_CLAUSE: usize = 20;
const WORK_PER_REASON: usize = 10;

/// `what` names the claim in a rejection.
pub async fn require(
    formula: &Formula,
    what: &str,
    premises: &[Term],
    goal: Term,
    meter: &Rc<Meter>,
) -> Result<(), Rejection> {
    if goal == Term::TRUE {
        return Ok(());
    }
    examine(formula, what, premises, &[goal], meter).await.remove(0)
}

/// As [`require`], with an answer for each goal.
pub(super) async fn examine(
    formula: &Formula,
    what: &str,
    premises: &[Term],
    goals: &[Term],
    meter: &Rc<Meter>,
) -> Vec<Result<(), Rejection>> {
    let PlainEncoding { gates, premises, goals } = PlainEncoding::new(formula, premises, goals);
    let mut referee = Referee::new(1 + gates.len());
    let mut definitions = Definitions::new(0);
    for clauses in gates {
        clauses.iter().for_each(|clause| referee.assume(clause));
        definitions.define(&clauses);
        meter.spend(WORK_PER_CLAUSE * clauses.len()).await;
    }
    premises.iter().for_each(|clause| referee.assume(clause));
    let mut solver = Solver::with_policy(Rc::new(definitions), Rc::clone(meter), Policy::CHECK);
    let referee = watch(referee, &mut solver, meter);
    for clause in premises.iter() {
        solver.add_clause(clause);
        meter.spend(WORK_PER_CLAUSE).await;
    }
    let mut answers = Vec::with_capacity(goals.len());
    for goal in &goals {
        answers.push(confirm(&referee, &mut solver, what, goal).await);
    }
    answers
}

/// Has the referee judge all that the solver derives from now on.
pub(super) fn watch(
    referee: Referee,
    solver: &mut Solver,
    meter: &Rc<Meter>,
) -> Rc<RefCell<Referee>> {
    let referee = Rc::new(RefCell::new(referee));
    let (judge, meter) = (Rc::clone(&referee), Rc::clone(meter));
    solver.report_to(Box::new(move |step| match step {
        Derivation::Derived { clause, reasons } => {
            meter.add(WORK_PER_CLAUSE + clause.len() + WORK_PER_REASON * reasons.len());
            judge.borrow_mut().derive(clause, reasons);
        }
        Derivation::Forgotten(fingerprint) => judge.borrow_mut().forget(fingerprint),
    }));
    referee
}

/// Only the referee's word counts, whatever the solver holds or answers.
pub(super) async fn confirm(
    referee: &RefCell<Referee>,
    solver: &mut Solver,
    what: &str,
    goals: &ClauseList,
) -> Result<(), Rejection> {
    for goal in goals.iter() {
        if solver.solve_uncounted(&negation(goal)).await {
            return invalid(format!("it is not true that {what}"));
        }
        if !referee.borrow_mut().confirms(goal, &[fingerprint(goal.iter().copied())]) {
            return invalid(format!("the derivation that {what} has a gap"));
        }
        solver.add_implied(goal);
    }
    Ok(())
}
