//! The archives in which other translation tools send their bilingual files. Each is one document, whose traversal
//! runs through its XLIFF parts. Parts are read in memory, so their names never become paths.

pub mod trados;

use reibun_text::records::{Record, Records};

use super::pass::{Pass, Visitor};
use super::{Languages, Paragraph, xliff};
use crate::FormatError;
use crate::options::Options;
use crate::package::Package;

/// Stands between the part's name and the unit's key. XML cannot hold it, so no key has it.
const KEY_SEPARATOR: char = '\u{5}';

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bundle {
    Trados,
    MemoQ,
}

/// A bilingual file in a bundle.
struct BundledFile {
    entry: String,
    /// What the translator knows it by, which a new version of the bundle keeps.
    name: String,
}

impl Bundle {
    /// The parts to translate, and their languages where the bundle names them itself.
    fn parts(
        self,
        package: &mut Package,
        options: &Options,
    ) -> Result<(Vec<BundledFile>, Option<Languages>), FormatError> {
        if self == Self::Trados {
            // One for other languages is refused by `check_languages`, which a trial run leaves out.
            let mut directions = trados::directions(package)?;
            let chosen = directions.swap_remove(trados::choose(&directions, options).unwrap_or(0));
            return Ok((chosen.parts, Some(chosen.languages)));
        }
        // Earlier versions lie in folders.
        let is_current = |entry: &String| has_ending(entry, ".mqxliff") && !entry.contains(['/', '\\']);
        let entries = package.entry_names().into_iter().filter(is_current);
        let parts: Vec<_> = entries.map(|entry| BundledFile { name: entry.clone(), entry }).collect();
        if parts.is_empty() {
            return Err(FormatError::NoMemoqExport);
        }
        Ok((parts, None))
    }

    /// The changed bundle, if anything changed, and its languages.
    pub(super) fn traverse(
        self,
        bytes: &[u8],
        options: &Options,
        visit: Visitor,
    ) -> Result<(Option<Vec<u8>>, Languages), FormatError> {
        let mut package = Package::open(bytes)?;
        let (parts, mut languages) = self.parts(&mut package, options)?;
        for BundledFile { entry, name } in &parts {
            let mut visit_part = |mut paragraph: Paragraph| {
                if let Some(slot) = &mut paragraph.slot {
                    if !slot.key.is_empty() {
                        slot.key = format!("{name}{KEY_SEPARATOR}{}", slot.key);
                    }
                    if parts.len() > 1 {
                        let gap = if slot.comment.is_empty() { "" } else { " · " };
                        slot.comment = format!("{name}{gap}{}", slot.comment);
                    }
                }
                visit(paragraph)
            };
            package.edit(entry, |source, _| {
                let mut pass = Pass::new(source, &mut visit_part);
                let declared = xliff::traverse(&mut pass, options)?;
                languages.get_or_insert(declared);
                Ok(pass.finish())
            })?;
        }
        Ok((package.finish()?, languages.unwrap_or_default()))
    }

    /// The pairs of its memories, and then its approved segments.
    pub(super) fn units(self, bytes: &[u8], options: &Options) -> Result<Records<Record>, FormatError> {
        let mut package = Package::open(bytes)?;
        let mut all = trados::memories(&mut package, options);
        for BundledFile { entry, .. } in self.parts(&mut package, options)?.0 {
            let own = xliff::units(&package.xml(&entry)?.0.content, options);
            let own = own.map_err(|cause: FormatError| cause.in_part(&entry))?;
            all.kept.extend(own.kept);
            all.skipped.extend(own.skipped);
        }
        Ok(all)
    }
}

fn has_ending(entry: &str, ending: &str) -> bool {
    entry.to_lowercase().ends_with(ending)
}
