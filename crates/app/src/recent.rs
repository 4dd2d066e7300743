//! The projects opened last. The list is written at once, so that it outlives a crash.

use std::path::{Path, PathBuf};

use super::remembered;

const FILE: &str = "recent.ron";
const MOST_PROJECTS: usize = 8;

pub(crate) struct Recent {
    /// The latest first.
    pub projects: Vec<PathBuf>,
}

impl Recent {
    pub(crate) fn load(home: &Path) -> Self {
        Self { projects: remembered::read(&home.join(FILE)).unwrap_or_default() }
    }

    pub(crate) fn note(&mut self, project: &Path, home: &Path) {
        if self.projects.first().is_none_or(|first| first != project) {
            self.projects.retain(|other| other != project && other.exists());
            self.projects.insert(0, project.to_owned());
            self.projects.truncate(MOST_PROJECTS);
            remembered::write(&home.join(FILE), &self.projects);
        }
    }
}
