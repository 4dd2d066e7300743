//! A team's PostgreSQL server, which keeps a log of change records for each memory and reads none of them.

mod address;
mod log;
mod session;
mod tls;

use reibun_text::error::Error;

pub use address::Address;
pub use log::{Log, Page};

/// Why an exchange has stopped.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    /// It may pass by itself.
    #[error("{0}")]
    Away(String),
    /// Somebody must change something first.
    #[error("{0}")]
    Refused(String),
    /// The role lacks a right.
    #[error("{0}")]
    Denied(String),
    #[error(transparent)]
    Local(#[from] Error),
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Local(error) => error,
            other => Self::other(other),
        }
    }
}
