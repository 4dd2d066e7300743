//! `import-trees` and `export-trees`.

use std::path::PathBuf;

use clap::Args;

use reibun_engine::translate::Method;
use reibun_project::trees::TreeFiles;

use crate::console::{Outcome, open, print, tell, with_progress};
use crate::translate::load;

#[derive(Args)]
pub(crate) struct ImportTrees {
    project: PathBuf,
    #[command(flatten)]
    files: TreeFiles,
}

impl ImportTrees {
    pub(crate) fn run(self) -> Outcome {
        let mut project = open(&self.project)?;
        print(with_progress(|progress| project.memory_mut().import_trees(&self.files, progress))?.0.summary())
    }
}

#[derive(Args)]
pub(crate) struct ExportTrees {
    project: PathBuf,
    #[command(flatten)]
    files: TreeFiles,
    /// Only the pairs whose trees or links were corrected or imported
    #[arg(long)]
    corrected: bool,
}

impl ExportTrees {
    pub(crate) fn run(self) -> Outcome {
        let mut project = open(&self.project)?;
        let engine = load(&mut project, Method::Best)?;
        let count =
            with_progress(|progress| project.memory().export_trees(&engine, &self.files, self.corrected, progress))?;
        tell(format_args!("{count} sentence pairs written"));
        Ok(())
    }
}
