//! Formulas against truth tables, and a circuit's steps against a simulation of its own.

use crate::circuit::random::random_circuit;
use crate::circuit::{Circuit, Lit, Term, Variable};
use crate::evidence::formula::{Formula, Step};
use fastrand::Rng;

pub const FREE: usize = 6;

/// A term's value under each of the 64 assignments of the free variables.
pub type Table = u64;

pub fn table(term: Term, tables: &[Table]) -> Table {
    if term.is_negated() { !tables[term.var().index()] } else { tables[term.var().index()] }
}

/// Each variable's table, given one for each free variable in turn.
pub fn evaluate(formula: &Formula, mut free: impl FnMut() -> Table) -> Vec<Table> {
    let mut tables = vec![0];
    for index in 1..formula.variables() {
        tables.push(match formula.operands(Variable::new(index).lit()) {
            Some([left, right]) => table(left, &tables) & table(right, &tables),
            None => free(),
        });
    }
    tables
}

pub fn column(variable: usize) -> Table {
    (0..64).fold(0, |table, row| table | (row >> variable & 1) << row)
}

/// With terms, each beside the table that it is meant to have.
pub fn random_formula(random: &mut Rng) -> (Formula, Vec<(Term, Table)>) {
    let (mut formula, circuit) = (Formula::new(), Circuit { inputs: FREE, ..Circuit::default() });
    let mut step = Step::new(&circuit);
    let mut terms = vec![(Term::FALSE, 0)];
    terms
        .extend((0..FREE).map(|at| (step.term(&mut formula, circuit.input(at).lit()), column(at))));
    for _ in 0..random.usize(1..40) {
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| {
            let lowest = if random.bool() { 0 } else { terms.len() - 3 };
            let (term, table) = terms[random.usize(lowest..terms.len())];
            if random.bool() { (term, table) } else { (!term, !table) }
        });
        terms.push(match random.u8(..6) {
            0 => (formula.both(a, b), x & y),
            1 => (formula.either(a, b), x | y),
            2 => (formula.same(a, b), !(x ^ y)),
            3 => (formula.all([a, b, c]), x & y & z),
            4 => (formula.any([a, b, c]), x | y | z),
            _ => {
                let (then, otherwise) = (formula.both(a, b), formula.both(!a, c));
                (formula.either(then, otherwise), x & y | !x & z)
            }
        });
    }
    (formula, terms)
}

#[test]
fn each_connective_has_its_truth_table() {
    for seed in 0..2000 {
        let (formula, terms) = random_formula(&mut Rng::with_seed(seed));
        let mut columns = (0..FREE).map(column);
        let tables = evaluate(&formula, || columns.next().unwrap());
        assert!(terms.iter().all(|&(term, meant)| table(term, &tables) == meant), "seed {seed}");
        for (term, meant) in terms {
            let both = |[left, right]: [Term; 2]| table(left, &tables) & table(right, &tables);
            assert_eq!(formula.operands(term).map_or(meant, both), meant, "seed {seed}");
        }
    }
}

#[test]
fn the_steps_of_a_circuit_compute_what_it_does() {
    for seed in 0..1000 {
        let (circuit, random) = (random_circuit(seed), &mut Rng::with_seed(seed));
        let formula = &mut Formula::new();
        let latches: Vec<usize> =
            (0..circuit.latches.len()).filter(|_| random.u8(..4) > 0).collect();
        let mut first = Step::new(&circuit);
        let resets = first.resets(formula, &latches);
        let second = first.successor(formula, &latches);
        let all: Vec<Lit> = (0..circuit.variables()).map(|at| Variable::new(at).lit()).collect();
        let steps =
            [first, second].map(|mut step| (step.constraints(formula), step.terms(formula, &all)));

        let tables = evaluate(formula, || random.u64(..));
        let value = |step: usize, literal: Lit| table(literal.under(&steps[step].1), &tables);
        for (step, &(constrained, _)) in steps.iter().enumerate() {
            for (&gate, &[left, right]) in all[circuit.first_gate()..].iter().zip(&circuit.gates) {
                assert_eq!(
                    value(step, gate),
                    value(step, left) & value(step, right),
                    "seed {seed}"
                );
            }
            let constraints =
                circuit.constraints.iter().fold(!0, |all, &one| all & value(step, one));
            assert_eq!(table(constrained, &tables), constraints, "seed {seed}");
        }
        let mut is_reset = !0;
        for &index in &latches {
            let (own, latch) = (circuit.latch(index).lit(), circuit.latches[index]);
            assert_eq!(value(1, own), value(0, latch.next), "seed {seed}");
            is_reset &= !(value(0, own) ^ value(0, latch.reset.unwrap_or(own)));
        }
        assert_eq!(table(resets, &tables), is_reset, "seed {seed}");

        // All else is free: no two share a term, within a step or across.
        let unbound = (0..circuit.latches.len()).filter(|index| !latches.contains(index));
        let later = circuit.input_range().chain(unbound.map(|index| circuit.latch(index).index()));
        let mut free = steps[0].1[..circuit.first_gate()].to_vec();
        free.extend(later.map(|index| steps[1].1[index]));
        let count = free.len();
        free.retain(|&term| formula.operands(term.var().lit()).is_none());
        free.sort();
        free.dedup_by_key(|term| term.var());
        assert_eq!(free.len(), count, "seed {seed}");
    }
}
