//! Random datapaths against exhaustive search, with the search on terms forced on.

use super::seeds;
use crate::circuit::Property;
use crate::claim::Claim;
use crate::evidence::terms::{Subject, check_term_proof};
use crate::evidence::words::{check_certificate, check_stimulus};
use crate::format::btor2::random::shortest_trace;
use crate::format::btor2::random_data::random_datapath;
use crate::format::btor2::read_btor2;
use crate::options::{HostOptions, Options};
use crate::report::{PropertyReport, Verdict};
use crate::run::{Run, Status};
use crate::terms::{Finding, TermSearch, cone};
use crate::words::{Operator, TermProof, Words};
use crate::work::{Meter, finish};
use fastrand::Rng;
use std::rc::Rc;

fn model(seed: u64, width: usize) -> Words {
    read_btor2(random_datapath(seed, width).as_bytes()).unwrap()
}

fn search(words: &Words, meter: &Rc<Meter>) -> Option<Finding> {
    let cone = &cone(words, [0].into_iter());
    let search = TermSearch {
        words,
        property: 0,
        cone,
        min_width: 2,
        max_depth: usize::MAX,
        seed: 0,
        meter,
    };
    finish(meter, search.run())
}

#[test]
fn the_search_agrees_with_exhaustive_search_and_at_other_widths_where_it_claims_them() {
    let (mut failures, mut any_width, mut with_facts, mut with_lemmas) = (0, 0, 0, 0);
    let (seeds, meter) = (seeds(300), &Rc::default());
    let count = seeds.clone().count();
    for seed in seeds {
        let (text, words) = (random_datapath(seed, 3), model(seed, 3));
        match search(&words, meter) {
            Some(Finding::Proof(proof)) => {
                assert_eq!(shortest_trace(&words), None, "{seed}:\n{text}");
                assert_eq!(
                    finish(meter, check_term_proof(&words, &proof, meter)),
                    Ok(()),
                    "{seed}:\n{text}"
                );
                let summary = Subject::new(&words, &proof).unwrap().summary();
                for width in [2, 4].into_iter().filter(|_| summary.any_width) {
                    assert_eq!(
                        shortest_trace(&model(seed, width)),
                        None,
                        "{seed} at {width}:\n{text}"
                    );
                }
                any_width += usize::from(summary.any_width);
                with_facts += usize::from(!summary.facts.is_empty());
                with_lemmas += usize::from(summary.lemmas.iter().any(|lemma| lemma.contains('*')));
            }
            Some(Finding::Failure(stimulus)) => {
                let replayed = finish(meter, check_stimulus(&words, 0, &stimulus, meter));
                assert!(replayed.is_ok(), "{seed}: {replayed:?}\n{text}");
                failures += 1;
            }
            None => {}
        }
    }
    let counts = [failures, any_width, with_facts, with_lemmas];
    assert!(failures > count / 4 && any_width > count / 8, "{counts:?}");
    assert!(with_facts > count / 100 && with_lemmas > count / 30, "{counts:?}");
}

#[test]
fn a_run_with_terms_forced_on_gives_the_right_verdict_and_a_valid_certificate() {
    let properties = [Property::bad(0)];
    let (options, mut on_terms) =
        (Options { tuning: vec![("terms".into(), 2.0)], ..Options::default() }, 0);
    for seed in seeds(200) {
        let (text, words, meter) = (random_datapath(seed, 2), model(seed, 2), &Rc::default());
        let model = Rc::new(crate::blast::model(words.clone()));
        let mut run = Run::new(&model, &options, HostOptions::default()).unwrap();
        while run.step().unwrap() != Status::Finished {}
        let evidence = run.evidence(properties[0]);
        let report = PropertyReport { index: 0, safe_depth: 0, evidence, model };
        let verdict = shortest_trace(&words).map_or(Verdict::Safe, |_| Verdict::Unsafe);
        assert_eq!(report.verdict(), verdict, "{seed}:\n{text}");
        if let Claim::Terms(_) = *report.evidence.as_ref().unwrap().claim {
            let witness = read_btor2(&report.certificate().unwrap()).unwrap();
            let check = check_certificate(&words, &properties, &witness, meter);
            assert_eq!(finish(meter, check), Ok(()), "{seed}:\n{text}");
            on_terms += 1;
        }
    }
    assert!(on_terms > seeds(200).count() / 8, "{on_terms}");
}

#[test]
fn an_assertion_that_is_proved_on_terms_still_makes_others_inductive() {
    // The registers agree, and only so is the sum of one and the other's inverse all ones.
    let text = "1 sort bitvec 1\n2 sort bitvec 16\n3 input 2\n4 zero 2\n5 ones 2\n6 input 1\n\
        7 state 2\n8 state 2\n9 state 2\n10 init 2 7 4\n11 init 2 8 4\n12 init 2 9 5\n\
        13 ite 2 6 3 7\n14 ite 2 6 3 8\n15 add 2 7 -8\n16 next 2 7 13\n17 next 2 8 14\n\
        18 next 2 9 15\n19 neq 1 7 8\n20 bad 19\n21 neq 1 9 5\n22 bad 21\n";
    let model = Rc::new(crate::blast::model(read_btor2(text.as_bytes()).unwrap()));
    let options = Options { tuning: vec![("terms".into(), 2.0)], ..Options::default() };
    let mut run = Run::new(&model, &options, HostOptions::default()).unwrap();
    while run.step().unwrap() != Status::Finished {}
    let [first, second] = [0, 1].map(|index| run.evidence(Property::bad(index)).unwrap());
    assert!(matches!(*first.claim, Claim::Terms(_)));
    let proof = second.proof(&model.circuit).unwrap();
    assert_eq!((proof.properties.len(), proof.clauses.len()), (2, 0));
}

fn damage(proof: &mut TermProof, random: &mut Rng) {
    let (clauses, nodes) = (proof.clauses.len(), proof.nodes.len());
    let (clause, node) = (random.usize(..clauses), random.usize(..nodes.max(1)));
    match (random.u8(0..6), proof.nodes.get_mut(node)) {
        (0, _) => _ = proof.clauses.remove(clause),
        (1, _) => _ = proof.clauses[clause].pop(),
        (2, _) => proof.clauses[clause].iter_mut().take(1).for_each(|literal| literal.1 ^= true),
        (3, Some(node)) => {
            node.operands.iter_mut().take(1).for_each(|one| *one = random.usize(..nodes))
        }
        (4, Some(node)) => {
            node.operator =
                [Operator::Mul, Operator::Add, Operator::Neq, Operator::Input][random.usize(0..4)]
        }
        (_, Some(node)) => node.number += 1,
        _ => proof.opacity.facts.clear(),
    }
}

/// A damaged proof may still be right. The checker on bits, which knows no terms, says which are.
#[test]
fn the_checker_accepts_only_invariants_of_the_real_model() {
    let (mut refused, meter, properties) = (0, &Rc::default(), [Property::bad(0)]);
    for seed in seeds(300) {
        let (words, mut random) = (model(seed, 3), Rng::with_seed(seed));
        let Some(Finding::Proof(proof)) = search(&words, meter) else { continue };
        for round in (0..8).filter(|_| !proof.clauses.is_empty()) {
            let mut damaged = proof.clone();
            // The other way to be wrong is to be about another model.
            let words = if round < 2 { model(seed + 1 + round, 3) } else { words.clone() };
            if round >= 2 {
                damage(&mut damaged, &mut random);
            }
            if finish(meter, check_term_proof(&words, &damaged, meter)).is_err() {
                refused += 1;
                continue;
            }
            let text = crate::evidence::words::certificate(&words, &[], &[&damaged]).unwrap();
            let witness = read_btor2(text.as_bytes()).unwrap();
            let check = check_certificate(&words, &properties, &witness, meter);
            assert_eq!(finish(meter, check), Ok(()), "{seed}: {damaged:?}");
        }
    }
    assert!(refused > seeds(300).count() / 2, "{refused}");
}
