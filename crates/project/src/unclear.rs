//! A file that cannot be read until the user has answered a question on it.

use std::path::PathBuf;

use reibun_formats::FormatError;
pub use reibun_formats::Question;
use reibun_text::error::Error;

#[derive(Clone, Debug)]
pub struct Unclear {
    pub path: PathBuf,
    pub question: Question,
    /// Without the remedy that names a flag.
    pub error: FormatError,
}

impl Unclear {
    /// Any other error is given back.
    pub fn of(error: Error) -> Result<Self, Error> {
        match (error.cause().and_then(FormatError::question), error) {
            (Some((question, error)), Error::File { path, .. }) => Ok(Self { path, question, error }),
            (_, other) => Err(other),
        }
    }
}
