//! Proofs that are written by hand. `run/tests/terms.rs` damages those that the search finds.

use super::{Subject, check_term_proof};
use crate::evidence::Rejection;
use crate::format::btor2::read_btor2;
use crate::words::{Function, Law, Opacity, Operator, Operator::*, TermNode, TermProof, bits_of};
use crate::work::{Meter, finish};
use std::rc::Rc;

fn check(model: &str, proof: &TermProof) -> Result<u64, String> {
    let (words, meter) = (read_btor2(model.as_bytes()).unwrap(), &Rc::new(Meter::default()));
    let outcome = finish(meter, check_term_proof(&words, proof, meter));
    outcome.map(|()| meter.work()).map_err(|Rejection(why)| why)
}

fn node(operator: Operator, width: usize, operands: &[usize], number: usize) -> TermNode {
    TermNode { operator, width, operands: operands.to_vec(), number, constant: Vec::new() }
}

/// Registers two operands and their product, all from 0. It fails if `a * b`, or with `order` of
/// "7 6" `b * a`, is another.
fn product(width: usize, order: &str) -> (String, TermProof) {
    let model = format!(
        "1 sort bitvec 1\n2 sort bitvec {width}\n3 zero 2\n4 input 2\n5 input 2\n6 state 2 a\n7 state 2 b\n\
         8 state 2 p\n9 init 2 6 3\n10 init 2 7 3\n11 init 2 8 3\n12 mul 2 4 5\n13 next 2 6 4\n\
         14 next 2 7 5\n15 next 2 8 12\n16 mul 2 {order}\n17 neq 1 8 16\n18 bad 17\n"
    );
    let mut nodes = Vec::from([0, 1, 2].map(|state| node(State, width, &[], state)));
    nodes.extend([node(Mul, width, &[0, 1], 0), node(Eq, 1, &[2, 3], 0)]);
    let facts = vec![(times(width), gives(width, [None, Some(0)], Some(0)))];
    let opacity = Opacity { widths: vec![width], operators: Vec::new(), facts };
    (model, TermProof { property: 0, opacity, nodes, clauses: vec![vec![(4, true)]] })
}

fn times(width: usize) -> Function {
    Function { operator: Mul, width, from: [width; 2], number: 0 }
}

fn gives(width: usize, operands: [Option<usize>; 2], result: Option<usize>) -> Law {
    let pattern = |value: Option<usize>| value.map(|value| bits_of(value, width));
    Law::Gives { operands: operands.map(pattern).into(), result: pattern(result) }
}

#[test]
fn the_work_of_a_check_does_not_grow_with_the_width() {
    let work = [32, 1024].map(|width| {
        let (model, proof) = product(width, "6 7");
        check(&model, &proof).unwrap()
    });
    assert_eq!(work[0], work[1]);
}

#[test]
fn an_operator_means_nothing_but_what_the_facts_say() {
    let (model, mut proof) = product(32, "7 6");
    assert!(check(&model, &proof).unwrap_err().contains("excludes the bad state"));
    proof.opacity.facts.push((times(32), Law::Commutes));
    assert!(check(&model, &proof).is_ok());
    let summary = Subject::new(&read_btor2(model.as_bytes()).unwrap(), &proof).unwrap().summary();
    assert_eq!(summary.lemmas, ["p == a * b"]);
    assert_eq!(summary.facts, ["x * 0 == 0", "x * y == y * x"]);
    assert!(!summary.any_width);
    proof.opacity.facts.remove(0);
    assert!(check(&model, &proof).unwrap_err().contains("holds at first"));
}

#[test]
fn false_and_malformed_facts_are_refused() {
    let minus = Function { operator: Sub, ..times(8) };
    for (fact, why) in [
        ((times(8), gives(8, [None, Some(2)], None)), "not true that its fact"),
        ((times(8), gives(8, [Some(3), Some(3)], Some(8))), "not true that its fact"),
        ((minus, Law::Commutes), "does not commute"),
        ((times(8), gives(8, [Some(0), Some(0)], None)), "malformed"),
        ((times(8), gives(7, [None, Some(0)], Some(0))), "malformed"),
        ((Function { operator: Ite, ..times(8) }, Law::Commutes), "malformed"),
    ] {
        let (model, mut proof) = product(8, "6 7");
        proof.opacity.facts.push(fact);
        assert!(check(&model, &proof).unwrap_err().contains(why), "{proof:?}");
    }
}

#[test]
fn malformed_proofs_are_refused() {
    let damages: [fn(&mut TermProof); 8] = [
        |proof| proof.property = 1,
        |proof| proof.nodes[3].operands[0] = 3,
        |proof| proof.nodes[3].operands.clear(),
        |proof| proof.nodes[3].width = 7,
        |proof| proof.nodes[0].operator = Input,
        |proof| proof.nodes[0].number = 3,
        |proof| proof.clauses[0][0].0 = 3,
        |proof| proof.opacity.widths.push(1),
    ];
    for damage in damages {
        let (model, mut proof) = product(8, "6 7");
        damage(&mut proof);
        assert!(check(&model, &proof).is_err_and(|why| !why.contains("not true")), "{proof:?}");
    }
}

/// Bad if so many words all differ. They are inputs, or states, or results of a multiplier.
fn pigeons(width: usize, count: usize, kind: &str) -> String {
    let mut lines =
        vec!["sort bitvec 1".to_string(), format!("sort bitvec {width}"), "one 1".into()];
    lines.push("input 2".into());
    for at in 0..count {
        lines.push(if kind == "mul" { format!("mul 2 4 {}", 4 + at) } else { format!("{kind} 2") });
    }
    let mut all = 3;
    for (one, other) in (0..count).flat_map(|one| (0..one).map(move |other| (5 + one, 5 + other))) {
        lines.push(format!("neq 1 {one} {other}"));
        lines.push(format!("and 1 {all} {}", lines.len()));
        all = lines.len();
    }
    lines.push(format!("bad {all}"));
    (1..).zip(lines).map(|(id, line)| format!("{id} {line}\n")).collect()
}

#[test]
fn a_proof_that_only_a_small_domain_makes_true_is_refused() {
    let on_terms = |width| TermProof {
        opacity: Opacity { widths: vec![width], ..Opacity::default() },
        ..TermProof::default()
    };
    for kind in ["input", "state", "mul"] {
        assert!(check(&pigeons(2, 5, kind), &TermProof::default()).is_ok());
        for count in [2, 3, 5, 9, 17, 33] {
            let why = check(&pigeons(2, count, kind), &on_terms(2)).unwrap_err();
            assert!(why.contains("not true that the invariant excludes"), "{why}");
        }
    }
}
