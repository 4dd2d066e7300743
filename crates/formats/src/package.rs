//! The zip archives that hold Office, OpenDocument and InDesign files.

use std::collections::HashMap;
use std::io::{Cursor, Read, Write};

use encoding_rs::UTF_8;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use reibun_text::files::MOST_UNPACKED_BYTES;

use super::encoding::Text;
use super::xml::{self, Element};
use crate::FormatError;

/// Opens both Office's old binary files and its encrypted ones.
const COMPOUND_FILE: [u8; 4] = [0xd0, 0xcf, 0x11, 0xe0];

pub(crate) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// The new content of each part that was edited.
    edited: HashMap<String, Vec<u8>>,
}

pub(crate) fn is_package(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&COMPOUND_FILE)
}

fn damaged(cause: impl std::fmt::Display) -> FormatError {
    FormatError::BrokenArchive { cause: cause.to_string() }
}

/// The name of the part that a target means, seen from a folder.
fn resolve(folder: &str, target: &str) -> String {
    let (start, mut steps) = (if target.starts_with('/') { "" } else { folder }, Vec::new());
    for step in start.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => steps.truncate(steps.len().saturating_sub(1)),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

impl<'a> Package<'a> {
    pub(crate) fn open(bytes: &'a [u8]) -> Result<Self, FormatError> {
        if bytes.starts_with(&COMPOUND_FILE) {
            return Err(FormatError::EncryptedOrOld);
        }
        let (mut archive, mut unpacked) = (ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, 0u64);
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(damaged)?;
            unpacked = unpacked.saturating_add(entry.size());
            if entry.encrypted() {
                return Err(FormatError::Encrypted);
            } else if unpacked > MOST_UNPACKED_BYTES {
                return Err(FormatError::UnpacksPastLimit { part: entry.name().map_err(damaged)?.to_string() });
            }
        }
        Ok(Self { archive, edited: HashMap::new() })
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.archive.index_for_name(name).is_some()
    }

    /// In the archive's order.
    pub(crate) fn entry_names(&self) -> Vec<String> {
        (0..self.archive.len())
            .filter_map(|index| Some(self.archive.name_for_index(index)?.ok()?.into_owned()))
            .collect()
    }

    /// A part's bytes, with the edits so far.
    pub(crate) fn entry_bytes(&mut self, name: &str) -> Result<Vec<u8>, FormatError> {
        if let Some(bytes) = self.edited.get(name) {
            return Ok(bytes.clone());
        }
        let (entry, mut bytes) = (self.archive.by_name(name).map_err(|_| FormatError::PartMissing)?, Vec::new());
        let size = entry.size();
        entry
            .take(size + 1)
            .read_to_end(&mut bytes)
            .map_err(|cause| FormatError::PartDamaged { cause: cause.to_string() })?;
        if bytes.len() as u64 > size {
            return Err(FormatError::PartLargerThanStated);
        }
        Ok(bytes)
    }

    pub(crate) fn set_entry(&mut self, name: &str, bytes: Vec<u8>) {
        self.edited.insert(name.to_owned(), bytes);
    }

    /// A part's text and its root element.
    pub(crate) fn xml(&mut self, name: &str) -> Result<(Text, Element), FormatError> {
        let mut read = || {
            let text = Text::decode(&self.entry_bytes(name)?, UTF_8)?;
            xml::parse(&text.content).map(|root| (text, root))
        };
        read().map_err(|cause: FormatError| cause.in_part(name))
    }

    /// The parts that an Office part refers to: the last word of each one's type, its id, and its name.
    /// The package itself has the empty name.
    pub(crate) fn related(&mut self, part: &str) -> Result<Vec<[String; 3]>, FormatError> {
        let (folder, file) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
        let list = format!("{folder}_rels/{file}.rels");
        if !self.has(&list) {
            return Ok(Vec::new());
        }
        let describe = |relation: &Element| {
            let name = resolve(folder, relation.attribute("Target")?);
            Some([
                relation.attribute("Type")?.rsplit('/').next()?.to_owned(),
                relation.attribute("Id")?.to_owned(),
                name,
            ])
        };
        Ok(self.xml(&list)?.1.elements().filter_map(describe).collect())
    }

    /// The parts that one refers to and that are there: by the order of `kinds`, and then by their numbers.
    pub(crate) fn related_as(&mut self, part: &str, kinds: &[&str]) -> Result<Vec<String>, FormatError> {
        let mut found = Vec::new();
        for [kind, _, name] in self.related(part)?.into_iter().filter(|[.., name]| self.has(name)) {
            found.extend(kinds.iter().position(|own| *own == kind).map(|rank| (rank, name.len(), name)));
        }
        found.sort();
        found.dedup();
        Ok(found.into_iter().map(|(.., name)| name).collect())
    }

    /// The parts that these elements of a part name by `r:id`, each once.
    pub(crate) fn referred_to(&mut self, part: &str, elements: &[&Element]) -> Result<Vec<String>, FormatError> {
        let mut names: HashMap<String, String> =
            self.related(part)?.into_iter().map(|[_, id, name]| (id, name)).collect();
        let ids = elements.iter().filter_map(|own| own.attributes.iter().find(|(name, _)| name.ends_with(":id")));
        Ok(ids.filter_map(|(_, id)| names.remove(id)).collect())
    }

    /// The name of an Office file's main part.
    pub(crate) fn main_part(&mut self, usual: &str) -> Result<String, FormatError> {
        let main = self.related("")?.into_iter().find(|[kind, ..]| kind == "officeDocument");
        Ok(main.map_or(usual.to_owned(), |[.., name]| name))
    }

    /// Gives a part's text and root element to `change`, which returns the new text if there is one.
    pub(crate) fn edit(
        &mut self,
        name: &str,
        change: impl FnOnce(&str, &Element) -> Result<Option<String>, FormatError>,
    ) -> Result<(), FormatError> {
        let (text, root) = self.xml(name)?;
        let content = change(&text.content, &root).map_err(|cause: FormatError| cause.in_part(name))?;
        if let Some(bytes) = content.and_then(|content| text.encode_like(&content)) {
            self.edited.insert(name.to_owned(), bytes);
        }
        Ok(())
    }

    /// The archive with its edits, if there were any.
    pub(crate) fn finish(mut self) -> Result<Option<Vec<u8>>, FormatError> {
        let edited = std::mem::take(&mut self.edited);
        if edited.is_empty() { Ok(None) } else { self.with(&edited).map(Some) }
    }

    /// The archive with some parts replaced, and all others as they are and where they are.
    fn with(mut self, parts: &HashMap<String, Vec<u8>>) -> Result<Vec<u8>, FormatError> {
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        for index in 0..self.archive.len() {
            let entry = self.archive.by_index_raw(index).map_err(damaged)?;
            let name = entry.name().map_err(damaged)?.into_owned();
            if let Some(content) = parts.get(&name) {
                let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
                writer.start_file(name, options).map_err(damaged)?;
                writer.write_all(content).map_err(damaged)?;
            } else {
                writer.raw_copy_file(entry).map_err(damaged)?;
            }
        }
        Ok(writer.finish().map_err(damaged)?.into_inner())
    }
}
