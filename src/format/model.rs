//! Reads a model in whichever format its content shows.

use super::btor2::{is_btor2, read_btor2};
use super::{read_aiger, unpack};
use crate::blast;
use crate::circuit::Model;
use crate::error::Error;

pub fn read_model(bytes: &[u8]) -> Result<Model, Error> {
    let bytes = unpack(bytes)?;
    if is_btor2(&bytes) { read_btor2(&bytes).map(blast::model) } else { read_aiger(&bytes) }
}
