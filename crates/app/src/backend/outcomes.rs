//! What finished work hands to the workspace.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use reibun_project::document::Document;
use reibun_project::types::files::Choices;
use reibun_project::{Basis, Project, SegmentKey};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

/// Each document that was to be read, or why it could not be.
pub(crate) type ReadDocuments = Vec<(PathBuf, Result<Document>)>;

pub(crate) fn read_new(project: &mut Project, open: &[PathBuf]) -> ReadDocuments {
    let (open, mut paths) = (open.iter().collect::<HashSet<_>>(), project.documents().paths());
    paths.retain(|path| !open.contains(path));
    match project.documents_mut().read_each(&paths, &Choices::default(), true, &Progress::default()) {
        Ok(documents) => paths.into_iter().zip(documents).collect(),
        Err(error) => {
            let error = Arc::new(error);
            paths.into_iter().map(|path| (path, Err(Error::other(error.clone())))).collect()
        }
    }
}

/// Why documents were read, which decides the one to show.
pub(crate) enum Occasion {
    Opened,
    /// After so many that were open.
    Added(usize),
    Replaced {
        document: String,
    },
    /// Any of them may have changed in the store.
    Again,
}

/// What an export of a translation had to mend, or found missing.
pub(crate) struct Report {
    pub document: String,
    /// The name of the file that was written.
    pub file: String,
    pub lines: Vec<ReportLine>,
}

pub(crate) struct ReportLine {
    pub segment: usize,
    pub key: SegmentKey,
    pub text: String,
}

#[derive(Default)]
pub(crate) struct Pretranslation {
    pub document: String,
    pub proposals: HashMap<SegmentKey, (Basis, String)>,
    /// How many segments have a proposal that is not sure enough, or lacks words.
    pub(crate) unsure: usize,
    /// The segments whose proposal may have changed the meaning, and so is not filled in unseen.
    pub(crate) withheld: Vec<usize>,
    /// Why some drafts did not come.
    pub(crate) failure: Option<String>,
}
