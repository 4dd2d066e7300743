//! A document as segments with the work done on them.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::Result;
use crate::formats::plain_text::PlainText;
use crate::memory::pairs::context_of;
use crate::memory::store::{Cuts, SegmentKey, State, Store, Work};
use crate::text::language::Profile;
use crate::text::sentences;

#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub(crate) key: SegmentKey,
    pub(crate) paragraph: usize,
    /// Where it stands in its paragraph.
    pub(crate) bytes: Range<usize>,
    pub(crate) work: Work,
}

impl Segment {
    pub(crate) fn source(&self) -> &str {
        &self.key.source
    }

    pub(crate) fn needs_work(&self) -> bool {
        self.work.state != State::Confirmed && !self.work.locked
    }
}

#[derive(Clone)]
pub(crate) struct Document {
    /// Its name in the store; empty if it is not one of the project's documents.
    pub(crate) id: String,
    pub(crate) path: PathBuf,
    pub(crate) segments: Vec<Segment>,
    file: Arc<PlainText>,
    pub(crate) profiles: [&'static Profile; 2],
}

/// Gives each text its key, by counting those before it.
fn keyer() -> impl FnMut(&str) -> SegmentKey {
    let mut seen = HashMap::<String, u32>::new();
    move |text| {
        let count = seen.entry(text.to_owned()).or_default();
        *count += 1;
        SegmentKey { source: text.to_owned(), repetition: *count - 1 }
    }
}

impl Document {
    pub(super) fn read(path: &Path, id: &str, profiles: [&'static Profile; 2], store: &Store) -> Result<Self> {
        let file = PlainText::read(path)?;
        let mut work: HashMap<SegmentKey, Work> = store.work(id)?.into_iter().collect();
        let mut cuts: HashMap<SegmentKey, Cuts> = store.cuts(id)?.into_iter().collect();
        let (mut segments, mut paragraph_key, mut segment_key) = (Vec::new(), keyer(), keyer());
        for (paragraph, text) in file.paragraphs().enumerate() {
            let fits = |cuts: &Cuts| {
                !cuts.is_empty()
                    && cuts.iter().all(|bytes| text.get(bytes.clone()).is_some())
                    && cuts.is_sorted_by(|a, b| a.end <= b.start)
            };
            for bytes in
                cuts.remove(&paragraph_key(text)).filter(fits).unwrap_or_else(|| sentences::split(text, profiles[0]))
            {
                let key = segment_key(&text[bytes.clone()]);
                segments.push(Segment { work: work.remove(&key).unwrap_or_default(), key, paragraph, bytes });
            }
        }
        Ok(Self { id: id.to_owned(), path: path.to_owned(), segments, file: Arc::new(file), profiles })
    }

    /// A segment whose repetition is not counted yet.
    pub(super) fn segment(&self, paragraph: usize, bytes: Range<usize>, work: Work) -> Segment {
        let source = self.file.paragraphs().nth(paragraph).unwrap_or_default()[bytes.clone()].to_owned();
        Segment { key: SegmentKey { source, repetition: 0 }, paragraph, bytes, work }
    }

    pub(super) fn number_repetitions(&mut self) {
        let mut key = keyer();
        self.segments.iter_mut().for_each(|segment| segment.key = key(segment.source()));
    }

    /// A paragraph's key, and where its segments stand.
    pub(super) fn cuts(&self, paragraph: usize) -> (SegmentKey, Cuts) {
        let source = self.file.paragraphs().nth(paragraph).unwrap_or_default();
        let repetition = self.file.paragraphs().take(paragraph).filter(|other| *other == source).count() as u32;
        let own = self.segments.iter().filter(|segment| segment.paragraph == paragraph);
        (SegmentKey { source: source.to_owned(), repetition }, own.map(|segment| segment.bytes.clone()).collect())
    }

    /// A segment with the same source and another translation.
    pub(crate) fn rival(&self, at: usize) -> Option<usize> {
        let own = &self.segments[at];
        let differs = |other: &Segment| !["", own.work.target.trim()].contains(&other.work.target.trim());
        self.segments.iter().position(|other| other.source() == own.source() && differs(other))
    }

    /// That of the segment before.
    pub(crate) fn context(&self, segment: usize) -> Option<i64> {
        Some(context_of(self.segments.get(segment.checked_sub(1)?)?.source()))
    }

    /// The file with each segment's target, or with its source where it has none.
    pub(crate) fn translated(&self) -> Vec<u8> {
        let paragraphs = self.file.paragraphs().zip(self.segments.chunk_by(|a, b| a.paragraph == b.paragraph));
        self.file.write(paragraphs.map(|(paragraph, segments)| {
            let (mut text, mut copied, mut follows_translation) = (String::new(), 0, false);
            for segment in segments {
                let target = segment.work.target.trim();
                let is_translated = !target.is_empty() && target != segment.source();
                // Between sentences, Japanese has no space and English has one.
                text += match (&paragraph[copied..segment.bytes.start], self.profiles.map(|profile| profile.spaced)) {
                    ("" | "\u{3000}", [false, true]) if copied > 0 && (is_translated || follows_translation) => " ",
                    (" ", [true, false]) if is_translated && follows_translation => "",
                    (gap, _) => gap,
                };
                text += if is_translated { target } else { segment.source() };
                (copied, follows_translation) = (segment.bytes.end, is_translated);
            }
            text + &paragraph[copied..]
        }))
    }
}
