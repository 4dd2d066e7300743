//! Upkeep of the project's own memory. It reads the store, and so never meets the pairs of another memory.

use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;

use reibun_formats::memories;
use reibun_memory::pairs::{Pair, PairId};
use reibun_memory::provenance::Provenance;
use reibun_memory::upkeep::{Filter, Grouping, Origin, Preview, Rewrite, Selection};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::Project;
use crate::error::ProjectError;
use crate::handles::Memory;

/// A pair as a list shows it.
pub struct Listed {
    pub pair: Arc<Pair>,
    pub provenance: Provenance,
}

impl Listed {
    /// The source and the target with their tags.
    pub fn texts(&self) -> [&str; 2] {
        self.pair.tagged.as_deref().map_or([&self.pair.source, &self.pair.target], |[source, target]| [source, target])
    }
}

impl<P: Deref<Target = Project>> Memory<P> {
    /// All imports of files with these names.
    pub fn origin_named(&self, files: &[String]) -> Result<Origin> {
        let mut imports = self.imports()?;
        if let Some(file) = files.iter().find(|file| imports.iter().all(|import| import.file != **file)) {
            return Err(Error::file(&self.project.path, ProjectError::NeverImported { file: file.to_string() }));
        }
        imports.retain(|import| files.contains(&import.file));
        Ok(Origin::Imports(imports.into_iter().map(|import| import.id).collect()))
    }

    pub fn select(&self, filter: &Filter, grouping: Option<Grouping>, progress: &Progress) -> Result<Selection> {
        self.project.store.select(filter, grouping, progress)
    }

    /// One for each number, or nothing where the pair has left the memory.
    pub fn list(&self, pairs: &[PairId]) -> Result<Vec<Option<Listed>>> {
        let found = self.project.store.pairs_numbered(pairs)?.into_iter().zip(self.project.store.provenances(pairs)?);
        Ok(found.map(|(pair, provenance)| Some(Listed { pair: pair?, provenance })).collect())
    }

    pub fn preview_rewrite(
        &self,
        pairs: &[PairId],
        rewrite: &Rewrite,
        most_samples: usize,
        progress: &Progress,
    ) -> Result<Preview> {
        let mut preview = Preview::default();
        self.project
            .store
            .each_text(pairs, progress, |id, texts| rewrite.foresee(id, texts, &mut preview, most_samples))?;
        Ok(preview)
    }

    /// Returns how many pairs were written.
    pub fn export_pairs(&self, pairs: &[PairId], output: &Path) -> Result<usize> {
        self.project.check_output(output, None)?;
        let records = self.project.store.records_of(pairs)?;
        memories::write_memory(output, &records, self.project.languages()).map(|()| records.len())
    }
}

impl Memory<&mut Project> {
    /// As one action. Of each group the first pair stays. Returns how many went.
    pub fn delete_selection(&mut self, selection: &Selection) -> Result<usize> {
        self.project.store.delete_selection(selection)
    }

    /// As one action. Returns how many pairs changed.
    pub fn rewrite_pairs(&mut self, pairs: &[PairId], rewrite: &Rewrite) -> Result<usize> {
        self.project.store.rewrite_pairs(pairs, rewrite, memories::reword_codes)
    }
}
