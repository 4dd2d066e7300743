//! Taking in the work of another copy: its store, and the documents that it added, replaced or removed.

use std::collections::HashSet;
use std::io::Read;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use reibun_memory::store::{DocumentChange, Merged, News, Settlement, Store};
use reibun_text::error::{Error, InFile, Result};
use reibun_text::{files, tags};

use super::file::{self, DocumentEntry, ProjectFile};
use super::{Project, recutting, sharing};
use crate::error::ProjectError;
use crate::handles::Copies;

/// The other copy.
struct Theirs {
    /// This project with their store, which shows their work on these documents.
    work: Project,
    /// Their documents, with the files.
    documents: Vec<(DocumentEntry, PathBuf)>,
}

impl Theirs {
    /// Their file of a document, if they have translated text in it that the file at `own` lacks.
    fn other_version(&mut self, id: &str, own: &Path, news: &News) -> Result<Option<Vec<u8>>> {
        let file = self.documents.iter().find(|(entry, _)| entry.id == id);
        let Some(content) = file.and_then(|(_, path)| std::fs::read(path).ok()) else { return Ok(None) };
        if news.segments.is_empty() || has_content(own, &content) {
            return Ok(None);
        }
        let Ok(document) = self.work.documents_mut().read(own) else { return Ok(None) };
        let sources: HashSet<_> = document.segments.iter().map(|segment| tags::plain(segment.source())).collect();
        let is_out_of_sight = self.work.store.work(id)?.iter().any(|(key, work)| {
            work.is_written() && news.segments.contains_key(key) && !sources.contains(&tags::plain(&key.source))
        });
        Ok(is_out_of_sight.then_some(content))
    }
}

fn is_store(path: &Path) -> bool {
    let mut start = [0; 16];
    std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *b"SQLite format 3\0"
}

fn has_content(path: &Path, content: &[u8]) -> bool {
    std::fs::read(path).is_ok_and(|own| own == content)
}

impl<P: Deref<Target = Project>> Copies<P> {
    fn read_other(&self, other: &Path, scratch: &Path) -> Result<Theirs> {
        let (mut store, mut documents) = (other.to_owned(), Vec::new());
        if !is_store(other) {
            let path = match files::extension(other) == "reibun" {
                true => other.to_owned(),
                false => scratch.join(sharing::extract(other, scratch)?),
            };
            let file = ProjectFile::read(&path)?;
            let [source, target] = [&file.source_language, &file.target_language];
            if [source.primary(), target.primary()] != self.project.languages().map(|own| own.primary()) {
                return Err(Error::file(
                    other,
                    ProjectError::OtherLanguages { from: source.name().to_string(), to: target.name().to_string() },
                ));
            }
            store = file::resolve(&path, &file.store);
            if file.seed.is_some() && !store.exists() {
                Project::open(&path, &self.project.home)?;
            }
            documents = file.documents.iter().map(|entry| (entry.clone(), file::resolve(&path, &entry.path))).collect();
        }
        if file::is_same(&store, self.project.store.path()) {
            return Err(Error::file(other, ProjectError::OwnStore));
        }
        let folder = tempfile::tempdir_in(scratch).in_file(other)?.keep();
        let store = Store::open_copy(&store, &folder.join("theirs.sqlite"), self.project.languages())?;
        Ok(Theirs {
            work: Project {
                path: self.project.path.clone(),
                home: self.project.home.clone(),
                file: self.project.file.clone(),
                store,
                warnings: Vec::new(),
            },
            documents,
        })
    }

    /// Puts a colleague's document beside the project file, and never over another file.
    fn bring(&self, entry: &DocumentEntry, content: &[u8], listed: &[DocumentEntry]) -> Result<DocumentEntry> {
        let name = files::name(Path::new(&entry.path));
        let is_free = |name: &String| {
            let path = file::resolve(&self.project.path, name);
            let is_listed = listed.iter().chain(&self.project.file.documents).any(|own| own.path == *name);
            !is_listed && (!path.exists() || has_content(&path, content))
        };
        let path = sharing::names_like(&name).find(is_free).unwrap_or_default();
        files::write_atomically(&file::resolve(&self.project.path, &path), content)?;
        Ok(DocumentEntry { path, ..entry.clone() })
    }
}

impl Copies<&mut Project> {
    /// From a pack, a project file or a store. A backup is made first.
    pub fn merge(&mut self, other: &Path) -> Result<Merged> {
        self.project.reload()?;
        let scratch = tempfile::tempdir().in_file(other)?;
        let mut theirs = self.read_other(other, scratch.path())?;
        self.project.store.back_up(true)?;
        let (mut file, mut settlement) = (self.project.file.clone(), Settlement::default());
        file.documents = self.settle_documents(&mut theirs, &mut settlement)?;
        let listing = self.project.history().listing(&self.project.file.documents, &file.documents);
        if !listing.moves.is_empty() {
            settlement.listing =
                Some((serde_json::to_string(&listing).in_file(&self.project.path)?, listing.moves.len()));
            // First, so that a merge that is cut short here can be run again.
            file.write(&self.project.path)?;
        }
        let merged = self.project.store.merge(&theirs.work.store, &files::name(other), &settlement);
        match merged {
            Ok(_) => self.project.file = file,
            Err(_) if settlement.listing.is_some() => self.project.file.write(&self.project.path)?,
            Err(_) => {}
        }
        merged
    }

    /// Returns the project's documents as they are to be. Work on a document outweighs its removal by the other side.
    fn settle_documents(&mut self, theirs: &mut Theirs, settlement: &mut Settlement) -> Result<Vec<DocumentEntry>> {
        let keep = |entry: &DocumentEntry| DocumentChange {
            id: entry.id.clone(),
            path: entry.path.clone(),
            is_removed: false,
        };
        let mut documents = Vec::new();
        for mut entry in self.project.file.documents.clone() {
            let own_news = self.project.store.news(&entry.id, &theirs.work.store)?;
            let their_news = theirs.work.store.news(&entry.id, &self.project.store)?;
            let path = file::resolve(&self.project.path, &entry.path);
            if their_news.is_removed && !own_news.is_relisted && !own_news.has_work() {
                continue;
            } else if their_news.is_removed {
                settlement.kept.push(keep(&entry));
            } else if their_news.is_relisted
                && !own_news.is_relisted
                && let Some((new, source)) = theirs.documents.iter().find(|(other, _)| other.id == entry.id)
                && let Ok(content) = std::fs::read(source)
                && !has_content(&path, &content)
            {
                entry = self.bring(new, &content, &documents)?;
            } else if !own_news.is_relisted
                && let Some(content) = theirs.other_version(&entry.id, &path, &their_news)?
            {
                // The file was changed in place on one side, and nothing tells on which.
                let copy = self.bring(&entry, &content, &documents)?;
                settlement.other_versions.push([files::name(&path), copy.path]);
            }
            let is_recut = !own_news.cuts.is_empty() || !their_news.cuts.is_empty();
            // A document that cannot be read shows nothing, so nothing of it can be hidden.
            if is_recut
                && own_news.has_work()
                && their_news.has_work()
                && let (Ok(own), Ok(other)) =
                    (self.project.documents_mut().read(&path), theirs.work.documents_mut().read(&path))
            {
                settlement.edits.extend(recutting::settle([(&own, &own_news), (&other, &their_news)]));
            }
            documents.push(entry);
        }
        for (entry, source) in &theirs.documents {
            if self.project.file.documents.iter().any(|own| own.id == entry.id) {
                continue;
            }
            let news = theirs.work.store.news(&entry.id, &self.project.store)?;
            let is_removed_here = self.project.store.news(&entry.id, &theirs.work.store)?.is_removed;
            if news.is_relisted || news.has_work() || !(is_removed_here || self.project.store.has_read(&entry.id)?) {
                let entry = self.bring(entry, &std::fs::read(source).in_file(source)?, &documents)?;
                settlement.kept.extend(is_removed_here.then(|| keep(&entry)));
                documents.push(entry);
            }
        }
        Ok(documents)
    }
}
