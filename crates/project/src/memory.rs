//! What a person does to the memory and the terms, and the saving of their work.

use std::collections::{HashMap, HashSet};
use std::ops::Deref;
use std::path::PathBuf;
use std::sync::Arc;

use reibun_engine::translate::terms::FoundTerm;
use reibun_language::align::sheet::Sheet;
use reibun_language::lexicon::squash;
use reibun_memory::pairs::{MemoryId, Pair, PairId};
use reibun_memory::provenance::Provenance;
use reibun_text::error::{Error, Result};
use reibun_text::records::{Entry, EntryKind, Record, Unit};

use super::{Changes, Import, ImportId, Project, Revisions};
use crate::error::ProjectError;
use crate::handles::{Copies, Documents, Memory, Terms};

impl<P: Deref<Target = Project>> Copies<P> {
    /// Brings the store's own file up to date, so that a copy of it alone has all that is saved. It never waits.
    pub fn checkpoint(&self) -> Result<()> {
        self.project.store.checkpoint()
    }

    /// Unless it is forced, only when one is due. Returns the backup that was made.
    pub fn back_up(&self, is_forced: bool) -> Result<Option<PathBuf>> {
        self.project.store.back_up(is_forced)
    }
}

impl Documents<&mut Project> {
    /// Saves edits of documents in order, all or none. A confirmed segment joins the memory.
    pub fn save(&mut self, edits: &[Changes]) -> Result<()> {
        self.project.store.save(edits)
    }

    /// The same for an edit that writes over text, which can then be undone after a restart too.
    pub fn save_as_action(&mut self, edit: &Changes, title: &str) -> Result<()> {
        self.project.store.save_as_action(edit, title)
    }
}

impl<P: Deref<Target = Project>> Memory<P> {
    /// All pairs with all that is known of them, the oldest first.
    pub fn records(&self) -> Result<Vec<Record>> {
        self.project.store.records()
    }

    /// At most `most` of the pairs that were added or changed after a snapshot.
    pub fn pairs_since(&self, revisions: Revisions, most: usize) -> Result<Vec<Arc<Pair>>> {
        self.project.store.pairs_since(revisions.pairs, most)
    }

    /// One for each pair.
    pub fn provenances<'a>(&self, pairs: impl IntoIterator<Item = &'a Arc<Pair>>) -> Result<Vec<Provenance>> {
        let (ids, mut provenances): (Vec<PairId>, _) =
            (pairs.into_iter().map(|pair| pair.id).collect(), HashMap::new());
        for memory in ids.iter().map(|id| id.memory()).collect::<HashSet<_>>() {
            let own: Vec<PairId> = ids.iter().copied().filter(|id| id.memory() == memory).collect();
            let found = match memory {
                MemoryId::OWN => self.project.store.provenances(&own)?,
                attached => self.project.attachments().attached_provenances(attached, &own),
            };
            provenances.extend(own.into_iter().zip(found));
        }
        Ok(ids.iter().map(|id| provenances.get(id).cloned().unwrap_or_default()).collect())
    }

    pub fn imports(&self) -> Result<Vec<Import>> {
        self.project.store.imports()
    }
}

impl Memory<&mut Project> {
    /// With no correction, the pair is deleted.
    pub fn replace_pair(&mut self, old: PairId, correction: Option<&Unit>) -> Result<()> {
        self.project.store.replace_pair(old, correction)
    }

    /// Keeps a pair with a person's trees and links, or with none of theirs.
    pub fn correct(&mut self, pair: &Pair, sheets: Option<&[Sheet]>) -> Result<()> {
        self.project.store.correct(pair, sheets)
    }

    pub fn take_back(&mut self, import: ImportId) -> Result<()> {
        self.project.store.take_back(import)
    }
}

impl<P: Deref<Target = Project>> Terms<P> {
    /// Terms, dictionary entries, synonyms, and what was rejected or switched off.
    pub fn entries(&self) -> Result<Vec<Entry>> {
        self.project.store.entries()
    }
}

impl Terms<&mut Project> {
    pub fn add_entry(&mut self, entry: &Entry) -> Result<()> {
        self.project.store.add_entry(entry)
    }

    /// As one action.
    pub fn delete_entries(&mut self, entries: &[Entry]) -> Result<()> {
        self.project.store.delete_entries(entries)
    }

    /// Deletes each entry that gives this term, however its headword is spelt.
    pub fn delete(&mut self, term: &FoundTerm) -> Result<()> {
        let mut entries = self.entries()?;
        entries.retain(|entry| {
            entry.kind == term.entry.kind && entry.value == term.entry.value && squash(&entry.headword) == term.key
        });
        if entries.is_empty() && !self.project.attachments().list().is_empty() {
            let cause = ProjectError::AttachedTerm;
            return Err(Error::other(cause));
        }
        self.delete_entries(&entries)
    }

    /// Switches an induced entry or rule off, by its name.
    pub fn switch_off(&mut self, name: &str) -> Result<()> {
        self.project.store.add_entry(&Entry::new(EntryKind::SwitchedOff, name, ""))
    }

    pub fn switch_on(&mut self, names: &[String]) -> Result<()> {
        let entries: Vec<_> = names.iter().map(|name| Entry::new(EntryKind::SwitchedOff, name, "")).collect();
        self.delete_entries(&entries)
    }
}
