//! Finds a place in a translation for each mark of its source.

use std::ops::Range;

use reibun_text::tags::{self, Tag};
use reibun_text::words::overlap;
use reibun_text::{SOURCE, TARGET};

use super::evidence::{Evidence, Word};
use super::marks::Mark;
use super::span;

pub(super) struct Placer<'a> {
    pub(super) evidence: Evidence<'a>,
    /// Whether the target is a person's text, so that no label may be added to it or take the place of its words.
    pub(super) keeps_letters: bool,
}

impl Placer<'_> {
    /// The bytes of `room` in whose place a tag with a label goes.
    fn label_span(&self, mark: &Mark, tag: Tag, room: &Range<usize>, taken: &[Range<usize>]) -> Option<Range<usize>> {
        let linked = span::find(&self.evidence, &mark.bytes, room, taken).map(|span| span.bytes);
        let mut copies = tags::find_label(self.evidence.target, tag);
        copies.retain(|own| span::is_free(own, room, taken));
        let linked_copy = copies.iter().find(|copy| linked.as_ref().is_some_and(|span| overlap(span, copy)));
        if let Some(copy) = linked_copy.or(copies.first()) {
            return Some(copy.clone());
        }
        // In the engine's own text, a label takes the place of words that are its translation.
        let translates_it = |span: &Range<usize>| {
            self.evidence.links.iter().any(|link| {
                overlap(&link.source, &mark.bytes) && overlap(&self.evidence.words[TARGET][link.word].bytes, span)
            })
        };
        if self.keeps_letters || tag.is_placeholder() { None } else { linked.filter(translates_it) }
    }

    /// Where in `room` a place of the source falls: at the gap that fewest links cross, beside the
    /// translation of the word that the mark clings to.
    fn cut(&self, at: usize, spaces: [bool; 2], room: &Range<usize>) -> usize {
        if self.evidence.source[..at].trim().is_empty() || self.evidence.source[at..].trim().is_empty() {
            return if self.evidence.source[..at].trim().is_empty() { room.start } else { room.end };
        }
        let before = self.evidence.words[SOURCE].iter().rev().find(|word| word.bytes.start < at);
        let after = self.evidence.words[SOURCE].iter().find(|word| word.bytes.end > at);
        let pulls = match spaces {
            [false, true] => [3.0, 0.3],
            [true, false] => [0.3, 3.0],
            [false, false] => [2.0, 1.0],
            [true, true] => [0.6, 0.5],
        };
        let words = &self.evidence.words[TARGET];
        let cost = |gap: usize| {
            let crossing = self
                .evidence
                .links
                .iter()
                .filter(|link| (link.source.start < at) != (link.word < gap))
                .map(|link| link.weight);
            let pull = |word: Option<&Word>, beside: usize| {
                let links =
                    self.evidence.links.iter().filter(|link| {
                        link.word == beside && word.is_some_and(|word| overlap(&word.bytes, &link.source))
                    });
                links.map(|link| link.weight).fold(0.0, f32::max)
            };
            let drift = (gap as f32 / words.len().max(1) as f32 - at as f32 / self.evidence.source.len() as f32).abs();
            0.5 * crossing.sum::<f32>().sqrt() + 0.1 * drift
                - pulls[0] * pull(before, gap.wrapping_sub(1))
                - pulls[1] * pull(after, gap)
        };
        let place = |gap: usize| match (gap.checked_sub(1).map(|last| &words[last]), words.get(gap)) {
            (Some(_), Some(next)) if spaces == [true, false] => next.bytes.start,
            (Some(last), _) => last.bytes.end,
            (None, _) => 0,
        };
        let gaps = (0..=words.len()).filter(|&gap| (room.start..=room.end).contains(&place(gap)));
        gaps.map(|gap| (cost(gap), gap)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(room.end, |(_, gap)| place(gap))
    }

    /// The changes to `room` of the target that place the marks found in `whole` of the source, in order. Each pair whose
    /// place is doubtful is added to `doubts`, with its bytes in the source and in the target.
    pub(super) fn place(
        &self,
        marks: &[Mark],
        whole: &Range<usize>,
        room: Range<usize>,
        doubts: &mut Vec<[Range<usize>; 2]>,
    ) -> Vec<(Range<usize>, String)> {
        let (mut places, mut taken) = (vec![None; marks.len()], Vec::new());
        let has_words = |mark: &Mark| mark.tag.is_some() && !self.evidence.source[mark.bytes.clone()].trim().is_empty();
        for (at, mark) in marks.iter().enumerate().filter(|(_, mark)| has_words(mark)) {
            let is_all = self.evidence.source[mark.bytes.clone()].trim() == self.evidence.source[whole.clone()].trim()
                && taken.is_empty();
            places[at] = match mark.tag {
                Some(tag) if !tag.label.is_empty() => self.label_span(mark, tag, &room, &taken),
                _ if is_all => Some(room.clone()),
                _ => {
                    let span = span::find(&self.evidence, &mark.bytes, &room, &taken);
                    if span.as_ref().is_none_or(|span| span.is_doubtful) {
                        doubts.push([mark.bytes.clone(), span.as_ref().map_or(0..0, |span| span.bytes.clone())]);
                    }
                    span.map(|span| span.bytes)
                }
            };
            taken.extend(places[at].clone());
        }
        let mut placed = Vec::new();
        for (index, mark) in marks.iter().enumerate() {
            let is_left_out = |tag: Tag| {
                !tag.label.is_empty() && (self.keeps_letters || tags::has_renumbered(self.evidence.target, tag))
            };
            if places[index].is_none() && mark.tag.is_some_and(is_left_out) {
                continue;
            }
            let beside = |other: usize, touches: &dyn Fn(&Mark) -> bool| {
                if touches(marks.get(other)?) { places[other].clone() } else { None }
            };
            let place = places[index].clone().unwrap_or_else(|| {
                let before =
                    beside(index.wrapping_sub(1), &|other| other.bytes.end == mark.bytes.start && !mark.spaces[0]);
                let after = beside(index + 1, &|other| other.bytes.start == mark.bytes.end && !mark.spaces[1]);
                let at = match mark.bytes.start {
                    at if at == whole.start => room.start,
                    at if at == whole.end => room.end,
                    at => before
                        .map(|span| span.end)
                        .or(after.map(|span| span.start))
                        .unwrap_or_else(|| self.cut(at, mark.spaces, &room)),
                };
                let at = taken.iter().find(|span| span.start < at && at < span.end).map_or(at, |span| span.end);
                let takes_space = mark.tag.is_none()
                    && at < room.end
                    && self.evidence.target[at..].starts_with(' ')
                    && !taken.contains(&(at..at + 1));
                taken.extend(takes_space.then_some(at..at + 1));
                at..at + usize::from(takes_space)
            });
            placed.push((place, mark));
        }
        placed.sort_by_key(|(place, _)| (place.start, !place.is_empty()));
        let mut changes = Vec::new();
        for (place, mark) in placed {
            if let Some((end, inside)) = &mark.content {
                changes.push((place.start..place.start, mark.text.clone()));
                changes.extend(self.place(inside, &mark.bytes, place.clone(), doubts));
                changes.push((place.end..place.end, end.clone()));
                continue;
            }
            let stands_apart = self.evidence.engine.profiles()[TARGET].spaced
                && place.is_empty()
                // A space on each side of a tag reads as one, so that much changes no text.
                && (!self.keeps_letters || self.evidence.target[place.end..].starts_with(' '))
                && mark.tag.is_some_and(|tag| mark.spaces == [true; 2] || !tag.label.is_empty());
            let space = |is_needed: bool| if stands_apart && is_needed { " " } else { "" };
            let before = space(self.evidence.target[..place.start].ends_with(|c: char| !c.is_whitespace()));
            let after = space(self.evidence.target[place.end..].starts_with(char::is_alphanumeric));
            changes.push((place, format!("{before}{}{after}", mark.text)));
        }
        changes
    }
}
