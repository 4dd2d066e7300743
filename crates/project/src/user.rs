//! What belongs to the user and not to a project: their name, and their consents.

use std::path::Path;

use reibun_memory::store::Store;
use reibun_services::Consents;
use reibun_text::error::{InFile, Result};
use reibun_text::files;

use super::Project;

const NAME_FILE: &str = "name.txt";

/// The name that the user has chosen, or else their login.
pub fn name(home: &Path) -> String {
    let chosen = std::fs::read_to_string(home.join(NAME_FILE)).unwrap_or_default();
    match chosen.trim() {
        "" => ["USER", "USERNAME"].iter().find_map(|name| std::env::var(name).ok()).unwrap_or_default(),
        chosen => chosen.to_owned(),
    }
}

/// An empty one goes back to the login.
pub fn set_name(home: &Path, name: &str) -> Result<()> {
    std::fs::create_dir_all(home).in_file(home)?;
    files::write_atomically(&home.join(NAME_FILE), name.split_whitespace().collect::<Vec<_>>().join(" ").as_bytes())
}

/// With the user as the author of its changes.
pub(crate) fn signed(mut store: Store, home: &Path) -> Store {
    store.set_author(name(home));
    store
}

impl Project {
    pub(crate) fn consents(&self) -> Consents {
        Consents::new(&self.home)
    }

    pub fn user_name(&self) -> String {
        name(&self.home)
    }

    /// For all of this user's projects.
    pub fn set_user_name(&mut self, name: &str) -> Result<()> {
        set_name(&self.home, name)?;
        self.store.set_author(self.user_name());
        Ok(())
    }
}
