//! Documents to translate. For each format, one traversal both reads and writes: it offers each paragraph to a
//! visitor, and changes the file only where the visitor answers with a translation.

mod bundles;
mod charset;
mod docx;
mod drawing;
mod emphasis;
pub(crate) mod format;
mod html;
mod html_strings;
mod idml;
pub(crate) mod inline;
mod markdown;
mod markup;
mod odt;
#[cfg(test)]
mod office_tests;
mod pass;
mod plain_text;
pub mod po;
mod pptx;
mod references;
mod resources;
mod runs;
mod setting;
mod structured;
mod subtitles;
#[cfg(test)]
mod tests;
mod unknown;
mod xliff;
mod xlsx;

use std::path::Path;

use reibun_text::error::{InFile, Result};
use reibun_text::files;
use reibun_text::records::{FileDraft, Record, Records, State};

use super::options::Options;
use crate::FormatError;
use bundles::Bundle;
pub use bundles::trados;
pub use emphasis::Emphasis;
pub use format::TYPES;
use format::{Format, Traversal};
use pass::{Pass, Visitor};
pub use setting::{Block, Role, Setting};
pub(crate) use structured::Rules as XmlRules;

/// The source and target language that a bilingual file names.
type Languages = [Option<String>; 2];

#[derive(Clone, Default, PartialEq, Debug)]
pub struct Translation {
    pub text: String,
    pub state: State,
}

/// A stretch of text with its inline tags.
#[derive(Clone, Default, Debug)]
pub struct Paragraph {
    pub text: String,
    /// What each tag is, by its number from 1.
    pub tag_names: Vec<String>,
    /// In a bilingual file, where the paragraph is one segment.
    pub slot: Option<Box<Slot>>,
    pub setting: Setting,
}

/// What a bilingual file says of a segment.
#[derive(Clone, Default, Debug)]
pub struct Slot {
    /// The file's own name for it, which a new version keeps: a unit's id, or `msgctxt`, `msgid` and the plural form.
    pub key: String,
    /// As in [`Record::usage`].
    pub usage: String,
    pub translation: Translation,
    /// A machine's translation that the file has for it.
    pub draft: Option<FileDraft>,
    pub is_locked: bool,
    /// Whether it may leave out a placeholder, as a plural form may.
    pub is_lenient: bool,
    /// Its context and notes.
    pub comment: String,
    /// In a PO file, what gettext asks of the translation.
    pub message: Option<po::Message>,
    /// Where HTML in its text became tags: its source and target with that HTML as text.
    pub literal: Option<[String; 2]>,
}

impl Paragraph {
    /// Goes back to HTML as text if there is work on that reading, so that the work is found and delivered as typed.
    pub fn keep_literal(&mut self, has_work: impl Fn(&str) -> bool) {
        let Some(slot) = &mut self.slot else { return };
        let Some([source, target]) = slot.literal.take_if(|[source, _]| has_work(source)) else { return };
        if !slot.translation.text.is_empty() {
            slot.translation.text = target;
        }
        (self.text, self.tag_names, slot.draft) = (source, Vec::new(), None);
    }
}

/// What ends a text's first line.
fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

pub struct DocumentFile {
    format: &'static Format,
    bytes: Vec<u8>,
    options: Options,
    pub paragraphs: Vec<Paragraph>,
    pub blocks: Vec<Block>,
    languages: Languages,
}

impl DocumentFile {
    pub fn read(path: &Path, options: &Options) -> Result<Self> {
        let (bytes, extension, mut options) = (files::read_bytes(path)?, files::extension(path), options.clone());
        if Format::of(&extension, &bytes).is_ok_and(Format::takes_rules) {
            options.xml_rules = XmlRules::for_document(path)?.map(Into::into);
        }
        Self::from_bytes(bytes, &extension, &options).in_file(path)
    }

    fn from_bytes(bytes: Vec<u8>, extension: &str, options: &Options) -> std::result::Result<Self, FormatError> {
        let (format, options, mut paragraphs) = (Format::of(extension, &bytes)?, options.clone(), Vec::new());
        let file = Self { format, bytes, options, paragraphs: Vec::new(), blocks: Vec::new(), languages: [None, None] };
        let (_, languages) = file.traverse(&mut |paragraph| {
            paragraphs.push(paragraph);
            None
        })?;
        Ok(Self { blocks: setting::blocks(&paragraphs), paragraphs, languages, ..file })
    }

    pub(crate) fn declared_languages(&self) -> &Languages {
        &self.languages
    }

    /// Refuses a bilingual file that is for other languages.
    pub fn check_languages(&self) -> std::result::Result<(), FormatError> {
        if self.is_trados_package() {
            return trados::check_languages(&self.bytes, &self.options);
        }
        match self.options.is_reversed(&self.languages)? {
            true => Err(FormatError::OtherDirection(Box::new(
                self.options.wrong_languages(self.languages.iter().flatten()),
            ))),
            false => Ok(()),
        }
    }

    /// The file with a translation, or none, for each paragraph.
    pub fn write(&self, translations: Vec<Option<Translation>>) -> std::result::Result<Vec<u8>, FormatError> {
        let mut translations = translations.into_iter();
        Ok(self.traverse(&mut |_| translations.next().flatten())?.0.unwrap_or_else(|| self.bytes.clone()))
    }

    fn is_trados_package(&self) -> bool {
        matches!(self.format.traversal, Traversal::Bundle(Bundle::Trados))
    }

    /// What [`Self::write`] returned, as it is saved under this name. A Trados package becomes its return package,
    /// unless the name is still that of a project package.
    pub fn saved_as(&self, bytes: Vec<u8>, output: &Path) -> std::result::Result<Vec<u8>, FormatError> {
        if self.is_trados_package() && files::extension(output) != trados::PROJECT_PACKAGE {
            return Ok(trados::returned(&bytes, &self.languages)?.unwrap_or(bytes));
        }
        Ok(bytes)
    }

    /// What it brings for the memory: its approved translations, and a package's memories.
    pub fn brought_pairs(&self) -> std::result::Result<Records<Record>, FormatError> {
        let mut slots = self.paragraphs.iter().filter_map(|paragraph| paragraph.slot.as_deref());
        let has_approved = self.format.is_bilingual() && slots.any(|slot| slot.translation.state == State::Confirmed);
        if has_approved || self.is_trados_package() {
            self.translated_units(&self.options)
        } else {
            Ok(Records::default())
        }
    }

    /// What a bilingual file holds for a memory.
    pub(crate) fn translated_units(&self, options: &Options) -> std::result::Result<Records<Record>, FormatError> {
        match (self.format.units, &self.format.traversal) {
            (Some(units), Traversal::Text { charset, .. }) => {
                units(&charset.decode(&self.bytes, &self.options)?.content, options)
            }
            (_, Traversal::Bundle(bundle)) => bundle.units(&self.bytes, options),
            _ => Err(FormatError::NotBilingual { format: self.format.name }),
        }
    }

    /// What a bilingual file holds if it is taken for a machine's work.
    pub fn drafts(&self) -> std::result::Result<Records<FileDraft>, FormatError> {
        match &self.format.traversal {
            Traversal::Text { charset, .. } if self.format.roots.contains(&"xliff") => {
                xliff::drafts(&charset.decode(&self.bytes, &self.options)?.content, &self.options)
            }
            Traversal::Bundle(_) => {
                let kept = self.paragraphs.iter().filter_map(|own| own.slot.as_ref()?.draft.clone()).collect();
                Ok(Records { kept, ..Records::default() })
            }
            _ => Ok(self.translated_units(&self.options)?.map(FileDraft::from)),
        }
    }

    /// The changed file, if anything changed, and the languages that it names.
    fn traverse(&self, visit: Visitor) -> std::result::Result<(Option<Vec<u8>>, Languages), FormatError> {
        match &self.format.traversal {
            Traversal::Text { traverse, charset } => {
                let text = charset.decode(&self.bytes, &self.options)?;
                let mut pass = Pass::new(&text.content, visit);
                let languages = traverse(&mut pass, &self.options)?;
                Ok((pass.finish().map(|content| charset.encode(&text, content)), languages))
            }
            Traversal::Bundle(bundle) => bundle.traverse(&self.bytes, &self.options, visit),
            Traversal::Package(traverse) => Ok((traverse(&self.bytes, &self.options, visit)?, Languages::default())),
        }
    }
}
