//! Choosing among the store's pairs, and changing many at once.

use std::sync::Arc;

use rusqlite::{OptionalExtension, Params, Row};

use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::records::{Details, Record, Unit};

use super::change::Uid;
use super::content::{Content, Kind, PairContent};
use super::journal::Journal;
use super::pairs::{COLUMNS, CONFIRMER, read_author, read_pair, read_tagged};
use super::{Store, explain, json};
use crate::pairs::{Pair, PairId};
use crate::upkeep::{Candidate, Filter, Grouping, Origin, Period, Rewrite, Selection};

/// Whether a row of `pairs` is among those of a JSON array.
const IS_LISTED: &str = "id IN (SELECT value FROM json_each(?))";
/// The day that a pair's provenance shows.
const DAY: &str = "coalesce(date(changed, 'unixepoch'), date(created))";
/// What [`with_texts`] reads.
const TEXTS: &str = "id, source, target, tagged";

fn listed(pairs: &[PairId]) -> String {
    serde_json::json!(pairs).to_string()
}

fn plain_texts<'a>(row: &'a Row) -> rusqlite::Result<[&'a str; 2]> {
    Ok([row.get_ref(1)?.as_str()?, row.get_ref(2)?.as_str()?])
}

/// Lends a row's texts with their tags.
fn with_texts<T>(row: &Row, read: impl FnOnce([&str; 2]) -> T) -> rusqlite::Result<T> {
    Ok(match read_tagged(row.get_ref(3)?.as_str()?).as_deref() {
        Some([source, target]) => read([source, target]),
        None => read(plain_texts(row)?),
    })
}

/// The part of a filter that SQLite can test, with the values of its parameters.
fn condition(filter: &Filter) -> (String, Vec<&str>) {
    let mut condition = match &filter.origin {
        Origin::Any => "true".to_owned(),
        Origin::Own => {
            "(confirmed OR import_id IS NULL OR import_id IN (SELECT id FROM imports WHERE file IS NULL))".into()
        }
        Origin::Imports(imports) => {
            let ids: Vec<_> = imports.iter().map(|import| import.0.to_string()).collect();
            // The plus keeps SQLite to the index that gives the order, so that it sorts no million rows.
            format!("NOT confirmed AND +import_id IN ({})", ids.join(", "))
        }
    };
    let mut values = Vec::new();
    for (period, comparison) in [(&filter.since, ">="), (&filter.until, "<=")] {
        if let Some(period) = period.as_ref().map(Period::as_str) {
            condition += &format!(" AND substr({DAY}, 1, {}) {comparison} ?", period.len());
            values.push(period);
        }
    }
    (condition, values)
}

impl Store {
    /// Unless they are grouped, the newest come first.
    pub fn select(&self, filter: &Filter, grouping: Option<Grouping>, progress: &Progress) -> Result<Selection> {
        let author = filter.author.as_ref().map(|name| name.trim().to_lowercase());
        let columns = match (&author, &filter.text, grouping) {
            // Then the index alone can answer.
            (None, None, None) => "id".to_owned(),
            (None, ..) => format!("{TEXTS}, usage, confirmed, changed"),
            (Some(_), ..) => format!("{TEXTS}, usage, confirmed, changed, {CONFIRMER}, details"),
        };
        let (condition, values) = condition(filter);
        let sql = format!("SELECT {columns} FROM pairs WHERE {condition} ORDER BY revision DESC, id DESC");
        let (mut pairs, mut candidates) = (Vec::new(), Vec::new());
        self.scan(&sql, rusqlite::params_from_iter(values), progress, |row| {
            if let Some(search) = &filter.text
                && !with_texts(row, |texts| texts.iter().any(|text| search.is_match(text)))?
            {
                return Ok(());
            } else if author.is_some() && read_author(row, 7)?.map(|name| name.to_lowercase()) != author {
                return Ok(());
            }
            let id = PairId(row.get(0)?);
            match grouping {
                Some(_) => {
                    candidates.push(Candidate::new(id, plain_texts(row)?, row.get(4)?, row.get(5)?, row.get(6)?))
                }
                None => pairs.push(id),
            }
            Ok(())
        })?;
        Ok(grouping.map_or(Selection::of(pairs), |grouping| Selection::grouped(candidates, grouping)))
    }

    /// Visits the texts of those pairs that are still there, with their tags, the last added first.
    pub fn each_text(
        &self,
        pairs: &[PairId],
        progress: &Progress,
        mut visit: impl FnMut(PairId, [&str; 2]),
    ) -> Result<()> {
        let sql = format!("SELECT {TEXTS} FROM pairs WHERE {IS_LISTED} ORDER BY id DESC");
        self.scan(&sql, [listed(pairs)], progress, |row| {
            let id = PairId(row.get(0)?);
            with_texts(row, |texts| visit(id, texts))
        })
    }

    /// Keeps no row, and can be cancelled at each.
    fn scan(
        &self,
        sql: &str,
        values: impl Params,
        progress: &Progress,
        mut visit: impl FnMut(&Row) -> rusqlite::Result<()>,
    ) -> Result<()> {
        let fail = |error| explain(&self.path, error);
        let mut query = self.connection.prepare(sql).map_err(fail)?;
        let mut rows = query.query(values).map_err(fail)?;
        while let Some(row) = rows.next().map_err(fail)? {
            progress.advance(1)?;
            visit(row).map_err(fail)?;
        }
        Ok(())
    }

    /// One for each number, or nothing where the pair has left the store.
    pub fn pairs_numbered(&self, pairs: &[PairId]) -> Result<Vec<Option<Arc<Pair>>>> {
        self.read(|connection| {
            let mut find = connection.prepare_cached(&format!("SELECT {COLUMNS} FROM pairs WHERE id = ?"))?;
            let read = |row: &Row| read_pair(row).map(|(facts, texts)| facts.pair(texts));
            pairs.iter().map(|id| find.query_row([id.0], read).optional()).collect()
        })
    }

    /// With all that is known of them, the oldest first.
    pub fn records_of(&self, pairs: &[PairId]) -> Result<Vec<Record>> {
        self.records_where(IS_LISTED, [listed(pairs)])
    }

    /// Deletes the pairs as one action, but for the first of each group. Returns how many went.
    pub fn delete_selection(&mut self, selection: &Selection) -> Result<usize> {
        let (count, is_grouped) = (selection.surplus(), selection.groups().len() > 0);
        let (noun, reason) =
            (if count == 1 { "pair" } else { "pairs" }, if is_grouped { ", keeping one of each group" } else { "" });
        self.in_bulk(|store| {
            store.act(&format!("Delete {count} {noun}{reason}"), |journal| {
                let mut surplus = if is_grouped { Vec::new() } else { selection.pairs().to_vec() };
                let groups: Vec<_> = selection.groups().filter_map(<[_]>::split_first).collect();
                for (kept, others) in groups.into_iter().rev() {
                    // If the pair that is to stay has gone meanwhile, none would be left.
                    let Some(&id) = journal.subjects_of_pairs(&[*kept])?.first() else { continue };
                    if let Some(content) = journal.current(Kind::Pair.subject(id))? {
                        // Recorded as a change, so that it outweighs a colleague's deleting it in favour of another.
                        journal.put(content)?;
                        surplus.extend(others);
                    }
                }
                let subjects = journal.subjects_of_pairs(&surplus)?;
                subjects.iter().try_for_each(|&pair| journal.delete_pair(pair)).map(|()| subjects.len())
            })
        })
    }

    /// Puts a reworded pair in the place of each, as one action. Returns how many changed. `reword_codes` puts
    /// the new words between the inline codes that a pair's file had.
    pub fn rewrite_pairs(
        &mut self,
        pairs: &[PairId],
        rewrite: &Rewrite,
        reword_codes: fn(&mut Details, &Unit),
    ) -> Result<usize> {
        self.in_bulk(|store| {
            store.act(rewrite.title(), |journal| {
                // All go before any comes, since one pair's new text may be another's old one.
                let mut reworded = Vec::new();
                for id in journal.subjects_of_pairs(pairs)? {
                    let Some(Content::Pair(old)) = journal.current(Kind::Pair.subject(id))? else { continue };
                    if let Some(new) = reword(old, rewrite, reword_codes)? {
                        journal.delete_pair(id)?;
                        reworded.push(new);
                    }
                }
                let count = reworded.len();
                reworded.into_iter().try_for_each(|pair| journal.add_reworded(pair)).map(|()| count)
            })
        })
    }
}

/// All but the text stays, so an import is still that import's and unconfirmed.
fn reword(
    old: PairContent,
    rewrite: &Rewrite,
    reword_codes: fn(&mut Details, &Unit),
) -> rusqlite::Result<Option<PairContent>> {
    let texts = read_tagged(&old.tagged).map_or_else(|| [old.source.clone(), old.target.clone()], |texts| *texts);
    let Some([source, target]) = rewrite.apply(texts) else { return Ok(None) };
    let unit = Unit { source, target };
    let mut details: Option<Details> = old.details.as_deref().and_then(|json| serde_json::from_str(json).ok());
    details.iter_mut().for_each(|details| reword_codes(details, &unit));
    let PairContent { source, target, tagged, .. } = PairContent::of([&unit.source, &unit.target], old.usage);
    Ok(Some(PairContent { source, target, tagged, details: details.map(json).transpose()?, ..old }))
}

impl Journal<'_> {
    /// Of those that are still there, the oldest first.
    fn subjects_of_pairs(&self, pairs: &[PairId]) -> rusqlite::Result<Vec<Uid>> {
        let sql = format!("SELECT subject FROM pairs WHERE {IS_LISTED} ORDER BY revision, id");
        self.connection.prepare(&sql)?.query_map([listed(pairs)], |row| row.get(0))?.collect()
    }

    /// A pair that has this text already stays as it is, unless only the new one was confirmed.
    fn add_reworded(&mut self, pair: PairContent) -> rusqlite::Result<()> {
        match self.current(pair.subject())? {
            Some(Content::Pair(known)) if known.confirmed || !pair.confirmed => Ok(()),
            _ => self.put(Content::Pair(pair)),
        }
    }
}
