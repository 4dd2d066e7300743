//! What the store keeps only to save time: trees, links and the order model.

use rusqlite::params;

use super::Store;
use crate::error::Result;
use crate::memory::pairs::PairId;

#[derive(Default)]
pub(crate) struct Derived {
    /// The order model, with the number of pairs that it was learned from.
    pub(crate) order: Option<(usize, Vec<u8>)>,
    pub(crate) analyses: Vec<(PairId, Vec<u8>)>,
}

impl Store {
    /// What was derived under this stamp; the rest is stale.
    pub(crate) fn derived(&self, stamp: i64) -> Result<Derived> {
        let sql = "SELECT pairs, data FROM models WHERE name = 'order' AND stamp = ?";
        let order = self.rows(sql, [stamp], |row| Ok((row.get::<_, u32>(0)? as usize, row.get(1)?)))?.pop();
        let sql = "SELECT pair_id, data FROM analyses WHERE stamp = ?";
        Ok(Derived { order, analyses: self.rows(sql, [stamp], |row| Ok((PairId(row.get(0)?), row.get(1)?)))? })
    }

    pub(crate) fn save_derived(&mut self, stamp: i64, derived: &Derived) -> Result<()> {
        if derived.order.is_none() && derived.analyses.is_empty() {
            return Ok(());
        }
        self.write(|transaction, _| {
            if let Some((pairs, data)) = &derived.order {
                transaction
                    .execute("REPLACE INTO models VALUES ('order', ?, ?, ?)", params![stamp, *pairs as i64, data])?;
            }
            // A pair may have been deleted while it was analysed.
            let mut insert = transaction.prepare("REPLACE INTO analyses SELECT id, ?, ? FROM pairs WHERE id = ?")?;
            derived.analyses.iter().try_for_each(|(pair, data)| insert.execute(params![stamp, data, pair.0]).map(drop))
        })
    }
}
