//! Writing a document with its translations, and saying what had to be mended.

use std::fmt;
use std::path::Path;

use reibun_formats::documents::Translation;
use reibun_text::error::{InFile, Result};
use reibun_text::files;
use reibun_text::records::State;
use reibun_text::tags::TagFault;
use reibun_text::tags::{self, Mended};

use super::{Document, Segment};

/// What a person should know of a segment before delivering it.
#[derive(Clone, PartialEq, Debug)]
pub struct Remark {
    /// From 0.
    pub segment: usize,
    pub text: String,
}

impl fmt::Display for Remark {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "segment {}: {}", self.segment + 1, self.text)
    }
}

pub struct Export {
    pub bytes: Vec<u8>,
    /// What was mended or is left out, in the order of the segments.
    pub remarks: Vec<Remark>,
}

/// A segment's translation as it goes into the file.
struct Delivery {
    /// With its tags numbered as in the paragraph.
    text: String,
    state: State,
    remarks: Vec<String>,
}

impl Segment {
    /// Nothing if it has no translation.
    fn delivery(&self) -> Option<Delivery> {
        let (source, target) = (self.source(), self.work.target.trim());
        let is_lenient = self.slot.as_ref().is_some_and(|slot| slot.is_lenient);
        if target.is_empty() {
            // To gettext, a translation may be just a space.
            let is_space = is_lenient && self.work.state == State::Confirmed && !self.work.target.is_empty();
            let text = [tags::EDGE, &self.work.target, tags::EDGE].concat();
            return is_space.then_some(Delivery { text, state: State::Confirmed, remarks: Vec::new() });
        }
        // Such a file has its own rules for placeholders, and its writer applies them.
        if is_lenient {
            let inner = target.trim_start_matches(tags::EDGE).trim_end_matches(tags::EDGE);
            let text = target.replacen(inner, &tags::keep_known([source, ""], inner), 1);
            return Some(Delivery { text, state: self.work.state, remarks: Vec::new() });
        }
        let Mended { mut text, repairs: mut remarks } = tags::mend(source, self.given_target(), target);
        let state = if remarks.is_empty() { self.work.state } else { self.work.state.min(State::Draft) };
        for tag in tags::missing(source, &text).into_iter().filter(|tag| tag.is_placeholder()) {
            remarks.push(TagFault::PlaceholderLeftOut { placeholder: tag.label.to_string() });
        }
        if self.slot.is_none() {
            text = tags::map_numbers(&text, |number| self.tags.get(number as usize - 1).copied());
        }
        Some(Delivery { text, state, remarks: remarks.iter().map(TagFault::to_string).collect() })
    }

    /// What the writer of a PO file does to its whole translation.
    fn gettext_remarks(&self, translation: &str) -> Vec<String> {
        let Some(message) = self.message() else { return Vec::new() };
        if translation.is_empty() {
            return Vec::new();
        }
        let delivered = message.deliver(translation);
        let mut remarks: Vec<_> =
            delivered.faults.iter().map(|fault| format!("{} It is marked fuzzy.", fault.flaw)).collect();
        if delivered.is_numbered {
            remarks.push("The placeholders changed places, so they are numbered.".into());
        }
        remarks
    }

    /// Whether a bilingual file has its translation already.
    fn is_as_given(&self) -> bool {
        let given = self.given_work();
        self.slot.is_some() && given.target == self.work.target.trim() && given.state == self.work.state
    }
}

impl Document {
    /// The file with each segment's target. One that has none stays as it is, and one that was mended is not confirmed.
    pub fn export(&self) -> Result<Export> {
        let (mut translations, mut remarks, mut start) = (vec![None; self.file.paragraphs.len()], Vec::new(), 0);
        for segments in self.segments.chunk_by(|a, b| a.paragraph == b.paragraph) {
            let mut deliveries = Vec::new();
            for (at, segment) in (start..).zip(segments) {
                let delivery = if segment.is_as_given() { None } else { segment.delivery() };
                let texts = delivery.iter().flat_map(|delivery| delivery.remarks.clone());
                remarks.extend(texts.map(|text| Remark { segment: at, text }));
                deliveries.push((segment, delivery));
            }
            let translation = self.paragraph_translation(&deliveries);
            if let Some(Translation { text, .. }) = &translation {
                remarks
                    .extend(segments[0].gettext_remarks(text).into_iter().map(|text| Remark { segment: start, text }));
            }
            translations[segments[0].paragraph] = translation;
            start += segments.len();
        }
        Ok(Export { bytes: self.file.write(translations).in_file(&self.path)?, remarks })
    }

    /// Writes it, and returns what was mended or is left out.
    pub fn export_to(&self, output: &Path) -> Result<Vec<Remark>> {
        let Export { bytes, remarks } = self.export()?;
        files::write_atomically(output, &self.file.saved_as(bytes, output).in_file(&self.path)?)?;
        Ok(remarks)
    }

    /// Nothing where the file is to stay as it is.
    fn paragraph_translation(&self, segments: &[(&Segment, Option<Delivery>)]) -> Option<Translation> {
        let (first, delivery) = &segments[0];
        if first.slot.is_some() && delivery.is_none() {
            return (!first.is_as_given()).then(Translation::default);
        }
        let source = self.paragraph(first.paragraph);
        let text = self.assemble(source, segments);
        let state = delivery.as_ref().map_or(first.work.state, |delivery| delivery.state);
        (first.slot.is_some() || text != source).then_some(Translation { text, state })
    }

    fn assemble(&self, paragraph: &str, segments: &[(&Segment, Option<Delivery>)]) -> String {
        let (mut text, mut copied, mut follows_translation) = (String::new(), 0, false);
        for (segment, delivery) in segments {
            let (source, gap) = (&paragraph[segment.bytes.clone()], &paragraph[copied..segment.bytes.start]);
            let target = delivery.as_ref().map_or(source, |delivery| &delivery.text);
            let is_translated = target != source;
            // Between sentences, Japanese has no space and English has one.
            match (&*tags::Stripped::new(gap).plain, self.profiles.map(|profile| profile.spaced)) {
                ("" | "\u{3000}", [false, true]) if copied > 0 && (is_translated || follows_translation) => {
                    let gap = gap.replace('\u{3000}', "");
                    let at = tags::find(&gap)
                        .find(|(_, tag)| tag.role == tags::Role::Open)
                        .map_or(gap.len(), |(bytes, _)| bytes.start);
                    text.extend([&gap[..at], " ", &gap[at..]]);
                }
                (" ", [true, false]) if copied > 0 && is_translated && follows_translation => {
                    text += &gap.replace(' ', "")
                }
                _ => text += gap,
            }
            text += target;
            (copied, follows_translation) = (segment.bytes.end, is_translated);
        }
        text + &paragraph[copied..]
    }
}
