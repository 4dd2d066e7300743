//! The documents that are open, and how they come and go.

use std::path::{Path, PathBuf};

use reibun_project::document::{Document, Segment};
use reibun_project::editing::History;
use reibun_project::types::files::Choices;
use reibun_project::volume::Tally;
use reibun_text::files;

use super::checks::Checks;
use crate::backend::outcomes::{Occasion, ReadDocuments, read_new};
use crate::backend::{Event, Queues};
use crate::chooser;
use crate::dialogs::Question;
use crate::messages::Messages;
use crate::notice::Notice;
use crate::purpose::Purpose;
use crate::scripts::HardScripts;
use crate::widgets::counted;

pub(crate) struct OpenDocument {
    pub(super) history: History,
    pub current: usize,
    pub checks: Checks,
    /// Those that it had when it was read.
    pub(crate) scripts: HardScripts,
    /// Its name, and its folders where another has that name too.
    pub(crate) label: String,
    /// Its label and its place in its folder, in lower case.
    pub(crate) search_text: String,
}

impl OpenDocument {
    fn new(document: Document) -> Self {
        let mut scripts = HardScripts::default();
        for segment in &document.segments {
            scripts.add_text(segment.source());
            scripts.add_text(&segment.work.target);
        }
        Self {
            current: document.segments.iter().position(Segment::needs_work).unwrap_or(0),
            checks: Checks::new(),
            history: History::new(document),
            scripts,
            label: String::new(),
            search_text: String::new(),
        }
    }

    fn is_same_as(&self, other: &Document) -> bool {
        let (own, is_same) = (self.document(), |(a, b): (&Segment, &Segment)| a.key == b.key && a.work == b.work);
        own.path == other.path
            && own.segments.len() == other.segments.len()
            && own.segments.iter().zip(&other.segments).all(is_same)
    }

    pub(crate) fn document(&self) -> &Document {
        &self.history.document
    }

    pub(crate) fn tally(&self) -> Tally {
        self.history.tally
    }

    pub(crate) fn segment(&self) -> Option<&Segment> {
        self.document().segments.get(self.current)
    }
}

#[derive(Default)]
pub(crate) struct Documents {
    pub open: Vec<OpenDocument>,
    /// Documents of the project that could not be read.
    unreadable: Vec<PathBuf>,
    pub(crate) shown_at: usize,
    /// Those that were open when all were to be read again.
    set_aside: Vec<OpenDocument>,
    readings_due: usize,
}

impl Documents {
    pub(crate) fn shown(&self) -> Option<&OpenDocument> {
        self.open.get(self.shown_at)
    }

    pub(super) fn shown_mut(&mut self) -> Option<&mut OpenDocument> {
        self.open.get_mut(self.shown_at)
    }

    pub(crate) fn document(&self) -> Option<&Document> {
        self.shown().map(OpenDocument::document)
    }

    pub(crate) fn current(&self) -> usize {
        self.shown().map_or(0, |open| open.current)
    }

    pub(crate) fn segment(&self) -> Option<&Segment> {
        self.shown()?.segment()
    }

    /// The translation of the current segment.
    pub(crate) fn typed(&self) -> &str {
        self.segment().map_or("", |segment| &segment.work.target)
    }

    pub(crate) fn position(&self, id: &str) -> Option<usize> {
        self.open.iter().position(|open| open.document().id == id)
    }

    /// What replacing and removing act on: the shown document, or else one that could not be read.
    pub(crate) fn path_at_hand(&self) -> Option<PathBuf> {
        self.document().map(|document| &document.path).or(self.unreadable.last()).cloned()
    }

    /// Reads those of the project's documents that are not open yet.
    fn read(&self, occasion: Occasion, queues: &Queues) {
        let open: Vec<PathBuf> = self.open.iter().map(|open| open.document().path.clone()).collect();
        queues.change(move |project| Ok(Event::DocumentsRead(occasion, read_new(project, &open))));
    }

    /// The documents close meanwhile, since nothing may be saved from those that are about to change.
    pub(crate) fn read_all_again(&mut self, queues: &Queues) {
        self.set_aside.append(&mut self.open);
        self.readings_due += 1;
        self.read(Occasion::Again, queues);
    }

    pub(crate) fn is_reading_again(&self) -> bool {
        self.readings_due > 0
    }

    /// An unchanged document keeps its steps to undo, and a changed one its current segment. Returns the place of
    /// the one that was shown, unless another has come back.
    fn resume(&mut self) -> usize {
        let shown = self.set_aside.get(self.shown_at).map(|old| old.document().id.clone());
        let mut newcomer = None;
        for (place, open) in self.open.iter_mut().enumerate() {
            match self.set_aside.iter_mut().find(|old| old.document().id == open.document().id) {
                Some(old) if old.is_same_as(open.document()) => {
                    std::mem::swap(open, old);
                    // The fresh reading knows how far the store had come.
                    std::mem::swap(&mut open.history.document, &mut old.history.document);
                }
                Some(old) => open.current = old.current.min(open.document().segments.len().saturating_sub(1)),
                None => newcomer = newcomer.or(Some(place)),
            }
        }
        self.set_aside.clear();
        newcomer.or(shown.and_then(|id| self.position(&id))).unwrap_or(0)
    }

    pub(crate) fn read_new_version(&mut self, document: String, queues: &Queues) {
        self.open.retain(|open| open.document().id != document);
        self.read(Occasion::Replaced { document }, queues);
    }

    /// Returns the place of the document to show.
    pub(super) fn take_in(&mut self, occasion: Occasion, reading: ReadDocuments, messages: &mut Messages) -> usize {
        if matches!(occasion, Occasion::Again) {
            self.readings_due -= 1;
        }
        // A later reading is on its way, and this one may be out of date.
        if self.is_reading_again() {
            return self.shown_at;
        }
        self.unreadable.clear();
        for (path, document) in reading {
            match document {
                Ok(document) if self.position(&document.id).is_some() => {}
                Ok(document) => self.open.push(OpenDocument::new(document)),
                Err(error) => {
                    messages.notice = Some(Notice::error(format!(
                        "{error}. The work on it is kept: put the file back and open the project again."
                    )));
                    self.unreadable.push(path);
                }
            }
        }
        let place = match occasion {
            Occasion::Opened => {
                let is_unfinished = |open: &OpenDocument| open.document().segments.iter().any(Segment::needs_work);
                self.open.iter().position(is_unfinished).unwrap_or(0)
            }
            Occasion::Added(first_new) if first_new < self.open.len() => first_new,
            Occasion::Replaced { document } => {
                let place = self.position(&document).unwrap_or(0);
                let segments = self.open.get(place).into_iter().flat_map(|open| &open.document().segments);
                let changed = segments.filter(|segment| segment.is_changed).count();
                messages.note(format!("The new version is in place, with {}.", counted(changed, "changed segment")));
                place
            }
            Occasion::Again => self.resume(),
            Occasion::Added(_) => self.shown_at,
        };
        self.relabel();
        place
    }

    fn relabel(&mut self) {
        let paths: Vec<&Path> = self.open.iter().map(|open| open.document().path.as_path()).collect();
        let labels = chooser::labels(&paths);
        for (open, label) in self.open.iter_mut().zip(labels) {
            let name = open.document().member.as_ref().map_or("", |member| member.name.as_str());
            open.search_text = format!("{label} {name}").to_lowercase();
            open.label = label;
        }
    }

    /// The folder of the shown document, or else the project's first, as the project file names it.
    pub(crate) fn folder_at_hand(&self) -> Option<&str> {
        let member = self.shown().into_iter().chain(&self.open).find_map(|open| open.document().member.as_ref())?;
        Some(&member.folder)
    }

    /// After a task has added some through a connection of its own.
    pub(crate) fn read_added(&self, queues: &Queues) {
        queues.change(|project| project.reload().map(|()| Event::MemoryChanged));
        self.read(Occasion::Added(self.open.len()), queues);
    }

    pub(crate) fn add(&self, paths: Vec<PathBuf>, choices: Choices, queues: &Queues) {
        if paths.is_empty() {
            return;
        }
        queues.change(move |project| {
            for path in &paths {
                if let Err(error) = project.documents_mut().add(path, &choices) {
                    return Ok(Event::Refused(Purpose::AddDocument, error));
                }
            }
            Ok(project.documents_mut().take_warnings().pop().map_or(Event::Done, Event::Failed))
        });
        self.read(Occasion::Added(self.open.len()), queues);
    }

    pub(crate) fn replace(&self, new: PathBuf, choices: Choices, queues: &Queues) {
        let Some(old) = self.path_at_hand() else { return };
        queues.change(move |project| {
            Ok(match project.documents_mut().replace(&old, &new, &choices) {
                Ok(document) => Event::DocumentReplaced { document: document.id },
                Err(error) => Event::Refused(Purpose::ReplaceDocument, error),
            })
        });
    }

    /// Removes the document at hand, or returns the question to ask first if it may hold work.
    pub(crate) fn remove_or_ask(&self, queues: &Queues) -> Option<Question<PathBuf>> {
        let path = self.path_at_hand()?;
        let has_work = |segment: &&Segment| !segment.work.target.is_empty() || segment.work.has_note_or_rivals();
        let holding = match self.document().map(|document| document.segments.iter().filter(has_work).count()) {
            Some(0) => {
                remove(path, queues);
                return None;
            }
            Some(count) => format!("has a translation or a note in {}", counted(count, "segment")),
            None => "cannot be read, and may hold work".to_owned(),
        };
        let text = format!(
            "{} {holding}. Confirmed translations stay in the memory, and the file stays where it is. \
             Edit > Recent changes brings the document back with all its work.",
            files::name(&path)
        );
        Some(Question { title: "Remove the document?", text, consent: "Remove".into(), subject: path })
    }

    pub(crate) fn forget(&mut self, removed: &Path) {
        self.open.retain(|open| open.document().path != removed);
        self.unreadable.retain(|path| path != removed);
        self.relabel();
    }

    pub(crate) fn merge(&mut self, other: PathBuf, queues: &Queues) {
        queues.change(move |project| {
            Ok(Event::ProjectChanged(project.copies_mut().merge(&other).map(|merged| Some(merged.summary()))))
        });
        self.read_all_again(queues);
    }
}

pub(crate) fn remove(path: PathBuf, queues: &Queues) {
    queues.change(move |project| {
        project.documents_mut().remove(&path)?;
        Ok(Event::DocumentRemoved(path))
    });
}
