//! Why there is no draft.

use reibun_text::error::Error;

/// How far a failure reaches.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Scope {
    /// The next segment may well get its draft.
    Segment,
    /// Asking on is of no use until something has changed.
    Service,
    Cancelled,
}

#[derive(Clone, PartialEq, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    pub scope: Scope,
    /// Whole sentences for a translator. They never hold a key.
    pub message: String,
}

impl Failure {
    pub fn of_segment(message: String) -> Self {
        Self { scope: Scope::Segment, message }
    }

    pub(crate) fn of_service(message: String) -> Self {
        Self { scope: Scope::Service, message }
    }

    pub(crate) fn cancelled() -> Self {
        Self { scope: Scope::Cancelled, message: "The request was cancelled.".into() }
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        if failure.scope == Scope::Cancelled { Self::Cancelled } else { Self::other(failure) }
    }
}
