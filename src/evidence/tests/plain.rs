//! The plain encoding against truth tables.

use super::formula::{FREE, Table, column, random_formula};
use crate::circuit::{Circuit, ClauseList, SatLit, Term};
use crate::evidence::formula::{Formula, Step};
use crate::evidence::plain::PlainEncoding;
use fastrand::Rng;

fn holds(clauses: &ClauseList, tables: &[Table]) -> Table {
    let table =
        |literal: &SatLit| tables[literal.var().index()] ^ (!0 * (literal.code() as u64 & 1));
    clauses.iter().fold(!0, |all, clause| all & clause.iter().fold(0, |any, one| any | table(one)))
}

/// The premises' table and the goal's. Each gate's clauses must leave it exactly one value.
fn solve(encoding: &PlainEncoding, mut free: impl Iterator<Item = Table>) -> (Table, Table) {
    let mut tables = vec![0];
    for clauses in &encoding.gates {
        if clauses.len() == 0 {
            tables.push(free.next().unwrap());
            continue;
        }
        let [if_false, if_true] =
            [0, !0].map(|own| holds(clauses, &[&tables[..], &[own]].concat()));
        assert_eq!(if_false, !if_true);
        tables.push(if_true);
    }
    (holds(&encoding.premises, &tables), holds(&encoding.goals[0], &tables))
}

#[test]
fn the_clauses_hold_just_where_the_premises_and_the_goal_do() {
    for seed in 0..5000 {
        let random = &mut Rng::with_seed(seed);
        let (mut formula, terms) = random_formula(random);
        let [first, second, goal] = [(); 3].map(|()| {
            let (term, table) = terms[random.usize(terms.len() - 5..terms.len())];
            if random.bool() { (term, table) } else { (!term, !table) }
        });
        // Premises that always hold keep every free variable, so that each keeps its column.
        let mut premises = vec![first.0, second.0];
        for at in 0..FREE {
            let (own, other) = (terms[1 + at].0, terms[1 + (at + 1) % FREE].0);
            let both = formula.all([own, other]);
            premises.push(formula.either(!both, own));
        }
        let encoding = PlainEncoding::new(&formula, &premises, &[goal.0]);
        let found = solve(&encoding, (0..FREE).map(column));
        assert_eq!(found, (first.1 & second.1, goal.1), "seed {seed}");
    }
}

#[test]
fn a_gate_too_wide_for_one_definition_loses_no_operand() {
    let (mut formula, circuit) = (Formula::new(), Circuit { inputs: 300, ..Circuit::default() });
    let inputs: Vec<_> = (0..circuit.inputs).map(|index| circuit.input(index).lit()).collect();
    let terms: Vec<Term> = Step::new(&circuit).terms(&mut formula, &inputs);
    let all = formula.all(terms);
    let encoding = PlainEncoding::new(&formula, &[all], &[!all]);
    assert!(encoding.gates.iter().filter(|clauses| clauses.len() > 0).count() > 1);
    for lacking in 0..circuit.inputs {
        let free = (0..).map(|index| if index == lacking { 1 } else { !0 });
        assert_eq!(solve(&encoding, free), (1, !1), "{lacking}");
    }
}
