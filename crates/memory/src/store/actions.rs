//! The list of what was done in this copy, and undoing it.

use rusqlite::{Connection, params};

use reibun_text::error::Result;
use reibun_text::tags;

use super::change::{Held, Subject, Uid};
use super::content::{Content, Kind, SegmentContent};
use super::history::{history, read_subject, subjects_of};
use super::journal::{Journal, UNLISTED};
use super::work::RivalKind;
use super::{Store, rivals};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct ActionId(pub(super) i64);

impl std::fmt::Display for ActionId {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::str::FromStr for ActionId {
    type Err = std::num::ParseIntError;

    fn from_str(number: &str) -> std::result::Result<Self, Self::Err> {
        number.parse().map(Self)
    }
}

#[derive(Clone, Debug)]
pub struct Action {
    pub id: ActionId,
    pub title: String,
    pub author: String,
    /// In UTC, as ISO 8601.
    pub created: String,
    pub is_undone: bool,
    pub is_merge: bool,
    /// What it did to a project file, in that file's own terms.
    pub listing: Option<String>,
}

impl Store {
    /// The newest first.
    pub fn actions(&self, most: usize) -> Result<Vec<Action>> {
        self.actions_where("true ORDER BY id DESC LIMIT ?", i64::try_from(most).unwrap_or(i64::MAX))
    }

    pub fn action(&self, action: ActionId) -> Result<Option<Action>> {
        Ok(self.actions_where("id = ?", action.0)?.pop())
    }

    fn actions_where(&self, condition: &str, value: i64) -> Result<Vec<Action>> {
        let sql =
            format!("SELECT id, title, author, created, is_undone, is_merge, listing FROM actions WHERE {condition}");
        self.rows(&sql, [value], |row| {
            let (id, title, author, created, is_undone, is_merge, listing) = row.try_into()?;
            Ok(Action { id: ActionId(id), title, author, created, is_undone, is_merge, listing })
        })
    }

    /// Whether undoing or redoing an action would cut a paragraph anew in which someone has written since.
    pub fn would_hide_text(&self, ActionId(action): ActionId) -> Result<bool> {
        let sql = "SELECT json_extract(content, '$.cuts.document'), json_extract(content, '$.cuts.paragraph')
                   FROM changes WHERE action = ? AND kind = 'cuts' AND content NOT NULL";
        for (document, paragraph) in self.rows(sql, [action], |row| <(String, String)>::try_from(row))? {
            for (key, work) in self.work(&document)? {
                if work.is_written() && tags::plain(&paragraph).contains(&*tags::plain(&key.source)) {
                    let subject = SegmentContent::of(&document, &key, &work).subject();
                    if self.read(|connection| is_written_since(connection, subject, action))? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// Undoes an action, or does it again. What has been changed since stays as it is.
    pub fn set_undone(&mut self, action: ActionId, is_undone: bool) -> Result<()> {
        self.write(|transaction, author| {
            Journal::new(transaction, author, Uid::random(transaction)?)?.set_undone(action.0, is_undone)
        })
    }

    /// Undoes an action that was cancelled half way, and drops it from the list.
    pub fn abandon(&mut self, ActionId(action): ActionId) -> Result<()> {
        self.write(|transaction, author| {
            let mut journal = Journal::new(transaction, author, Uid::random(transaction)?)?;
            // A team may have the rows already, and then needs a record of each deletion.
            if !transaction.prepare("SELECT 1 FROM team")?.exists([])? {
                transaction.execute("DELETE FROM pairs WHERE implied_by = ?", [action])?;
                transaction.execute("DELETE FROM entries WHERE implied_by = ?", [action])?;
            }
            journal.view.touch_pairs()?;
            journal.view.touch_entries()?;
            journal.set_undone(action, true)?;
            transaction.execute("DELETE FROM actions WHERE id = ?", [action]).map(drop)
        })
    }
}

/// A subject as it was before an action and after it, if the action changed it.
fn around(history: &[Held], action: i64) -> Option<[Option<Content>; 2]> {
    let Held { change, .. } = history.iter().rfind(|held| held.action == Some(action))?;
    let before = rivals::content_of(history.iter().filter(|held| change.supersedes.contains(&held.change.version)));
    Some([before, change.content.clone()])
}

fn is_written_since(connection: &Connection, subject: Subject, action: i64) -> rusqlite::Result<bool> {
    let sql = "SELECT max(sequence) FROM changes WHERE action = ?";
    let end: Option<i64> = connection.query_row(sql, [action], |row| row.get(0))?;
    let history = history(connection, subject)?;
    let is_known = around(&history, action).is_some_and(|states| states.contains(&rivals::content_of(&history)));
    Ok(!is_known && history.last().is_some_and(|last| last.sequence > end))
}

impl Journal<'_> {
    pub(super) fn note_listing(&mut self, listing: &str) -> rusqlite::Result<()> {
        self.has_changed = true;
        self.connection.execute("UPDATE actions SET listing = ? WHERE id = ?", params![listing, self.action]).map(drop)
    }

    fn set_undone(&mut self, action: i64, is_undone: bool) -> rusqlite::Result<()> {
        let sql = "UPDATE actions SET is_undone = ?1 WHERE id = ?2 AND is_undone != ?1";
        if self.connection.execute(sql, params![is_undone, action])? == 0 {
            return Ok(());
        }
        self.action = Some(UNLISTED);
        let sql = "SELECT subject, 'pair' FROM pairs WHERE implied_by = ?1
                   UNION ALL SELECT subject, 'entry' FROM entries WHERE implied_by = ?1";
        let implied: Vec<Subject> =
            self.connection.prepare(sql)?.query_map([action], read_subject)?.collect::<rusqlite::Result<_>>()?;
        for subject in implied {
            self.spell_out(subject)?;
        }
        let is_merge: bool =
            self.connection.query_row("SELECT is_merge FROM actions WHERE id = ?", [action], |row| row.get(0))?;
        for subject in subjects_of(self.connection, action)? {
            match is_merge {
                true => self.withdraw(subject, action, is_undone)?,
                false => self.reverse(subject, action, is_undone)?,
            }
        }
        Ok(())
    }

    /// Other copies may have the action already, so it is undone by a change of its own.
    fn reverse(&mut self, subject: Subject, action: i64, is_undone: bool) -> rusqlite::Result<()> {
        let history = self.history(subject)?;
        let Some([before, after]) = around(&history, action) else { return Ok(()) };
        let (from, to) = if is_undone { (after, before) } else { (before, after) };
        // The project follows its own file in what it records of documents.
        if subject.kind == Kind::Document || from == to {
            return Ok(());
        }
        match (rivals::content_of(&history), to) {
            (current, to) if current == from => self.set(subject, to, |_| true),
            // The newer text stays, and the one that the action wrote over comes within reach.
            (Some(Content::Segment(mut current)), Some(Content::Segment(earlier))) if is_undone => {
                current.keep_beside(&earlier, RivalKind::Earlier, "");
                self.put(Content::Segment(current))
            }
            _ => Ok(()),
        }
    }

    /// Undoing a merge must not delete the colleague's work in their copy, so this copy only ceases to know of it.
    fn withdraw(&mut self, subject: Subject, action: i64, is_undone: bool) -> rusqlite::Result<()> {
        let history = self.spell_out(subject)?;
        let sql = "UPDATE changes SET withdrawn_by = NULL WHERE subject = ? AND kind = ? AND withdrawn_by = ?";
        if !is_undone {
            self.connection.prepare_cached(sql)?.execute(params![subject.id, subject.kind.name(), action])?;
            return self.show(subject);
        }
        let is_brought = |held: &Held| held.action == Some(action);
        let (Some(first), Some(last)) = (history.iter().position(is_brought), history.iter().rposition(is_brought))
        else {
            return Ok(());
        };
        // Later actions that were undone again go with it. Anything else has built on the merge.
        let are_actions = history[last + 1..].iter().all(|held| held.action.is_some() && !held.is_merged);
        if !are_actions || rivals::content_of(&history[..=last]) != rivals::content_of(&history) {
            return Ok(());
        }
        let mut set_aside = self.connection.prepare_cached("UPDATE changes SET withdrawn_by = ? WHERE sequence = ?")?;
        for held in &history[first..] {
            set_aside.execute(params![action, held.sequence])?;
        }
        self.show(subject)
    }
}
