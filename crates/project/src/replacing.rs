//! Replacing text in a document's translations.

use std::ops::{AddAssign, Range};

use reibun_text::records::State;
use reibun_text::search::{Hit, Search};

use super::Work;
use super::document::Segment;
use super::editing::with_text;

/// All hits of a segment, for [`Segment::replace`].
pub const EVERY_HIT: Range<usize> = 0..usize::MAX;

/// What replacing does, and what it leaves alone.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Tally {
    pub hits: usize,
    pub segments: usize,
    /// Confirmed segments, which become drafts.
    pub confirmed: usize,
    /// Locked segments with a hit.
    pub locked: usize,
    /// Hits in text that a tag stands for.
    pub protected: usize,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.hits += other.hits;
        self.segments += other.segments;
        self.confirmed += other.confirmed;
        self.locked += other.locked;
        self.protected += other.protected;
    }
}

#[derive(Default)]
pub struct Replacement {
    /// Nothing if the segment stays as it is.
    pub work: Option<Work>,
    /// Where the new words stand.
    pub places: Vec<Hit>,
    pub tally: Tally,
}

impl Segment {
    /// Replaces the hits that start within `starts`. A confirmed segment that changes becomes a draft, since the
    /// memory has its old text.
    pub fn replace(&self, search: &Search, new: &str, starts: Range<usize>) -> Replacement {
        let work = &self.work;
        if !search.is_match(&work.target) {
            return Replacement::default();
        } else if work.locked {
            return Replacement { tally: Tally { locked: 1, ..Tally::default() }, ..Replacement::default() };
        }
        let replaced = search.replace(&work.target, new, starts);
        let changes = !replaced.places.is_empty();
        let tally = Tally {
            hits: replaced.places.len(),
            segments: changes.into(),
            confirmed: (changes && work.state == State::Confirmed).into(),
            locked: 0,
            protected: replaced.protected,
        };
        let state = if work.state == State::Proposed { State::Proposed } else { State::Draft };
        Replacement { work: changes.then(|| with_text(work, replaced.text, state)), places: replaced.places, tally }
    }
}
