//! Importing memories, word lists and drafts.

use std::ops::Deref;
use std::path::{Path, PathBuf};

use reibun_formats::memories::{self, Format};
use reibun_formats::options::{Choices, Options};
use reibun_formats::{srx, word_lists};
use reibun_language::lexicon::definitions;
use reibun_memory::store::{Batch, Gained};
use reibun_text::error::Result;
use reibun_text::files;
use reibun_text::progress::Progress;
use reibun_text::records::{Entry, EntryKind, FileDraft, Records, Skipped};

use super::{Project, Snapshot, file};
use crate::handles::Memory;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, clap::ValueEnum)]
pub enum ImportKind {
    /// Translated sentences
    #[default]
    Memory,
    /// Translations that override the examples
    Terms,
    /// Word translations, for alignment and as the last resort
    Dictionary,
    /// Synonyms and hypernyms of the source language
    Thesaurus,
    /// A machine's translations, which are kept apart from the memory
    Drafts,
}

/// What the files of an import hold.
#[derive(Default)]
struct Contents {
    batches: Vec<Batch>,
    drafts: Vec<(PathBuf, Vec<FileDraft>)>,
}

#[derive(Debug, Default)]
pub struct ImportReport {
    pub imported: usize,
    pub duplicates: usize,
    pub skipped: Vec<(PathBuf, Skipped)>,
    remarks: Vec<String>,
}

impl ImportReport {
    pub fn of(gained: &Gained) -> Self {
        Self { imported: gained.imported, duplicates: gained.duplicates, ..Self::default() }
    }

    pub fn summary(&self) -> String {
        format!("{} imported, {} duplicates, {} skipped", self.imported, self.duplicates, self.skipped.len())
    }

    /// A line for each remark and each skipped unit.
    pub fn details(&self) -> impl Iterator<Item = String> {
        let skipped = self
            .skipped
            .iter()
            .map(|(path, row)| format!("{}: line {}: skipped: {}", path.display(), row.line, row.cause));
        self.remarks.iter().cloned().chain(skipped)
    }

    fn take<T>(&mut self, path: &Path, records: Records<T>) -> Vec<T> {
        self.remarks.extend(records.remark.map(|remark| format!("{}: {remark}", path.display())));
        self.skipped.extend(records.skipped.into_iter().map(|row| (path.to_owned(), row)));
        records.kept
    }
}

impl<P: Deref<Target = Project>> Memory<P> {
    fn read_file(
        &self,
        path: &Path,
        kind: ImportKind,
        options: &Options,
        read: &mut Contents,
        report: &mut ImportReport,
    ) -> Result<()> {
        let (file, alone) = (files::name(path), |entry: Entry| vec![entry]);
        let entries = match kind {
            ImportKind::Memory if Format::of(path)? != Format::Tbx => {
                let records = report.take(path, memories::read_memory(path, options)?);
                read.batches.push(Batch { file, records, ..Batch::default() });
                return Ok(());
            }
            ImportKind::Drafts => {
                read.drafts.push((path.to_owned(), report.take(path, memories::read_drafts(path, options)?)));
                return Ok(());
            }
            ImportKind::Memory | ImportKind::Terms => memories::read_entries(path, EntryKind::Term, options)?,
            ImportKind::Dictionary => word_lists::read_dictionary(path, options)?.map(alone),
            ImportKind::Thesaurus => {
                let [analyser, _] = self.project.analysers()?;
                word_lists::read_thesaurus(path, options, |headword, definition| {
                    definitions::extract(headword, definition, &analyser)
                })?
                .map(alone)
            }
        };
        read.batches.push(Batch { file, entries: report.take(path, entries), ..Batch::default() });
        Ok(())
    }
}

impl Memory<&mut Project> {
    /// Imports all files or none, and returns when all is learned. `on_stored` is called once the text
    /// is in the store, where it can already be matched.
    pub fn import(
        &mut self,
        paths: &[PathBuf],
        kind: ImportKind,
        choices: &Choices,
        progress: &Progress,
        on_stored: impl FnOnce(),
    ) -> Result<(ImportReport, Snapshot)> {
        progress.begin("Reading", paths.len())?;
        let (mut read, mut report, mut rules, options) =
            (Contents::default(), ImportReport::default(), None, self.project.documents().options(choices));
        for path in paths {
            if Format::of(path).is_ok_and(|format| format == Format::Srx) {
                let count = srx::read(path, &options)?.len();
                report.remarks.push(format!("{}: its {count} rules now say where sentences end", path.display()));
                rules = Some(file::relative(&self.project.path, path)?);
            } else {
                self.read_file(path, kind, &options, &mut read, &mut report)?;
            }
            progress.advance(1)?;
        }
        let gained = match kind {
            ImportKind::Drafts => self.project.drafts_mut().import_drafts(&read.drafts)?,
            _ => self.project.store.import(&read.batches)?,
        };
        drop(read);
        on_stored();
        let snapshot = self.learn_import(&gained, progress)?;
        if rules.is_some() {
            self.project.change_file(|file, _| Ok(std::mem::replace(&mut file.segmentation, rules)))?;
        }
        Ok((ImportReport { imported: gained.imported, duplicates: gained.duplicates, ..report }, snapshot))
    }

    /// An import that is cancelled while it is learned is taken back.
    pub(crate) fn learn_import(&mut self, gained: &Gained, progress: &Progress) -> Result<Snapshot> {
        self.project.analysis_mut().snapshot(progress).or_else(|error| {
            gained.action.into_iter().try_for_each(|action| self.project.store.abandon(action))?;
            Err(error)
        })
    }
}
