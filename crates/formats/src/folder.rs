//! A folder of documents, with the other files that belong to them.

use std::path::{Path, PathBuf};

use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;

use super::documents;
use crate::FormatError;

/// Its files are named by their paths in it.
#[derive(Default)]
pub struct Folder {
    pub path: PathBuf,
    /// Those whose extension is in the table of formats.
    pub documents: Vec<PathBuf>,
    pub others: Vec<PathBuf>,
    /// What is left out, and why.
    pub problems: Vec<Error>,
}

/// Sorts as people do: whatever the case, and 2 before 10.
fn reading_order(name: &Path) -> Vec<u8> {
    const LONGEST_NUMBER: usize = 20;
    let (name, mut key) = (name.to_string_lossy().to_lowercase(), Vec::new());
    for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.resize(key.len() + LONGEST_NUMBER.saturating_sub(run.len()), b'0');
        }
        key.extend_from_slice(run);
    }
    key
}

impl Folder {
    /// Refuses one with nothing to translate.
    pub fn read(path: &Path) -> Result<Self> {
        let folder = Self::list(path)?;
        if folder.documents.is_empty() {
            let cause = FormatError::NoDocuments;
            return Err(Error::file(path, cause));
        }
        Ok(folder)
    }

    pub fn list(path: &Path) -> Result<Self> {
        let mut folder = Self { path: path.to_owned(), ..Self::default() };
        let mut waiting = folder.take_in(Path::new("")).in_file(path)?;
        while let Some(inner) = waiting.pop() {
            match folder.take_in(&inner) {
                Ok(further) => waiting.extend(further),
                Err(cause) => folder.problems.push(Error::file(&path.join(inner), cause)),
            }
        }
        folder.documents.sort_by_cached_key(|name| (reading_order(name), name.clone()));
        Ok(folder)
    }

    pub fn document_paths(&self) -> Vec<PathBuf> {
        self.documents.iter().map(|name| self.path.join(name)).collect()
    }

    /// Notes the files of one level, and returns its folders.
    fn take_in(&mut self, inner: &Path) -> std::io::Result<Vec<PathBuf>> {
        let entries = self.path.join(inner).read_dir()?.collect::<std::io::Result<Vec<_>>>()?;
        let names: Vec<String> = entries.iter().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
        // A project's store, journal, lock and backups all start alike.
        let stores: Vec<String> =
            names.iter().filter_map(|name| Some(format!("{}.sqlite", name.strip_suffix(".reibun")?))).collect();
        let mut folders = Vec::new();
        for (entry, name) in entries.iter().zip(&names) {
            let (kind, path, is_hidden) = (entry.file_type()?, inner.join(entry.file_name()), name.starts_with('.'));
            let is_reibuns = name.ends_with(".reibun") || stores.iter().any(|store| name.starts_with(store));
            let is_office_lock = name.starts_with("~$") || name.starts_with(".~lock.");
            if is_reibuns || is_office_lock || (is_hidden && kind.is_dir()) {
                continue;
            }
            if kind.is_dir() {
                folders.push(path);
            } else if !kind.is_file() {
                // A link may lead to anything on this machine, which would then be delivered.
                self.problems.push(Error::file(&entry.path(), FormatError::SpecialFile));
            } else if !is_hidden && documents::TYPES.has(&files::extension(&path)) && !name.ends_with(".gz") {
                self.documents.push(path);
            } else {
                self.others.push(path);
            }
        }
        Ok(folders)
    }
}
