//! A text without its tags, and how they find their places again once it has changed.

use std::borrow::Cow;
use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};
use unicode_segmentation::UnicodeSegmentation;

use super::{Hit, Replaced};
use crate::tags::{self, ESCAPED, Role, Tag};

/// A tag, or the invisible mark that keeps a bracket from being one.
struct Hidden<'a> {
    tag: Option<Tag<'a>>,
    bytes: Range<usize>,
    /// Empty, but for a label.
    seen: Range<usize>,
}

/// A tag, with the byte at which it stands among the seen text.
type Placed<'a> = (usize, Tag<'a>);

pub(super) struct PlainText<'a> {
    text: &'a str,
    seen: Cow<'a, str>,
    hidden: Vec<Hidden<'a>>,
}

impl<'a> PlainText<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        if !text.contains('‹') {
            return Self { text, seen: text.into(), hidden: Vec::new() };
        }
        let marks = text.match_indices(ESCAPED).map(|(at, _)| (at + '‹'.len_utf8()..at + ESCAPED.len(), None));
        let mut found: Vec<_> = tags::find(text).map(|(bytes, tag)| (bytes, Some(tag))).chain(marks).collect();
        found.sort_by_key(|(bytes, _)| bytes.start);
        let (mut seen, mut hidden, mut done) = (String::new(), Vec::new(), 0);
        for (bytes, tag) in found {
            seen += &text[done..bytes.start];
            let start = seen.len();
            seen += tag.map_or("", |tag| tag.label);
            done = bytes.end;
            hidden.push(Hidden { tag, bytes, seen: start..seen.len() });
        }
        Self { text, seen: (seen + &text[done..]).into(), hidden }
    }

    pub(super) fn seen(&self) -> &str {
        &self.seen
    }

    /// Whether something that stands alone, such as a tab or a picture, ends a word there.
    pub(super) fn is_parted_at(&self, at: usize) -> bool {
        let near = self.hidden[self.hidden.partition_point(|own| own.seen.end < at)..].iter();
        near.take_while(|own| own.seen.start <= at).any(|own| {
            own.tag.is_some_and(|tag| tag.role == Role::Alone) && [own.seen.start, own.seen.end].contains(&at)
        })
    }

    /// Its bytes leave out the tags around it, and take in the whole of a tag whose label it touches.
    pub(super) fn hit(&self, seen: Range<usize>) -> Hit {
        let after = |passed: usize, at: usize| {
            self.hidden[..passed].last().map_or(at, |last| last.bytes.end + at.saturating_sub(last.seen.end))
        };
        let within = self.within(&seen);
        let start = after(within.start, seen.start);
        let start = self.hidden.get(within.start).map_or(start, |next| start.min(next.bytes.start));
        Hit { bytes: start..after(within.end, seen.end).max(start), seen }
    }

    /// Which of the hidden things are inside some seen bytes, wholly or in part.
    fn within(&self, seen: &Range<usize>) -> Range<usize> {
        let first = self.hidden.partition_point(|own| own.seen.end <= seen.start);
        first..self.hidden.partition_point(|own| own.seen.start < seen.end).max(first)
    }

    fn tags(&self, among: Range<usize>) -> impl Iterator<Item = Placed<'a>> {
        self.hidden[among].iter().filter_map(|own| Some((own.seen.start, own.tag?)))
    }

    /// Gives seen bytes, which come in order, new text. All tags stay, in their order, and so pairs stay balanced.
    pub(super) fn rewrite(&self, changes: impl Iterator<Item = (Range<usize>, String)>) -> Replaced {
        let (mut seen, mut placed, mut places) = (String::new(), Vec::new(), Vec::new());
        let (mut done, mut passed, mut protected) = (0, 0, 0);
        for (old, new) in changes.filter(|(old, new)| self.seen[old.clone()] != *new) {
            let Some(carried) = self.carry_tags(&old, &new) else {
                protected += 1;
                continue;
            };
            let within = self.within(&old);
            placed.extend(self.tags(passed..within.start).map(|(at, tag)| (seen.len() + at - done, tag)));
            seen += &self.seen[done..old.start];
            placed.extend(carried.into_iter().map(|(at, tag)| (seen.len() + at, tag)));
            places.push(seen.len()..seen.len() + new.len());
            seen += &new;
            (done, passed) = (old.end, within.end);
        }
        if places.is_empty() {
            return Replaced { text: self.text.to_owned(), places: Vec::new(), protected };
        }
        placed.extend(self.tags(passed..self.hidden.len()).map(|(at, tag)| (seen.len() + at - done, tag)));
        let text = write(&(seen + &self.seen[done..]), &placed);
        let reading = PlainText::of(&text);
        let places = places.into_iter().map(|seen| reading.hit(seen)).collect();
        Replaced { text, places, protected }
    }

    /// Where the tags inside a hit stand in its replacement. Nothing if that would change a label.
    fn carry_tags(&self, hit: &Range<usize>, new: &str) -> Option<Vec<Placed<'a>>> {
        let (mut carried, mut waiting, mut old_start, mut new_start) = (Vec::new(), Vec::new(), hit.start, 0);
        // Labels are fixed points, between which the other tags move with their words.
        for (at, tag) in self.tags(self.within(hit)) {
            if at < hit.start || at + tag.label.len() > hit.end {
                return None;
            } else if tag.label.is_empty() {
                waiting.push((at - old_start, tag));
                continue;
            }
            let new_at = new_start + new[new_start..].find(tag.label)?;
            let moved = follow_words([&self.seen[old_start..at], &new[new_start..new_at]], &waiting);
            carried.extend(moved.into_iter().map(|(at, tag)| (new_start + at, tag)).chain([(new_at, tag)]));
            waiting.clear();
            (old_start, new_start) = (at + tag.label.len(), new_at + tag.label.len());
        }
        let moved = follow_words([&self.seen[old_start..hit.end], &new[new_start..]], &waiting);
        carried.extend(moved.into_iter().map(|(at, tag)| (new_start + at, tag)));
        Some(carried)
    }
}

/// Moves tags from an old text to a new one: with a word that stays, or around what takes a word's place.
fn follow_words<'a>(texts: [&str; 2], tags: &[Placed<'a>]) -> Vec<Placed<'a>> {
    if tags.is_empty() {
        return Vec::new();
    }
    let stretches = compare_words(texts);
    let mut last = 0;
    let follow = |&(at, tag): &Placed<'a>| {
        let opens = tag.role == Role::Open;
        let place = match stretches.iter().find(|(_, old, _)| old.start < at && at < old.end) {
            Some((DiffTag::Equal, old, new)) => new.start + at - old.start,
            Some((.., new)) if opens => new.start,
            Some((.., new)) => new.end,
            // Words that are added at a pair's edge stay outside it.
            None => {
                let edges = stretches.iter().flat_map(|(_, old, new)| [(old.start, new.start), (old.end, new.end)]);
                let places = edges.filter(|(old, _)| *old == at).map(|(_, new)| new);
                if opens { places.max() } else { places.min() }.unwrap_or_default()
            }
        };
        last = place.max(last);
        (last, tag)
    };
    tags.iter().map(follow).collect()
}

/// The stretches that two texts share and those in which they differ, as bytes of each.
fn compare_words(texts: [&str; 2]) -> Vec<(DiffTag, Range<usize>, Range<usize>)> {
    let words = texts.map(|text| text.split_word_bounds().collect::<Vec<_>>());
    let mut done = [0, 0];
    let mut advance = |side: usize, own: Range<usize>| {
        let start = done[side];
        done[side] += words[side][own].iter().map(|word| word.len()).sum::<usize>();
        start..done[side]
    };
    let steps = capture_diff_slices(Algorithm::Myers, &words[0], &words[1]);
    steps.iter().map(|step| (step.tag(), advance(0, step.old_range()), advance(1, step.new_range()))).collect()
}

fn write(seen: &str, placed: &[Placed]) -> String {
    let (mut text, mut done) = (String::new(), 0);
    for (at, tag) in placed {
        text += &tags::escape(&seen[done..*at]);
        text += &tag.to_string();
        done = at + tag.label.len();
    }
    text + &tags::escape(&seen[done..])
}
