//! Reads a model in whichever format its content shows.

use crate::blast;
use crate::circuit::Model;
use crate::error::Error;
use crate::format::btor2::{is_btor2, read_btor2};
use crate::format::{read_aiger, unpack};

pub fn read_model(bytes: &[u8]) -> Result<Model, Error> {
    let bytes = unpack(bytes)?;
    if is_btor2(&bytes) { read_btor2(&bytes).map(blast::model) } else { read_aiger(&bytes) }
}
