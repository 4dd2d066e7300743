//! What the window takes from the machine, so that tests can give their own.

use std::path::PathBuf;
use std::sync::Arc;

use reibun_services::{Keys, RetryPolicy};

use crate::sources::Source;

#[derive(Clone)]
pub(crate) struct Environment {
    /// Holds the user's name and consents, the list of recent projects and the working copies of the samples.
    pub(crate) home: PathBuf,
    pub(crate) spelling_folders: Vec<PathBuf>,
    /// Where packages install bilingual dictionaries.
    pub(crate) data_folders: Vec<PathBuf>,
    pub(crate) sources: Vec<Arc<dyn Source>>,
    /// Of the services for drafts. Those that no keychain takes last while the program runs.
    pub(crate) keys: Keys,
    pub(crate) retry_policy: RetryPolicy,
    /// Whether the system's own dialogs and fonts are used.
    pub(crate) is_native: bool,
    /// Whether a double-click opens projects.
    pub(crate) is_registered: bool,
}
