//! Merging two copies of a document whose paragraphs are cut into segments differently.
//!
//! The store knows a segment by its source and its repetition, and a split or a join changes both. So here work is
//! matched by its place in the document.

use std::collections::{HashMap, HashSet};

use reibun_memory::store::{Changes, Effect, News, RivalKind, Work};

use super::document::{Document, Segment};

/// One copy's segments of a paragraph.
#[derive(Clone, Copy)]
struct Side<'a> {
    segments: &'a [Segment],
    news: &'a News,
}

impl<'a> Side<'a> {
    fn at(self, place: &Segment) -> Option<&'a Segment> {
        self.segments.iter().find(|segment| segment.bytes == place.bytes)
    }

    fn is_changed(self, segment: &Segment) -> bool {
        self.news.segments.contains_key(&segment.key)
    }

    fn author(self, segment: &Segment) -> &'a str {
        self.news.segments.get(&segment.key).map_or("", String::as_str)
    }

    /// Whether the other side has not seen it, and a person would miss it.
    fn has_new_text(self, segment: &Segment) -> bool {
        self.is_changed(segment)
            && (segment.work.is_written() || segment.work.locked || segment.work.has_note_or_rivals())
    }

    /// Its new text for which the other side has no segment.
    fn hidden_by(self, other: &'a [Segment]) -> impl Iterator<Item = &'a Segment> {
        let is_hidden =
            move |own: &&Segment| self.has_new_text(own) && other.iter().all(|kept| kept.bytes != own.bytes);
        self.segments.iter().filter(is_hidden)
    }
}

fn by_paragraph(document: &Document) -> HashMap<usize, &[Segment]> {
    document.segments.chunk_by(|a, b| a.paragraph == b.paragraph).map(|own| (own[0].paragraph, own)).collect()
}

/// The edits after which all of both sides' new text is in sight. This copy's side comes first.
pub(crate) fn settle([(own, own_news), (other, their_news)]: [(&Document, &News); 2]) -> Vec<Changes> {
    let (own_paragraphs, their_paragraphs) = (by_paragraph(own), by_paragraph(other));
    let sides = |paragraph: usize| {
        [(&own_paragraphs, own_news), (&their_paragraphs, their_news)]
            .map(|(all, news)| Side { segments: all.get(&paragraph).copied().unwrap_or_default(), news })
    };
    let (mut merged, mut recut) = (own.clone(), Vec::new());
    merged.segments.clear();
    for paragraph in own.segments.chunk_by(|a, b| a.paragraph == b.paragraph).map(|own| own[0].paragraph) {
        let [mine, theirs] = sides(paragraph);
        let mut kept = mine.segments;
        if !mine.segments.iter().map(|own| &own.bytes).eq(theirs.segments.iter().map(|own| &own.bytes)) {
            recut.push(paragraph);
            let (key, _) = own.cuts(paragraph);
            let is_theirs_newer = their_news.cuts.contains(&key) && !own_news.cuts.contains(&key);
            let has_their_text = theirs.hidden_by(mine.segments).next().is_some();
            if (is_theirs_newer || has_their_text) && mine.hidden_by(theirs.segments).next().is_none() {
                kept = theirs.segments;
            }
        }
        merged.segments.extend_from_slice(kept);
    }
    if recut.is_empty() {
        return Vec::new();
    }
    merged.number_repetitions();

    let blank = || Changes { document: own.id.clone(), ..Changes::default() };
    let mut work = blank();
    for kept in merged.segments.chunk_by(|a, b| a.paragraph == b.paragraph) {
        for segment in kept {
            if let Some(settled) = work_at(segment, kept, sides(segment.paragraph)) {
                work.segments.push((segment.key.clone(), settled, Effect::None));
            }
        }
    }
    let mut keys: HashSet<_> = merged.segments.iter().map(|segment| &segment.key).collect();
    for gone in own.segments.iter().chain(&other.segments).filter(|segment| keys.insert(&segment.key)) {
        work.segments.push((gone.key.clone(), Work::default(), Effect::None));
    }
    let cuts = recut.into_iter().map(|paragraph| Changes { cuts: Some(merged.cuts(paragraph)), ..blank() });
    cuts.chain([work]).collect()
}

/// The work for one of the segments that a paragraph keeps, unless the store's own merge gives it.
fn work_at(segment: &Segment, kept: &[Segment], [mine, theirs]: [Side; 2]) -> Option<Work> {
    let mut work = match (mine.at(segment), theirs.at(segment)) {
        (Some(own), Some(other)) if own.key == segment.key && other.key == segment.key => return None,
        (Some(own), Some(other)) if mine.has_new_text(own) || !theirs.is_changed(other) => {
            let mut work = own.work.clone();
            if theirs.has_new_text(other) {
                work.keep_beside(&other.work, RivalKind::Colleague, theirs.author(other));
            }
            work
        }
        (own, other) => other.or(own)?.work.clone(),
    };
    for hidden in theirs.hidden_by(kept) {
        let host = kept.iter().find(|own| own.bytes.end > hidden.bytes.start).or(kept.last());
        if host.is_some_and(|host| host.bytes == segment.bytes) {
            let mut rival = hidden.work.clone();
            // Their copy keeps this copy's text as a rival, which is no news when it comes back.
            rival.rivals.retain(|theirs| kept.iter().all(|own| own.work.target.trim() != theirs.text.trim()));
            work.keep_beside(&rival, RivalKind::Colleague, theirs.author(hidden));
        }
    }
    Some(work)
}
