//! The tests that take the whole crate.

mod corrupted_evidence;
mod damaged_btor2;
mod layers;
mod paper;
