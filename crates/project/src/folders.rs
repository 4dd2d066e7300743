//! Folders of documents: added as one action, and written in the same shape.

use std::collections::{BTreeMap, HashSet};
use std::ops::Deref;
use std::path::{Component, Path, PathBuf};

use rayon::prelude::*;

use reibun_formats::folder::Folder;
use reibun_formats::options::Choices;
use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;
use reibun_text::progress::Progress;

use super::Project;
use super::document::{Document, Remark};
use super::documents::{brought_by, read_checked};
use super::file::{self, Membership};
use crate::error::ProjectError;
use crate::handles::Documents;

#[derive(Default)]
pub struct Added {
    pub documents: usize,
    /// What is left out, and why.
    pub problems: Vec<Error>,
}

/// The files of a translated folder, by their paths in it.
pub struct Delivery {
    /// The folder that it is made from, where this copy of the project has it.
    source: Option<PathBuf>,
    documents: Vec<(PathBuf, Document)>,
    /// Each with the file that is copied.
    copies: BTreeMap<PathBuf, PathBuf>,
    problems: Vec<Error>,
}

#[derive(Default)]
pub struct Delivered {
    pub documents: usize,
    pub copies: usize,
    pub remarks: Vec<(PathBuf, Remark)>,
    /// What is untranslated or missing, and why.
    pub problems: Vec<Error>,
}

impl Delivery {
    /// Copies all of a folder, until documents take the places of its files.
    fn copying(folder: Folder) -> Self {
        let names = folder.documents.into_iter().chain(folder.others);
        let copies = names.map(|name| (name.clone(), folder.path.join(name))).collect();
        Self { source: Some(folder.path), documents: Vec::new(), copies, problems: folder.problems }
    }

    fn put(&mut self, name: PathBuf, document: Result<Document>) {
        match document {
            Ok(document) => self.documents.push((name, document)),
            Err(error) => self.problems.push(error),
        }
    }

    pub fn documents_mut(&mut self) -> impl Iterator<Item = &mut Document> {
        self.documents.iter_mut().map(|(_, document)| document)
    }

    /// Refuses an output that would mingle with the source.
    pub fn check_output(&self, output: &Path) -> Result<()> {
        if output.exists() && !output.is_dir() {
            return Err(Error::file(output, ProjectError::NotAFolder));
        }
        let Some(source) = &self.source else { return Ok(()) };
        let (source, whole) = (source.canonicalize().in_file(source)?, resolved(output).in_file(output)?);
        if whole.starts_with(&source) || source.starts_with(&whole) {
            return Err(Error::file(output, ProjectError::SourceFolder));
        }
        Ok(())
    }
}

/// The canonical form of a path whose last steps may not exist yet.
fn resolved(path: &Path) -> std::io::Result<PathBuf> {
    let mut whole = PathBuf::new();
    for step in std::path::absolute(path)?.components() {
        match step {
            Component::ParentDir => _ = whole.pop(),
            step => whole.push(step),
        }
        if whole.has_root() {
            whole = whole.canonicalize().unwrap_or(whole);
        }
    }
    Ok(whole)
}

fn copy(source: &Path, output: &Path) -> Result<()> {
    let (mut input, mut draft) = (std::fs::File::open(source).in_file(source)?, files::draft_of(output)?);
    std::io::copy(&mut input, draft.as_file_mut()).in_file(output)?;
    files::finish(draft, output)
}

impl<P: Deref<Target = Project>> Documents<P> {
    /// The project's folder that has this name in the project file. `open` are its documents as they stand.
    pub fn own_folder(&self, folder: &str, mut open: Vec<Document>) -> Result<Delivery> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        // A pack keeps its documents side by side, and a stranger's must not have this machine's files copied.
        let is_here = self.project.file.documents.iter().any(|entry| {
            entry
                .member
                .as_ref()
                .is_some_and(|own| own.folder == folder && entry.path == format!("{prefix}{}", own.name))
        });
        let mut delivery = match is_here {
            true => Delivery::copying(Folder::list(&self.project.path.with_file_name(".").join(folder))?),
            false => Delivery { source: None, documents: Vec::new(), copies: BTreeMap::new(), problems: Vec::new() },
        };
        for entry in &self.project.file.documents {
            let name = match &entry.member {
                Some(own) if own.folder == folder => Some(own.name.as_str()),
                // It was added by itself, or with a folder inside this one.
                _ => entry.path.strip_prefix(&prefix).filter(|name| delivery.copies.contains_key(Path::new(name))),
            };
            let Some(name) = name else { continue };
            let document = open.iter().position(|document| document.id == entry.id).map(|at| open.swap_remove(at));
            let unread = || Error::file(&file::resolve(&self.project.path, &entry.path), ProjectError::NotRead);
            delivery.put(name.into(), document.ok_or_else(unread));
        }
        Ok(delivery)
    }

    /// A document that cannot be written is copied as it is, so that the links to it still lead somewhere.
    pub fn deliver(&self, delivery: Delivery, output: &Path, progress: &Progress) -> Result<Delivered> {
        delivery.check_output(output)?;
        std::fs::create_dir_all(output).in_file(output)?;
        let Delivery { documents, mut copies, problems, .. } = delivery;
        let own: HashSet<PathBuf> = self.project.own_files().filter_map(|path| path.canonicalize().ok()).collect();
        let place = |name: &Path| -> Result<PathBuf> {
            let path = output.join(name);
            if !name.components().all(|step| matches!(step, Component::Normal(_))) {
                return Err(Error::file(name, ProjectError::OutsideFolder));
            } else if path.canonicalize().is_ok_and(|path| own.contains(&path)) {
                return Err(Error::file(&path, ProjectError::OwnFileInFolder));
            }
            std::fs::create_dir_all(path.parent().unwrap_or(output)).in_file(&path).map(|()| path)
        };
        let mut delivered = Delivered { problems, ..Delivered::default() };
        progress.begin("Writing", documents.len())?;
        let write = |(name, document): &(PathBuf, Document)| {
            progress.advance(1).map(|()| place(name).and_then(|path| document.export_to(&path)))
        };
        let written: Vec<_> = documents.par_iter().map(write).collect::<Result<_>>()?;
        for ((name, document), remarks) in documents.iter().zip(written) {
            match remarks {
                Ok(remarks) => {
                    copies.remove(name);
                    delivered.documents += 1;
                    delivered.remarks.extend(remarks.into_iter().map(|remark| (document.path.clone(), remark)));
                }
                Err(error) => delivered.problems.push(error),
            }
        }
        progress.begin("Copying", copies.len())?;
        for (name, source) in &copies {
            match place(name).and_then(|path| copy(source, &path)) {
                Ok(()) => delivered.copies += 1,
                Err(error) => delivered.problems.push(error),
            }
            progress.advance(1)?;
        }
        Ok(delivered)
    }
}

impl Documents<&mut Project> {
    /// Adds those of its documents that can be read and are not in the project yet.
    pub fn add_folder(&mut self, folder: Folder, choices: &Choices, progress: &Progress) -> Result<Added> {
        let (project, options, root) =
            (self.project.path.clone(), self.options(choices), file::relative(&self.project.path, &folder.path)?);
        let known: HashSet<&str> = self.project.file.documents.iter().map(|entry| entry.path.as_str()).collect();
        progress.begin("Reading", folder.documents.len())?;
        let read = |name: &PathBuf| -> Result<_> {
            let path = folder.path.join(name);
            if known.contains(file::relative(&project, &path)?.as_str()) {
                return Ok(None);
            }
            let brought = brought_by(&read_checked(&path, &options)?, &path)?;
            let name = name.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
            Ok(Some((path, Membership { folder: root.clone(), name }, brought)))
        };
        let readings: Vec<_> =
            folder.documents.par_iter().map(|name| progress.advance(1).map(|()| read(name))).collect::<Result<_>>()?;
        let (mut problems, mut members, mut batches) = (folder.problems, Vec::new(), Vec::new());
        for reading in readings {
            match reading {
                Ok(Some((path, membership, (batch, problem)))) => {
                    members.push((path, membership));
                    batches.extend(batch);
                    problems.extend(problem);
                }
                Ok(None) => {}
                Err(error) => problems.push(error),
            }
        }
        self.project.change_file_and_import(&batches, |file, project| {
            let add = |(path, own): &(PathBuf, Membership)| file.add_member(project, path, choices, Some(own.clone()));
            members.iter().try_for_each(add)
        })?;
        // They are in the project by now, so this can no longer be cancelled.
        let paths: Vec<PathBuf> = members.into_iter().map(|(path, _)| path).collect();
        for document in self.read_each(&paths, &Choices::default(), true, &Progress::default())? {
            match document {
                Ok(mut document) => self.take_up(&mut document)?,
                Err(error) => problems.push(error),
            }
        }
        Ok(Added { documents: paths.len(), problems })
    }

    /// Any folder; the project's own documents in it come with their work.
    pub fn read_folder(
        &mut self,
        path: &Path,
        choices: &Choices,
        checks_languages: bool,
        progress: &Progress,
    ) -> Result<Delivery> {
        let folder = Folder::read(path)?;
        let documents = self.read_each(&folder.document_paths(), choices, checks_languages, progress)?;
        let (names, mut delivery) = (folder.documents.clone(), Delivery::copying(folder));
        names.into_iter().zip(documents).for_each(|(name, document)| delivery.put(name, document));
        Ok(delivery)
    }
}
