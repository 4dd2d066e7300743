//! Format 1, which kept no history: turning its rows into changes, and merging those.
//!
//! A row's origin is a hash of its content, so two copies of one old store agree on all that neither has changed.

use std::collections::HashSet;

use rusqlite::{Connection, OptionalExtension, Row, params};

use reibun_text::records::State;

use super::change::{Change, Held, Uid, heads};
use super::content::{Content, EntryContent, PairContent, SegmentContent};
use super::journal::Journal;
use super::work::RivalKind;

fn each_row(
    connection: &Connection,
    sql: &str,
    mut visit: impl FnMut(&Row) -> rusqlite::Result<()>,
) -> rusqlite::Result<()> {
    let mut statement = connection.prepare(sql)?;
    let mut rows = statement.query([])?;
    while let Some(row) = rows.next()? {
        visit(row)?;
    }
    Ok(())
}

fn change_of(content: Content, author: &str, time: &str) -> rusqlite::Result<Change> {
    let origin = Uid::of_old_row(&[&super::json(&content)?, author, time]);
    Ok(Change::first(content, origin, author, time))
}

fn keep(journal: &mut Journal, change: &Change) -> rusqlite::Result<()> {
    if !journal.imply(change)? {
        journal.record(change, true, None)?;
        journal.show(change.subject)?;
    }
    Ok(())
}

/// Fills the tables of format 2 from the old ones. Pairs keep their ids and revisions, so nothing is derived anew.
pub(super) fn carry_over(connection: &Connection) -> rusqlite::Result<()> {
    let journal = &mut Journal::new(connection, "", Uid::random(connection)?)?;
    carry_imports(journal)?;
    copy_pairs(connection)?;
    carry_work(journal)?;
    record_pairs(journal)?;
    carry_entries(journal)?;
    connection.execute_batch(
        "DELETE FROM sqlite_sequence WHERE name = 'pairs';
         UPDATE sqlite_sequence SET name = 'pairs' WHERE name = 'old_pairs';
         DROP TABLE old_cuts; DROP TABLE old_segments; DROP TABLE old_entries; DROP TABLE old_pairs;
         DROP TABLE old_imports;",
    )
}

fn carry_imports(journal: &mut Journal) -> rusqlite::Result<()> {
    let connection = journal.connection;
    let sql = "SELECT id, file, author, created, identity FROM old_imports, store ORDER BY id";
    each_row(connection, sql, |row| {
        let (number, file, author, created, identity): (i64, String, String, String, i64) = row.try_into()?;
        let id = Uid::of_old_row(&[&identity.to_string(), &number.to_string(), &file, &author, &created]);
        connection.execute("INSERT INTO imports (id, subject) VALUES (?, ?)", params![number, id])?;
        keep(journal, &change_of(Content::Import { id, file, created: created.clone() }, &author, &created)?)
    })
}

fn copy_pairs(connection: &Connection) -> rusqlite::Result<()> {
    let mut copy = connection.prepare(
        "INSERT INTO pairs (id, subject, source, target, tagged, details, sheets, context, confirmed, changed, import_id,
                            author, created, revision, implied_by)
         SELECT id, ?, source, target, tagged, details, sheets, context, confirmed,
                iif(confirmed, unixepoch(created), NULL), import_id, author, created, revision,
                iif(confirmed OR import_id IS NULL, NULL, 0) FROM old_pairs WHERE id = ?",
    )?;
    each_row(connection, "SELECT id, source, target, tagged FROM old_pairs ORDER BY id", |row| {
        let (id, source, target, tagged): (i64, _, _, _) = row.try_into()?;
        let subject = PairContent { source, target, tagged, ..PairContent::default() }.subject();
        copy.execute(params![subject.id, id]).map(drop)
    })
}

fn carry_work(journal: &mut Journal) -> rusqlite::Result<()> {
    let sql =
        "SELECT document, s.source, repetition, s.target, state, locked, note, kept_characters, p.subject, s.author,
                      s.changed FROM old_segments s LEFT JOIN pairs p ON p.id = pair_id";
    each_row(journal.connection, sql, |row| {
        let (document, source, repetition, target, state, locked, note, kept_characters, pair, author, time) =
            row.try_into()?;
        let (unit, [author, time]): (_, [String; 2]) = (String::new(), [author, time]);
        let segment = SegmentContent {
            rivals: Vec::new(),
            document,
            unit,
            source,
            repetition,
            target,
            state,
            locked,
            note,
            kept_characters,
            basis: String::new(),
            pair,
        };
        // Deleting a pair took it from its segment, which is no change of the segment.
        let origin = Uid::of_old_row(&[&segment.target, &segment.state, &segment.note, &author, &time]);
        keep(journal, &Change::first(Content::Segment(segment), origin, &author, &time))
    })?;
    each_row(journal.connection, "SELECT document, paragraph, repetition, ranges FROM old_cuts", |row| {
        let (document, paragraph, repetition, ranges) = row.try_into()?;
        keep(journal, &change_of(Content::Cuts { document, paragraph, repetition, ranges }, "", "")?)
    })
}

/// Those that their rows do not imply, and all trees.
fn record_pairs(journal: &mut Journal) -> rusqlite::Result<()> {
    let sql = "SELECT source, target, tagged, details, context, confirmed, changed, i.subject, author, p.created
               FROM pairs p LEFT JOIN imports i ON i.id = import_id WHERE implied_by IS NULL ORDER BY revision, p.id";
    each_row(journal.connection, sql, |row| {
        let (source, target, tagged, details, context, confirmed, changed, import, author, created) = row.try_into()?;
        let pair = PairContent {
            source,
            target,
            tagged,
            details,
            context,
            confirmed,
            changed,
            import,
            author,
            created,
            ..PairContent::default()
        };
        journal.record(&change_of(Content::Pair(pair.clone()), &pair.author, &pair.created)?, true, None)
    })?;
    let sql = "SELECT subject, o.sheets, coalesce(corrected_by, ''), coalesce(corrected, '')
               FROM old_pairs o JOIN pairs USING (id) WHERE o.sheets NOT NULL";
    each_row(journal.connection, sql, |row| {
        let (pair, sheets, author, time): (_, _, String, String) = row.try_into()?;
        journal.record(&change_of(Content::Trees { pair, sheets }, &author, &time)?, true, None)
    })
}

fn carry_entries(journal: &mut Journal) -> rusqlite::Result<()> {
    let sql = "SELECT kind, headword, value, i.subject, author, e.created
               FROM old_entries e LEFT JOIN imports i ON i.id = import_id ORDER BY e.id";
    each_row(journal.connection, sql, |row| {
        let (kind, headword, value, import, author, time): (_, _, _, _, String, String) = row.try_into()?;
        let content = Content::Entry(EntryContent { kind, headword, value, import, ..EntryContent::default() });
        let change = match import {
            Some(import) => Change::first(content, import, &author, &time),
            None => change_of(content, &author, &time)?,
        };
        keep(journal, &change)
    })
}

/// Decides on another copy's rows of format 1 that this copy has never held. It may leave one out, and it may put
/// one in front of this copy's text, but that text stays in sight.
pub(super) struct OldRows {
    /// When format 1 packed the one store from the other, if it did.
    packed: Option<String>,
    /// The imports of format 1 that this copy holds. What it lacks of them was deleted here.
    imports: HashSet<Uid>,
    /// The pairs of the segments that were left out.
    outdated_pairs: HashSet<Uid>,
    needed_pairs: HashSet<Uid>,
    /// The pairs of this copy's segments that gave way.
    replaced_pairs: Vec<Uid>,
}

impl OldRows {
    pub(super) fn new(own: &Connection, other: &Connection) -> rusqlite::Result<Self> {
        let (identity, forked): (i64, Option<String>) =
            other.query_row("SELECT identity, forked FROM store", [], |row| row.try_into())?;
        let sql = "SELECT coalesce(?, forked) FROM store WHERE identity = ?";
        let packed = own.query_row(sql, params![forked, identity], |row| row.get(0)).optional()?.flatten();
        let mut imports = HashSet::new();
        let sql = "SELECT subject FROM imports i WHERE EXISTS
                   (SELECT 1 FROM changes WHERE subject = i.subject AND withdrawn_by IS NULL)";
        each_row(own, sql, |row| row.get(0).map(|import| _ = imports.insert(import)))?;
        let (outdated_pairs, needed_pairs, replaced_pairs) = Default::default();
        Ok(Self { packed, imports, outdated_pairs, needed_pairs, replaced_pairs })
    }

    /// The pairs that the colleague's confirmations replaced, which format 1 deleted without a record.
    pub(super) fn corrected_pairs(self, other: &Connection) -> rusqlite::Result<Vec<Uid>> {
        let mut find = other.prepare("SELECT 1 FROM pairs WHERE subject = ?")?;
        let mut corrected = Vec::new();
        for pair in self.replaced_pairs {
            if !find.exists([pair])? {
                corrected.push(pair);
            }
        }
        Ok(corrected)
    }

    /// `history` is what this copy has of the change's subject.
    pub(super) fn admit(&mut self, mut change: Change, history: &[Held]) -> Option<Change> {
        let (origin, id) = (change.version.origin, change.subject.id);
        if !origin.is_of_old_row() {
            return Some(change);
        }
        let is_outdated = self.outdated_pairs.contains(&id) && !self.needed_pairs.contains(&id);
        if history.is_empty() && (self.imports.contains(&origin) || is_outdated) {
            return None;
        }
        let (Some(Content::Segment(segment)), Some(packed)) = (&mut change.content, &self.packed) else {
            return Some(change);
        };
        let is_old = |held: &Held| held.change.version.origin.is_of_old_row();
        let is_as_packed = change.time < *packed;
        if is_as_packed && history.iter().any(|held| is_old(held) && held.change.time >= *packed) {
            self.outdated_pairs.extend(segment.pair);
            return None;
        }
        self.needed_pairs.extend(segment.pair);
        let is_earlier = |held: &&Held| {
            let is_former_delivery =
                !held.is_own && held.change.author == change.author && held.change.time < change.time;
            is_old(held) && (held.change.time < *packed || is_former_delivery)
        };
        let heads = heads(history);
        if !is_as_packed && heads.iter().all(is_earlier) {
            // Only clocks say so, which is why the earlier text stays in sight.
            for head in heads {
                if let Some(Content::Segment(earlier)) = &head.change.content {
                    segment.keep_beside(earlier, RivalKind::Earlier, &head.change.author);
                    // After a further edit the pair's text is not the one that stays in sight.
                    if earlier.work().state == State::Confirmed {
                        self.replaced_pairs.extend(earlier.pair);
                    }
                }
                change.supersedes.push(head.change.version);
            }
        }
        Some(change)
    }
}
