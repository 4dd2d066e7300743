//! How a reviewer's suggestion stands against the document as it is now, and the edit that takes it.

use std::collections::BTreeMap;

use reibun_formats::review::fingerprint;
use reibun_memory::store::{Rival, RivalKind};
use reibun_text::records::State;
use reibun_text::tags;
use reibun_text::tags::TagFault;

use super::Suggestion;
use crate::Work;
use crate::document::{Document, Segment};
use crate::editing::{Edit, with_text};

#[derive(Clone, PartialEq, Debug)]
pub enum Standing {
    /// Nothing speaks against accepting it.
    Open,
    /// The translator has changed the segment since the export. Its tags may be damaged too.
    Conflict(Vec<TagFault>),
    Damaged(Vec<TagFault>),
    Emptied,
    Locked,
    /// The segment reads as the reviewer has it.
    Accepted,
    CommentOnly,
    /// No segment has its key.
    Unplaced,
}

impl Standing {
    pub fn can_be_accepted(&self) -> bool {
        matches!(self, Self::Open | Self::Conflict(_) | Self::Damaged(_) | Self::Emptied)
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Conflict(_) => "conflict",
            Self::Damaged(_) => "damaged",
            Self::Emptied => "emptied",
            Self::Locked => "locked",
            Self::Accepted => "accepted",
            Self::CommentOnly => "comment",
            Self::Unplaced => "unplaced",
        }
    }

    /// What the translator should know before deciding.
    pub fn warning(&self) -> Option<String> {
        Some(match self {
            Self::Open | Self::Accepted | Self::CommentOnly => return None,
            Self::Conflict(faults) => {
                format!("You have changed this translation since the export. {}", worded(faults)).trim_end().into()
            }
            Self::Damaged(faults) => worded(faults),
            Self::Emptied => "The reviewer has deleted the whole translation.".into(),
            Self::Locked => "The segment is locked.".into(),
            Self::Unplaced => {
                "No segment fits this row: its key is lost, or its source has changed or been cut anew.".into()
            }
        })
    }
}

/// What is wrong with the tags of `text`, and was not wrong before.
fn new_faults(segment: &Segment, before: &str, text: &str) -> Vec<TagFault> {
    let (source, given) = (segment.source(), segment.given_target());
    let faults_of = |text: &str| {
        if text.is_empty() {
            return Vec::new();
        }
        let mut faults = tags::faults(source, given, text);
        for (_, tag) in tags::find(text) {
            let own =
                tags::find(source).map(|(_, own)| own).find(|own| (own.number, own.role) == (tag.number, tag.role));
            faults.extend(
                own.filter(|own| own.label != tag.label)
                    .map(|own| TagFault::Relabelled { old: own.to_string(), new: tag.to_string() }),
            );
        }
        faults
    };
    let (old, mut faults) = (faults_of(before), faults_of(text));
    faults.retain(|fault| !old.contains(fault));
    faults
}

impl Suggestion {
    pub fn standing(&self, document: &Document) -> Standing {
        let Some(text) = &self.text else { return Standing::CommentOnly };
        let Some(at) = self.place(document) else { return Standing::Unplaced };
        let segment = &document.segments[at];
        let current = segment.work.target.trim();
        let faults = new_faults(segment, current, text);
        if fingerprint(current) == fingerprint(text) {
            Standing::Accepted
        } else if segment.work.locked {
            Standing::Locked
        } else if fingerprint(current) != self.exported {
            Standing::Conflict(faults)
        } else if text.is_empty() {
            Standing::Emptied
        } else if faults.is_empty() {
            Standing::Open
        } else {
            Standing::Damaged(faults)
        }
    }

    /// Whether it has a comment that its segment's note could take and lacks.
    pub fn has_comments_to_keep(&self, document: &Document) -> bool {
        self.place(document).map(|at| &document.segments[at]).is_some_and(|segment| {
            // Nothing is stored for a segment that its file locks.
            !segment.slot.as_ref().is_some_and(|slot| slot.is_locked)
                && self.comments.iter().any(|comment| !segment.work.note.contains(&comment.to_string()))
        })
    }
}

fn add_to_note(work: &mut Work, line: &str) {
    if !work.note.contains(line) {
        work.note = format!("{}\n{line}", work.note).trim_start().to_owned();
    }
}

/// Gathers decisions on one document into one edit.
pub struct Acceptance<'a> {
    document: &'a Document,
    works: BTreeMap<usize, Work>,
    /// What the translator must be told, a sentence each.
    pub remarks: Vec<String>,
}

impl<'a> Acceptance<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, works: BTreeMap::new(), remarks: Vec::new() }
    }

    fn work(&mut self, at: usize) -> &mut Work {
        let document = self.document;
        self.works.entry(at).or_insert_with(|| document.segments[at].work.clone())
    }

    /// Whatever speaks against it, short of a lock. Returns whether it was taken.
    pub fn accept(&mut self, suggestion: &Suggestion) -> bool {
        let (document, standing) = (self.document, suggestion.standing(self.document));
        let (Some(at), Some(text)) = (suggestion.place(document), &suggestion.text) else { return false };
        let old = &document.segments[at].work.target;
        // Of two copies of a row, the second must not silently undo the first.
        if !standing.can_be_accepted() || self.works.get(&at).is_some_and(|work| work.target != *old) {
            return false;
        }
        let is_sound =
            !matches!(&standing, Standing::Conflict(faults) | Standing::Damaged(faults) if !faults.is_empty());
        let work = self.work(at);
        *work = with_text(work, text.clone(), if is_sound { State::Confirmed } else { State::Draft });
        if matches!(standing, Standing::Conflict(_)) && !old.trim().is_empty() {
            work.add_rival(Rival { text: old.clone(), kind: RivalKind::BeforeReview, author: String::new() });
            self.remarks.push(format!("Your later text of segment {} is written over, and kept beside it.", at + 1));
        }
        if !is_sound {
            self.remarks.push(format!("Segment {} stays a draft until you mend its tags.", at + 1));
        }
        true
    }

    /// Only if nothing speaks against it.
    pub fn accept_if_open(&mut self, suggestion: &Suggestion) -> bool {
        suggestion.standing(self.document) == Standing::Open && self.accept(suggestion)
    }

    /// Returns whether the note gained anything.
    pub fn keep_comments(&mut self, suggestion: &Suggestion) -> bool {
        let place = suggestion.place(self.document).filter(|_| suggestion.has_comments_to_keep(self.document));
        let Some(at) = place else { return false };
        for comment in &suggestion.comments {
            add_to_note(self.work(at), &comment.to_string());
        }
        true
    }

    pub fn into_edit(self) -> Edit {
        Edit::Work(self.works.into_iter().collect())
    }
}

fn worded(faults: &[TagFault]) -> String {
    faults.iter().map(TagFault::to_string).collect::<Vec<_>>().join(" ")
}
