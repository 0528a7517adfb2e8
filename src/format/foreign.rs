//! Says what a file is when it is neither AIGER nor BTOR2, and what to do instead.

use crate::error::{Error, ErrorCode};

const UNPACK: &str = "Unpack it first; only gzip and xz are read directly";
const SYNTHESISE: &str = "Convert it with Yosys's write_aiger";
/// How many bytes are looked at.
const SAMPLE: usize = 1 << 16;

pub fn identify(bytes: &[u8]) -> Error {
    let start = bytes.trim_ascii_start();
    let text = String::from_utf8_lossy(&start[..start.len().min(SAMPLE)]).to_ascii_lowercase();
    let opens_line = |words: &[&str]| {
        let mut first_words = text.lines().filter_map(|line| line.split_ascii_whitespace().next());
        first_words.any(|word| words.contains(&word))
    };
    let is_btor = |line: &str| {
        let mut words = line.split_ascii_whitespace();
        words.next().is_some_and(|id| id.parse::<u32>().is_ok()) && words.next() == Some("sort")
    };
    let is = |what: &str, advice: &str| format!("this is {what}, not AIGER. {advice}");
    let message = if start.is_empty() {
        "the file is empty".into()
    } else if text.starts_with("version https://git-lfs") {
        "this is a Git LFS pointer, not the model. Fetch the model with `git lfs pull`".into()
    } else if text.starts_with('<') && (text.contains("<html") || text.contains("<!doctype html")) {
        is("an HTML page", "Download the raw file, not the page that shows it")
    } else if start.starts_with(b"PK\x03\x04") {
        is("a zip archive", UNPACK)
    } else if start.starts_with(b"BZh") {
        is("bzip2 data", UNPACK)
    } else if start.starts_with(b"\x28\xb5\x2f\xfd") {
        is("Zstandard data", UNPACK)
    } else if bytes.get(257..262) == Some(b"ustar") {
        is("a tar archive", UNPACK)
    } else if text.starts_with('{') {
        is("JSON", "A Yosys map goes beside the model, in the option `map`")
    } else if text.starts_with("aig2") {
        is("ABC's compact format", "Write it again without the option -c")
    } else if let Some(line) = header_line(bytes) {
        format!(
            "the AIGER header is on line {line}, after {}. Remove what stands before the header",
            first_line(start)
        )
    } else if text.lines().any(is_btor) {
        "this looks like BTOR2, but its first line is neither a comment nor an id and a keyword"
            .into()
    } else if text.starts_with("module main")
        && opens_line(&["var", "assign"])
        && !text.contains("endmodule")
    {
        is("SMV", "Convert it with smvtoaig, from the AIGER tools")
    } else if opens_line(&["module", "endmodule", "`timescale", "`default_nettype"]) {
        is("Verilog", SYNTHESISE)
    } else if opens_line(&["entity", "architecture"]) {
        is("VHDL", SYNTHESISE)
    } else if opens_line(&[".model", ".inputs"]) {
        is("BLIF", SYNTHESISE)
    } else if text.lines().any(|line| line.starts_with("p cnf")) {
        is("a DIMACS formula", "Give it to a SAT solver")
    } else {
        format!("this is not AIGER: the file starts with {}, not `aag` or `aig`", first_line(start))
    };
    Error::new(ErrorCode::NotAiger, message)
}

/// Synthesis tools print a status or a log before the circuit.
fn header_line(bytes: &[u8]) -> Option<usize> {
    let lines = bytes[..bytes.len().min(SAMPLE)].split(|&byte| byte == b'\n');
    let is_header = |line: &[u8]| matches!(line, [b'a', b'a' | b'i', b'g', b' ', b'0'..=b'9', ..]);
    (1..).zip(lines).skip(1).find(|(_, line)| is_header(line)).map(|(number, _)| number)
}

fn first_line(bytes: &[u8]) -> String {
    let length = bytes.iter().take(40).take_while(|byte| !b"\r\n".contains(byte)).count();
    format!("\"{}\"", bytes[..length].escape_ascii())
}
