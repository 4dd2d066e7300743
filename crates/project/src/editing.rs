//! Changes to a document. An edit is a value that can be inverted, which gives undo and redo.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use reibun_memory::store::{Basis, BasisKind, Changes, Effect, Rival, RivalKind, SegmentKey, Work};
use reibun_text::records::State;
use reibun_text::{TARGET, tags};

use super::document::{Document, Segment};
use super::volume::Tally;
use crate::error::ProjectError;

const MOST_UNDO_STEPS: usize = 2000;

#[derive(Clone, Debug)]
pub enum Edit {
    /// New work for some segments.
    Work(Vec<(usize, Work)>),
    /// Other segments of one paragraph in place of these.
    Cut(Range<usize>, Vec<Segment>),
}

impl Edit {
    pub(crate) fn first_segment(&self) -> Option<usize> {
        match self {
            Self::Work(changes) => changes.first().map(|(at, _)| *at),
            Self::Cut(old, _) => Some(old.start),
        }
    }

    /// Says where the text that it writes came from, where that is known.
    pub fn based_on(mut self, basis: Option<Basis>) -> Self {
        if let (Self::Work(changes), Some(basis)) = (&mut self, basis) {
            changes
                .iter_mut()
                .filter(|(_, work)| work.state != State::New)
                .for_each(|(_, work)| work.basis = Some(basis));
        }
        self
    }

    /// The segments that it would change or replace.
    fn touched(&self) -> BTreeSet<usize> {
        match self {
            Self::Work(changes) => changes.iter().map(|(at, _)| *at).collect(),
            Self::Cut(old, _) => old.clone().collect(),
        }
    }

    pub fn segments(&self) -> usize {
        match self {
            Self::Work(changes) => changes.len(),
            Self::Cut(_, new) => new.len(),
        }
    }
}

/// Where a text came from once a person has made `new` of it. One that shares neither end with the old is typed anew.
fn basis_after(work: &Work, new: &str) -> Option<Basis> {
    let (old, new) = (work.target.trim(), new.trim());
    if new.is_empty() {
        return None;
    } else if new == old {
        return work.basis;
    }
    let keeps_an_end = old.chars().next() == new.chars().next() || old.chars().next_back() == new.chars().next_back();
    Some(work.basis.filter(|_| keeps_an_end).map_or(BasisKind::Typed.into(), Basis::edited))
}

pub(crate) fn with_text(work: &Work, target: String, state: State) -> Work {
    Work {
        basis: basis_after(work, &target),
        state: if target.trim().is_empty() { State::New } else { state },
        target,
        kept_characters: 0,
        ..work.clone()
    }
}

/// Whether Reibun may write in a segment: it is not locked, and holds no text of a person's.
fn is_open(work: &Work) -> bool {
    !work.locked && matches!(work.state, State::New | State::Proposed)
}

/// The edits that a translator can make. None changes the text of a locked segment.
impl Document {
    fn change(&self, at: usize, change: impl FnOnce(&Work) -> Work) -> Edit {
        Edit::Work(vec![(at, change(&self.segments[at].work))])
    }

    pub fn write(&self, at: usize, target: String) -> Edit {
        if self.segments[at].work.locked {
            Edit::Work(Vec::new())
        } else {
            self.change(at, |work| with_text(work, target, State::Draft))
        }
    }

    pub fn annotate(&self, at: usize, note: String) -> Edit {
        self.change(at, |work| Work { note, ..work.clone() })
    }

    /// Makes a rival the segment's text, as a draft. What a person had written there becomes a rival in turn.
    pub fn take_rival(&self, at: usize, rival: &Rival) -> Edit {
        if self.segments[at].work.locked {
            return Edit::Work(Vec::new());
        }
        self.change(at, |old| {
            let mut new = Work { basis: None, ..with_text(old, rival.text.clone(), State::Draft) };
            new.rivals.clear();
            new.keep_beside(old, RivalKind::Earlier, "");
            new
        })
    }

    /// A confirmed segment is thereby confirmed anew, which takes the rival's pair out of the memory.
    pub fn drop_rival(&self, at: usize, rival: &Rival) -> Edit {
        self.change(at, |work| Work {
            rivals: work.rivals.iter().filter(|own| *own != rival).cloned().collect(),
            ..work.clone()
        })
    }

    pub fn toggle_lock(&self, at: usize) -> Edit {
        let is_fixed = self.segments[at].slot.as_ref().is_some_and(|slot| slot.is_locked);
        self.change(at, |work| Work { locked: is_fixed || !work.locked, ..work.clone() })
    }

    /// Also proposes the translation for each repetition that holds no text of a person's.
    pub fn confirm(&self, at: usize, kept_characters: u32) -> Edit {
        let segment = &self.segments[at];
        let target = segment.work.target.trim();
        let own = (at, Work { kept_characters, ..with_text(&segment.work, target.to_owned(), State::Confirmed) });
        let is_fillable = |&other: &usize| other != at && self.is_fillable(other);
        let proposed =
            self.repetitions_of(segment).filter(is_fillable).map(|other| self.repeat(other, target, State::Proposed));
        Edit::Work([own].into_iter().chain(proposed).collect())
    }

    /// Gives a segment the translation of its twin.
    pub fn repeat(&self, at: usize, target: &str, state: State) -> (usize, Work) {
        let basis = Some(BasisKind::Repetition.into());
        (at, Work { basis, ..with_text(&self.segments[at].work, target.to_owned(), state) })
    }

    fn is_fillable(&self, at: usize) -> bool {
        is_open(&self.segments[at].work) || self.segments[at].is_machines()
    }

    pub fn open_segments(&self) -> impl Iterator<Item = usize> {
        (0..self.segments.len()).filter(|&at| self.is_fillable(at))
    }

    /// Fills in proposals, by the sources that they were made for, where no person has written.
    pub fn pretranslate(&self, proposals: &HashMap<SegmentKey, (Basis, String)>) -> Edit {
        let fill = |at: usize| {
            let segment = &self.segments[at];
            let (basis, text) = proposals.get(&segment.key)?;
            Some((at, Work { basis: Some(*basis), ..with_text(&segment.work, text.clone(), State::Proposed) }))
        };
        Edit::Work(self.open_segments().filter_map(fill).collect())
    }

    /// Splits at a byte of the source. The first part keeps the translation, as a draft.
    pub fn split(&self, at: usize, byte: usize) -> Result<Edit, ProjectError> {
        let segment = &self.segments[at];
        let (text, bytes) = (self.paragraph(segment.paragraph), &segment.bytes);
        // The source shows its tags under other numbers, which may be shorter.
        let passed = tags::find(segment.source())
            .zip(tags::find(&text[bytes.clone()]))
            .take_while(|((shown, _), _)| shown.start < byte)
            .last();
        let byte = passed.map_or(byte, |((shown, _), (own, _))| own.end + byte.saturating_sub(shown.end));
        let (first, second) = text[bytes.clone()].split_at_checked(byte).unwrap_or_default();
        let (first, second) = (first.trim_end(), second.trim_start());
        if segment.work.locked {
            return Err(ProjectError::Locked);
        } else if segment.slot.is_some() {
            return Err(ProjectError::CutByFile);
        } else if !tags::has_text(first) || !tags::has_text(second) {
            return Err(ProjectError::NoPlaceToSplit);
        }
        let work = with_text(&segment.work, segment.work.target.clone(), State::Draft);
        let parts =
            [(bytes.start..bytes.start + first.len(), work), (bytes.end - second.len()..bytes.end, Work::default())];
        Ok(Edit::Cut(at..at + 1, parts.map(|(bytes, work)| self.segment(segment.paragraph, bytes, work)).into()))
    }

    pub fn join(&self, at: usize) -> Result<Edit, ProjectError> {
        if self.segments[at].slot.is_some() {
            return Err(ProjectError::CutByFile);
        }
        let Some([first, second]) = self.segments.get(at..at + 2).filter(|pair| pair[0].paragraph == pair[1].paragraph)
        else {
            return Err(ProjectError::LastOfParagraph);
        };
        if first.work.locked || second.work.locked {
            return Err(ProjectError::OneIsLocked);
        }
        let both = |a: &str, b: &str, between: &str| [a, b].join(between).trim().to_owned();
        let mut joined = self.segment(first.paragraph, first.bytes.start..second.bytes.end, Work::default());
        let renumbered = |number: u32| {
            let own = second.tags.get(number as usize - 1)?;
            joined.tags.iter().position(|other| other == own).map(|at| at as u32 + 1)
        };
        let target = both(
            &first.work.target,
            &tags::map_numbers(&second.work.target, renumbered),
            if self.profiles[TARGET].spaced { " " } else { "" },
        );
        joined.work = Work {
            note: both(&first.work.note, &second.work.note, "\n"),
            rivals: [&first.work.rivals[..], &second.work.rivals].concat(),
            ..with_text(&first.work, target, State::Draft)
        };
        Ok(Edit::Cut(at..at + 2, vec![joined]))
    }

    /// Returns the edit that undoes it, and what the store must save.
    fn apply(&mut self, edit: Edit, is_undo: bool) -> (Edit, Changes) {
        let mut changes = self.changes();
        let inverse = match edit {
            Edit::Work(mut works) => {
                for (at, work) in &mut works {
                    let learn = self.learning(*at);
                    let segment = &mut self.segments[*at];
                    std::mem::swap(&mut segment.work, work);
                    let effect = match (work.state, segment.work.state) {
                        (State::Confirmed, State::Confirmed)
                            if work.target == segment.work.target
                                && (&work.note, work.locked) != (&segment.work.note, segment.work.locked) =>
                        {
                            Effect::None
                        }
                        (_, State::Confirmed) => learn,
                        (State::Confirmed, _) if is_undo => Effect::Forget,
                        _ => Effect::None,
                    };
                    segment.save(effect, learn, &mut changes);
                }
                Edit::Work(works)
            }
            Edit::Cut(old, new) => {
                let mut before: HashMap<SegmentKey, Work> =
                    self.segments.iter().map(|segment| (segment.key.clone(), segment.work.clone())).collect();
                let (paragraph, place) = (self.segments[old.start].paragraph, old.start..old.start + new.len());
                let replaced = self.segments.splice(old, new).collect();
                // Equal sources further on are now other repetitions, so their work moves too.
                self.number_repetitions();
                for segment in self
                    .segments
                    .iter()
                    .filter(|segment| before.remove(&segment.key).unwrap_or_default() != segment.work)
                {
                    changes.segments.push((segment.key.clone(), segment.work.clone(), Effect::None));
                }
                changes.segments.extend(before.into_keys().map(|key| (key, Work::default(), Effect::None)));
                changes.cuts = Some(self.cuts(paragraph));
                Edit::Cut(place, replaced)
            }
        };
        (inverse, changes)
    }
}

/// A document with what can be undone and redone in it.
pub struct History {
    pub document: Document,
    /// Kept up with each edit, so that nobody need count a whole document again.
    pub tally: Tally,
    undo: Vec<Edit>,
    redo: Vec<Edit>,
}

impl History {
    pub fn new(document: Document) -> Self {
        Self { tally: Tally::of(&document, 0..document.segments.len()), document, undo: Vec::new(), redo: Vec::new() }
    }

    fn apply_and_tally(&mut self, edit: Edit, is_undo: bool) -> (Edit, Changes) {
        let before = Tally::of(&self.document, edit.touched());
        let (inverse, changes) = self.document.apply(edit, is_undo);
        self.tally.replace(before, Tally::of(&self.document, inverse.touched()));
        (inverse, changes)
    }

    /// With `continues`, the edit is undone together with the one before, which changed the same segment.
    pub fn apply(&mut self, edit: Edit, continues: bool) -> Changes {
        let (inverse, changes) = self.apply_and_tally(edit, false);
        if inverse.segments() > 0 && (!continues || self.undo.is_empty()) {
            self.undo.push(inverse);
            self.undo.drain(..self.undo.len().saturating_sub(MOST_UNDO_STEPS));
            self.redo.clear();
        }
        changes
    }

    /// Undoes a step, or redoes one, and returns the first segment that changed.
    pub fn travel(&mut self, back: bool) -> Option<(usize, Changes)> {
        let edit = if back { self.undo.pop() } else { self.redo.pop() }?;
        let (inverse, changes) = self.apply_and_tally(edit, back);
        let first = inverse.first_segment();
        if back { &mut self.redo } else { &mut self.undo }.push(inverse);
        Some((first?, changes))
    }
}
