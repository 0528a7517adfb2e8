//! Undoes what archivers and editors do to a file: gzip, xz, byte-order marks and UTF-16.

use super::MAX_BYTES;
use crate::error::{Error, ErrorCode};
use encoding::all::{UTF_8, UTF_16BE, UTF_16LE};
use encoding::{DecoderTrap, EncodingRef, decode};
use std::borrow::Cow;
use std::io::{ErrorKind, Read};

const GZIP: &[u8] = b"\x1f\x8b";
const XZ: &[u8] = b"\xfd7zXZ\0";
/// A download may add a layer to a packed file. More than this is no accident.
const MAX_LAYERS: usize = 3;

pub fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_BYTES { Err(too_large("the file is larger than")) } else { Ok(()) }
}

pub fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Error> {
    check_size(bytes.len())?;
    let mut bytes = Cow::Borrowed(bytes);
    for _ in 0..=MAX_LAYERS {
        let packed = &bytes[..];
        bytes = Cow::Owned(if packed.starts_with(GZIP) {
            inflate("gzip", &|| Box::new(flate2::bufread::MultiGzDecoder::new(packed)))?
        } else if packed.starts_with(XZ) {
            let limit = (MAX_BYTES >> 10) as u32;
            inflate("xz", &|| Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, limit)))?
        } else {
            return Ok(decode_text(bytes));
        });
    }
    Err(Error::new(ErrorCode::TooLarge, format!("the file is packed more than {MAX_LAYERS} times")))
}

fn too_large(subject: &str) -> Error {
    Error::new(ErrorCode::TooLarge, format!("{subject} the limit of {} MB", MAX_BYTES >> 20))
}

/// Measures first, so that a small file that unpacks past the limit takes no memory.
fn inflate<'a>(format: &str, open: &dyn Fn() -> Box<dyn Read + 'a>) -> Result<Vec<u8>, Error> {
    let damaged = |error: std::io::Error| match error.kind() {
        ErrorKind::OutOfMemory => too_large("the xz dictionary is larger than"),
        ErrorKind::UnexpectedEof => Error::new(
            ErrorCode::Malformed,
            format!("the {format} data ends early: the file is cut short"),
        ),
        _ => Error::new(ErrorCode::Malformed, format!("the {format} data is damaged: {error}")),
    };
    let mut limited = open().take(MAX_BYTES as u64 + 1);
    let size = std::io::copy(&mut limited, &mut std::io::sink()).map_err(damaged)? as usize;
    drop(limited);
    if size > MAX_BYTES {
        return Err(too_large(&format!("the {format} data unpacks to more than")));
    }
    let mut unpacked = vec![0; size];
    open().read_exact(&mut unpacked).map_err(damaged)?;
    Ok(unpacked)
}

/// Only text is decoded, as binary AIGER must keep its bytes.
fn decode_text(bytes: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    let unless_marked: EncodingRef = match bytes[..] {
        [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => UTF_8,
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => return bytes,
    };
    Cow::Owned(decode(&bytes, DecoderTrap::Replace, unless_marked).0.unwrap_or_default().into())
}
