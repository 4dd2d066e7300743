//! Importing memories and word lists.

use std::path::{Path, PathBuf};

use super::{Project, Snapshot};
use crate::error::{Error, Result};
use crate::formats::records::Skipped;
use crate::formats::{files, tsv, word_lists};
use crate::lexicon::definitions;
use crate::memory::store::Batch;
use crate::progress::Progress;
use crate::text::language::WordBreaks;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, clap::ValueEnum)]
pub(crate) enum ImportKind {
    /// Translated sentences
    #[default]
    Memory,
    /// Translations that override the examples
    Terms,
    /// Word translations, for alignment and as the last resort
    Dictionary,
    /// Synonyms and hypernyms of the source language
    Thesaurus,
}

#[derive(Debug)]
pub(crate) struct ImportReport {
    pub(crate) imported: usize,
    pub(crate) duplicates: usize,
    pub(crate) skipped: Vec<(PathBuf, Skipped)>,
}

impl ImportReport {
    pub(crate) fn summary(&self) -> String {
        format!("{} imported, {} duplicates, {} skipped", self.imported, self.duplicates, self.skipped.len())
    }

    /// A line for each skipped row.
    pub(crate) fn details(&self) -> impl Iterator<Item = String> {
        self.skipped.iter().map(|(path, row)| format!("{}: line {}: skipped: {}", path.display(), row.line, row.cause))
    }
}

impl Project {
    /// Imports all files or none, and returns when all is learned. `on_stored` is called once the text
    /// is in the store, where it can already be matched.
    pub(crate) fn import(
        &mut self,
        paths: &[PathBuf],
        kind: ImportKind,
        progress: &Progress,
        on_stored: impl FnOnce(),
    ) -> Result<(ImportReport, Snapshot)> {
        progress.begin("Reading", paths.len())?;
        let (mut batches, mut skipped) = (Vec::new(), Vec::new());
        for path in paths {
            let (batch, rows) = self.read_batch(path, kind)?;
            batches.push(batch);
            skipped.extend(rows.into_iter().map(|row| (path.clone(), row)));
            progress.advance(1)?;
        }
        let gained = self.store.import(&batches)?;
        drop(batches);
        on_stored();
        let snapshot = self.snapshot(progress).or_else(|error| {
            gained.imports.iter().try_for_each(|&import| self.store.take_back(import))?;
            Err(error)
        })?;
        Ok((ImportReport { imported: gained.imported, duplicates: gained.duplicates, skipped }, snapshot))
    }

    fn read_batch(&self, path: &Path, kind: ImportKind) -> Result<(Batch, Vec<Skipped>)> {
        let (extension, file) = (files::extension(path), files::name(path));
        if ["tmx", "tbx", "xlsx", "xlf", "xliff", "sdlxliff", "mqxliff", "po", "docx", "reibun"]
            .contains(&extension.as_str())
        {
            return Err(Error::file(
                path,
                format!("Reibun cannot import .{extension} files; save it as tab-separated text"),
            ));
        }
        let entries = match kind {
            ImportKind::Memory => {
                let units = tsv::read(path)?;
                return Ok((Batch { file, units: units.kept, ..Batch::default() }, units.skipped));
            }
            ImportKind::Terms => word_lists::read_terms(path)?,
            ImportKind::Dictionary => {
                word_lists::read_dictionary(path, self.languages()[1].profile().word_breaks == WordBreaks::Ipadic)?
            }
            ImportKind::Thesaurus => {
                let [analyser, _] = self.analysers()?;
                word_lists::read_thesaurus(path, |headword, definition| {
                    definitions::extract(headword, definition, &analyser)
                })?
            }
        };
        Ok((Batch { file, entries: entries.kept, ..Batch::default() }, entries.skipped))
    }
}
