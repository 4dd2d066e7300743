//! Undoing what was done to the memory, the terms and the list of documents, also after a restart.

use std::ops::Deref;

use serde::{Deserialize, Serialize};

use reibun_memory::store::{Batch, DocumentChange};
use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;

use super::file::{self, DocumentEntry, ProjectFile};
use super::{Action, ActionId, Project};
use crate::error::ProjectError;
use crate::handles::History;

/// What an action did to the documents of a project file.
#[derive(Serialize, Deserialize)]
pub struct Listing {
    /// The name of that file, since projects can share a store.
    project: String,
    pub moves: Vec<Move>,
}

/// A document was added, replaced or removed at a place in the list.
#[derive(Serialize, Deserialize)]
pub struct Move {
    place: usize,
    before: Option<DocumentEntry>,
    after: Option<DocumentEntry>,
}

impl Move {
    fn change(&self) -> Option<DocumentChange> {
        let DocumentEntry { id, path, .. } = self.after.clone().or_else(|| self.before.clone())?;
        Some(DocumentChange { id, path, is_removed: self.after.is_none() })
    }

    fn title(&self) -> String {
        let name = |entry: &DocumentEntry| files::name(entry.path.as_ref());
        match (self.before.as_ref().map(name), self.after.as_ref().map(name)) {
            (Some(old), Some(new)) => format!("Replace the document “{old}” with “{new}”"),
            (Some(old), None) => format!("Remove the document “{old}”"),
            (None, new) => format!("Add the document “{}”", new.unwrap_or_default()),
        }
    }

    /// Returns whether the list was as the move needs it.
    fn apply(&self, documents: &mut Vec<DocumentEntry>) -> bool {
        let others = || documents.iter().filter(|own| Some(*own) != self.before.as_ref());
        if self.after.as_ref().is_some_and(|new| others().any(|own| own.id == new.id || own.path == new.path)) {
            return false;
        }
        let mut place = self.place.min(documents.len());
        if let Some(old) = &self.before {
            let Some(at) = documents.iter().position(|own| own == old) else { return false };
            documents.remove(at);
            place = at;
        }
        documents.splice(place..place, self.after.clone());
        true
    }
}

impl<P: Deref<Target = Project>> History<P> {
    pub fn listing(&self, before: &[DocumentEntry], after: &[DocumentEntry]) -> Listing {
        let find = |list: &[DocumentEntry], id: &str| list.iter().find(|entry| entry.id == id).cloned();
        let mut moves = Vec::new();
        for (place, old) in before.iter().enumerate().filter(|(_, old)| !after.contains(old)) {
            moves.push(Move { place, before: Some(old.clone()), after: find(after, &old.id) });
        }
        for (place, new) in after.iter().enumerate().filter(|(_, new)| find(before, &new.id).is_none()) {
            moves.push(Move { place, before: None, after: Some(new.clone()) });
        }
        Listing { project: files::name(&self.project.path), moves }
    }

    /// Those of this copy of the store, the newest first.
    pub fn actions(&self, most: usize) -> Result<Vec<Action>> {
        self.project.store.actions(most)
    }
}

impl History<&mut Project> {
    /// Records a change to the list as an action. A file that was once removed comes back with its work.
    pub(crate) fn note_documents(
        &mut self,
        before: &[DocumentEntry],
        after: &mut [DocumentEntry],
        batches: &[Batch],
    ) -> Result<()> {
        let is_listed = |id: &String| before.iter().any(|entry| entry.id == *id);
        for entry in after.iter_mut().filter(|entry| !is_listed(&entry.id)) {
            if let Some(id) = self.project.store.removed_document(&entry.path)?.filter(|id| !is_listed(id)) {
                entry.id = id;
            }
        }
        let listing = self.listing(before, after);
        let Some(first) = listing.moves.first() else { return Ok(()) };
        let changes: Vec<_> = listing.moves.iter().filter_map(Move::change).collect();
        let json = serde_json::to_string(&listing).in_file(&self.project.path)?;
        let title = match first.after.as_ref().and_then(|entry| entry.member.as_ref()) {
            Some(member) if listing.moves.len() > 1 => {
                let folder = file::resolve(&self.project.path, &member.folder);
                format!("Add {} documents of the folder “{}”", listing.moves.len(), files::name(&folder))
            }
            _ => first.title(),
        };
        self.project.store.act_on_documents(&changes, [&title, &json], batches)
    }

    /// Any action, in any order. What has been changed again since stays as it is.
    pub fn undo(&mut self, action: ActionId) -> Result<()> {
        self.set_undone(action, true)
    }

    pub fn redo(&mut self, action: ActionId) -> Result<()> {
        self.set_undone(action, false)
    }

    fn set_undone(&mut self, id: ActionId, is_undone: bool) -> Result<()> {
        let action = self
            .project
            .store
            .action(id)?
            .ok_or_else(|| Error::file(&self.project.path, ProjectError::NoSuchAction { id: id.to_string() }))?;
        if action.is_undone == is_undone {
            return Ok(());
        } else if self.project.store.would_hide_text(id)? {
            let cause = ProjectError::WouldRecut;
            return Err(Error::file(&self.project.path, cause));
        }
        if let Some(json) = &action.listing {
            let changes = self.relist(serde_json::from_str(json).in_file(self.project.store.path())?, is_undone)?;
            // An undone merge is forgotten, and no change of this copy's own.
            if !action.is_merge {
                self.project.store.note_documents(&changes)?;
            }
        }
        self.project.store.set_undone(id, is_undone)
    }

    /// Makes the moves in the project file, or their opposites, and returns those that could be made.
    fn relist(&mut self, Listing { project, moves }: Listing, is_backwards: bool) -> Result<Vec<DocumentChange>> {
        let other = self.project.path.with_file_name(&project);
        if other.exists() && !file::is_same(&other, &self.project.path) {
            return Err(Error::file(&self.project.path, ProjectError::DoneElsewhere { project: project.to_string() }));
        }
        let (mut file, mut changes) = (ProjectFile::read(&self.project.path)?, Vec::new());
        for mut step in moves {
            if is_backwards {
                std::mem::swap(&mut step.before, &mut step.after);
            }
            if step.apply(&mut file.documents) {
                changes.extend(step.change());
            }
        }
        file.write(&self.project.path)?;
        self.project.file = file;
        Ok(changes)
    }
}
