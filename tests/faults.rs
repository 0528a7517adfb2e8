//! Files of other tools, and sizes, that once went wrong.

use kstep::{ErrorCode, Options, Verdict};

fn verdicts(bytes: &[u8]) -> Result<Vec<Verdict>, kstep::Error> {
    let report = kstep::check(bytes, &Options::default(), || true)?;
    Ok(report.properties.iter().map(|property| property.verdict()).collect())
}

#[test]
fn abc_may_call_bad_states_and_constraints_outputs() {
    let bytes = include_bytes!("models/faults/abc_gia_names_with_constraint.aig");
    assert_eq!(verdicts(bytes).unwrap(), [Verdict::Safe, Verdict::Unsafe]);
    let surplus = verdicts(b"aag 1 1 0 0 0 1 1\n2\n2\n2\no2 none\n").unwrap_err();
    assert!(surplus.message.contains("an output that does not exist"));
}

#[test]
fn what_stands_in_the_place_of_the_header_is_named() {
    let faults: [(&[u8], &str); 4] = [
        (
            include_bytes!("models/faults/status_line_before_header.aag"),
            "line 2, after \"REALIZABLE\"",
        ),
        (b"\r\n[info] done\r\nsat\r\naig 0 0 0 1 0\n0\n", "line 4, after \"[info] done\""),
        (b"aig2 1 0 1 1 0\n\x03\x03", "ABC's compact format"),
        (b"UNREALIZABLE\n", "starts with \"UNREALIZABLE\""),
    ];
    for (bytes, cause) in faults {
        let error = verdicts(bytes).unwrap_err();
        assert!(error.code == ErrorCode::NotAiger && error.message.contains(cause), "{error}");
    }
}

/// A ring of latches, of which only the first starts at 0. All being 1 is bad, and the proof is
/// one clause over all of them.
fn wide_ring(latches: usize) -> String {
    let mut text = format!("aag {} 0 {latches} 0 {} 1\n", 2 * latches - 1, latches - 1);
    for index in 1..=latches {
        let reset = if index == 1 { 0 } else { 2 * index };
        text += &format!("{} {} {reset}\n", 2 * index, 2 * (index % latches + 1));
    }
    text += &format!("{}\n", 2 * (2 * latches - 1));
    for index in 2..=latches {
        let earlier = if index == 2 { 1 } else { latches + index - 2 };
        text += &format!("{} {} {}\n", 2 * (latches + index - 1), 2 * earlier, 2 * index);
    }
    text
}

#[test]
fn a_clause_may_be_longer_than_splr_can_count() {
    assert_eq!(verdicts(wide_ring(66_000).as_bytes()).unwrap(), [Verdict::Safe]);
}

#[test]
fn utf16_is_read_in_either_byte_order_with_or_without_its_mark() {
    let text = "\u{feff}aag 1 0 1 0 0 1\n2 3\n2\nb0 größe\n";
    assert_eq!(verdicts(text.as_bytes()).unwrap(), [Verdict::Unsafe]);
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
        for start in [0, 2] {
            assert_eq!(verdicts(&bytes[start..]).unwrap(), [Verdict::Unsafe]);
        }
    }
}
