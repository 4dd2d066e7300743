//! What can go wrong, in words that name the file, the place and the cause.

use std::path::{Path, PathBuf};

pub type Result<T> = std::result::Result<T, Error>;

/// A variant of one crate's own enum of errors, or a library's error.
pub type Cause = Box<dyn std::error::Error + Send + Sync>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}: {}", path.display(), without_number(cause))]
    File { path: PathBuf, cause: Cause },
    #[error("{}: the store is damaged ({cause}). It is left as it is, and a backup can be restored", path.display())]
    Damaged { path: PathBuf, cause: Cause },
    #[error("{0}")]
    Other(Cause),
    #[error("cancelled")]
    Cancelled,
}

/// The system's number for a failure adds nothing to its words.
fn without_number(cause: &Cause) -> String {
    let cause = cause.to_string();
    let words = cause.rsplit_once(" (os error ").filter(|(_, rest)| rest.len() <= 6);
    words.map_or(cause.as_str(), |(words, _)| words).to_owned()
}

impl Error {
    pub fn file(path: &Path, cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::File { path: path.to_owned(), cause: Box::new(cause) }
    }

    pub fn other(cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::Other(Box::new(cause))
    }

    /// The cause, if it is of this type.
    pub fn cause<T: std::error::Error + 'static>(&self) -> Option<&T> {
        match self {
            Self::File { cause, .. } | Self::Damaged { cause, .. } | Self::Other(cause) => cause.downcast_ref(),
            Self::Cancelled => None,
        }
    }
}

/// Names the file that a failure concerns.
pub trait InFile<T> {
    fn in_file(self, path: &Path) -> Result<T>;
}

impl<T, E: std::error::Error + Send + Sync + 'static> InFile<T> for std::result::Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::file(path, cause))
    }
}

/// The causes of this crate.
#[derive(Clone, PartialEq, Debug, thiserror::Error)]
pub enum TextError {
    #[error("The expression has no group {group}. Write $$ for a dollar sign.")]
    NoSuchGroup { group: String },
    #[error("This is no regular expression: {reason}.")]
    NoRegex { reason: String },
    #[error("This is too large to search for. Shorten it, or repeat its parts less often.")]
    SearchTooLarge,
    #[error("\"{text}\" is not a language tag such as ja, en or pt-BR: {cause}")]
    NoLanguageTag { text: String, cause: String },
    #[error("the gzip data is damaged or cut short: {cause}")]
    GzipDamaged { cause: String },
    #[error("it unpacks to more than the limit of 1 GiB")]
    UnpacksPastLimit,
    #[error("it is larger than the limit of 1 GiB")]
    FileTooLarge,
    #[error("cannot write in its folder: {cause}")]
    FolderNotWritable { cause: std::io::ErrorKind },
    #[error("it is open in another program, or read-only; close it there, or choose another name")]
    OpenElsewhere,
}
