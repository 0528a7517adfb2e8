//! Random models with arrays against exhaustive search, and the evidence of each verdict.

use crate::blast;
use crate::circuit::Property;
use crate::claim::Claim;
use crate::encode::{Encoding, System};
use crate::engine::{Engine, WordBmc, first_impossible_step};
use crate::evidence::words::{check_certificate, check_stimulus, check_witness};
use crate::format::btor2::random::{random_model, shortest_trace};
use crate::format::btor2::{read_btor2, read_word_witnesses};
use crate::options::{HostOptions, Options};
use crate::report::{PropertyReport, Verdict};
use crate::run::{Run, Status};
use crate::words::{Abstraction, Cell, SMALL_ARRAY, Words};
use crate::work::{Meter, finish};
use std::rc::Rc;

fn models() -> u64 {
    std::env::var("KSTEP_CIRCUITS").map_or(400, |count| count.parse().unwrap())
}

/// With no array small, the abstraction is forced on.
fn decide(text: &str, small: u64, options: &Options) -> PropertyReport {
    let mut words = read_btor2(text.as_bytes()).unwrap();
    words.choose_arrays(small);
    let model = Rc::new(blast::model(words));
    let mut run = Run::new(&model, options, HostOptions::default()).unwrap();
    while run.step().unwrap_or_else(|error| panic!("{error}\n{text}")) != Status::Finished {
        run.take_messages();
    }
    PropertyReport { index: 0, safe_depth: 0, evidence: run.evidence(Property::bad(0)), model }
}

/// The abstraction of the arrays that a proof has chosen, if it is not the model's own.
fn abstraction(report: &PropertyReport) -> Option<&Abstraction> {
    let Claim::Proof { arrays, .. } = &*report.evidence.as_ref()?.claim else { return None };
    arrays.as_ref()
}

/// As another tool would: from the bytes, on the model as it is read.
fn verify(text: &str, report: &PropertyReport) {
    let (words, meter) = (read_btor2(text.as_bytes()).unwrap(), &Rc::new(Meter::default()));
    let outcome = match (report.witness(), report.certificate()) {
        (Some(witness), _) => finish(
            meter,
            check_witness(&words, &read_word_witnesses(witness.as_bytes()).unwrap()[0], meter),
        ),
        (_, Some(certificate)) => {
            for line in str::from_utf8(&certificate).unwrap().lines() {
                let keyword = line.split(' ').nth(1).unwrap_or_default();
                let is_root = ["bad", "constraint", "init", "next"].contains(&keyword);
                assert!(!(is_root && line.contains(" -")), "Cerbtora aborts at `{line}`");
            }
            let witness = read_btor2(&certificate).unwrap();
            finish(meter, check_certificate(&words, &[Property::bad(0)], &witness, meter))
        }
        // Only a proof with a prophecy, or about a comparison of arrays, may lack one.
        _ => return assert!(abstraction(report).is_some(), "{text}"),
    };
    assert_eq!(outcome, Ok(()), "{:?} of\n{text}", report.evidence);
}

#[test]
fn random_models_agree_with_exhaustive_search_with_and_without_abstraction() {
    let (mut unsafe_models, mut refined) = (0, 0);
    for seed in 0..models() {
        let text = random_model(seed);
        let shortest = shortest_trace(&read_btor2(text.as_bytes()).unwrap());
        unsafe_models += u64::from(shortest.is_some());
        let engine = [Engine::Auto, Engine::Ic3, Engine::Paper][seed as usize % 3];
        let options = Options { engine, shortest: true, check_depth: true, ..Options::default() };
        for small in [SMALL_ARRAY, 0] {
            let report = decide(&text, small, &options);
            assert_eq!(
                report.verdict(),
                shortest.map_or(Verdict::Safe, |_| Verdict::Unsafe),
                "{seed}:\n{text}"
            );
            if shortest.is_some() && small > 0 {
                assert_eq!(report.evidence.as_ref().map(|one| one.length), shortest, "{text}");
            }
            refined += u64::from(abstraction(&report).is_some());
            verify(&text, &report);
        }
    }
    assert!(
        (models() / 5..models() * 4 / 5).contains(&unsafe_models),
        "{unsafe_models} are unsafe"
    );
    assert!(refined > models() / 100, "only {refined} needed a refinement");
}

#[test]
fn bmc_on_words_finds_shortest_traces_and_no_others() {
    let mut searched = 0;
    for seed in 0..models() {
        let text = random_model(seed);
        let mut words = read_btor2(text.as_bytes()).unwrap();
        let shortest = shortest_trace(&words).filter(|&length| length <= 6);
        words.choose_arrays(if seed % 4 == 0 { SMALL_ARRAY } else { 0 });
        let meter = &Rc::new(Meter::default());
        let Some(found) = finish(meter, WordBmc::new(&words, 0, meter).search_below(6, 0)) else {
            continue;
        };
        let replay = |stimulus| finish(meter, check_stimulus(&words, 0, &stimulus, meter)).unwrap();
        assert_eq!(found.map(replay), shortest, "{seed}:\n{text}");
        searched += 1;
    }
    assert!(searched > models() / 2);
}

#[test]
fn a_loop_is_found_only_where_runs_go_on() {
    let mut ending = 0;
    for seed in 0..models() {
        // With its bad state as a constraint, a model's runs often end.
        let mut words = read_btor2(random_model(seed).as_bytes()).unwrap();
        words.constraints.push(words.bad[0].clone());
        words.choose_arrays(if seed % 4 == 0 { SMALL_ARRAY } else { 0 });
        let meter = &Rc::new(Meter::default());
        let end = finish(meter, WordBmc::first_impossible_step(&words, 12, meter));
        words.choose_arrays(SMALL_ARRAY);
        let circuit = blast::model(words).circuit;
        let system = finish(meter, System::new(&circuit, Encoding::default(), meter));
        let truth = finish(meter, first_impossible_step(&system, 12, meter));
        assert!(end == truth || end.is_none() && compares_arrays(seed), "seed {seed}");
        ending += u64::from(end.is_some());
    }
    assert!(ending > models() / 20, "{ending}");
}

/// The unrolling of such a model may give up.
fn compares_arrays(seed: u64) -> bool {
    let words = read_btor2(random_model(seed).as_bytes()).unwrap();
    (0..words.nodes.len()).any(|node| words.accessed(node).len() == 2)
}

/// Each step must clear a cell that is still set, and the address stays within `cells` of them.
fn clearing_memory(cells: usize, written: &str) -> Words {
    let text = format!(
        "1 sort bitvec 1\n2 sort bitvec 20\n3 sort array 2 1\n4 one 1\n5 zero 1\n6 state 3\n\
         7 init 3 6 4\n8 input 2\n9 write 3 6 8 {written}\n10 next 3 6 9\n11 read 1 6 8\n\
         12 constraint 11\n13 constd 2 {cells}\n14 ult 1 8 13\n15 constraint 14\n16 bad 5\n"
    );
    let mut words = read_btor2(text.as_bytes()).unwrap();
    words.choose_arrays(SMALL_ARRAY);
    words
}

#[test]
fn a_loop_needs_the_cells_of_a_large_array_to_repeat() {
    let meter = &Rc::new(Meter::default());
    let end = |words| finish(meter, WordBmc::first_impossible_step(&words, 1000, meter));
    assert_eq!(end(clearing_memory(5, "4")), None);
    assert!(meter.queries() < 10, "no loop was found");
    assert_eq!(end(clearing_memory(5, "5")), Some(5));
}

/// Writes only odd bytes into a memory of ones, and reads it through a register with an enable.
fn odd_memory(index_width: usize, written: &str) -> String {
    format!(
        "1 sort bitvec 1\n2 sort bitvec 8\n3 sort bitvec {index_width}\n4 sort array 3 2\n5 one 2\n\
         6 state 4 memory\n7 init 4 6 5\n8 input 3\n9 input 2\n10 or 2 9 5\n11 write 4 6 8 {written}\n\
         12 next 4 6 11\n13 input 3\n14 input 1\n15 state 2 data\n16 init 2 15 5\n17 read 2 6 13\n\
         18 ite 2 14 17 15\n19 next 2 15 18\n20 slice 1 15 0 0\n21 bad -20\n"
    )
}

#[test]
fn a_read_port_that_holds_its_data_needs_one_cell_of_any_number() {
    for (index_width, has_certificate) in [(9, true), (64, false)] {
        let text = odd_memory(index_width, "10");
        let report = decide(&text, SMALL_ARRAY, &Options::default());
        let arrays = abstraction(&report).unwrap();
        assert!(matches!(arrays.cells[..], [Cell::Prophecy { delay: 1, .. }]), "{arrays:?}");
        assert_eq!(report.certificate().is_some(), has_certificate);
        verify(&text, &report);

        let text = odd_memory(index_width, "9");
        let report = decide(&text, SMALL_ARRAY, &Options { shortest: true, ..Options::default() });
        assert_eq!(report.evidence.as_ref().unwrap().length, 3);
        verify(&text, &report);
    }
}
