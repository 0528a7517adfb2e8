//! The searches that the table's rows start. Each takes goals on a view, counts its work, and hands
//! what it finds to `admit`. None of them is trusted.

pub mod alone;
pub mod arrays;
pub mod depths;
pub mod equal_words;
pub mod hints;
pub mod justice;
mod news;
pub mod runs;
pub mod shallow;
pub mod terms;
pub mod together;

use crate::claim::Claim;
use crate::engine::Actor;

/// A claim about the circuit of the view that was asked about, and who found it.
pub type Answer = Option<(Actor, Claim)>;
