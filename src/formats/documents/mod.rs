//! Documents to translate. For each format, one traversal both reads and writes: it offers each paragraph to a
//! visitor, and changes the file only where the visitor answers with a translation.

mod docx;
mod html;
pub(super) mod inline;
mod markdown;
mod markup;
mod odt;
mod pass;
mod po;
#[cfg(test)]
mod tests;
mod xliff;

use std::collections::HashMap;
use std::path::Path;

use super::encoding::{Text, opening};
use super::options::Options;
use super::package::{self, Package};
use super::records::{Record, Records, State};
use super::{files, memories, xml};
use crate::error::{InFile, Result};
use crate::text::tags;
use pass::{Pass, Visitor};

/// The source and target language that a bilingual file names.
type Languages = [Option<String>; 2];

pub(crate) const EXTENSIONS: [&str; 14] = [
    "docx", "odt", "html", "htm", "xhtml", "md", "markdown", "txt", "po", "pot", "xlf", "xliff", "sdlxliff", "mqxliff",
];

#[derive(Clone, Default, PartialEq, Debug)]
pub(crate) struct Translation {
    pub(crate) text: String,
    pub(crate) state: State,
}

/// A stretch of text with its inline tags.
#[derive(Clone, Default, Debug)]
pub(crate) struct Paragraph {
    pub(crate) text: String,
    /// What each tag is, by its number from 1.
    pub(crate) tag_names: Vec<String>,
    /// In a bilingual file, where the paragraph is one segment.
    pub(crate) slot: Option<Box<Slot>>,
}

/// What a bilingual file says of a segment.
#[derive(Clone, Default, Debug)]
pub(crate) struct Slot {
    pub(crate) translation: Translation,
    pub(crate) is_locked: bool,
    /// Whether it may leave out a placeholder, as a plural form may.
    pub(crate) is_lenient: bool,
    /// Its context and notes.
    pub(crate) comment: String,
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Format {
    PlainText,
    Html,
    Markdown,
    Po,
    Xliff,
    Docx,
    Odt,
}

impl Format {
    fn of(extension: &str, bytes: &[u8]) -> std::result::Result<Self, String> {
        let unfit = [
            "doc", "pdf", "rtf", "pptx", "ppt", "xls", "ods", "odp", "idml", "epub", "zip", "xml", "json", "reibun",
            "sqlite",
        ];
        Ok(match extension {
            "txt" => Self::PlainText,
            "html" | "htm" | "xhtml" => Self::Html,
            "md" | "markdown" => Self::Markdown,
            "po" | "pot" => Self::Po,
            "xlf" | "xliff" | "sdlxliff" | "mqxliff" => Self::Xliff,
            "docx" | "docm" | "dotx" => Self::Docx,
            "odt" | "ott" => Self::Odt,
            "doc" => return Err("this is Word's old .doc format; save it as .docx".into()),
            _ if xml::root_name(&opening(bytes)).is_some_and(|root| root == "xliff") => Self::Xliff,
            _ if unfit.contains(&extension)
                || memories::EXTENSIONS.contains(&extension)
                || package::is_package(bytes) =>
            {
                return Err(format!(
                    "Reibun translates DOCX, ODT, HTML, Markdown, plain text, PO and XLIFF, not .{extension} files"
                ));
            }
            _ => Self::PlainText,
        })
    }

    /// Where a text names its encoding.
    fn declaration(self, text: &str) -> Option<std::ops::Range<usize>> {
        match self {
            Self::Html => html::declaration(text).or_else(|| xml::declaration(text)),
            Self::Po => po::declaration(text),
            Self::Xliff => xml::declaration(text),
            _ => None,
        }
    }
}

pub(crate) struct DocumentFile {
    format: Format,
    bytes: Vec<u8>,
    options: Options,
    pub(crate) paragraphs: Vec<Paragraph>,
    /// The source and target language that a bilingual file names.
    languages: [Option<String>; 2],
}

impl DocumentFile {
    pub(crate) fn read(path: &Path, options: &Options) -> Result<Self> {
        Self::from_bytes(files::read_bytes(path)?, &files::extension(path), options).in_file(path)
    }

    fn from_bytes(bytes: Vec<u8>, extension: &str, options: &Options) -> std::result::Result<Self, String> {
        let (format, options, mut paragraphs) = (Format::of(extension, &bytes)?, options.clone(), Vec::new());
        let file = Self { format, bytes, options, paragraphs: Vec::new(), languages: [None, None] };
        let (_, languages) = file.traverse(&mut |paragraph| {
            paragraphs.push(paragraph);
            None
        })?;
        Ok(Self { paragraphs, languages, ..file })
    }

    /// Refuses a bilingual file that is for other languages.
    pub(crate) fn check_languages(&self) -> std::result::Result<(), String> {
        match self.options.is_reversed(&self.languages)? {
            true => {
                Err(self.options.wrong_languages(self.languages.iter().flatten(), ", which is the other direction"))
            }
            false => Ok(()),
        }
    }

    /// The file with a translation, or none, for each paragraph.
    pub(crate) fn write(&self, translations: Vec<Option<Translation>>) -> std::result::Result<Vec<u8>, String> {
        let mut translations = translations.into_iter();
        Ok(self.traverse(&mut |_| translations.next().flatten())?.0.unwrap_or_else(|| self.bytes.clone()))
    }

    /// What a bilingual file holds for a memory.
    pub(super) fn translated_units(&self, options: &Options) -> std::result::Result<Records<Record>, String> {
        match self.format {
            Format::Po => po::units(&self.text()?.content, options),
            _ => xliff::units(&xml::parse(&self.text()?.content)?, options),
        }
    }

    fn text(&self) -> std::result::Result<Text, String> {
        let start = opening(&self.bytes);
        Text::detect(&self.bytes, self.format.declaration(&start).map(|bytes| &start[bytes]), &self.options)
    }

    /// The changed file, if anything changed, and the languages that it names.
    fn traverse(&self, visit: Visitor) -> std::result::Result<(Option<Vec<u8>>, Languages), String> {
        if matches!(self.format, Format::Docx | Format::Odt) {
            return self.traverse_package(visit).map(|bytes| (bytes, [None, None]));
        }
        let (text, mut languages) = (self.text()?, [None, None]);
        let mut pass = Pass::new(&text.content, visit);
        match self.format {
            Format::Html => markup::traverse(&mut pass, html::tokens(&text.content, 0..text.content.len())),
            Format::Markdown => markup::traverse(&mut pass, markdown::tokens(&text.content)),
            Format::Po => languages = po::traverse(&mut pass, &self.options)?,
            Format::Xliff => languages = xliff::traverse(&mut pass, &self.options)?,
            _ => plain_text(&mut pass),
        }
        Ok((pass.finish().map(|content| self.encode(&text, content)), languages))
    }

    fn traverse_package(&self, visit: Visitor) -> std::result::Result<Option<Vec<u8>>, String> {
        let (mut package, mut changed) = (Package::open(&self.bytes)?, HashMap::new());
        let is_word = self.format == Format::Docx;
        for name in if is_word { docx::parts(&mut package)? } else { odt::parts(&mut package)? } {
            let (text, root) = package.xml(&name)?;
            let mut pass = Pass::new(&text.content, visit);
            if is_word { docx::traverse(&mut pass, &root) } else { odt::traverse(&mut pass, &root) }
                .map_err(|cause| format!("{name}: {cause}"))?;
            changed.extend(pass.finish().and_then(|content| text.encode_like(&content)).map(|bytes| (name, bytes)));
        }
        (!changed.is_empty()).then(|| package.with(&changed)).transpose()
    }

    /// In the old encoding where that can hold the text. Otherwise in UTF-8, and saying so.
    fn encode(&self, old: &Text, mut content: String) -> Vec<u8> {
        let declared = self.format.declaration(&content);
        let says_utf8 = declared.clone().is_some_and(|name| content[name].to_lowercase().replace('-', "") == "utf8");
        let needs_declaring = matches!(self.format, Format::Html | Format::Po) || declared.is_some();
        let is_newly_unicode = old.is_bare_utf8() && old.content.is_ascii() && !content.is_ascii();
        if let Some(bytes) = old.encode_like(&content).filter(|_| !(is_newly_unicode && needs_declaring && !says_utf8))
        {
            return bytes;
        }
        match (self.format, declared) {
            (_, Some(name)) => content.replace_range(name, "UTF-8"),
            (Format::Html, None) => html::declare_utf8(&mut content),
            (Format::Po, None) => po::declare_utf8(&mut content),
            (Format::Xliff, None) => {}
            (_, None) => content.insert(0, '\u{feff}'),
        }
        if let Some(name) = xml::declaration(&content).filter(|_| self.format == Format::Html) {
            content.replace_range(name, "UTF-8");
        }
        content.into_bytes()
    }
}

/// Each line is a paragraph.
fn plain_text(pass: &mut Pass) {
    let mut start = 0;
    for line in pass.source.split(['\n', '\r']) {
        if let Some(translation) = pass.offer_text(line) {
            pass.replace(start..start + line.len(), tags::unescape(&translation).replace(['\n', '\r'], " "));
        }
        start += line.len() + 1;
    }
}
