//! A document as segments with the work done on them.

mod export;
mod filling;
mod recut;
mod stored;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use reibun_formats::documents::po::Message;
use reibun_formats::documents::{Block, DocumentFile, Setting, Slot};
use reibun_memory::pairs::{Place, context_of, usage_of};
use reibun_memory::similarity::composed;
use reibun_memory::store::{BasisKind, Changes, Cuts, Effect, SegmentKey, Store, Work};
use reibun_text::error::Result;
use reibun_text::hashing::hash_text;
use reibun_text::language::Profile;
use reibun_text::records::State;
use reibun_text::segmentation::{self, Rule};
use reibun_text::{SOURCE, sentences, tags};

use super::file::Membership;
pub use export::Remark;
use stored::Former;

#[derive(Clone, Debug)]
pub struct Segment {
    pub key: SegmentKey,
    pub paragraph: usize,
    /// Where it stands in its paragraph.
    pub bytes: Range<usize>,
    /// For each of its tags, the number that it has in the paragraph.
    pub tags: Vec<u32>,
    pub slot: Option<Box<Slot>>,
    /// Whether the version of the document before this one lacked it, or brought a translation that overruled the stored one.
    pub is_changed: bool,
    pub work: Work,
    former: Former,
}

impl Segment {
    pub fn source(&self) -> &str {
        &self.key.source
    }

    /// The translation that a bilingual file came with.
    pub fn given_target(&self) -> &str {
        self.slot.as_ref().map_or("", |slot| slot.translation.text.trim())
    }

    /// What it starts with: nothing, or what its file says.
    fn given_work(&self) -> Work {
        let (state, locked) =
            self.slot.as_ref().map_or((State::New, false), |slot| (slot.translation.state, slot.is_locked));
        let basis = (!self.given_target().is_empty()).then(|| BasisKind::File.into());
        Work { target: self.given_target().to_owned(), state, locked, basis, ..Work::default() }
    }

    fn message(&self) -> Option<&Message> {
        self.slot.as_ref()?.message.as_ref()
    }

    fn usage(&self) -> &str {
        self.slot.as_ref().map_or("", |slot| &slot.usage)
    }

    /// Equal for segments that repeat each other, and so should be translated alike.
    pub(crate) fn repetition_key(&self) -> (Cow<'_, str>, &str) {
        (composed(self.source()), self.usage())
    }

    /// Equal for translations that read alike, however they were typed.
    pub fn wording(&self) -> String {
        composed(&tags::spell_labels(self.work.target.trim())).into_owned()
    }

    /// Whether its translation is still the machine's that its file came with.
    pub(crate) fn is_machines(&self) -> bool {
        let draft = self.slot.as_ref().and_then(|slot| slot.draft.as_ref());
        draft.is_some_and(|draft| draft.is_target) && self.needs_work() && self.work.target == self.given_target()
    }

    /// Whether it has no translation but a machine's, and may be given one.
    pub fn is_open(&self) -> bool {
        !self.work.locked && self.work.target.trim().is_empty() || self.is_machines()
    }

    pub fn needs_work(&self) -> bool {
        self.work.state != State::Confirmed && !self.work.locked
    }
}

#[derive(Clone)]
pub struct Document {
    /// Its name in the store; empty if it is not one of the project's documents.
    pub id: String,
    pub path: PathBuf,
    pub member: Option<Membership>,
    pub segments: Vec<Segment>,
    /// Each segment with the [`source_hash`] of its source, sorted, so that a keystroke finds its repetitions at once.
    by_source: Arc<[(u64, usize)]>,
    file: Arc<DocumentFile>,
    /// The store's sequence when its work was read.
    read_at: i64,
    pub profiles: [&'static Profile; 2],
}

fn source_hash(source: &str) -> u64 {
    hash_text(&composed(source))
}

/// Gives each text of a unit its key, by counting those before it.
fn keyer() -> impl FnMut(String, &str) -> SegmentKey {
    let mut seen = HashMap::<(String, String), u32>::new();
    move |unit, text| {
        let count = seen.entry((unit.clone(), text.to_owned())).or_default();
        *count += 1;
        SegmentKey { unit, source: text.to_owned(), repetition: *count - 1 }
    }
}

impl Document {
    pub fn new(
        mut file: DocumentFile,
        (path, id): (&Path, &str),
        profiles: [&'static Profile; 2],
        rules: Option<&[Rule]>,
        store: &mut Store,
    ) -> Result<Self> {
        let (read_at, stored) = (store.sequence()?, store.work(id)?);
        stored::keep_literal_html(&mut file, &stored);
        let mut document = Self {
            id: id.to_owned(),
            path: path.to_owned(),
            member: None,
            segments: Vec::new(),
            by_source: Arc::default(),
            file: Arc::new(file),
            read_at,
            profiles,
        };
        let mut cuts: HashMap<SegmentKey, Cuts> = store.cuts(id)?.into_iter().collect();
        let (mut paragraph_key, mut hashes, mut segments) = (keyer(), Vec::new(), Vec::new());
        let mut cut_by_hand = HashSet::new();
        for (at, paragraph) in document.file.paragraphs.iter().enumerate() {
            let text = &paragraph.text;
            let fits = |cuts: &Cuts| {
                !cuts.is_empty()
                    && cuts.iter().all(|bytes| text.get(bytes.clone()).is_some())
                    && cuts.is_sorted_by(|a, b| a.end <= b.start)
            };
            let usual = match paragraph.slot {
                Some(_) => vec![sentences::trim(text, 0..text.len())],
                None => segmentation::split(text, profiles[SOURCE], rules),
            };
            hashes.extend(
                usual
                    .iter()
                    .map(|bytes| &text[bytes.clone()])
                    .chain([text.as_str()])
                    .map(|text| hash_text(&tags::plain(text))),
            );
            let own = cuts.remove(&paragraph_key(String::new(), text)).filter(fits);
            cut_by_hand.extend(own.is_some().then_some(at));
            segments.extend(own.unwrap_or(usual).into_iter().map(|bytes| document.segment(at, bytes, Work::default())));
        }
        document.segments = segments;
        document.number_repetitions();
        hashes.sort_unstable();
        hashes.dedup();
        // The marks are a convenience: a store that cannot be written must not keep a document from being read.
        let previous = (!id.is_empty()).then(|| store.note_version(id, &hashes).ok()).flatten().flatten();
        document.keep_former_sentences(&stored, &cut_by_hand);
        document.keep_former_cuts(&stored, &cut_by_hand);
        document.take_work(stored);
        for segment in &mut document.segments {
            let texts = [segment.source(), &document.file.paragraphs[segment.paragraph].text];
            segment.is_changed = segment.is_overruled()
                || previous.as_ref().is_some_and(|known| {
                    texts.iter().all(|text| known.binary_search(&hash_text(&tags::plain(text))).is_err())
                });
        }
        Ok(document)
    }

    pub fn file(&self) -> &DocumentFile {
        &self.file
    }

    pub fn paragraph(&self, paragraph: usize) -> &str {
        &self.file.paragraphs[paragraph].text
    }

    /// A segment whose repetition is not counted yet.
    pub fn segment(&self, paragraph: usize, bytes: Range<usize>, work: Work) -> Segment {
        let (source, tags) = tags::renumber(&self.paragraph(paragraph)[bytes.clone()]);
        let slot = self.file.paragraphs[paragraph].slot.clone();
        Segment {
            key: SegmentKey { source, ..SegmentKey::default() },
            paragraph,
            bytes,
            tags,
            slot,
            is_changed: false,
            work,
            former: Former::default(),
        }
    }

    /// What a segment's tags are, by their numbers, as far as the format says.
    pub fn tag_names(&self, segment: &Segment) -> Vec<(usize, &str)> {
        let names = &self.file.paragraphs[segment.paragraph].tag_names;
        let named =
            (1..).zip(&segment.tags).filter_map(|(number, &own)| Some((number, names.get(own as usize - 1)?.as_str())));
        named.filter(|(_, name)| !name.is_empty()).collect()
    }

    pub(crate) fn number_repetitions(&mut self) {
        let mut key = keyer();
        self.segments.iter_mut().for_each(|segment| segment.key = key(segment.unit(), segment.source()));
        let mut by_source: Vec<_> =
            self.segments.iter().map(|segment| source_hash(segment.source())).zip(0..).collect();
        by_source.sort_unstable();
        self.by_source = by_source.into();
    }

    /// The segments that have this source, however its accents are encoded, in order.
    pub fn with_source<'a>(&'a self, source: &'a str) -> impl Iterator<Item = usize> {
        let (hash, source) = (source_hash(source), composed(source));
        let from = &self.by_source[self.by_source.partition_point(|(own, _)| *own < hash)..];
        let alike = from.iter().take_while(move |(own, _)| *own == hash).map(|(_, at)| *at);
        alike.filter(move |&at| composed(self.segments[at].source()) == source)
    }

    /// With the segment itself, unless it is another document's.
    pub(crate) fn repetitions_of<'a>(&'a self, segment: &'a Segment) -> impl Iterator<Item = usize> {
        self.with_source(segment.source()).filter(|&at| self.segments[at].usage() == segment.usage())
    }

    /// What a paragraph is in its file.
    pub fn setting(&self, paragraph: usize) -> Setting {
        self.file.paragraphs[paragraph].setting
    }

    pub fn blocks(&self) -> &[Block] {
        &self.file.blocks
    }

    pub fn segments_of(&self, paragraph: usize) -> Range<usize> {
        let first_from = |paragraph: usize| self.segments.partition_point(|segment| segment.paragraph < paragraph);
        first_from(paragraph)..first_from(paragraph + 1)
    }

    /// A paragraph's key, and where its segments stand.
    pub fn cuts(&self, paragraph: usize) -> (SegmentKey, Cuts) {
        let source = self.paragraph(paragraph);
        let repetition = self.file.paragraphs[..paragraph].iter().filter(|other| other.text == source).count() as u32;
        let own = self.segments.iter().filter(|segment| segment.paragraph == paragraph);
        (
            SegmentKey { source: source.to_owned(), repetition, ..SegmentKey::default() },
            own.map(|segment| segment.bytes.clone()).collect(),
        )
    }

    /// A segment with the same source and usage, and another translation.
    pub(crate) fn rival(&self, at: usize) -> Option<usize> {
        let wording = self.segments[at].wording();
        let differs = |other: &Segment| !["", &wording].contains(&other.wording().as_str());
        self.repetitions_of(&self.segments[at]).find(|&other| differs(&self.segments[other]))
    }

    /// That of the segment before.
    pub fn context(&self, segment: usize) -> Option<i64> {
        Some(context_of(self.segments.get(segment.checked_sub(1)?)?.source()))
    }

    pub fn place(&self, at: usize) -> Place {
        let segment = &self.segments[at];
        let keeps_edges = segment.slot.as_ref().is_some_and(|slot| slot.is_lenient);
        let shares_source = self.plural_forms(at).filter(|form| form.source() == segment.source()).count() > 1;
        Place { context: self.context(at), usage: usage_of(segment.usage()), shares_source, keeps_edges }
    }

    /// The segments of the same PO entry.
    fn plural_forms(&self, at: usize) -> impl Iterator<Item = &Segment> {
        let form_of = |segment: &Segment| segment.message().map_or(0, |message| message.form);
        let first = at.saturating_sub(form_of(&self.segments[at]));
        let further = self.segments[first + 1..].iter().take_while(move |other| form_of(other) > 0);
        std::iter::once(&self.segments[first]).chain(further)
    }

    /// Nothing to save yet.
    pub fn changes(&self) -> Changes {
        Changes { document: self.id.clone(), read_at: Some(self.read_at), ..Changes::default() }
    }

    /// What confirming a segment does to the memory.
    pub(crate) fn learning(&self, at: usize) -> Effect {
        let Place { context, usage, .. } = self.place(at);
        Effect::Learn { context, usage }
    }
}
