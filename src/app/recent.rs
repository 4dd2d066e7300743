//! The projects opened last. The list is written at once, so that it outlives a crash.

use std::path::{Path, PathBuf};

use crate::formats::files;

const FILE: &str = "recent.ron";
const MOST_PROJECTS: usize = 8;

pub(super) struct Recent {
    /// The latest first.
    pub(super) projects: Vec<PathBuf>,
}

impl Recent {
    pub(super) fn load(home: &Path) -> Self {
        let listed = std::fs::read_to_string(home.join(FILE)).ok().and_then(|text| ron::from_str(&text).ok());
        Self { projects: listed.unwrap_or_default() }
    }

    /// Losing the list loses no work, so a failure to write it is not reported.
    pub(super) fn note(&mut self, project: &Path, home: &Path) {
        if self.projects.first().is_none_or(|first| first != project) {
            self.projects.retain(|other| other != project && other.exists());
            self.projects.insert(0, project.to_owned());
            self.projects.truncate(MOST_PROJECTS);
            if let (Ok(()), Ok(text)) = (std::fs::create_dir_all(home), ron::to_string(&self.projects)) {
                let _ = files::write_atomically(&home.join(FILE), text.as_bytes());
            }
        }
    }
}
