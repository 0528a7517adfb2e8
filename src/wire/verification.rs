//! The check of any tool's evidence.

use crate::circuit::Model;
use crate::error::Error;
use crate::evidence;
use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Verification {
    #[cfg_attr(test, ts(type = r#""witness" | "certificate""#))]
    kind: &'static str,
    valid: bool,
    properties: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

pub fn verify(model: &Model, bytes: &[u8], property: Option<usize>) -> Result<Verification, Error> {
    let meter = std::rc::Rc::default();
    let check = evidence::verify(model, bytes, property.map(crate::circuit::Property::bad), &meter);
    let found = crate::work::finish(&meter, check)?;
    let bad = found.properties.iter().filter(|one| one.kind == crate::circuit::PropertyKind::Bad);
    Ok(Verification {
        kind: if found.is_certificate { "certificate" } else { "witness" },
        valid: found.outcome.is_ok(),
        properties: bad.map(|property| property.index).collect(),
        reason: found.outcome.err().map(|rejection| rejection.0),
    })
}
