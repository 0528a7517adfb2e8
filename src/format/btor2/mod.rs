//! BTOR2 models, and witnesses in the format of btorsim.

mod constant;
#[cfg(test)]
pub mod random;
#[cfg(test)]
pub mod random_data;
mod read;
mod witness;
mod write;

pub use read::{is_btor2, read_btor2};
pub use witness::{WordWitness, read_word_witnesses, write_word_witness};
pub use write::{Line, Listing};

/// Lines with their numbers, whether they end in LF, CRLF or CR.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r')))
}

/// Highest bit first.
pub fn word_to_text(bits: &[bool]) -> String {
    super::bits_to_text(bits.iter().rev().copied())
}

/// A user's word in a message, cut short if it is long.
fn quoted(word: &str) -> String {
    let shown: String =
        word.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("`{shown}{}`", if word.chars().count() > 40 { "…" } else { "" })
}
