//! The store's dictionary entries, terms and thesaurus.

use rusqlite::{Transaction, params};

use super::{Store, touch_entries};
use crate::error::Result;
use crate::formats::records::{Entry, EntryKind};

const KINDS: [(EntryKind, &str); 7] = [
    (EntryKind::Dictionary, "dictionary"),
    (EntryKind::Term, "term"),
    (EntryKind::Forbidden, "forbidden"),
    (EntryKind::Synonym, "synonym"),
    (EntryKind::Hypernym, "hypernym"),
    (EntryKind::SwitchedOff, "off"),
    (EntryKind::Rejected, "rejected"),
];

fn name(kind: EntryKind) -> Option<&'static str> {
    KINDS.iter().find(|known| known.0 == kind).map(|known| known.1)
}

impl Store {
    /// The oldest first.
    pub(crate) fn entries(&self) -> Result<Vec<Entry>> {
        let entries = self.rows("SELECT kind, headword, value FROM entries ORDER BY id", [], |row| {
            let (name, headword, value) = (row.get_ref(0)?.as_str()?, row.get(1)?, row.get(2)?);
            Ok(KINDS.iter().find(|known| known.1 == name).map(|&(kind, _)| Entry { kind, headword, value }))
        })?;
        Ok(entries.into_iter().flatten().collect())
    }

    pub(crate) fn add_entry(&mut self, entry: &Entry) -> Result<()> {
        self.write(|transaction, author| {
            insert(transaction, entry, None, author).and_then(|_| touch_entries(transaction)).map(drop)
        })
    }

    pub(crate) fn delete_entry(&mut self, entry: &Entry) -> Result<()> {
        self.write(|transaction, _| {
            let sql = "DELETE FROM entries WHERE kind = ? AND headword = ? AND value = ?";
            transaction.execute(sql, params![name(entry.kind), entry.headword, entry.value])?;
            touch_entries(transaction).map(drop)
        })
    }
}

/// 1 if the entry is new, and 0 if not.
pub(super) fn insert(
    transaction: &Transaction,
    entry: &Entry,
    import: Option<i64>,
    author: &str,
) -> rusqlite::Result<usize> {
    let sql =
        "INSERT INTO entries (kind, headword, value, import_id, author) VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING";
    transaction.prepare_cached(sql)?.execute(params![name(entry.kind), entry.headword, entry.value, import, author])
}
