//! Decides whether premises imply a goal, without trusting our own solver.
//!
//! The goal is split into clauses. Our solver looks for a derivation of each, and the referee
//! accepts it only step by step. A fault in our solver can make a check fail, but never pass.

use super::formula::Formula;
use super::plain::PlainEncoding;
use super::referee::Referee;
use super::{Rejection, invalid};
use crate::circuit::{ClauseList, Term, negation};
use crate::sat::{Definitions, Derivation, Policy, Solver};
use crate::work::Meter;
use std::rc::Rc;

/// One literal that the referee assigns costs about this much work.
const WORK_PER_LITERAL: usize = 8;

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
    let PlainEncoding { gates, premises, goals } = PlainEncoding::new(formula, premises, goal);
    let mut referee = Referee::new(1 + gates.len());
    let mut definitions = Definitions::new(0);
    for clauses in gates {
        clauses.iter().for_each(|clause| referee.assume(clause));
        definitions.define(&clauses);
        charge(&mut referee, meter).await;
    }
    let mut solver = Solver::with_policy(Rc::new(definitions), Rc::clone(meter), Policy::LONG);
    solver.record_derivation();
    for clause in premises.iter() {
        referee.assume(clause);
        solver.add_clause(clause);
        charge(&mut referee, meter).await;
    }
    confirm(&mut referee, &mut solver, what, &goals, meter).await
}

/// Only the referee's word counts, whatever the solver holds or answers.
pub(super) async fn confirm(
    referee: &mut Referee,
    solver: &mut Solver,
    what: &str,
    goals: &ClauseList,
    meter: &Meter,
) -> Result<(), Rejection> {
    for goal in goals.iter() {
        let is_plain = referee.confirms(goal);
        charge(referee, meter).await;
        if is_plain {
            continue;
        }
        if solver.solve_uncounted(&negation(goal)).await {
            return invalid(format!("it is not true that {what}"));
        }
        let mut confirmed = true;
        for step in solver.take_derivation() {
            match step {
                Derivation::Learnt(clause) => confirmed &= referee.derive(&clause),
                Derivation::Forgotten(fingerprint) => referee.forget(fingerprint),
            }
            charge(referee, meter).await;
        }
        if !(confirmed && referee.derive(goal)) {
            return invalid(format!("the derivation that {what} has a gap"));
        }
        solver.add_implied(goal);
    }
    Ok(())
}

async fn charge(referee: &mut Referee, meter: &Meter) {
    meter.spend(WORK_PER_LITERAL * std::mem::take(&mut referee.work)).await;
}
