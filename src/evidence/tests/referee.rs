//! The referee against truth tables, with true reasons and with false ones.

use crate::circuit::{SatLit, SatVar, fingerprint, negation};
use crate::evidence::referee::Referee;
use fastrand::Rng;

pub const VARIABLES: usize = 8;

type Clause = Vec<SatLit>;

/// It may be empty, repeat a literal, be a tautology or have a constant.
pub fn random_clause(random: &mut Rng) -> Clause {
    let length =
        if random.u8(..100) == 0 { 0 } else { [1, 2, 2, 3, 3, 3, 3, 4, 5][random.usize(..9)] };
    let literal = |_| SatLit::from_code(random.u32(..2 * VARIABLES as u32));
    (0..length).map(literal).collect()
}

pub fn implies(clauses: &[Clause], goal: &[SatLit]) -> bool {
    (0..1 << VARIABLES).step_by(2).all(|row: u32| {
        let is_true = |literal: &SatLit| row >> (literal.code() / 2) & 1 != literal.code() % 2;
        goal.iter().any(is_true) || !clauses.iter().all(|clause| clause.iter().any(is_true))
    })
}

fn name(clause: &[SatLit]) -> u64 {
    fingerprint(clause.iter().copied())
}

/// The clauses by which unit propagation refutes the goal's negation, if it does.
fn refutation(clauses: &[Clause], goal: &[SatLit]) -> Option<Vec<u64>> {
    let (mut assigned, mut reasons) = (negation(goal), Vec::new());
    assigned.push(SatLit::TRUE);
    while assigned.iter().all(|&literal| !assigned.contains(&!literal)) {
        let unit = |clause: &Clause| {
            let mut open = clause.iter().copied().filter(|&literal| !assigned.contains(&!literal));
            let first = open.next().unwrap_or(SatLit::FALSE);
            let is_unit = open.all(|other| other == first) && !assigned.contains(&first);
            is_unit.then(|| (first, name(clause)))
        };
        let (literal, reason) = clauses.iter().find_map(unit)?;
        assigned.push(literal);
        reasons.push(reason);
    }
    Some(reasons)
}

#[test]
fn it_confirms_just_what_unit_propagation_does() {
    let mut outcomes = [0; 3];
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let (mut referee, mut clauses) = (Referee::new(VARIABLES), Vec::new());
        // Clauses of three literals imply much that propagation does not find.
        for _ in 0..seed % 2 * 25 {
            let clause: Clause =
                (0..3).map(|_| SatLit::from_code(random.u32(2..2 * VARIABLES as u32))).collect();
            referee.assume(&clause);
            clauses.push(clause);
        }
        for _ in 0..40 {
            let clause = random_clause(random);
            let (found, is_implied) = (refutation(&clauses, &clause), implies(&clauses, &clause));
            let expected = found.is_some();
            assert!(is_implied || !expected);
            outcomes[usize::from(expected) + usize::from(is_implied)] += 1;
            let reasons = found.unwrap_or_else(|| clauses.iter().map(|one| name(one)).collect());
            assert_eq!(referee.confirms(&clause, &reasons), expected, "seed {seed}");
            referee.derive(&clause, &reasons);
            if expected {
                clauses.push(clause);
            } else if random.bool() {
                referee.assume(&clause);
                clauses.push(clause);
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn no_mix_of_offers_reasons_and_removals_gets_a_wrong_clause_accepted() {
    let mut outcomes = [0; 2];
    for seed in 0..1000 {
        let random = &mut Rng::with_seed(seed);
        let premises: Vec<Clause> = (0..10).map(|_| random_clause(random)).collect();
        let mut referee = Referee::new(VARIABLES);
        premises.iter().for_each(|clause| referee.assume(clause));
        let mut names: Vec<u64> = premises.iter().map(|clause| name(clause)).collect();
        for _ in 0..60 {
            let clause = random_clause(random);
            names.push(name(&clause));
            let reasons: Vec<u64> = (0..40).map(|_| names[random.usize(..names.len())]).collect();
            referee.derive(&clause, &reasons);
            let is_accepted = referee.confirms(&clause, &[name(&clause)]);
            assert!(!is_accepted || implies(&premises, &clause), "seed {seed}");
            outcomes[usize::from(is_accepted)] += 1;
            referee.forget(names[random.usize(..names.len())]);
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10_000), "{outcomes:?}");
}

#[test]
fn a_derived_clause_serves_until_its_last_copy_is_forgotten() {
    let [a, b, c, d] = [1, 2, 3, 4].map(|index| SatVar::new(index).lit());
    let (mut referee, premises) = (Referee::new(5), [[a, b, c, d], [a, b, c, !d]]);
    premises.iter().for_each(|clause| referee.assume(clause));
    (0..2).for_each(|_| referee.derive(&[a, b, c], &premises.map(|clause| name(&clause))));
    for serves in [true, true, false] {
        assert_eq!(referee.confirms(&[a, b, c], &[name(&[c, b, a])]), serves);
        referee.forget(name(&[c, a, b]));
    }
}

#[test]
fn a_variable_that_does_not_exist_is_refused() {
    assert!(!Referee::new(2).confirms(&[SatVar::new(2).lit(), SatLit::TRUE], &[]));
}

/// Two with one fingerprint would make the check of a true proof fail.
#[test]
fn the_clauses_of_neighbouring_gates_have_different_fingerprints() {
    let mut names = Vec::new();
    for first in 0..10_000 {
        for (second, third) in (1..12).flat_map(|high| (0..high).map(move |low| (low, high))) {
            names
                .push(name(&[first, first + 1 + second, first + 1 + third].map(SatLit::from_code)));
        }
    }
    names.sort_unstable();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]));
}
