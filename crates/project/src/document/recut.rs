//! Work that was stored when its paragraph was cut, or its tags were read, in another way.
//!
//! A stored segment that covers several of today's keeps its cut. Stored parts of one of today's are joined as a draft.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use reibun_memory::store::{RivalKind, SegmentKey, Work};
use reibun_text::language::Profile;
use reibun_text::records::State;
use reibun_text::segmentation;
use reibun_text::sentences::trim;
use reibun_text::tags::{self, Stripped, Tag};

use super::stored::letters;
use super::{Document, Segment};

/// Stored work that no segment has the key of, by the letters of its source. The first repetition stands last.
pub(super) struct Strays {
    by_letters: HashMap<String, Vec<(SegmentKey, Work)>>,
    /// The bytes of the longest letters.
    longest: usize,
}

impl Strays {
    pub(super) fn new(stored: impl Iterator<Item = (SegmentKey, Work)>) -> Self {
        let mut by_letters = HashMap::<String, Vec<(SegmentKey, Work)>>::new();
        for (key, work) in stored {
            if key.unit.is_empty() && (work.state >= State::Draft || work.has_note_or_rivals()) {
                by_letters.entry(letters(&key.source)).or_default().push((key, work));
            }
        }
        for own in by_letters.values_mut() {
            own.sort_by(|(a, _), (b, _)| (b.repetition, &b.source).cmp(&(a.repetition, &a.source)));
        }
        Self { longest: by_letters.keys().map(String::len).max().unwrap_or(0), by_letters }
    }

    fn take(&mut self, letters: &str) -> Option<(SegmentKey, Work)> {
        self.by_letters.get_mut(letters)?.pop()
    }

    /// The longest stray that begins with the first of these segments and is more than it: its bytes, and how many
    /// segments it covers. It may reach over the placeholders at the paragraph's ends.
    fn wider(&self, text: &str, segments: &[Segment], is_first: bool) -> Option<(Range<usize>, usize)> {
        let (first, mut found) = (&segments[0], None);
        let own = letters(first.source());
        for (count, last) in (1..).zip(segments) {
            if letters(&text[first.bytes.start..last.bytes.end]).len() > self.longest {
                break;
            }
            let starts = [first.bytes.start, if is_first { 0 } else { first.bytes.start }];
            let ends = [last.bytes.end, if count == segments.len() { text.len() } else { last.bytes.end }];
            let mut spans = starts.into_iter().flat_map(|start| ends.map(|end| trim(text, start..end)));
            let is_stray = |bytes: &Range<usize>| {
                let letters = letters(&text[bytes.clone()]);
                letters != own && self.by_letters.contains_key(&letters)
            };
            found = spans.find(is_stray).map(|bytes| (bytes, count)).or(found);
        }
        found
    }
}

impl Document {
    /// Joins segments where stored work covers them as one, except in the paragraphs that a translator has cut.
    pub(super) fn keep_former_cuts(&mut self, stored: &[(SegmentKey, Work)], cut_by_hand: &HashSet<usize>) {
        let keys: HashSet<&SegmentKey> = self.segments.iter().map(|segment| &segment.key).collect();
        let strays = Strays::new(stored.iter().filter(|(key, _)| !keys.contains(key)).cloned());
        if strays.by_letters.is_empty() {
            return;
        }
        // How many segments of each source can go before the last one that has work would lose its number.
        let mut spare = HashMap::<&str, u32>::new();
        self.segments.iter().for_each(|segment| *spare.entry(segment.source()).or_default() += 1);
        let counts = spare.clone();
        for (key, _) in stored.iter().filter(|(key, work)| work.state >= State::Draft && keys.contains(key)) {
            let later = counts[key.source.as_str()].saturating_sub(key.repetition + 1);
            spare.entry(&key.source).and_modify(|own| *own = later.min(*own));
        }

        let mut segments = Vec::new();
        for own in self.segments.chunk_by(|a, b| a.paragraph == b.paragraph) {
            let (paragraph, mut at) = (own[0].paragraph, 0);
            let text = self.paragraph(paragraph);
            if own[0].slot.is_some() || cut_by_hand.contains(&paragraph) || tags::find(text).next().is_none() {
                segments.extend_from_slice(own);
                continue;
            }
            while at < own.len() {
                match strays.wider(text, &own[at..], at == 0) {
                    Some((bytes, count)) if own[at..at + count].iter().all(|part| spare[part.source()] > 0) => {
                        for part in &own[at..at + count] {
                            spare.entry(part.source()).and_modify(|left| *left = left.saturating_sub(1));
                        }
                        segments.push(self.segment(paragraph, bytes, Work::default()));
                        at += count;
                    }
                    _ => {
                        segments.push(own[at].clone());
                        at += 1;
                    }
                }
            }
        }
        self.segments = segments;
        self.number_repetitions();
    }

    /// Parts a segment again where stored work is on a piece of it that ends at an abbreviation or inside a quotation,
    /// as a release cut it that did not know the language's.
    pub(super) fn keep_former_sentences(&mut self, stored: &[(SegmentKey, Work)], cut_by_hand: &HashSet<usize>) {
        let keys: HashSet<&SegmentKey> = self.segments.iter().map(|segment| &segment.key).collect();
        let strays = Strays::new(stored.iter().filter(|(key, _)| !keys.contains(key)).cloned());
        if strays.by_letters.is_empty() {
            return;
        }
        let (with_work, mut segments): (HashSet<_>, _) = (stored.iter().map(|(key, _)| key).collect(), Vec::new());
        for own in &self.segments {
            let is_open = own.slot.is_none() && !cut_by_hand.contains(&own.paragraph) && !with_work.contains(&own.key);
            let parts = if is_open { segmentation::split(own.source(), Profile::plain(), None) } else { Vec::new() };
            let is_stray =
                |bytes: &Range<usize>| strays.by_letters.contains_key(&letters(&own.source()[bytes.clone()]));
            if parts.len() > 1 && parts.iter().any(is_stray) {
                let in_paragraph = parts.iter().map(|part| own.bytes.start + part.start..own.bytes.start + part.end);
                segments.extend(in_paragraph.map(|bytes| self.segment(own.paragraph, bytes, Work::default())));
            } else {
                segments.push(own.clone());
            }
        }
        self.segments = segments;
        self.number_repetitions();
    }

    /// Gives each segment without work the stray that has its letters, or else those that its tags part it into.
    pub(super) fn take_strays(&mut self, mut strays: Strays) {
        if strays.by_letters.is_empty() {
            return;
        }
        let is_open = |segment: &&mut Segment| segment.slot.is_none() && segment.work == Work::default();
        for segment in self.segments.iter_mut().filter(is_open) {
            segment.take_whole(&mut strays);
        }
        for segment in self.segments.iter_mut().filter(is_open) {
            segment.take_parts(&mut strays);
        }
    }
}

impl Segment {
    fn take_whole(&mut self, strays: &mut Strays) {
        let Some(same_letters) = strays.by_letters.get_mut(&letters(self.source())) else { return };
        // Another repetition's work is not this one's, and the memory places new tags in what is confirmed.
        let markup = |source: &str| tags::find(source).filter(|(_, tag)| !tag.is_placeholder()).count();
        let fits = |(key, work): &(SegmentKey, Work)| {
            key.source != self.source()
                && (work.state < State::Confirmed || markup(&key.source) >= markup(self.source()))
        };
        let Some(at) = same_letters.iter().rposition(fits) else { return };
        let (key, work) = same_letters.remove(at);
        let has_markup = tags::has_markup(&key.source) || tags::has_markup(self.source());
        let state = if has_markup { work.state.min(State::Draft) } else { work.state };
        self.work = Work { target: retagged(&work.target, &key.source, self.source()), state, ..work };
        self.former.keys.push(key);
    }

    fn take_parts(&mut self, strays: &mut Strays) {
        let source = self.source().to_owned();
        let stretches = between_markup(&source);
        if stretches.len() < 2 {
            return;
        }
        let (mut parts, mut is_whole, mut at) = (Vec::new(), true, 0);
        while at < stretches.len() {
            let span = |last: usize| stretches[at].start..stretches[last].end;
            let (longest, of) = (strays.longest, |last| (last, letters(&source[span(last)])));
            let runs: Vec<_> = (at..stretches.len()).map(of).take_while(|(_, own)| own.len() <= longest).collect();
            let is_part = |(last, _): &&(usize, String)| last - at + 1 < stretches.len();
            match runs.iter().rev().filter(is_part).find_map(|(last, own)| Some((*last, strays.take(own)?))) {
                Some((last, (key, work))) => {
                    is_whole &= work.state >= State::Draft;
                    parts.push((span(last), key, work));
                    at = last + 1;
                }
                None => {
                    is_whole &= !source[span(at)].contains(char::is_alphanumeric);
                    at += 1;
                }
            }
        }
        if is_whole && !parts.is_empty() {
            let mut target = source.clone();
            for (bytes, _, work) in parts.iter().rev() {
                target.replace_range(bytes.clone(), &tags::escape(&tags::plain(&work.target)));
            }
            self.work = Work { target, state: State::Draft, ..Work::default() };
        }
        for (_, key, work) in parts {
            let unplaced =
                if is_whole { Work { note: work.note, rivals: work.rivals, ..Work::default() } } else { work };
            self.work.keep_beside(&unplaced, RivalKind::Part, "");
            self.former.keys.push(key);
        }
    }
}

/// The stretches of text between the tags that stand for none, without the white space around them.
fn between_markup(source: &str) -> Vec<Range<usize>> {
    let markup = tags::find(source).filter(|(_, tag)| tag.label.is_empty()).map(|(bytes, _)| bytes);
    let (mut stretches, mut start) = (Vec::new(), 0);
    for bytes in markup.chain(std::iter::once(source.len()..source.len())) {
        stretches.push(trim(source, start..bytes.start));
        start = bytes.end;
    }
    stretches.retain(|bytes| !bytes.is_empty());
    stretches
}

/// A translation of `old` with the tags that `new` has in the same places. Any other tag leaves its label.
fn retagged(target: &str, old: &str, new: &str) -> String {
    let [old, new] = [old, new].map(Stripped::new);
    let twin = |tag: Tag| {
        let place = &old.tags.iter().find(|own| own.tag == tag)?.in_plain;
        let rank = old.tags.iter().filter(|own| own.in_plain == *place).position(|own| own.tag == tag)?;
        let twin = new.tags.iter().filter(|own| own.in_plain == *place).nth(rank)?.tag;
        (twin.role == tag.role).then(|| twin.to_string())
    };
    let mut text = String::new();
    for (before, tag) in tags::parts(target) {
        text += before;
        text.extend(tag.map(|tag| twin(tag).unwrap_or_else(|| tag.label.to_owned())));
    }
    text
}
