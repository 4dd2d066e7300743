//! Machine drafts, which are kept apart from the memory.

use rusqlite::{Connection, OptionalExtension, params};

use reibun_text::error::Result;

use super::journal::Journal;
use super::{ActionId, Gained, Store};

pub struct StoredDraft {
    /// The same for all segments that it serves.
    pub source: String,
    pub text: String,
    pub provider: String,
}

const SINCE: &str = "SELECT source, text, provider FROM standing_drafts WHERE id > ? ORDER BY id";

fn read_draft(row: &rusqlite::Row) -> rusqlite::Result<StoredDraft> {
    Ok(StoredDraft { source: row.get(0)?, text: row.get(1)?, provider: row.get(2)? })
}

fn current_text(connection: &Connection, source: &str) -> rusqlite::Result<Option<String>> {
    let sql = "SELECT text FROM standing_drafts WHERE source = ? ORDER BY id DESC LIMIT 1";
    connection.prepare_cached(sql)?.query_row([source], |row| row.get(0)).optional()
}

/// Returns how many of them were not their source's draft already.
fn add(connection: &Connection, drafts: &[StoredDraft], action: Option<i64>) -> rusqlite::Result<usize> {
    let sql = "INSERT INTO drafts (source, text, provider, action) VALUES (?, ?, ?, ?)";
    let (mut insert, mut added) = (connection.prepare_cached(sql)?, 0);
    for StoredDraft { source, text, provider } in drafts {
        if current_text(connection, source)?.as_ref() != Some(text) {
            added += insert.execute(params![source, text, provider, action])?;
        }
    }
    Ok(added)
}

impl Store {
    /// The oldest first, so that the last of a source is the one that counts.
    pub fn drafts_since(&self, revision: i64) -> Result<Vec<StoredDraft>> {
        self.rows(SINCE, [revision], read_draft)
    }

    pub fn keep_drafts(&mut self, drafts: &[StoredDraft]) -> Result<()> {
        if drafts.is_empty() {
            return Ok(());
        }
        self.write(|transaction, _| add(transaction, drafts, None).map(drop))
    }

    /// The same as an action, which can be undone.
    pub fn import_drafts(&mut self, title: &str, drafts: &[StoredDraft]) -> Result<Gained> {
        self.act(title, |journal| {
            let imported = add(journal.connection, drafts, journal.action)?;
            journal.has_changed = imported > 0;
            Ok(Gained { imported, duplicates: drafts.len() - imported, action: journal.action.map(ActionId) })
        })
    }

    /// The name by which a consent to a service knows this store, if it has one yet.
    pub fn consent_token(&self) -> Result<Option<String>> {
        self.read(|connection| connection.query_row("SELECT consent_token FROM store", [], |row| row.get(0)))
    }

    /// An earlier token is kept, since other project files and other users may share the store.
    pub fn make_consent_token(&mut self) -> Result<String> {
        let sql =
            "UPDATE store SET consent_token = coalesce(consent_token, hex(randomblob(16))) RETURNING consent_token";
        self.write(|transaction, _| transaction.query_row(sql, [], |row| row.get(0)))
    }
}

impl Journal<'_> {
    /// Takes the other copy's drafts of sources that have none here.
    pub(super) fn receive_drafts(&mut self, other: &Connection) -> rusqlite::Result<()> {
        let mut lacking = Vec::new();
        for draft in other.prepare(SINCE)?.query_map([0], read_draft)? {
            let draft = draft?;
            if current_text(self.connection, &draft.source)?.is_none() {
                lacking.push(draft);
            }
        }
        self.has_changed |= add(self.connection, &lacking, self.action)? > 0;
        Ok(())
    }
}
