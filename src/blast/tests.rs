//! Wide arithmetic against numbers, and the circuit with latches for equalities against its source.

use super::{Equalities, Gates, blast_with_notes};
use crate::circuit::{Builder, Circuit, Lit, Proof, Var};
use crate::format::btor2::{Line, Listing, read_btor2};
use crate::words::{Layout, Sort, bits_of};
use fastrand::Rng;

/// Registers that pass words around through multiplexers, under conditions that compare them.
fn random_datapath(random: &mut Rng) -> String {
    let (mut listing, word) = (Listing::default(), Sort::word([5, 16][random.usize(0..2)]));
    let constant = listing.constant(&bits_of(random.usize(0..32), word.width));
    let states: Vec<Line> = (0..4).map(|_| listing.leaf("state", word, "")).collect();
    let mut words = [&states[..], &[constant, listing.leaf("input", word, "")]].concat();
    let mut bits = vec![listing.leaf("input", Sort::BIT, ""), listing.leaf("input", Sort::BIT, "")];
    for _ in 0..14 {
        let [a, b] = [(); 2].map(|()| words[random.usize(..words.len())]);
        let condition = bits[random.usize(..bits.len())];
        match random.u8(0..9) {
            0 => words.push(listing.apply("add", word, &[a, b])),
            1 => words.push(-a),
            2 | 3 => bits.push(listing.apply("eq", Sort::BIT, &[a, b])),
            _ => words.push(listing.apply("ite", word, &[condition, a, b])),
        }
    }
    for &state in &states {
        if random.bool() {
            listing.apply("init", word, &[state, constant]);
        }
        listing.apply("next", word, &[state, words[random.usize(..words.len())]]);
    }
    let bad = listing.apply("eq", Sort::BIT, &[states[0], words[words.len() - 1]]);
    listing.line(&format!("bad {bad}"));
    listing.text
}

/// The values of all variables in each step.
fn run(circuit: &Circuit, free: &[bool], inputs: &[Vec<bool>]) -> Vec<Vec<bool>> {
    let mut state = circuit.initial_state(&inputs[0], free);
    let step = |inputs: &Vec<bool>| {
        let mut values = circuit.blank_values();
        circuit.evaluate_step(inputs, &state, &mut values);
        state = circuit.next_state(&values);
        values
    };
    inputs.iter().map(step).collect()
}

#[test]
fn each_added_latch_is_its_comparison_in_every_step() {
    let mut added = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let text = random_datapath(random);
        let blasted = blast_with_notes(&Layout::plain(&read_btor2(text.as_bytes()).unwrap()));
        let source = &blasted.circuit;
        let is_exact = seed % 2 == 0;
        let equalities = Equalities::new(source, &blasted.notes, source.bad[0], is_exact);
        let own: Vec<Lit> = (0..equalities.compared.len())
            .map(|at| Var::new(source.first_gate() + at).lit())
            .collect();
        added += own.len();
        let clauses = own.iter().map(|&latch| vec![latch]).collect();
        let proof = equalities.proof_back(source, &Proof { clauses, ..Proof::default() });
        let (mut builder, _) = Builder::extending(source);
        let meanings = proof.clauses_in(&mut builder).concat();

        // With few ones, words are often equal.
        let mut bits = |count| (0..count).map(|_| random.u8(0..12) == 0).collect::<Vec<bool>>();
        let mut free = bits(source.latches.len());
        let inputs: Vec<Vec<bool>> = (0..20).map(|_| bits(source.inputs)).collect();
        let before = run(&builder.circuit, &free, &inputs);
        free.extend(meanings.iter().map(|meaning| !is_exact && meaning.under(&before[0])));
        free.resize(equalities.circuit.latches.len(), false);
        let after = run(&equalities.circuit, &free, &inputs);
        for (before, after) in before.iter().zip(&after) {
            assert_eq!(before[..source.first_gate()], after[..source.first_gate()], "{text}");
            let pairs = meanings.iter().zip(&own);
            let mut pairs = pairs.chain(builder.circuit.bad.iter().zip(&equalities.circuit.bad));
            assert!(pairs.all(|(old, new)| old.under(before) == new.under(after)), "{text}");
        }
    }
    assert!(added > 300, "only {added} latches were added");
}

#[test]
fn wide_products_and_quotients_are_right_and_built_once() {
    let (mut gates, random) = (Gates::new(Builder::new(128, 0)), &mut Rng::with_seed(0));
    let word = |first: usize| Vec::from_iter((first..first + 64).map(|at| Var::new(at).lit()));
    let (a, b) = (word(1), word(65));
    let (product, [quotient, remainder]) = (gates.multiply(&a, &b), gates.divide(&a, &b));
    let size = gates.builder.circuit.variables();
    assert_eq!((gates.multiply(&b, &a), &gates.divide(&a, &b)[0]), (product.clone(), &quotient));
    assert_eq!(gates.builder.circuit.variables(), size);
    for _ in 0..100 {
        let [x, y] = [random.u64(..), random.u64(..) >> random.u32(..64) | 1];
        let inputs =
            Vec::from_iter([x, y].iter().flat_map(|n| (0..64).map(move |at| n >> at & 1 == 1)));
        let values = run(&gates.builder.circuit, &[], &[inputs]).remove(0);
        let number = |bits: &[Lit]| {
            bits.iter().rfold(0, |all, bit| all << 1 | u64::from(bit.under(&values)))
        };
        assert_eq!(
            [&product, &quotient, &remainder].map(|one| number(one)),
            [x.wrapping_mul(y), x / y, x % y]
        );
    }
}
