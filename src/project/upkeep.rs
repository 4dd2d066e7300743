//! Upkeep of the project's own memory. It reads the store, and so never meets the pairs of another memory.

use std::path::Path;
use std::sync::Arc;

use super::Project;
use crate::error::{Error, Result};
use crate::formats::memories;
use crate::memory::pairs::{Pair, PairId};
use crate::memory::provenance::Provenance;
use crate::memory::upkeep::{Filter, Grouping, Origin, Preview, Rewrite, Selection};
use crate::progress::Progress;

/// A pair as a list shows it.
pub(crate) struct Listed {
    pub(crate) pair: Arc<Pair>,
    pub(crate) provenance: Provenance,
}

impl Listed {
    /// The source and the target with their tags.
    pub(crate) fn texts(&self) -> [&str; 2] {
        self.pair.tagged.as_deref().map_or([&self.pair.source, &self.pair.target], |[source, target]| [source, target])
    }
}

impl Project {
    /// Opens the project once more, on any thread, so that long reading there holds nobody up.
    pub(crate) fn opener(&self) -> impl FnOnce() -> Result<Self> + Send + use<> {
        let path = self.path.clone();
        move || Self::open(&path)
    }

    /// All imports of files with these names.
    pub(crate) fn origin_named(&self, files: &[String]) -> Result<Origin> {
        let mut imports = self.imports()?;
        if let Some(file) = files.iter().find(|file| imports.iter().all(|import| import.file != **file)) {
            return Err(Error::file(&self.path, format!("no file named {file} was imported")));
        }
        imports.retain(|import| files.contains(&import.file));
        Ok(Origin::Imports(imports.into_iter().map(|import| import.id).collect()))
    }

    pub(crate) fn select(&self, filter: &Filter, grouping: Option<Grouping>, progress: &Progress) -> Result<Selection> {
        self.store.select(filter, grouping, progress)
    }

    /// One for each number, or nothing where the pair has left the memory.
    pub(crate) fn list(&self, pairs: &[PairId]) -> Result<Vec<Option<Listed>>> {
        let found = self.store.pairs_numbered(pairs)?.into_iter().zip(self.store.provenances(pairs)?);
        Ok(found.map(|(pair, provenance)| Some(Listed { pair: pair?, provenance })).collect())
    }

    /// As one action. Of each group the first pair stays. Returns how many went.
    pub(crate) fn delete_selection(&mut self, selection: &Selection) -> Result<usize> {
        self.store.delete_selection(selection)
    }

    pub(crate) fn preview_rewrite(
        &self,
        pairs: &[PairId],
        rewrite: &Rewrite,
        most_samples: usize,
        progress: &Progress,
    ) -> Result<Preview> {
        let mut preview = Preview::default();
        self.store.each_text(pairs, progress, |id, texts| rewrite.foresee(id, texts, &mut preview, most_samples))?;
        Ok(preview)
    }

    /// As one action. Returns how many pairs changed.
    pub(crate) fn rewrite_pairs(&mut self, pairs: &[PairId], rewrite: &Rewrite) -> Result<usize> {
        self.store.rewrite_pairs(pairs, rewrite)
    }

    /// Returns how many pairs were written.
    pub(crate) fn export_pairs(&self, pairs: &[PairId], output: &Path) -> Result<usize> {
        self.check_output(output, None)?;
        let records = self.store.records_of(pairs)?;
        memories::write_memory(output, &records, self.languages()).map(|()| records.len())
    }
}
