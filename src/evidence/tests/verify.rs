//! Files of evidence as other tools write them. `tests/models/evidence/expected.tsv` has the cases.

use crate::circuit::random::{explore, random_circuit};
use crate::circuit::{Circuit, Latch, Lit, Property};
use crate::error::{Error, ErrorCode};
use crate::evidence::verify;
use crate::evidence::verify::Verification;
use crate::format::{read_aiger, write_aiger};
use crate::work::finish;
use fastrand::Rng;
use std::rc::Rc;

fn judge(model: &[u8], evidence: &[u8], wanted: Option<Property>) -> Result<Verification, Error> {
    let (model, meter) = (read_aiger(model).unwrap(), Rc::default());
    finish(&meter, verify(&model, evidence, wanted, &meter))
}

#[test]
fn each_case_is_judged_as_aigsim_and_certifaiger_judge_it() {
    let table = include_str!("../../../tests/models/evidence/expected.tsv");
    for row in table.lines().skip(1).map(|row| row.replace('|', "\n")) {
        let [case, model, evidence, wanted, expected] = row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{row}")
        };
        let wanted = wanted.parse().ok().map(Property::bad);
        let found = match judge(model.as_bytes(), evidence.as_bytes(), wanted) {
            Ok(Verification { outcome: Ok(()), .. }) => "valid".into(),
            Ok(Verification { outcome: Err(rejection), .. }) => format!("invalid: {}", rejection.0),
            Err(error) => format!("unreadable: {error}"),
        };
        let (verdict, cause) = expected.split_once(": ").unwrap_or((expected, ""));
        assert!(found.starts_with(verdict) && found.contains(cause), "{case}: {found}");
    }
}

#[test]
fn a_file_of_witnesses_decides_each_property_once() {
    let model = b"aag 1 1 0 0 0 3\n2\n2\n3\n0\n";
    let evidence = b"1\nb1\n\n0\n.\n0\nb2\n.\n1\nb0 b1\n\n0\n1\n.\n";
    let found = judge(model, evidence, None).unwrap();
    assert_eq!((found.properties, found.outcome), ([1, 0].map(Property::bad).into(), Ok(())));
    let missing = judge(model, evidence, Some(Property::bad(3)));
    assert_eq!(missing.err().map(|error| error.code), Some(ErrorCode::BadOption));
}

/// Changes what a certificate must keep of the model, or the way it maps to it.
fn forge(model: &Circuit, random: &mut Rng) -> Vec<u8> {
    let mut witness = model.clone();
    let any = |random: &mut Rng| Lit::from_code(random.u32(..2 * model.variables() as u32));
    let place = random.usize(..model.latches.len());
    match random.u8(..6) {
        0 => witness.latches[place].next = any(random),
        1 => witness.latches[place].reset = Some(Lit::from(random.bool())),
        2 => witness.constraints.push(any(random)),
        3 => witness.bad[0] = any(random),
        4 => witness.latches.fill(Latch { next: Lit::FALSE, reset: Some(Lit::FALSE) }),
        _ => {}
    }
    witness.bad.truncate(1);
    let mut file = write_aiger(&witness, false);
    if random.bool() {
        let mut pairs: Vec<_> = (1..model.first_gate())
            .map(|at| Lit::from_code(2 * at as u32))
            .map(|own| [own; 2])
            .collect();
        let place = random.usize(..pairs.len());
        pairs[place][random.usize(..2)] = any(random);
        let rows: Vec<String> =
            pairs.iter().map(|[ours, theirs]| format!("{ours:?} {theirs:?}")).collect();
        file.extend(format!("c\nMAPPING {}\n{}\n", rows.len(), rows.join("\n")).bytes());
    }
    file
}

#[test]
fn no_forged_certificate_proves_a_property_that_fails() {
    let mut outcomes = [0; 2];
    for seed in 0..1000 {
        let (model, random) = (random_circuit(seed), &mut Rng::with_seed(seed));
        let fails = explore(&model).shortest[0].is_some();
        for _ in 0..if model.latches.is_empty() { 0 } else { 12 } {
            let found =
                judge(&write_aiger(&model, false), &forge(&model, random), Some(Property::bad(0)));
            let is_valid = found.unwrap().outcome.is_ok();
            assert!(!(is_valid && fails), "seed {seed}");
            outcomes[usize::from(is_valid)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}
