//! `new`, `import` and `export`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::console::{Outcome, print, tell, with_progress};
use crate::project::Project;
use crate::project::import::ImportKind;
use crate::syntax::Analyser;
use crate::text::language::Language;

#[derive(Args)]
pub(super) struct New {
    /// The project file, NAME.reibun
    project: PathBuf,
    /// The source language, such as ja
    #[arg(long)]
    from: Language,
    /// The target language, such as en or pt-BR
    #[arg(long)]
    to: Language,
    /// Plain text files to translate
    documents: Vec<PathBuf>,
    /// A model from `reibun train` for the source language, or "none" for no parser
    #[arg(long, value_name = "FILE")]
    from_model: Option<PathBuf>,
    /// The same for the target language
    #[arg(long, value_name = "FILE")]
    to_model: Option<PathBuf>,
}

impl New {
    pub(super) fn run(self) -> Outcome {
        let named = [(&self.from, &self.from_model), (&self.to, &self.to_model)].into_iter();
        let models: Vec<_> = named
            .filter_map(|(language, model)| Some((language, Some(model.as_deref()?).filter(|path| *path != "none"))))
            .collect();
        for (language, model) in &models {
            model.iter().try_for_each(|model| Analyser::with_model(language, model).map(drop))?;
        }
        let mut project = Project::create(&self.project, [&self.from, &self.to], &self.documents)?;
        models.into_iter().try_for_each(|(language, model)| project.set_model(language, model))?;
        for analyser in project.analysers()?.iter().filter(|analyser| !analyser.has_parser()) {
            tell(format_args!("{} has no parser: its trees will be plain chains.", analyser.language().name()));
        }
        Ok(())
    }
}

#[derive(Args)]
pub(super) struct Import {
    project: PathBuf,
    /// A memory is TSV of source and target, and may be gzipped
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// What the files hold
    #[arg(long = "as", value_enum, default_value_t)]
    kind: ImportKind,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

impl Import {
    pub(super) fn run(self) -> Outcome {
        let mut project = Project::open(&self.project)?;
        let (report, _) = with_progress(|progress| project.import(&self.files, self.kind, progress, || ()))?;
        report.details().for_each(tell);
        match self.json {
            true => print(
                json!({"imported": report.imported, "duplicates": report.duplicates, "skipped": report.skipped.len()}),
            ),
            false => print(report.summary()),
        }
    }
}

#[derive(Args)]
pub(super) struct Export {
    project: PathBuf,
    /// NAME.tsv or NAME.tsv.gz
    output: PathBuf,
}

impl Export {
    pub(super) fn run(self) -> Outcome {
        let pairs = Project::open(&self.project)?.export_memory(&self.output)?;
        tell(format_args!("{pairs} pairs written to {}", self.output.display()));
        Ok(())
    }
}
