//! The models with known verdicts, and the broken files with known causes, through the crate.

use kstep::{Engine, ErrorCode, Options, Report, Verdict, check};
use std::fmt::Write as _;
use std::io::Write as _;

fn read(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/models/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn table(folder: &str) -> Vec<Vec<String>> {
    let text = String::from_utf8(read(&format!("{folder}/expected.tsv"))).unwrap();
    text.lines().skip(1).map(|row| row.split('\t').map(String::from).collect()).collect()
}

fn run(bytes: &[u8], configure: impl FnOnce(&mut Options)) -> Result<Report, kstep::Error> {
    let mut options = Options::default();
    configure(&mut options);
    check(bytes, &options, || true)
}

fn verdicts(bytes: &[u8]) -> Vec<Verdict> {
    run(bytes, |_| ()).unwrap().properties.iter().map(|property| property.verdict()).collect()
}

#[test]
fn every_row_has_its_verdict_and_bmc_finds_the_shortest_trace() {
    for folder in ["cases", "designs", "saved"] {
        for row in table(folder) {
            let decide = |engine| {
                let configure = |options: &mut Options| {
                    options.engine = engine;
                    options.properties = Some(vec![row[1][1..].parse().unwrap()]);
                };
                run(&read(&format!("{folder}/{}", row[0])), configure).unwrap().properties.remove(0)
            };
            let expected = if row[2] == "safe" { Verdict::Safe } else { Verdict::Unsafe };
            assert_eq!(decide(Engine::Auto).verdict(), expected, "{row:?}");
            assert_eq!(decide(Engine::Ic3).verdict(), expected, "{row:?}");
            if expected == Verdict::Unsafe {
                // Four lines of a witness are not steps.
                let steps = decide(Engine::Bmc).witness().unwrap().lines().count() - 4;
                assert_eq!(steps.to_string(), row[3], "{row:?}");
            }
        }
    }
}

#[test]
fn every_broken_file_has_its_cause() {
    for row in table("malformed") {
        let error = run(&read(&format!("malformed/{}", row[0])), |_| ()).unwrap_err();
        assert!(error.message.contains(&row[1]), "{row:?}: {error}");
    }
}

#[test]
fn other_faults_are_named_with_their_place() {
    let faults: [(&[u8], &str, Option<usize>); 9] = [
        (b"aag 1 1 0 0 0 1\n2\nx\n", "expected a number on line 3", Some(3)),
        (b"aag 1 1 0 0 0 1\n2\n", "the file ends on line 3", Some(3)),
        (b"aag 1 1 0 0 0 1\n2 2\n2\n", "line 2 should be an input", Some(2)),
        (b"aag 1 1 0 0 0 1\n0\n2\n", "defines the constant literal 0", Some(2)),
        (b"aag 1 0 0 0 1 1\n2\n2 2 2\n", "gate 2 reads itself", Some(3)),
        (b"aag 1 0 1 0 0 1\n2 2 3\n2\n", "reset function of latch 2 reads that latch", Some(2)),
        (b"aag 2 1 0 0 0 1\n2\n2\n4 2 2\n", "the header may count too few", Some(4)),
        (b"aig 2 1 0 0 1 1\n4\n\x09\x00", "gate 4, at byte 18, has an operand out of range", None),
        (b"aig 2000000000 2000000000 0 0 0 1\n2\n", "than the limit", Some(1)),
    ];
    for (bytes, cause, line) in faults {
        let error = run(bytes, |_| ()).unwrap_err();
        assert!(error.message.contains(cause), "{cause}: {error}");
        assert_eq!(error.line, line, "{cause}");
    }
    assert_eq!(run(b"aag 0 0 0 0 0\n", |_| ()).unwrap_err().code, ErrorCode::NoProperty);
}

#[test]
fn tabs_old_line_endings_and_big_endian_text_are_read() {
    let plain = String::from_utf8(read("saved/plain.aag")).unwrap();
    let big_endian: Vec<u8> =
        format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&read("saved/xz_binary.aig.xz")).unwrap();
    let variants = [
        plain.replace(' ', "\t").into(),
        plain.replace('\n', "\r").into(),
        big_endian,
        packer.finish().unwrap(),
    ];
    for bytes in variants {
        assert_eq!(verdicts(&bytes), [Verdict::Safe, Verdict::Unsafe]);
    }
}

#[test]
fn no_cut_of_a_file_makes_a_panic_or_an_internal_error() {
    for file in
        ["plain.aag", "plain.aig", "gzip_binary.aig.gz", "xz_binary.aig.xz", "utf16le_bom_crlf.aag"]
    {
        let bytes = read(&format!("saved/{file}"));
        for length in 0..bytes.len() {
            let code = run(&bytes[..length], |_| ()).err().map(|error| error.code);
            assert_ne!(code, Some(ErrorCode::Internal), "{file} cut at {length}");
        }
    }
}

/// The gates are listed last first, so that reading has the whole depth to sort out.
#[test]
fn nothing_recurses_over_a_long_chain() {
    const GATES: usize = 100_000;
    let last = 2 * (GATES + 3);
    let mut text = format!("aag {} 2 1 0 {GATES} 1\n2\n4\n6 {last}\n{last}\n", GATES + 3);
    for gate in (4..GATES + 4).rev() {
        writeln!(text, "{} {} {}", 2 * gate, 2 * gate - 2, 2 + 2 * (gate % 2)).unwrap();
    }
    assert_eq!(verdicts(text.as_bytes()), [Verdict::Safe]);
    let toggling = text.replacen(&format!("6 {last}\n"), "6 7\n", 1);
    assert_eq!(verdicts(toggling.as_bytes()), [Verdict::Unsafe]);
}

/// b0 is a 40-bit counter's overflow, which no engine can decide. b1 fails at once.
fn hard_then_easy() -> Vec<u8> {
    const BITS: usize = 40;
    let (mut latches, mut gates, mut carry) = (String::new(), String::new(), 1);
    for bit in 0..BITS {
        let (own, first) = (2 + 2 * bit, 2 + 2 * BITS + 6 * bit);
        writeln!(latches, "{own} {}", first + 4).unwrap();
        writeln!(gates, "{first} {own} {carry}\n{} {} {}", first + 2, own ^ 1, carry ^ 1).unwrap();
        writeln!(gates, "{} {} {}", first + 4, first + 1, first + 3).unwrap();
        carry = first;
    }
    format!("aag {} 0 {BITS} 0 {} 2\n{latches}{carry}\n2\n{gates}", 4 * BITS, 3 * BITS).into()
}

#[test]
fn a_hard_property_does_not_starve_an_easy_one() {
    let report = run(&hard_then_easy(), |options| options.max_queries = Some(40_000)).unwrap();
    assert_eq!(report.queries, 40_000);
    assert_eq!(report.properties[0].verdict(), Verdict::Unknown);
    assert!(report.properties[0].safe_depth > 10);
    assert_eq!(report.properties[1].verdict(), Verdict::Unsafe);
}

#[test]
fn a_proved_invariant_helps_the_other_properties() {
    let example = String::from_utf8(read("cases/paper_example.aag")).unwrap();
    let twice = example.replacen("0 5 1\n", "0 5 2\n", 1).replacen("\n15\n", "\n15\n15\n", 1);
    let queries = |share: f64| {
        let configure = |options: &mut Options| {
            options.engine = Engine::Ic3;
            // A joint search would prove both at once.
            options.tuning = vec![("shareInvariants".into(), share), ("joint".into(), 0.0)];
        };
        run(twice.as_bytes(), configure).unwrap().queries
    };
    assert!(queries(1.0) < queries(0.0));
}

#[test]
fn warnings_say_where_a_verdict_may_mislead() {
    let warnings = |bytes: &[u8]| run(bytes, |_| ()).unwrap().warnings.join("\n");
    assert!(
        warnings(&read("cases/constraints_contradict_each_other.aag")).contains("no first step")
    );
    assert!(
        warnings(&read("cases/outputs_ignored_beside_bad_states.aag"))
            .contains("output(s) are not checked")
    );
    assert!(warnings(&read("cases/bad_state_beside_justice_and_fairness.aag")).contains("justice"));
    // A 1 shifts through three latches, and the constraint forbids it in the last.
    assert!(warnings(b"aag 3 0 3 0 0 1 1\n2 1\n4 2\n6 4\n6\n7\n").contains("in step 3"));
    assert_eq!(warnings(&read("cases/constraint_forbids_shortcut.aag")), "");
}

#[test]
fn a_bad_option_is_refused() {
    let model = read("cases/paper_example.aag");
    let code = |configure: fn(&mut Options)| run(&model, configure).unwrap_err().code;
    assert_eq!(code(|options| options.properties = Some(vec![1])), ErrorCode::BadOption);
    assert_eq!(code(|options| options.tuning.push(("warp".into(), 1.0))), ErrorCode::BadOption);
    assert_eq!(code(|options| options.tuning.push(("ctg".into(), 0.5))), ErrorCode::BadOption);
    assert_eq!(code(|options| options.tuning.push(("sweep".into(), 2.0))), ErrorCode::BadOption);
}
