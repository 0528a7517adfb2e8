//! The paper's engine on the paper's example.

use crate::{Engine, Options};

#[test]
fn the_example_gives_the_papers_invariant_under_every_switch() {
    let model = include_bytes!("../../tests/models/cases/paper_example.aag");
    let switches = [
        "simplify",
        "cores",
        "literalOrder",
        "binarySearch",
        "necessaryLiterals",
        "downWholeClause",
        "implicates",
    ];
    for setting in 0..1u32 << switches.len() {
        let tuning = (0..)
            .zip(switches)
            .map(|(bit, name)| (name.into(), f64::from(setting >> bit & 1)))
            .collect();
        let options =
            Options { engine: Engine::Paper, seed: setting.into(), tuning, ..Options::default() };
        let report = crate::check(model, &options, || true).unwrap();
        let property = &report.properties[0];
        let proof = property.evidence.as_ref().unwrap().proof(&property.model.circuit).unwrap();
        for state in 0..1 << 7 {
            let values: [bool; 8] = std::array::from_fn(|index| state << 1 >> index & 1 == 1);
            let [_, x0, x1, x, y0, y1, y, z] = values;
            let ours = proof
                .clauses
                .iter()
                .all(|clause| clause.iter().any(|literal| literal.under(&values)));
            assert_eq!(ours && z, x0 != x1 && x && y0 != y1 && y && z, "{options:?}");
        }
    }
}
