//! The equalities among a proof's clauses.

use crate::circuit::{Lit, Proof, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The variables that the clauses fix, or make equal to a literal of a lower variable, each with
/// that literal. A proof whose clauses need not always hold has none.
pub fn equalities(proof: &Proof) -> FxHashMap<Var, Lit> {
    let (mut pairs, mut equal_to) = (FxHashSet::default(), FxHashMap::default());
    for clause in proof.clauses.iter().filter(|_| !proof.except_initial) {
        let (high, equal) = match clause[..] {
            [unit] if unit.constant().is_none() => (unit, Lit::TRUE),
            [one, other] if one.var() != other.var() => {
                let (high, low) = (one.max(other), one.min(other));
                pairs.insert([high, low]);
                if !pairs.contains(&[!high, !low]) {
                    continue;
                }
                (high, !low)
            }
            _ => continue,
        };
        equal_to.entry(high.var()).or_insert(equal ^ high.is_negated());
    }
    equal_to
}
