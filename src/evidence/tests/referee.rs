//! The referee against truth tables, and against unit propagation done the slow way.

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

fn propagation_refutes(clauses: &[Clause], goal: &[SatLit]) -> bool {
    let mut assigned = negation(goal);
    assigned.push(SatLit::TRUE);
    while assigned.iter().all(|&literal| !assigned.contains(&!literal)) {
        let unit = |clause: &Clause| {
            let mut open = clause.iter().copied().filter(|&literal| !assigned.contains(&!literal));
            let first = open.next().unwrap_or(SatLit::FALSE);
            (open.all(|other| other == first) && !assigned.contains(&first)).then_some(first)
        };
        let Some(literal) = clauses.iter().find_map(unit) else { return false };
        assigned.push(literal);
    }
    true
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
            let (expected, is_implied) =
                (propagation_refutes(&clauses, &clause), implies(&clauses, &clause));
            assert!(is_implied || !expected);
            outcomes[usize::from(expected) + usize::from(is_implied)] += 1;
            match random.u8(..3) {
                0 => referee.assume(&clause),
                1 => {
                    assert_eq!(referee.confirms(&clause), expected, "seed {seed}");
                    continue;
                }
                _ => {
                    assert_eq!(referee.derive(&clause), expected, "seed {seed}");
                    if !expected {
                        continue;
                    }
                }
            }
            clauses.push(clause);
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn no_mix_of_offers_and_removals_gets_a_wrong_clause_accepted() {
    for seed in 0..1000 {
        let random = &mut Rng::with_seed(seed);
        let premises: Vec<Clause> = (0..10).map(|_| random_clause(random)).collect();
        let mut referee = Referee::new(VARIABLES);
        premises.iter().for_each(|clause| referee.assume(clause));
        let mut offered = premises.clone();
        for _ in 0..60 {
            let clause = random_clause(random);
            assert!(!referee.derive(&clause) || implies(&premises, &clause), "seed {seed}");
            offered.push(clause);
            referee.forget(fingerprint(offered[random.usize(..offered.len())].iter().copied()));
        }
        assert!(premises.iter().all(|clause| referee.confirms(clause)), "seed {seed}");
    }
}

#[test]
fn a_derived_clause_serves_until_it_is_forgotten() {
    let [a, b, c, d, e] = [1, 2, 3, 4, 5].map(|index| SatVar::new(index).lit());
    let mut referee = Referee::new(6);
    for clause in [[a, b, c, d], [a, b, c, !d], [a, b, !c, e], [a, b, !c, !e]] {
        referee.assume(&clause);
    }
    assert!(!referee.confirms(&[a, b]));
    assert!(referee.derive(&[a, b, c]) && referee.confirms(&[a, b]));
    referee.forget(fingerprint([c, a, b].into_iter()));
    assert!(!referee.confirms(&[a, b]));
}

#[test]
fn a_variable_that_does_not_exist_is_refused() {
    assert!(!Referee::new(2).derive(&[SatVar::new(2).lit(), SatLit::TRUE]));
}

/// splr's own counter wraps at 65,536.
#[test]
fn a_clause_of_any_length_propagates_its_last_literal_and_no_sooner() {
    for length in [4096, 4097, 8192, 8193, 61_000, 65_537, 65_538, 140_000] {
        let clause: Clause = (1..=length).map(|index| SatVar::new(index).lit()).collect();
        let (goal, mut referee) = (SatVar::new(length + 1).lit(), Referee::new(length + 2));
        referee.assume(&clause);
        let without = |places: &[usize]| -> Clause {
            let kept = clause.iter().enumerate().filter(|(place, _)| !places.contains(place));
            kept.map(|(_, &literal)| literal).chain([goal]).collect()
        };
        let places = [0, 1, 2, length / 2, length - 2, length - 1];
        for place in places {
            referee.assume(&[!clause[place], goal]);
        }
        for place in places {
            assert!(referee.confirms(&without(&[place])), "{place} of {length}");
        }
        for open in [3, length / 2 + 1, length - 3] {
            assert!(!referee.confirms(&without(&[open])), "{open} of {length}");
        }
        assert!(referee.confirms(&clause), "{length}");
    }
}
