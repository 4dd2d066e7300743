//! The store's pairs.

use std::sync::Arc;

use rusqlite::{Transaction, params};

use super::{Store, next_pair_revision};
use crate::error::Result;
use crate::formats::records::Unit;
use crate::memory::pairs::{Pair, PairId};

impl Store {
    /// The pairs added or confirmed after a revision, the oldest first.
    pub(crate) fn pairs_since(&self, revision: i64) -> Result<Vec<Arc<Pair>>> {
        let sql = "SELECT id, source, target, context, confirmed FROM pairs WHERE revision > ? ORDER BY revision, id";
        self.rows(sql, [revision], |row| {
            let id = PairId(row.get(0)?);
            Ok(Arc::new(Pair {
                id,
                source: row.get(1)?,
                target: row.get(2)?,
                context: row.get(3)?,
                confirmed: row.get(4)?,
            }))
        })
    }

    pub(crate) fn pair_ids(&self) -> Result<Vec<PairId>> {
        self.rows("SELECT id FROM pairs ORDER BY id", [], |row| row.get(0).map(PairId))
    }

    /// Deletes a pair, and puts its correction, if any, in its place.
    pub(crate) fn replace_pair(&mut self, old: PairId, correction: Option<&Unit>) -> Result<()> {
        self.write(|transaction, author| {
            next_pair_revision(transaction)?;
            transaction.execute("DELETE FROM pairs WHERE id = ?", [old.0])?;
            correction
                .iter()
                .try_for_each(|unit| confirm(transaction, [&unit.source, &unit.target], None, author).map(drop))
        })
    }
}

/// Adds a pair, or makes it the newest if it is there.
pub(super) fn confirm(
    transaction: &Transaction,
    [source, target]: [&str; 2],
    context: Option<i64>,
    author: &str,
) -> rusqlite::Result<i64> {
    transaction.query_row(
        "INSERT INTO pairs (source, target, context, confirmed, author, revision) VALUES (?1, ?2, ?3, 1, ?4, ?5)
         ON CONFLICT DO UPDATE SET confirmed = 1, context = coalesce(?3, context), revision = ?5 RETURNING id",
        params![source, target, context, author, next_pair_revision(transaction)?],
        |row| row.get(0),
    )
}
