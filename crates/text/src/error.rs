//! What can go wrong, in words that name the file, the place and the cause.

use std::fmt::Display;
use std::path::{Path, PathBuf};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: String },
    #[error("{}: the store is damaged ({cause}). It is left as it is, and a backup can be restored", path.display())]
    Damaged { path: PathBuf, cause: String },
    #[error("{0}")]
    Other(String),
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub fn file(path: &Path, cause: impl Display) -> Self {
        // The system's number for a failure adds nothing to its words.
        let cause = cause.to_string();
        let words = cause.rsplit_once(" (os error ").filter(|(_, rest)| rest.len() <= 6);
        Self::File { path: path.to_owned(), cause: words.map_or(cause.as_str(), |(words, _)| words).to_owned() }
    }
}

/// Names the file that a failure concerns.
pub trait InFile<T> {
    fn in_file(self, path: &Path) -> Result<T>;
}

impl<T, E: Display> InFile<T> for std::result::Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::file(path, cause))
    }
}
