//! The store's pairs.

use std::sync::Arc;

use rayon::prelude::*;
use rusqlite::OptionalExtension;

use reibun_language::align::sheet::Sheet;
use reibun_text::error::Result;
use reibun_text::records::{Details, Record, Unit};

use super::change::Uid;
use super::content::{Content, Kind, PairContent};
use super::journal::Journal;
use super::{Store, json};
use crate::index::Index;
use crate::pairs::{Pair, PairId, Pairs, Plan, Shelves};
use crate::provenance::{OWN_MEMORY, Provenance};
use crate::shelf::{Facts, Shelf};

pub(super) const COLUMNS: &str =
    "id, revision, context, confirmed, source, target, tagged, coalesce(sheets, ''), usage, changed";

/// Who last confirmed a row of `pairs` here, if anyone did: the first to give it its present date.
pub(super) const CONFIRMER: &str = "CASE WHEN confirmed THEN coalesce(
                             (SELECT c.author FROM changes c WHERE c.subject = pairs.subject AND withdrawn_by IS NULL
                              AND json_extract(content, '$.pair.changed') = pairs.changed
                              AND json_extract(content, '$.pair.confirmed') ORDER BY time LIMIT 1),
                             pairs.author) END";

fn read_details(row: &rusqlite::Row, column: usize) -> rusqlite::Result<Option<Details>> {
    Ok(row.get_ref(column)?.as_str_or_null()?.and_then(|json| serde_json::from_str(json).ok()))
}

/// From [`CONFIRMER`] in one column and the details in the next.
pub(super) fn read_author(row: &rusqlite::Row, column: usize) -> rusqlite::Result<Option<String>> {
    Ok(match row.get::<_, Option<String>>(column)? {
        Some(confirmer) => Some(confirmer).filter(|name| !name.is_empty()),
        None => read_details(row, column + 1)?.and_then(|details| details.author().map(String::from)),
    })
}

fn read_provenance(row: &rusqlite::Row) -> rusqlite::Result<Provenance> {
    let (file, confirmer): (Option<String>, Option<String>) = (row.get(0)?, row.get(1)?);
    let memory = file.filter(|_| confirmer.is_none()).unwrap_or_else(|| OWN_MEMORY.to_owned());
    let author = read_author(row, 1)?;
    Ok(Provenance { memory, author, changed: row.get(3)?, added: row.get(4)? })
}

pub(super) fn read_pair<'a>(row: &'a rusqlite::Row) -> rusqlite::Result<(Facts, [&'a str; 4])> {
    let facts = Facts {
        id: PairId(row.get(0)?),
        revision: row.get(1)?,
        context: row.get(2)?,
        confirmed: row.get(3)?,
        usage: row.get(8)?,
        changed: row.get(9)?,
        penalty: 0,
    };
    let text = |column: usize| Ok::<_, rusqlite::Error>(row.get_ref(column)?.as_str()?);
    Ok((facts, [text(4)?, text(5)?, text(6)?, text(7)?]))
}

impl Store {
    /// The pairs added or confirmed after a revision, the oldest first, but no more than `most`.
    pub fn pairs_since(&self, revision: i64, most: usize) -> Result<Vec<Arc<Pair>>> {
        let sql = format!("SELECT {COLUMNS} FROM pairs WHERE revision > ? ORDER BY revision, id LIMIT ?");
        self.rows(&sql, [revision, most as i64], |row| read_pair(row).map(|(facts, texts)| facts.pair(texts)))
    }

    /// No more than `most` of the pairs that were deleted after so many others.
    pub fn removed_since(&self, removals: i64, most: usize) -> Result<Vec<PairId>> {
        self.rows("SELECT pair_id FROM removals WHERE id > ? LIMIT ?", [removals, most as i64], |row| {
            row.get(0).map(PairId)
        })
    }

    /// All pairs with those of the attached memories, ready for matching.
    pub fn pairs_with(&mut self, attached: Vec<Shelves>, plan: Plan, spaced: bool) -> Result<Pairs> {
        let mut shelves = self.shelves(false)?;
        self.index(&mut shelves, "", spaced);
        Ok(Pairs::on(shelves, attached, plan, spaced))
    }

    #[cfg(test)]
    pub fn pairs(&mut self, spaced: bool) -> Result<Pairs> {
        self.pairs_with(Vec::new(), Plan::default(), spaced)
    }

    /// Pairs that are turned round lose their context and their corrected trees.
    pub(super) fn shelves(&self, is_reversed: bool) -> Result<Vec<Shelf>> {
        let mut shelves = Vec::new();
        self.rows(&format!("SELECT {COLUMNS} FROM pairs ORDER BY id"), [], |row| {
            let (facts, texts @ [source, target, tagged, _]) = read_pair(row)?;
            if is_reversed {
                let tagged = read_tagged(tagged).map(|own| json([&own[1], &own[0]])).transpose()?.unwrap_or_default();
                Shelf::push(&mut shelves, Facts { context: None, ..facts }, [target, source, &tagged, ""]);
            } else {
                Shelf::push(&mut shelves, facts, texts);
            }
            Ok(())
        })?;
        Ok(shelves)
    }

    /// The indexes of full shelves are kept, since those seldom change. `prefix` begins the names of their parts.
    pub(super) fn index(&mut self, shelves: &mut [Shelf], prefix: &str, spaced: bool) {
        let name = |shelf: &Shelf| format!("{prefix}index {}", shelf.number());
        let last = shelves.last().map(Shelf::number);
        let mut stale = Vec::new();
        for shelf in shelves {
            match self.part(&name(shelf), shelf.stamp(), Index::from_bytes) {
                Some(index) => shelf.index = index,
                None => stale.push(shelf),
            }
        }
        stale.par_iter_mut().for_each(|shelf| shelf.build_index(spaced));
        for shelf in stale.into_iter().filter(|shelf| Some(shelf.number()) != last) {
            // A store that cannot be written can still be read.
            if self.save_parts(&[(name(shelf), shelf.stamp(), &shelf.index.to_bytes())]).is_err() {
                break;
            }
        }
    }

    /// One for each pair. One that has left the store has an empty one.
    pub fn provenances(&self, pairs: &[PairId]) -> Result<Vec<Provenance>> {
        let sql = format!(
            "SELECT file, {CONFIRMER}, details, date(changed, 'unixepoch'), date(pairs.created)
             FROM pairs LEFT JOIN imports ON imports.id = import_id WHERE pairs.id = ?"
        );
        self.read(|connection| {
            let mut find = connection.prepare_cached(&sql)?;
            pairs.iter().map(|id| Ok(find.query_row([id.0], read_provenance).optional()?.unwrap_or_default())).collect()
        })
    }

    /// All pairs with all that is known of them, the oldest first.
    pub fn records(&self) -> Result<Vec<Record>> {
        self.records_where("true", [])
    }

    pub(super) fn records_where(&self, condition: &str, values: impl rusqlite::Params) -> Result<Vec<Record>> {
        let sql = format!(
            "SELECT source, target, tagged, details, author, coalesce(strftime('%Y%m%dT%H%M%SZ', created), ''),
                    changed, usage_text, {CONFIRMER} FROM pairs WHERE {condition} ORDER BY revision, id"
        );
        self.rows(&sql, values, |row| {
            let [source, target] = match read_tagged(row.get_ref(2)?.as_str()?) {
                Some(texts) => *texts,
                None => [row.get(0)?, row.get(1)?],
            };
            let own = [("creationid".to_owned(), row.get::<_, String>(4)?), ("creationdate".to_owned(), row.get(5)?)];
            let own = own.into_iter().filter(|(_, value)| !value.is_empty()).collect();
            let mut details = read_details(row, 3)?
                .unwrap_or_else(|| Details { attributes: [own, Vec::new(), Vec::new()], ..Details::default() });
            if let Some(confirmer) = row.get_ref(8)?.as_str_or_null()?.filter(|name| !name.is_empty()) {
                details.credit(confirmer);
            }
            Ok(Record {
                details: Some(Box::new(details)),
                changed: row.get(6)?,
                usage: row.get(7)?,
                unit: Unit { source, target },
            })
        })
    }

    /// Saves a person's trees and links, or with none goes back to Reibun's. The pair counts as just confirmed.
    pub fn correct(&mut self, pair: &Pair, sheets: Option<&[Sheet]>) -> Result<()> {
        self.act(&format!("Correct the trees and links of “{}”", pair.source), |journal| {
            let texts = pair
                .tagged
                .as_deref()
                .map_or([pair.source.as_str(), &pair.target], |[source, target]| [source, target]);
            let id = journal.confirm(texts, None, pair.usage)?;
            journal.set_sheets(id, sheets).map(drop)
        })
    }

    /// Deletes a pair, and puts its correction, if any, in its place.
    pub fn replace_pair(&mut self, old: PairId, correction: Option<&Unit>) -> Result<()> {
        let sql = "SELECT subject, source, usage FROM pairs WHERE id = ?";
        let old: Option<(Uid, String, Option<i64>)> = self.rows(sql, [old.0], |row| row.try_into())?.pop();
        let title = match (correction, &old) {
            (Some(unit), _) => format!("Correct the pair “{}”", unit.source),
            (None, Some((_, source, _))) => format!("Delete the pair “{source}”"),
            (None, None) => return Ok(()),
        };
        self.act(&title, |journal| {
            if let Some((id, ..)) = old {
                journal.delete_pair(id)?;
            }
            if let Some(Unit { source, target }) = correction {
                journal.confirm([source, target], None, old.and_then(|(.., usage)| usage))?;
            }
            Ok(())
        })
    }
}

impl Journal<'_> {
    /// Adds a pair, or makes it the newest if it is there.
    pub(super) fn confirm(
        &mut self,
        texts: [&str; 2],
        context: Option<i64>,
        usage: Option<i64>,
    ) -> rusqlite::Result<Uid> {
        let new = PairContent::of(texts, usage);
        let subject = new.subject();
        let pair = match self.current(subject)? {
            Some(Content::Pair(known)) => known,
            _ => PairContent { author: self.author.to_owned(), created: self.date.clone(), ..new },
        };
        let (context, changed) = (context.or(pair.context), Some(self.seconds));
        self.view.end_revision();
        self.put(Content::Pair(PairContent { confirmed: true, context, changed, ..pair }))?;
        Ok(subject.id)
    }

    /// Returns whether anything changed.
    pub(super) fn set_sheets(&mut self, pair: Uid, sheets: Option<&[Sheet]>) -> rusqlite::Result<bool> {
        let subject = Kind::Trees.subject(pair);
        let trees = sheets.map(json).transpose()?.map(|sheets| Content::Trees { pair, sheets });
        let is_new = self.current(subject)? != trees;
        if is_new {
            self.set(subject, trees, |_| true)?;
        }
        Ok(is_new)
    }

    pub(super) fn delete_pair(&mut self, pair: Uid) -> rusqlite::Result<()> {
        self.set(Kind::Pair.subject(pair), None, |_| true)?;
        self.delete(Kind::Trees.subject(pair)).map(drop)
    }
}

pub(super) fn read_tagged(json: &str) -> Option<Box<[String; 2]>> {
    if json.is_empty() { None } else { serde_json::from_str(json).ok() }
}
