//! How much text there is to translate, and how much of it is done.

use reibun_memory::similarity::composed;
use reibun_text::records::State;
use reibun_text::script::is_kana_or_han;
use reibun_text::tags;

use super::document::{Document, Segment};

/// What Word counts as an Asian character: Chinese and Japanese writing, with its marks and its wide letters.
fn is_asian(c: char) -> bool {
    is_kana_or_han(c) || matches!(c, '\u{3001}'..='\u{312f}' | '\u{3200}'..='\u{33ff}' | '\u{ff01}'..='\u{ff9f}')
}

/// As Word counts: whatever stands between spaces is a word, and so is each Asian character.
fn count_words(text: &str) -> usize {
    let others = text.split(|c: char| c.is_whitespace() || is_asian(c)).filter(|word| !word.is_empty());
    others.count() + text.chars().filter(|&c| is_asian(c)).count()
}

#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Volume {
    pub segments: usize,
    pub words: usize,
    /// Without spaces.
    pub characters: usize,
}

impl Volume {
    pub fn of(segment: &Segment) -> Self {
        let plain = tags::plain(segment.source());
        let source = composed(&plain);
        Self {
            segments: 1,
            words: count_words(&source),
            characters: source.chars().filter(|c| !c.is_whitespace()).count(),
        }
    }

    pub fn add(&mut self, other: Self) {
        self.segments += other.segments;
        self.words += other.words;
        self.characters += other.characters;
    }

    fn remove(&mut self, part: Self) {
        self.segments -= part.segments;
        self.words -= part.words;
        self.characters -= part.characters;
    }
}

/// How far a document is. A segment that is locked and not confirmed is no part of the work.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Tally {
    pub confirmed: Volume,
    pub all: Volume,
}

impl Tally {
    pub fn of(document: &Document, segments: impl IntoIterator<Item = usize>) -> Self {
        let mut tally = Self::default();
        for segment in segments.into_iter().map(|at| &document.segments[at]) {
            let (volume, is_confirmed) = (Volume::of(segment), segment.work.state == State::Confirmed);
            if is_confirmed {
                tally.confirmed.add(volume);
            }
            if is_confirmed || !segment.work.locked {
                tally.all.add(volume);
            }
        }
        tally
    }

    /// Follows an edit, given the tallies of the segments that it touched, before and after.
    pub fn replace(&mut self, old: Self, new: Self) {
        self.confirmed.remove(old.confirmed);
        self.confirmed.add(new.confirmed);
        self.all.remove(old.all);
        self.all.add(new.all);
    }
}
