//! What belongs to the user and not to a project: their name, and their consents.

use std::path::{Path, PathBuf};

use super::{Project, home};
use crate::error::{InFile, Result};
use crate::formats::files;
use crate::memory::store::Store;
use crate::services::Consents;

const NAME_FILE: &str = "name.txt";

/// Tests must leave the user's own folder alone.
fn folder(project: &Path) -> PathBuf {
    if cfg!(test) { project.with_extension("home") } else { home() }
}

/// The name that the user has chosen, or else their login.
pub(crate) fn name(home: &Path) -> String {
    let chosen = std::fs::read_to_string(home.join(NAME_FILE)).unwrap_or_default();
    match chosen.trim() {
        "" => ["USER", "USERNAME"].iter().find_map(|name| std::env::var(name).ok()).unwrap_or_default(),
        chosen => chosen.to_owned(),
    }
}

/// An empty one goes back to the login.
pub(crate) fn set_name(home: &Path, name: &str) -> Result<()> {
    std::fs::create_dir_all(home).in_file(home)?;
    files::write_atomically(&home.join(NAME_FILE), name.split_whitespace().collect::<Vec<_>>().join(" ").as_bytes())
}

/// With the user as the author of its changes.
pub(super) fn signed(mut store: Store, project: &Path) -> Store {
    store.set_author(name(&folder(project)));
    store
}

impl Project {
    pub(super) fn consents(&self) -> Consents {
        Consents::new(&folder(&self.path))
    }

    pub(crate) fn user_name(&self) -> String {
        name(&folder(&self.path))
    }

    /// For all of this user's projects.
    pub(crate) fn set_user_name(&mut self, name: &str) -> Result<()> {
        set_name(&folder(&self.path), name)?;
        self.store.set_author(self.user_name());
        Ok(())
    }
}
