//! Reibun's own folder, which belongs to the user and to no project.

use std::path::PathBuf;

/// Holds the list of recent projects, the consents to services, the working copies of the samples, and the log of faults.
pub fn home() -> PathBuf {
    if let Some(chosen) = std::env::var_os("REIBUN_HOME").filter(|chosen| !chosen.is_empty()) {
        return chosen.into();
    }
    directories::ProjectDirs::from("", "", "Reibun")
        .map_or_else(|| std::env::temp_dir().join("reibun"), |folders| folders.data_dir().to_owned())
}
