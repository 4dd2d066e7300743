//! Recording changes. All that people make is written through here, so that the tables show what the records say.

use rusqlite::{Connection, params};

use reibun_text::error::Result;

use super::change::{Change, Held, Subject, Uid, Version, heads};
use super::content::{Content, Kind};
use super::history::history;
use super::view::View;
use super::{Store, rivals};

/// Stands for an action that is not in the list: an undo, or the migration.
pub(super) const UNLISTED: i64 = 0;

/// The writing side of one transaction.
pub(super) struct Journal<'a> {
    pub(super) connection: &'a Connection,
    pub(super) view: View<'a>,
    pub(super) author: &'a str,
    /// Now, as ISO 8601 with milliseconds and without, and in seconds since 1970.
    pub(super) time: String,
    pub(super) date: String,
    pub(super) seconds: i64,
    pub(super) origin: Uid,
    pub(super) action: Option<i64>,
    pub(super) has_changed: bool,
}

impl Store {
    /// Changes that belong to this sitting, and not to an action.
    pub(super) fn edit<T>(&mut self, change: impl FnOnce(&mut Journal) -> rusqlite::Result<T>) -> Result<T> {
        let sitting = self.sitting;
        self.write(|transaction, author| change(&mut Journal::new(transaction, author, sitting)?))
    }

    /// Changes that can be undone together. An action that changes nothing is not listed.
    pub(super) fn act<T>(
        &mut self,
        title: &str,
        change: impl FnOnce(&mut Journal) -> rusqlite::Result<T>,
    ) -> Result<T> {
        self.write(|transaction, author| {
            let mut journal = Journal::new(transaction, author, Uid::random(transaction)?)?;
            transaction.execute("INSERT INTO actions (title, author) VALUES (?, ?)", [title, author])?;
            journal.action = Some(transaction.last_insert_rowid());
            let result = change(&mut journal)?;
            if !journal.has_changed {
                transaction.execute("DELETE FROM actions WHERE id = ?", [journal.action])?;
            }
            Ok(result)
        })
    }
}

impl<'a> Journal<'a> {
    pub(super) fn new(connection: &'a Connection, author: &'a str, origin: Uid) -> rusqlite::Result<Self> {
        let sql = "SELECT strftime('%Y-%m-%dT%H:%M:%fZ'), strftime('%Y-%m-%dT%H:%M:%SZ'), unixepoch()";
        let (time, date, seconds) = connection.prepare_cached(sql)?.query_row([], |row| row.try_into())?;
        let view = View::new(connection);
        Ok(Self { connection, view, author, time, date, seconds, origin, action: None, has_changed: false })
    }

    pub(super) fn history(&self, subject: Subject) -> rusqlite::Result<Vec<Held>> {
        history(self.connection, subject)
    }

    pub(super) fn current(&self, subject: Subject) -> rusqlite::Result<Option<Content>> {
        Ok(rivals::content_of(&self.history(subject)?))
    }

    pub(super) fn put(&mut self, content: Content) -> rusqlite::Result<()> {
        self.set(content.subject(), Some(content), |_| true)
    }

    /// Returns whether there was anything to delete.
    pub(super) fn delete(&mut self, subject: Subject) -> rusqlite::Result<bool> {
        let exists = self.current(subject)?.is_some();
        if exists {
            self.set(subject, None, |_| true)?;
        }
        Ok(exists)
    }

    /// Records a change that supersedes the heads that its author has seen.
    pub(super) fn set(
        &mut self,
        subject: Subject,
        content: Option<Content>,
        has_seen: impl Fn(&Held) -> bool,
    ) -> rusqlite::Result<()> {
        let history = self.spell_out(subject)?;
        let last_step = history.iter().rfind(|held| held.change.version.origin == self.origin);
        let mut supersedes = last_step.map(|held| held.change.supersedes.clone()).unwrap_or_default();
        for head in heads(&history) {
            if head.change.version.origin == self.origin {
                self.connection.prepare_cached("DELETE FROM changes WHERE sequence = ?")?.execute([head.sequence])?;
            } else if has_seen(head) {
                supersedes.push(head.change.version);
            }
        }
        let step = last_step.map_or(0, |held| held.change.version.step.saturating_add(1));
        let change = Change {
            subject,
            version: Version { origin: self.origin, step },
            supersedes,
            content,
            author: self.author.to_owned(),
            time: self.time.clone(),
        };
        self.record(&change, true, self.action)?;
        self.show(subject)
    }

    /// Adds a change, and leaves it to the caller to show its subject.
    pub(super) fn record(&mut self, change: &Change, is_own: bool, action: Option<i64>) -> rusqlite::Result<()> {
        let Change { subject, version, supersedes, content, author, time } = change;
        let content = content.as_ref().map(super::json).transpose()?;
        let sql = "INSERT INTO changes (subject, kind, origin, step, supersedes, content, author, time, is_own, action)
                   VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
        self.connection.prepare_cached(sql)?.execute(params![
            subject.id,
            subject.kind.name(),
            version.origin,
            version.step,
            Version::to_bytes(supersedes),
            content,
            author,
            time,
            is_own,
            action
        ])?;
        self.has_changed = true;
        Ok(())
    }

    /// Keeps an imported pair or entry as a row alone, if nothing is known of its subject. Returns whether it did.
    pub(super) fn imply(&mut self, change: &Change) -> rusqlite::Result<bool> {
        let Some(content) = &change.content else { return Ok(false) };
        let is_as_imported = content.import() == Some(change.version.origin)
            && change.version.step == 0
            && change.supersedes.is_empty()
            && !matches!(content, Content::Pair(pair) if pair.confirmed);
        let is_new = is_as_imported
            && !self
                .connection
                .prepare_cached("SELECT 1 FROM changes WHERE subject = ?")?
                .exists([change.subject.id])?
            && self.view.add_implied(change, self.action.unwrap_or(UNLISTED))?;
        self.has_changed |= is_new;
        Ok(is_new)
    }

    /// Records the change that a row implies, since others are to join it. Returns the subject's history.
    pub(super) fn spell_out(&mut self, subject: Subject) -> rusqlite::Result<Vec<Held>> {
        let mut history = self.history(subject)?;
        if let [implied @ Held { sequence: None, .. }] = &mut history[..] {
            self.record(&implied.change, false, implied.action)?;
            implied.sequence = Some(self.connection.last_insert_rowid());
            let table = if subject.kind == Kind::Pair { "pairs" } else { "entries" };
            self.connection
                .prepare_cached(&format!("UPDATE {table} SET implied_by = NULL WHERE subject = ?"))?
                .execute([subject.id])?;
        }
        Ok(history)
    }

    /// Brings the tables in line with a subject's changes.
    pub(super) fn show(&mut self, subject: Subject) -> rusqlite::Result<()> {
        let history = self.history(subject)?;
        let Some(shown) = rivals::shown(&history) else { return self.view.remove(subject) };
        self.view.put(subject.id, &shown.content, &shown.lead.change)?;
        if subject.kind == Kind::Pair && self.current(Kind::Trees.subject(subject.id))?.is_some() {
            self.show(Kind::Trees.subject(subject.id))?;
        }
        Ok(())
    }
}
