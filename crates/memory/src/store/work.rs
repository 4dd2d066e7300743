//! A translator's work on the segments of documents.

use std::ops::Range;

use rusqlite::params;
use serde::{Deserialize, Serialize};

use reibun_text::error::Result;
use reibun_text::records::State;

use super::basis::Basis;
use super::change::{Held, Uid, heads};
use super::content::{Content, SegmentContent, state_named};
use super::journal::Journal;
use super::{Store, from_json, json, rivals};

/// Another translation of a segment. It stays beside the segment until a person takes it or drops it.
#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub struct Rival {
    pub text: String,
    pub kind: RivalKind,
    /// Empty where that is not known.
    pub author: String,
}

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RivalKind {
    /// Written in another copy meanwhile.
    Colleague,
    /// The segment's own, before an undo, a merge or another rival took its place.
    Earlier,
    /// It gave way to the approved translation in a new version of the file.
    Overruled,
    /// It gave way to a reviewer's.
    BeforeReview,
    /// Of a part of the source, whose other parts have none.
    Part,
}

#[derive(Clone, PartialEq, Debug, Default)]
pub struct Work {
    pub target: String,
    pub state: State,
    pub locked: bool,
    pub note: String,
    pub rivals: Vec<Rival>,
    /// How many characters of the confirmed text the best proposal saved typing.
    pub kept_characters: u32,
    /// Where its text came from, if that is known.
    pub basis: Option<Basis>,
}

impl Work {
    /// Whether it holds a person's own text.
    pub fn is_written(&self) -> bool {
        self.state >= State::Draft && !self.target.trim().is_empty()
    }

    pub fn has_note_or_rivals(&self) -> bool {
        !self.note.is_empty() || !self.rivals.is_empty()
    }

    /// Unless it has that text already.
    pub fn add_rival(&mut self, rival: Rival) {
        let is_same = |text: &str| text.trim() == rival.text.trim();
        if !is_same("") && !is_same(&self.target) && !self.rivals.iter().any(|own| is_same(&own.text)) {
            self.rivals.push(rival);
        }
    }

    /// Keeps what another version has and this one lacks: its text as a rival, its rivals and its note.
    pub fn keep_beside(&mut self, other: &Self, kind: RivalKind, author: &str) {
        if has_lines(&other.note, &self.note) {
            self.note.clone_from(&other.note);
        } else if !has_lines(&self.note, &other.note) {
            self.note = format!("{}\n{}", self.note, other.note);
        }
        let own = other.is_written().then(|| Rival { text: other.target.clone(), kind, author: author.to_owned() });
        own.into_iter().chain(other.rivals.iter().cloned()).for_each(|rival| self.add_rival(rival));
    }
}

fn has_lines(whole: &str, lines: &str) -> bool {
    lines.is_empty() || format!("\n{whole}\n").contains(&format!("\n{lines}\n"))
}

/// A text of a document, and how many equal ones stand before it.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
pub struct SegmentKey {
    /// In a bilingual file, the file's own key.
    pub unit: String,
    pub source: String,
    pub repetition: u32,
}

/// The byte ranges of a paragraph's segments.
pub type Cuts = Vec<Range<usize>>;

/// What saving a segment does to the memory.
#[derive(Clone, Copy, Debug)]
pub enum Effect {
    None,
    /// Its pair joins the memory, in place of the one that it made before.
    Learn {
        context: Option<i64>,
        usage: Option<i64>,
    },
    /// The pair that it made leaves the memory.
    Forget,
}

/// What one edit of a document has to save.
#[derive(Clone, Default, Debug)]
pub struct Changes {
    pub document: String,
    pub segments: Vec<(SegmentKey, Work, Effect)>,
    /// A paragraph whose segments were split or joined.
    pub cuts: Option<(SegmentKey, Cuts)>,
    /// The store's [`Store::sequence`] when the document was read. What a merge has brought since was not before the
    /// translator, and stays as a rival.
    pub read_at: Option<i64>,
}

fn key(row: &rusqlite::Row) -> rusqlite::Result<SegmentKey> {
    Ok(SegmentKey { unit: row.get(0)?, source: row.get(1)?, repetition: row.get(2)? })
}

impl Store {
    pub fn work(&self, document: &str) -> Result<Vec<(SegmentKey, Work)>> {
        let sql = "SELECT unit, source, repetition, target, state, locked, note, kept_characters, basis, rivals
                   FROM segments WHERE document = ?";
        self.rows(sql, [document], |row| {
            let (target, state) = (row.get(3)?, state_named(row.get_ref(4)?.as_str()?));
            let (kept_characters, basis) = (row.get(7)?, Basis::read(row.get_ref(8)?.as_str()?));
            let rivals = from_json(row.get_ref(9)?.as_str()?)?;
            Ok((
                key(row)?,
                Work { target, state, locked: row.get(5)?, note: row.get(6)?, rivals, kept_characters, basis },
            ))
        })
    }

    /// Saves edits in order, all or none.
    pub fn save(&mut self, edits: &[Changes]) -> Result<()> {
        self.edit(|journal| edits.iter().try_for_each(|edit| journal.save(edit)))
    }

    pub fn save_as_action(&mut self, edit: &Changes, title: &str) -> Result<()> {
        self.act(title, |journal| journal.save(edit))
    }

    /// Notes the hashes of a document's texts, and returns those of the version before, if there was one.
    pub fn note_version(&mut self, document: &str, hashes: &[u64]) -> Result<Option<Vec<u64>>> {
        let current: Vec<u8> = hashes.iter().flat_map(|hash| hash.to_le_bytes()).collect();
        let sql = "SELECT current, previous FROM versions WHERE document = ?";
        let previous = match self.rows(sql, [document], |row| Ok((row.get::<_, Vec<u8>>(0)?, row.get(1)?)))?.pop() {
            Some((known, previous)) if known == current => previous,
            known => {
                let previous = known.map(|(known, _)| known);
                // A folder has a thousand of these, and a power cut that loses one loses no work.
                self.read(|connection| connection.execute_batch("PRAGMA synchronous = NORMAL"))?;
                let written = self.write(|transaction, _| {
                    transaction.execute("REPLACE INTO versions VALUES (?, ?, ?)", params![document, current, previous])
                });
                self.read(|connection| connection.execute_batch("PRAGMA synchronous = FULL")).and(written)?;
                previous
            }
        };
        Ok(previous.map(|bytes| bytes.as_chunks().0.iter().map(|hash| u64::from_le_bytes(*hash)).collect()))
    }

    /// The paragraphs whose segments a translator has split or joined.
    pub fn cuts(&self, document: &str) -> Result<Vec<(SegmentKey, Cuts)>> {
        self.rows("SELECT '', paragraph, repetition, ranges FROM cuts WHERE document = ?", [document], |row| {
            Ok((key(row)?, serde_json::from_str(row.get_ref(3)?.as_str()?).unwrap_or_default()))
        })
    }
}

fn pair_of(content: Option<&Content>) -> Option<Uid> {
    match content {
        Some(Content::Segment(segment)) => segment.pair,
        _ => None,
    }
}

impl Journal<'_> {
    pub(super) fn save(&mut self, Changes { document, segments, cuts, read_at }: &Changes) -> rusqlite::Result<()> {
        for (key, work, effect) in segments {
            self.save_segment(SegmentContent::of(document, key, work), *effect, *read_at)?;
        }
        if let Some((SegmentKey { source, repetition, .. }, cuts)) = cuts {
            let (document, paragraph) = (document.clone(), source.clone());
            self.put(Content::Cuts { document, paragraph, repetition: *repetition, ranges: json(cuts)? })?;
        }
        Ok(())
    }

    fn save_segment(
        &mut self,
        mut segment: SegmentContent,
        effect: Effect,
        read_at: Option<i64>,
    ) -> rusqlite::Result<()> {
        let subject = segment.subject();
        let history = self.history(subject)?;
        let has_seen = |held: &Held| !held.is_merged || read_at.is_none() || held.sequence <= read_at;
        let known = || history.iter().filter(|held| has_seen(held));
        segment.pair = match effect {
            Effect::None => pair_of(rivals::content_of(known()).as_ref()),
            Effect::Learn { context, usage } => {
                Some(self.confirm([&segment.source, &segment.target], context, usage)?)
            }
            Effect::Forget => None,
        };
        self.set(subject, Some(Content::Segment(segment)), has_seen)?;
        if !matches!(effect, Effect::None) {
            for pair in heads(known()).iter().filter_map(|head| pair_of(head.change.content.as_ref())) {
                self.release(pair)?;
            }
        }
        Ok(())
    }

    /// Deletes a pair that only confirming made, once no segment has it. Returns whether it did.
    /// One that a colleague on the team has confirmed stays, since their segments cannot be seen from here.
    pub(super) fn release(&mut self, pair: Uid) -> rusqlite::Result<bool> {
        let sql = "SELECT 1 FROM pairs WHERE subject = ?1 AND import_id IS NULL AND sheets IS NULL
                   AND NOT EXISTS (SELECT 1 FROM segments WHERE pair = ?1)
                   AND NOT EXISTS (SELECT 1 FROM changes WHERE subject = ?1 AND +action < 0 AND content NOT NULL)";
        let is_unused = self.connection.prepare_cached(sql)?.exists([pair])?;
        if is_unused {
            self.delete_pair(pair)?;
        }
        Ok(is_unused)
    }
}
