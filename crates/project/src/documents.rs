//! The documents of a project: adding, replacing and reading them.

use std::ops::Deref;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use reibun_formats::documents::DocumentFile;
use reibun_formats::folder::Folder;
use reibun_formats::options::{Choices, Options, encoding_named};
use reibun_formats::srx;
use reibun_memory::store::Batch;
use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;
use reibun_text::language::Language;
use reibun_text::progress::Progress;

use super::Project;
use super::document::Document;
use super::file::{self, DocumentEntry};
use crate::error::ProjectError;
use crate::handles::Documents;

pub(crate) fn read_checked(path: &Path, options: &Options) -> Result<DocumentFile> {
    let file = DocumentFile::read(path, options)?;
    file.check_languages().in_file(path).map(|()| file)
}

/// What a file brings for the memory, and what of that had to be left out.
pub(crate) fn brought_by(file: &DocumentFile, path: &Path) -> Result<(Option<Batch>, Option<Error>)> {
    let records = file.brought_pairs().in_file(path)?;
    let batch = Batch { file: files::name(path), records: records.kept, ..Batch::default() };
    Ok((
        (!batch.records.is_empty()).then_some(batch),
        records.remark.map(|remark| Error::file(path, ProjectError::Remark(remark))),
    ))
}

impl Project {
    /// The first of these project files, or of those beside a document, that has the document.
    pub fn holding(document: &Path, known: &[PathBuf]) -> Option<PathBuf> {
        let folder = std::path::absolute(document).ok()?.parent()?.read_dir().ok()?;
        let mut beside: Vec<_> =
            folder.flatten().map(|own| own.path()).filter(|own| files::extension(own) == "reibun").collect();
        beside.sort();
        known.iter().cloned().chain(beside).find(|project| {
            let entries = file::ProjectFile::read(project).map(|file| file.documents).unwrap_or_default();
            entries.iter().any(|entry| file::is_same(&file::resolve(project, &entry.path), document))
        })
    }
}

impl<P: Deref<Target = Project>> Documents<P> {
    pub fn options(&self, choices: &Choices) -> Options {
        Options::new(self.project.languages(), choices)
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.project.file.documents.iter().map(|entry| file::resolve(&self.project.path, &entry.path)).collect()
    }

    fn entry(&self, path: &Path) -> Option<&DocumentEntry> {
        // Asking the system about each of a thousand entries would be slow.
        let way = file::relative(&self.project.path, path).ok();
        if let Some(entry) = self.project.file.documents.iter().find(|entry| Some(&entry.path) == way.as_ref()) {
            return Some(entry);
        }
        let (whole, name) = (std::path::absolute(path).ok()?, files::name(path));
        let mut namesakes = self.project.file.documents.iter().filter(|entry| entry.path.ends_with(&name));
        namesakes.find(|entry| file::is_same(&file::resolve(&self.project.path, &entry.path), &whole))
    }

    /// With the encoding that the project has noted for a document, unless another is chosen.
    fn options_for(&self, path: &Path, choices: &Choices) -> Result<Options> {
        let mut options = self.options(choices);
        let named = self.entry(path).and_then(|entry| entry.encoding.as_deref());
        options.encoding = options.encoding.or(named.map(encoding_named).transpose().in_file(&self.project.path)?);
        Ok(options)
    }
}

impl Documents<&mut Project> {
    pub fn add(&mut self, path: &Path, choices: &Choices) -> Result<()> {
        read_checked(path, &self.options(choices))?;
        self.project.change_file(|file, project| file.add_document(project, path, choices))?;
        self.learn_document(path).map(drop)
    }

    /// Takes in a document that is new to the project. The approved translations of a bilingual file show as
    /// confirmed, so they join the memory, as an import. So do a package's memories.
    pub(crate) fn learn_document(&mut self, path: &Path) -> Result<Document> {
        let mut document = self.read(path)?;
        self.take_up(&mut document)?;
        let (batch, problem) = brought_by(document.file(), path)?;
        if let Some(batch) = batch {
            self.project.store.import(&[batch])?;
        }
        self.project.warnings.extend(problem);
        Ok(document)
    }

    /// What the documents that were added could not bring along, since this was last asked.
    pub fn take_warnings(&mut self) -> Vec<Error> {
        std::mem::take(&mut self.project.warnings)
    }

    /// Finds the work that the store has for a new document, and keeps its machine translations as drafts.
    pub(crate) fn take_up(&mut self, document: &mut Document) -> Result<()> {
        self.settle(document)?;
        self.project.drafts_mut().keep_those_of(document)
    }

    fn settle(&mut self, document: &mut Document) -> Result<()> {
        let changes = document.settle();
        if changes.segments.is_empty() { Ok(()) } else { self.project.store.save(&[changes]) }
    }

    /// Puts a new version in a document's place. The work on unchanged segments stays.
    pub fn replace(&mut self, old: &Path, new: &Path, choices: &Choices) -> Result<Document> {
        let id = self.entry(old).ok_or_else(|| Error::file(old, ProjectError::UnknownDocument))?.id.clone();
        if self.entry(new).is_some_and(|entry| entry.id != id) {
            return Err(Error::file(new, ProjectError::AnotherDocument));
        }
        read_checked(new, &self.options(choices))?;
        // Only the old version can say to which entries the work of format 1 belongs. It may be gone.
        if let Ok(mut document) = self.read(old) {
            self.settle(&mut document)?;
        }
        self.project.change_file(|file, project| {
            let (path, encoding) = (file::relative(project, new)?, choices.encoding.map(|own| own.name().to_owned()));
            if let Some(entry) = file.documents.iter_mut().find(|entry| entry.id == id) {
                (entry.path, entry.encoding) = (path, encoding);
            }
            Ok(())
        })?;
        self.learn_document(new)
    }

    /// Its confirmed translations stay in the memory.
    pub fn remove(&mut self, path: &Path) -> Result<()> {
        self.project.change_file(|file, project| {
            file.documents.retain(|entry| file::resolve(project, &entry.path) != path);
            Ok(())
        })
    }

    /// Any document; one of the project's own comes with the work done on it.
    pub fn read(&mut self, path: &Path) -> Result<Document> {
        self.read_with(path, &Choices::default(), true)
    }

    /// With `checks_languages`, a bilingual file for other languages is refused.
    pub fn read_with(&mut self, path: &Path, choices: &Choices, checks_languages: bool) -> Result<Document> {
        let mut read = self.read_each(&[path.to_owned()], choices, checks_languages, &Progress::default())?;
        read.swap_remove(0)
    }

    /// Each document, or why it cannot be read. The files are parsed side by side.
    pub fn read_each(
        &mut self,
        paths: &[PathBuf],
        choices: &Choices,
        checks_languages: bool,
        progress: &Progress,
    ) -> Result<Vec<Result<Document>>> {
        progress.begin("Reading", paths.len())?;
        let rules = self.project.file.segmentation.as_ref().map(|rules| file::resolve(&self.project.path, rules));
        let rules = rules.map(|rules| srx::read(&rules, &self.options(&Choices::default()))).transpose()?;
        let mut orders = Vec::new();
        for path in paths {
            orders.push((path, self.entry(path).cloned(), self.options_for(path, choices)));
        }
        let read = |(path, entry, options): (&PathBuf, Option<DocumentEntry>, Result<Options>)| -> Result<_> {
            progress.advance(1)?;
            let read = if checks_languages && entry.is_none() { read_checked } else { DocumentFile::read };
            Ok((entry, options.and_then(|options| read(path, &options))))
        };
        let files: Vec<_> = orders.into_par_iter().map(read).collect::<Result<_>>()?;
        let (profiles, mut documents) = (self.project.languages().map(Language::profile), Vec::new());
        for (path, (entry, file)) in paths.iter().zip(files) {
            let (id, member) = entry.map(|entry| (entry.id, entry.member)).unwrap_or_default();
            let mut document = file
                .and_then(|file| Document::new(file, (path, &id), profiles, rules.as_deref(), &mut self.project.store));
            if let Ok(document) = &mut document {
                document.member = member;
            }
            documents.push(document);
        }
        Ok(documents)
    }

    /// The named documents and those of the named folders, or else all of the project's.
    pub fn read_named(&mut self, named: &[PathBuf]) -> Result<Vec<Document>> {
        let mut paths = if named.is_empty() { self.paths() } else { Vec::new() };
        for path in named {
            paths.extend(if path.is_dir() { Folder::read(path)?.document_paths() } else { vec![path.clone()] });
        }
        self.read_each(&paths, &Choices::default(), true, &Progress::default())?.into_iter().collect()
    }
}
