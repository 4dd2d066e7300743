//! Writing the tables that show the present state of each subject.

use rusqlite::{Connection, OptionalExtension, Params, params};

use super::change::{Change, Subject, Uid};
use super::content::{Content, EntryContent, Kind, PairContent, SegmentContent};

const KEEP_ROW: &str = "NOTHING";
const UPDATE_PAIR: &str = "UPDATE SET details = ?6, context = ?7, confirmed = ?8, changed = ?9, import_id = ?10,
                           author = ?11, created = ?12, revision = ?13, usage_text = ?15";
const UPDATE_ENTRY: &str = "UPDATE SET import_id = ?5, author = ?6, created = ?7, definition = ?9, note = ?10";

pub(super) struct View<'a> {
    connection: &'a Connection,
    /// What the pairs that change now get, once one has.
    revision: Option<i64>,
    has_touched_entries: bool,
    /// The import that was last looked up, and its row.
    import: Option<(Uid, i64)>,
}

impl<'a> View<'a> {
    pub(super) fn new(connection: &'a Connection) -> Self {
        Self { connection, revision: None, has_touched_entries: false, import: None }
    }

    fn execute(&self, sql: &str, values: impl Params) -> rusqlite::Result<usize> {
        self.connection.prepare_cached(sql)?.execute(values)
    }

    /// The next pair to change is newer than all before it.
    pub(super) fn end_revision(&mut self) {
        self.revision = None;
    }

    pub(super) fn touch_pairs(&mut self) -> rusqlite::Result<i64> {
        if let Some(revision) = self.revision {
            return Ok(revision);
        }
        let sql = "UPDATE store SET pair_revision = pair_revision + 1 RETURNING pair_revision";
        Ok(*self.revision.insert(self.connection.prepare_cached(sql)?.query_row([], |row| row.get(0))?))
    }

    pub(super) fn touch_entries(&mut self) -> rusqlite::Result<()> {
        if !std::mem::replace(&mut self.has_touched_entries, true) {
            self.execute("UPDATE store SET entry_revision = entry_revision + 1", [])?;
        }
        Ok(())
    }

    /// A pair may arrive before its import, which then gets a row without a file.
    fn import_row(&mut self, import: Option<Uid>) -> rusqlite::Result<Option<i64>> {
        let Some(import) = import else { return Ok(None) };
        if self.import.is_none_or(|(known, _)| known != import) {
            let mut find = self.connection.prepare_cached("SELECT id FROM imports WHERE subject = ?")?;
            let row = match find.query_row([import], |row| row.get(0)).optional()? {
                Some(row) => row,
                None => {
                    self.execute("INSERT INTO imports (subject) VALUES (?)", [import])?;
                    self.connection.last_insert_rowid()
                }
            };
            self.import = Some((import, row));
        }
        Ok(self.import.map(|(_, row)| row))
    }

    /// Returns whether the row is new.
    pub(super) fn add_implied(&mut self, change: &Change, action: i64) -> rusqlite::Result<bool> {
        match &change.content {
            Some(Content::Pair(pair)) => self.put_pair(change.subject.id, pair, Some(action)),
            Some(Content::Entry(entry)) => self.put_entry(entry, change, Some(action)),
            _ => Ok(0),
        }
        .map(|rows| rows > 0)
    }

    pub(super) fn put(&mut self, id: Uid, content: &Content, lead: &Change) -> rusqlite::Result<()> {
        match content {
            Content::Pair(pair) => self.put_pair(id, pair, None),
            Content::Trees { sheets, .. } => self.put_sheets(id, Some(sheets)),
            Content::Entry(entry) => self.put_entry(entry, lead, None),
            Content::Segment(segment) => self.put_segment(segment, lead),
            Content::Cuts { document, paragraph, repetition, ranges } => self.execute(
                "REPLACE INTO cuts VALUES (?, ?, ?, ?, ?)",
                params![id, document, paragraph, repetition, ranges],
            ),
            Content::Import { file, created, .. } => {
                let row = self.import_row(Some(id))?;
                self.execute("UPDATE imports SET file = ?, created = ? WHERE id = ?", params![file, created, row])
            }
            Content::Document { id: name, path, is_removed } => {
                self.execute("REPLACE INTO documents VALUES (?, ?, ?, ?)", params![id, name, path, is_removed])
            }
            Content::Review { pairing, .. } => self.execute("REPLACE INTO reviews VALUES (?, ?)", params![id, pairing]),
            Content::Word(word) => self.execute("REPLACE INTO words VALUES (?, ?)", params![id, word]),
            Content::Verdict(verdict) => self.execute("REPLACE INTO verdicts VALUES (?, ?)", params![id, verdict]),
        }
        .map(drop)
    }

    pub(super) fn remove(&mut self, Subject { kind, id }: Subject) -> rusqlite::Result<()> {
        let sql = match kind {
            Kind::Pair => self.touch_pairs().map(|_| "DELETE FROM pairs WHERE subject = ?")?,
            Kind::Trees => return self.put_sheets(id, None).map(drop),
            Kind::Entry => self.touch_entries().map(|()| "DELETE FROM entries WHERE subject = ?")?,
            Kind::Segment => "DELETE FROM segments WHERE subject = ?",
            Kind::Cuts => "DELETE FROM cuts WHERE subject = ?",
            Kind::Import => "UPDATE imports SET file = NULL WHERE subject = ?",
            Kind::Document => "DELETE FROM documents WHERE subject = ?",
            Kind::Review => "DELETE FROM reviews WHERE subject = ?",
            Kind::Word => "DELETE FROM words WHERE subject = ?",
            Kind::Verdict => "DELETE FROM verdicts WHERE subject = ?",
        };
        self.execute(sql, [id]).map(drop)
    }

    fn put_pair(&mut self, id: Uid, pair: &PairContent, implied_by: Option<i64>) -> rusqlite::Result<usize> {
        let PairContent {
            source,
            target,
            tagged,
            usage,
            usage_text,
            details,
            context,
            confirmed,
            changed,
            import,
            author,
            created,
        } = pair;
        let (import, revision) = (self.import_row(*import)?, self.touch_pairs()?);
        let sql = format!(
            "INSERT INTO pairs (subject, source, target, tagged, usage, details, context, confirmed, changed, import_id,
                                author, created, revision, implied_by, usage_text)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO {}",
            if implied_by.is_some() { KEEP_ROW } else { UPDATE_PAIR }
        );
        self.execute(
            &sql,
            params![
                id, source, target, tagged, usage, details, context, confirmed, changed, import, author, created,
                revision, implied_by, usage_text
            ],
        )
    }

    fn put_sheets(&mut self, pair: Uid, sheets: Option<&String>) -> rusqlite::Result<usize> {
        let revision = self.touch_pairs()?;
        let sql = "UPDATE pairs SET sheets = ?1, revision = ?2 WHERE subject = ?3 AND sheets IS NOT ?1";
        self.execute(sql, params![sheets, revision, pair])
    }

    fn put_entry(&mut self, entry: &EntryContent, lead: &Change, implied_by: Option<i64>) -> rusqlite::Result<usize> {
        let import = self.import_row(entry.import)?;
        let sql = format!(
            "INSERT INTO entries (subject, kind, headword, value, import_id, author, created, implied_by, definition, note)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO {}",
            if implied_by.is_some() { KEEP_ROW } else { UPDATE_ENTRY }
        );
        let (EntryContent { kind, headword, value, definition, note, .. }, Change { subject, author, time, .. }) =
            (entry, lead);
        let values = params![subject.id, kind, headword, value, import, author, time, implied_by, definition, note];
        let rows = self.execute(&sql, values)?;
        if rows > 0 {
            self.touch_entries()?;
        }
        Ok(rows)
    }

    fn put_segment(&self, segment: &SegmentContent, lead: &Change) -> rusqlite::Result<usize> {
        let SegmentContent {
            document,
            unit,
            source,
            repetition,
            target,
            state,
            locked,
            note,
            kept_characters,
            pair,
            ..
        } = segment;
        let Change { subject, author, time, .. } = lead;
        self.execute(
            "REPLACE INTO segments VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                subject.id,
                document,
                unit,
                source,
                repetition,
                target,
                state,
                locked,
                note,
                pair,
                kept_characters,
                segment.basis,
                author,
                time,
                super::json(&segment.rivals)?
            ],
        )
    }
}
