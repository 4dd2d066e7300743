//! What else a project keeps in its store: what became of its documents, pairings under review, spelling words
//! and verdicts.

use reibun_text::error::Result;

use super::content::{Content, review_subject};
use super::journal::Journal;
use super::{Batch, Gained, Store, json};
use crate::verdicts::Verdict;

/// A document that was added, replaced or removed.
pub struct DocumentChange {
    pub id: String,
    pub path: String,
    pub is_removed: bool,
}

impl Journal<'_> {
    /// Unless it is there already.
    fn add(&mut self, content: Content) -> rusqlite::Result<()> {
        if self.current(content.subject())?.is_none() { self.put(content) } else { Ok(()) }
    }

    pub(super) fn put_documents(&mut self, documents: &[DocumentChange]) -> rusqlite::Result<()> {
        for DocumentChange { id, path, is_removed } in documents {
            self.put(Content::Document { id: id.clone(), path: path.clone(), is_removed: *is_removed })?;
        }
        Ok(())
    }
}

impl Store {
    pub fn note_documents(&mut self, documents: &[DocumentChange]) -> Result<()> {
        self.edit(|journal| journal.put_documents(documents))
    }

    /// The same as an action, which also imports what the documents bring.
    pub fn act_on_documents(
        &mut self,
        documents: &[DocumentChange],
        [title, listing]: [&str; 2],
        batches: &[Batch],
    ) -> Result<()> {
        self.act(title, |journal| {
            journal.note_listing(listing)?;
            journal.put_documents(documents)?;
            batches.iter().try_for_each(|batch| journal.import(batch, &mut Gained::default()))
        })
    }

    /// The id of the document that was last removed from this path.
    pub fn removed_document(&self, path: &str) -> Result<Option<String>> {
        let sql = "SELECT id FROM documents WHERE path = ? AND is_removed ORDER BY rowid";
        Ok(self.rows(sql, [path], |row| row.get(0))?.pop())
    }

    /// Whether this copy has ever read the document.
    pub fn has_read(&self, document: &str) -> Result<bool> {
        self.read(|connection| connection.prepare("SELECT 1 FROM versions WHERE document = ?")?.exists([document]))
    }

    pub fn save_review(&mut self, id: &str, pairing: String) -> Result<()> {
        self.edit(|journal| journal.put(Content::Review { id: id.to_owned(), pairing }))
    }

    /// The one that was saved last.
    pub fn review(&self) -> Result<Option<String>> {
        Ok(self.rows("SELECT pairing FROM reviews ORDER BY rowid DESC LIMIT 1", [], |row| row.get(0))?.pop())
    }

    pub fn discard_review(&mut self, id: &str, title: &str) -> Result<()> {
        self.act(title, |journal| journal.delete(review_subject(id)).map(drop))
    }

    pub fn words(&self) -> Result<Vec<String>> {
        self.rows("SELECT word FROM words ORDER BY word", [], |row| row.get(0))
    }

    pub fn add_word(&mut self, word: &str) -> Result<()> {
        self.act(&format!("Add “{word}” to the spelling dictionary"), |journal| {
            journal.add(Content::Word(word.to_owned()))
        })
    }

    pub fn verdicts(&self) -> Result<Vec<Verdict>> {
        let read = |row: &rusqlite::Row| Ok(serde_json::from_str(row.get_ref(0)?.as_str()?).ok());
        Ok(self.rows("SELECT verdict FROM verdicts", [], read)?.into_iter().flatten().collect())
    }

    pub fn add_verdict(&mut self, verdict: &Verdict, title: &str) -> Result<()> {
        self.act(title, |journal| journal.add(Content::Verdict(json(verdict)?)))
    }
}
