//! Copies of the store for colleagues, and taking their work back in. A merge is the union of two sets of changes.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use rusqlite::params;

use reibun_text::error::Result;

use super::belongings::DocumentChange;
use super::change::{Change, Subject, heads, knows};
use super::content::{Content, Kind, document_subject};
use super::format_1::OldRows;
use super::history::{each_change, history, read_subject, subjects_of};
use super::journal::Journal;
use super::work::RivalKind;
use super::{Changes, SegmentKey, Store, rivals};

#[derive(Default, Debug)]
pub struct Merged {
    pub segments: usize,
    /// Segments that both have changed.
    pub conflicts: usize,
    pub pairs: usize,
    pub removed: usize,
    trees: usize,
    entries: usize,
    removed_entries: usize,
    documents: usize,
    /// The names of this copy's file and the colleague's, where theirs has work on text that this one lacks.
    pub other_versions: Vec<[String; 2]>,
}

impl Merged {
    fn counts(&self) -> [(&'static str, usize); 8] {
        [
            ("segments taken", self.segments),
            ("changed by both, so theirs is kept beside yours", self.conflicts),
            ("pairs added", self.pairs),
            ("pairs removed", self.removed),
            ("corrected trees", self.trees),
            ("terms and entries", self.entries),
            ("terms and entries removed", self.removed_entries),
            ("documents added, replaced or removed", self.documents),
        ]
    }

    /// For a person: only what happened.
    pub fn summary(&self) -> String {
        let counts: Vec<_> = self.counts().into_iter().filter(|(_, count)| *count > 0).collect();
        if counts.is_empty() {
            return format!("The merge brought no new translations, terms or documents.{}", self.advice());
        }
        format!("The merge is done ({}).{}", listed(&counts), self.advice())
    }

    fn advice(&self) -> String {
        let mut advice = String::new();
        for [own, theirs] in &self.other_versions {
            advice += &format!(
                "\nThey translated text that your “{own}” lacks. Their file is now in the project's folder as “{theirs}”; to see that work, replace yours with it as a new version."
            );
        }
        advice
    }
}

fn listed(counts: &[(&str, usize)]) -> String {
    counts.iter().map(|(name, count)| format!("{name}: {count}")).collect::<Vec<_>>().join("; ")
}

/// Every count, since scripts read them.
impl std::fmt::Display for Merged {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}{}", listed(&self.counts()), self.advice())
    }
}

/// What one copy has done to a document without the other knowing.
#[derive(Default)]
pub struct News {
    /// Whether it added, replaced or removed the document.
    pub is_relisted: bool,
    pub is_removed: bool,
    /// Each with who changed it.
    pub segments: HashMap<SegmentKey, String>,
    /// The paragraphs that it split or joined.
    pub cuts: HashSet<SegmentKey>,
}

impl News {
    pub fn has_work(&self) -> bool {
        !self.segments.is_empty() || !self.cuts.is_empty()
    }
}

/// What a merge does besides, which only those who can read the documents can tell.
#[derive(Default)]
pub struct Settlement {
    /// Edits that keep a split or a join from hiding anyone's text.
    pub edits: Vec<Changes>,
    /// Documents that stay although one side removed them.
    pub kept: Vec<DocumentChange>,
    /// What becomes of the project file, and how many of its documents that concerns.
    pub listing: Option<(String, usize)>,
    pub other_versions: Vec<[String; 2]>,
}

impl Store {
    /// A copy without the list of actions, and without the text of anything that was replaced or deleted.
    pub fn fork(&self, path: &Path) -> Result<()> {
        self.copy_to(path)?;
        let mut copy = Self::connect(path)?;
        let has_erased = copy.write(|transaction, _| {
            let mut erased = transaction.execute("DELETE FROM actions", [])?;
            erased += transaction.execute("UPDATE store SET consent_token = NULL WHERE consent_token NOT NULL", [])?;
            erased += super::attached::forget(transaction)?;
            erased += transaction.execute("DELETE FROM changes WHERE withdrawn_by NOT NULL", [])?;
            let sql = "SELECT subject, kind FROM changes GROUP BY subject, kind HAVING count(*) > 1";
            let subjects: Vec<Subject> =
                transaction.prepare(sql)?.query_map([], read_subject)?.collect::<rusqlite::Result<_>>()?;
            let mut erase = transaction.prepare("UPDATE changes SET content = NULL WHERE sequence = ?")?;
            for subject in subjects {
                let history = history(transaction, subject)?;
                let heads: Vec<_> = heads(&history).iter().map(|head| head.sequence).collect();
                for held in history.iter().filter(|held| !heads.contains(&held.sequence)) {
                    erased += erase.execute([held.sequence])?;
                }
            }
            Ok(erased > 0)
        })?;
        if has_erased {
            copy.read(|connection| connection.execute_batch("VACUUM"))?;
        }
        Ok(())
    }

    /// What this copy has of a document that the other lacks.
    pub fn news(&self, document: &str, other: &Self) -> Result<News> {
        let mut subjects = self.rows(
            "SELECT subject, 'segment' FROM segments WHERE document = ?1
             UNION ALL SELECT subject, 'cuts' FROM cuts WHERE document = ?1",
            [document],
            read_subject,
        )?;
        subjects.push(document_subject(document));
        let mut news = News::default();
        for subject in subjects {
            let own = self.read(|connection| history(connection, subject))?;
            let theirs = other.read(|connection| history(connection, subject))?;
            if heads(&own).iter().all(|head| knows(&theirs, head.change.version)) {
                continue;
            }
            let Some(rivals::Shown { content, lead }) = rivals::shown(&own) else { continue };
            match content {
                Content::Segment(own) => {
                    let key = SegmentKey { unit: own.unit, source: own.source, repetition: own.repetition };
                    news.segments.insert(key, lead.change.author.clone());
                }
                Content::Cuts { paragraph, repetition, .. } => {
                    news.cuts.insert(SegmentKey { source: paragraph, repetition, ..SegmentKey::default() });
                }
                Content::Document { is_removed, .. } => (news.is_relisted, news.is_removed) = (true, is_removed),
                _ => {}
            }
        }
        Ok(news)
    }

    /// All or nothing, as one action.
    pub fn merge(&mut self, other: &Self, name: &str, settlement: &Settlement) -> Result<Merged> {
        self.in_bulk(|store| {
            store.act(&format!("Merge “{name}”"), |journal| {
                journal.connection.execute("UPDATE actions SET is_merge = 1 WHERE id = ?", [journal.action])?;
                let mut old_rows = OldRows::new(journal.connection, &other.connection)?;
                each_change(&other.connection, |change| journal.receive(change, &mut old_rows))?;
                journal.receive_drafts(&other.connection)?;
                for edit in &settlement.edits {
                    journal.save(edit)?;
                }
                journal.put_documents(&settlement.kept)?;
                let mut merged = journal.show_received()?;
                for pair in old_rows.corrected_pairs(&other.connection)? {
                    merged.removed += usize::from(journal.release(pair)?);
                }
                if let Some((listing, documents)) = &settlement.listing {
                    journal.note_listing(listing)?;
                    merged.documents = *documents;
                }
                merged.other_versions.clone_from(&settlement.other_versions);
                Ok(merged)
            })
        })
    }
}

impl Journal<'_> {
    fn receive(&mut self, change: Change, old_rows: &mut OldRows) -> rusqlite::Result<()> {
        let history = self.history(change.subject)?;
        if knows(&history, change.version) {
            return Ok(());
        }
        let Some(change) = old_rows.admit(change, &history) else { return Ok(()) };
        self.take_in(&change).map(drop)
    }

    /// Keeps a change that this copy lacks. Returns whether its subject is still to be shown.
    pub(super) fn take_in(&mut self, change: &Change) -> rusqlite::Result<bool> {
        if self.imply(change)? {
            return Ok(false);
        }
        let Change { subject, version, .. } = change;
        self.spell_out(*subject)?;
        let sql =
            "DELETE FROM changes WHERE subject = ? AND kind = ? AND origin = ? AND step = ? AND withdrawn_by NOT NULL";
        let values = params![subject.id, subject.kind.name(), version.origin, version.step];
        self.connection.prepare_cached(sql)?.execute(values)?;
        self.record(change, false, self.action).map(|()| true)
    }

    fn show_received(&mut self) -> rusqlite::Result<Merged> {
        let action = self.action.unwrap_or_default();
        let implied = |table: &str| {
            let sql = format!("SELECT count(*) FROM {table} WHERE implied_by = ?");
            self.connection.query_row(&sql, [action], |row| row.get::<_, u32>(0)).map(|rows| rows as usize)
        };
        let mut merged = Merged { pairs: implied("pairs")?, entries: implied("entries")?, ..Merged::default() };
        for subject in subjects_of(self.connection, action)? {
            let history = self.history(subject)?;
            let before = rivals::content_of(history.iter().filter(|held| held.action != Some(action)));
            merged.count(subject.kind, before, rivals::content_of(&history));
            self.show(subject)?;
        }
        Ok(merged)
    }
}

impl Merged {
    fn count(&mut self, kind: Kind, before: Option<Content>, after: Option<Content>) {
        let work = |content: &Option<Content>| match content {
            Some(Content::Segment(segment)) => segment.work(),
            _ => super::Work::default(),
        };
        let rivals = |content| work(content).rivals.iter().filter(|own| own.kind == RivalKind::Colleague).count();
        match (kind, before.is_some(), after.is_some()) {
            (Kind::Segment, ..) if rivals(&after) > rivals(&before) => self.conflicts += 1,
            (Kind::Segment, ..) if work(&after) != work(&before) => self.segments += 1,
            (Kind::Pair, false, true) => self.pairs += 1,
            (Kind::Pair, true, false) => self.removed += 1,
            (Kind::Trees, _, true) if before != after => self.trees += 1,
            (Kind::Entry, false, true) => self.entries += 1,
            (Kind::Entry, true, false) => self.removed_entries += 1,
            _ => {}
        }
    }
}
