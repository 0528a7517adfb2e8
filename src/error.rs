//! The one error type, with a stable code and a place in the file where there is one.

use serde::Serialize;
use std::fmt;

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum ErrorCode {
    /// The bytes are some other kind of file.
    NotAiger,
    /// The file means to be AIGER, but is broken.
    Malformed,
    /// The model is past a limit.
    TooLarge,
    /// The model has nothing to check.
    NoProperty,
    /// An option is unknown or out of range.
    BadOption,
    /// A witness, certificate or proof cannot be read.
    BadEvidence,
    /// A fault of kstep's own, such as evidence that fails its check.
    Internal,
}

/// Why a model could not be read or checked.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "CoreError", optional_fields))]
pub struct Error {
    pub code: ErrorCode,
    pub message: String,
    /// Counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// In bytes, counted from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offset: Option<usize>,
}

impl Error {
    pub(crate) fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), line: None, offset: None }
    }

    pub(crate) fn on_line(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(ErrorCode::Malformed, message) }
    }

    pub(crate) fn at_byte(offset: usize, message: impl Into<String>) -> Self {
        Self { offset: Some(offset), ..Self::new(ErrorCode::Malformed, message) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
