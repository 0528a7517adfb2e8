//! The check of any tool's evidence.

use crate::circuit::{Model, Property};
use crate::error::Error;
use crate::evidence;
use crate::work::Meter;
use serde::Serialize;
use std::rc::Rc;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Verification {
    #[cfg_attr(test, ts(type = r#""witness" | "certificate""#))]
    kind: &'static str,
    valid: bool,
    properties: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    justice: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

pub async fn verify(
    model: &Model,
    bytes: &[u8],
    property: Option<Property>,
    meter: &Rc<Meter>,
) -> Result<Verification, Error> {
    let found = evidence::verify(model, bytes, property, meter).await?;
    let indices = |bad: bool| -> Vec<usize> {
        let of_kind = found.properties.iter().filter(|one| one.as_bad().is_some() == bad);
        of_kind.map(|property| property.index).collect()
    };
    Ok(Verification {
        kind: if found.is_certificate { "certificate" } else { "witness" },
        valid: found.outcome.is_ok(),
        properties: indices(true),
        justice: Some(indices(false)).filter(|justice| !justice.is_empty()),
        reason: found.outcome.err().map(|rejection| rejection.0),
    })
}
