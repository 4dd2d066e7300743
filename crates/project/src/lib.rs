//! A project: its file, its store and its documents. It is the one API under the window.
//!
//! [`Project`] has a [handle](handles) for each concern, such as `project.documents()` and `project.team_mut()`. A
//! [`Snapshot`] is the engine at one state of the store, and answers all lookups.
//!
//! # The project file
//!
//! `NAME.reibun` is RON with a `format` number: the languages, and relative paths to the store and the documents.
//! `file.rs` lists its optional fields. Several projects can name one store.
//!
//! # Review
//!
//! The store knows nothing of an export for review. Each row's key (`reibun_formats::review`) holds a hash that names
//! the segment and a fingerprint of the exported translation. Comparing that with the returned text and with the
//! present one tells who has changed what. `review` works out a suggestion's standing from the document each time, so
//! it follows any undo.

mod actions;
pub mod attached;
pub mod bulk;
pub mod checks;
pub mod dictionaries;
pub mod document;
mod documents;
pub mod drafts;
pub mod editing;
pub mod error;
mod file;
pub mod folders;
#[cfg(test)]
mod fuzzing;
pub mod handles;
mod home;
pub mod import;
pub mod inspection;
#[cfg(test)]
mod keeping_tests;
pub mod lookup;
mod memory;
mod merging;
pub mod pairing;
pub mod proposals;
pub mod quote;
mod recutting;
pub mod replacing;
pub mod review;
pub mod samples;
pub mod sharing;
mod snapshot;
pub mod speller;
pub mod team;
pub mod termbase;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod timing;
pub mod trees;
pub mod types;
pub mod unclear;
pub mod upkeep;
pub mod user;
mod verdicts;
pub mod volume;

use std::ops::Deref;
use std::path::{Path, PathBuf};

use reibun_formats::memories;
use reibun_formats::options::{Choices, Options};
use reibun_language::syntax::Analyser;
use reibun_memory::store::{Batch, Store, backups};
use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;
use reibun_text::language::Language;

use file::ProjectFile;
pub use home::home;
pub use reibun_memory::store::{
    Action, ActionId, Basis, BasisKind, Changes, Effect, Import, ImportId, Revisions, Rival, RivalKind, SegmentKey,
    Work,
};
pub use snapshot::Snapshot;

use crate::error::ProjectError;
use crate::handles::{Memory, Terms};

pub struct Project {
    path: PathBuf,
    /// The user's own folder, with their name and their consents.
    home: PathBuf,
    file: ProjectFile,
    store: Store,
    warnings: Vec<Error>,
}

/// Opens a project once more, for a thread that needs a connection of its own to the store.
#[derive(Clone)]
pub struct Opener {
    pub path: PathBuf,
    pub home: PathBuf,
}

impl Opener {
    pub fn open(&self) -> Result<Project> {
        Project::open(&self.path, &self.home)
    }
}

impl Project {
    /// Makes the project file and its store beside each other, or nothing.
    pub fn create(
        path: &Path,
        home: &Path,
        languages: [&Language; 2],
        documents: &[PathBuf],
        choices: &Choices,
    ) -> Result<Self> {
        let documents: Vec<_> = documents.iter().map(|own| (own.clone(), choices.clone())).collect();
        Self::create_with_choices(path, home, languages, &documents)
    }

    /// The same, where each document is read in its own way.
    pub fn create_with_choices(
        path: &Path,
        home: &Path,
        [source, target]: [&Language; 2],
        documents: &[(PathBuf, Choices)],
    ) -> Result<Self> {
        if files::extension(path) != "reibun" {
            return Err(Error::file(path, ProjectError::WrongEnding));
        } else if path.exists() {
            return Err(Error::file(path, ProjectError::Exists));
        } else if source == target {
            return Err(Error::file(path, ProjectError::SameLanguages { language: source.to_string() }));
        }
        for (document, choices) in documents {
            documents::read_checked(document, &Options::new([source, target], choices))?;
        }
        let path = std::path::absolute(path).in_file(path)?;
        path.parent().map_or(Ok(()), std::fs::create_dir_all).in_file(&path)?;
        let store_path = path.with_extension("sqlite");
        let mut file = ProjectFile::new(source, target, &files::name(&store_path));
        documents.iter().try_for_each(|(document, choices)| file.add_document(&path, document, choices))?;
        let store = user::signed(Store::create(&store_path, [source, target])?, home);
        if let Err(error) = file.write(&path) {
            drop(store);
            let _ = std::fs::remove_file(store_path);
            return Err(error);
        }
        let mut project = Self { path, home: home.to_owned(), file, store, warnings: Vec::new() };
        for document in project.documents().paths() {
            project.documents_mut().learn_document(&document)?;
        }
        Ok(project)
    }

    pub fn open(path: &Path, home: &Path) -> Result<Self> {
        let file = ProjectFile::read(path)?;
        let (store, languages) = (file::resolve(path, &file.store), [&file.source_language, &file.target_language]);
        if let Some(seed) = file.seed.as_ref().filter(|_| !store.exists()) {
            let records =
                memories::read_memory(&file::resolve(path, seed), &Options::new(languages, &Choices::default()))?.kept;
            Store::create(&store, languages)?.import(&[Batch { file: seed.clone(), records, ..Batch::default() }])?;
        }
        let store = user::signed(Store::open(&store, languages)?, home);
        Ok(Self {
            path: std::path::absolute(path).in_file(path)?,
            home: home.to_owned(),
            file,
            store,
            warnings: Vec::new(),
        })
    }

    pub fn languages(&self) -> [&Language; 2] {
        [&self.file.source_language, &self.file.target_language]
    }

    pub fn analysers(&self) -> Result<[Analyser; 2]> {
        let [source, target] =
            self.languages().map(|language| match self.file.models.get(language.primary()).map(String::as_str) {
                None => Ok(Analyser::new(language)),
                Some(file::NO_MODEL) => Ok(Analyser::without_parser(language)),
                Some(model) => Analyser::with_model(language, &file::resolve(&self.path, model)),
            });
        Ok([source?, target?])
    }

    /// Names the model for a language: a file that `reibun train` wrote, or none at all.
    pub fn set_model(&mut self, language: &Language, model: Option<&Path>) -> Result<()> {
        model.iter().try_for_each(|model| Analyser::with_model(language, model).map(drop))?;
        let name = model.map_or(Ok(file::NO_MODEL.to_owned()), |model| file::relative(&self.path, model))?;
        self.change_file(|file, _| Ok(file.models.insert(language.primary().to_owned(), name))).map(drop)
    }

    /// Takes in what others have changed in the project file.
    pub fn reload(&mut self) -> Result<()> {
        ProjectFile::read(&self.path).map(|file| self.file = file)
    }

    /// Changes the file as it is on disk, since another window may have changed it too. A change to its
    /// documents becomes an action.
    fn change_file<T>(&mut self, change: impl FnOnce(&mut ProjectFile, &Path) -> Result<T>) -> Result<T> {
        self.change_file_and_import(&[], change)
    }

    /// The same, with what new documents bring for the memory as part of that action.
    fn change_file_and_import<T>(
        &mut self,
        batches: &[Batch],
        change: impl FnOnce(&mut ProjectFile, &Path) -> Result<T>,
    ) -> Result<T> {
        let mut file = ProjectFile::read(&self.path)?;
        let before = file.documents.clone();
        let result = change(&mut file, &self.path)?;
        self.history_mut().note_documents(&before, &mut file.documents, batches)?;
        file.write(&self.path)?;
        self.file = file;
        Ok(result)
    }

    fn own_files(&self) -> impl Iterator<Item = PathBuf> {
        let store = file::resolve(&self.path, &self.file.store);
        self.documents().paths().into_iter().chain([self.path.clone(), store]).chain(self.attachments().paths())
    }

    /// Refuses to write over any file of the project.
    pub fn check_output(&self, output: &Path, source: Option<&Path>) -> Result<()> {
        match self.own_files().chain(source.map(Path::to_owned)).any(|own| file::is_same(&own, output)) {
            true => Err(Error::file(output, ProjectError::OwnFile)),
            false => Ok(()),
        }
    }

    /// Puts the newest backup in the place of a project's store. Returns what was done, in words.
    pub fn restore(path: &Path) -> Result<String> {
        let [backup, aside] = backups::restore(&file::resolve(path, &ProjectFile::read(path)?.store))?;
        let kept = match aside.exists() {
            true => format!(" The old store is kept as {}; unless it is damaged, it can be merged.", aside.display()),
            false => String::new(),
        };
        Ok(format!("The backup {} is in place.{kept}", files::name(&backup)))
    }
}

impl<P: Deref<Target = Project>> Memory<P> {
    /// Returns how many pairs were written.
    pub fn export(&self, output: &Path) -> Result<usize> {
        self.project.check_output(output, None)?;
        let records = self.project.store.records()?;
        memories::write_memory(output, &records, self.project.languages()).map(|()| records.len())
    }
}

impl<P: Deref<Target = Project>> Terms<P> {
    /// Returns how many terms were written.
    pub fn export(&self, output: &Path) -> Result<usize> {
        self.project.check_output(output, None)?;
        let terms = self.project.store.terms()?;
        memories::write_terms(output, &terms, self.project.languages()).map(|()| terms.len())
    }
}
