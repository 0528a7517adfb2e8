//! splr's own solver, unchanged. It shares no code with our search loop, so it can check proofs.

use splr::solver::{Certificate, SolveIF, Solver};
use splr::{Config, SolverError};

#[derive(Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    OutOfTime,
    Failed(String),
}

/// `clauses` are in DIMACS numbers, without repeated variables. splr counts whole seconds.
pub fn solve(clauses: &[&[i32]], seconds: f64) -> Answer {
    let mut config = Config { c_timeout: seconds.ceil().clamp(1.0, 1e9), ..Config::default() };
    config.enable_eliminator = crate::knob(2, 1) == 1;
    config.elm_cls_lim = crate::knob(3, 64);
    config.elm_var_occ = crate::knob(4, 20000);
    let outcome = match Solver::try_from((config, clauses)) {
        Ok(mut solver) => solver.solve(),
        Err(settled) => settled,
    };
    match outcome {
        Ok(Certificate::SAT(_)) => Answer::Satisfiable,
        Ok(Certificate::UNSAT)
        | Err(SolverError::EmptyClause | SolverError::RootLevelConflict(_)) => {
            Answer::Unsatisfiable
        }
        Err(SolverError::TimeOut) => Answer::OutOfTime,
        Err(other) => Answer::Failed(format!("{other:?}")),
    }
}
