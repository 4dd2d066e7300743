//! `new`, `add`, `import` and `export`.

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;
use serde_json::json;

use reibun_formats::folder::Folder;
use reibun_formats::memories;
use reibun_formats::options::{Choices, encoding_named};
use reibun_language::syntax::Analyser;
use reibun_project::Project;
use reibun_project::import::ImportKind;
use reibun_text::error::Error;
use reibun_text::files;
use reibun_text::language::Language;

use super::console::{Outcome, print, tell, with_progress};
use super::upkeep::{FILTERS, Filters};
use crate::console::open;
use crate::error::CommandError;

#[derive(Args)]
pub(crate) struct New {
    /// The project file, NAME.reibun
    project: PathBuf,
    /// The source language, such as ja
    #[arg(long)]
    from: Language,
    /// The target language, such as en or pt-BR
    #[arg(long)]
    to: Language,
    /// Documents to translate: files, packages or folders
    documents: Vec<PathBuf>,
    /// Their encoding, such as Shift_JIS or windows-1252, where it cannot be told
    #[arg(long, value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
    /// A model from `reibun train` for the source language, or "none" for no parser
    #[arg(long, value_name = "FILE")]
    from_model: Option<PathBuf>,
    /// The same for the target language
    #[arg(long, value_name = "FILE")]
    to_model: Option<PathBuf>,
}

impl New {
    pub(crate) fn run(self) -> Outcome {
        let named = [(&self.from, &self.from_model), (&self.to, &self.to_model)].into_iter();
        let models: Vec<_> = named
            .filter_map(|(language, model)| Some((language, Some(model.as_deref()?).filter(|path| *path != "none"))))
            .collect();
        for (language, model) in &models {
            model.iter().try_for_each(|model| Analyser::with_model(language, model).map(drop))?;
        }
        let choices = Choices { encoding: self.encoding, ..Choices::default() };
        let (folders, documents): (Vec<_>, Vec<_>) = self.documents.iter().cloned().partition(|path| path.is_dir());
        let folders = folders.iter().map(|path| Folder::read(path)).collect::<Result<Vec<_>, _>>()?;
        let mut project =
            Project::create(&self.project, &reibun_project::home(), [&self.from, &self.to], &documents, &choices)?;
        project.documents_mut().take_warnings().into_iter().for_each(warn);
        for folder in folders {
            add_folder(&mut project, folder, &choices)?;
        }
        models.into_iter().try_for_each(|(language, model)| project.set_model(language, model))?;
        for analyser in project.analysers()?.iter().filter(|analyser| !analyser.has_parser()) {
            tell(format_args!("{} has no parser: its trees will be plain chains.", analyser.language().name()));
        }
        Ok(())
    }
}

fn warn(problem: Error) {
    tell(format_args!("reibun: warning: {problem}"));
}

fn add_folder(project: &mut Project, folder: Folder, choices: &Choices) -> Outcome {
    let path = folder.path.clone();
    let added = with_progress(|progress| project.documents_mut().add_folder(folder, choices, progress))?;
    added.problems.into_iter().for_each(warn);
    tell(format_args!("{}: documents added: {}", path.display(), added.documents));
    Ok(())
}

#[derive(Args)]
pub(crate) struct Import {
    project: PathBuf,
    #[arg(required = true, help = format!("{}, perhaps gzipped; an SRX file sets where sentences end", memories::IMPORT_TYPES.names))]
    files: Vec<PathBuf>,
    /// What the files hold
    #[arg(long = "as", value_enum, default_value_t)]
    kind: ImportKind,
    #[command(flatten)]
    choices: Choices,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

impl Import {
    pub(crate) fn run(self) -> Outcome {
        let mut project = open(&self.project)?;
        let (report, _) = with_progress(|progress| {
            project.memory_mut().import(&self.files, self.kind, &self.choices, progress, || ())
        })?;
        report.details().for_each(tell);
        if let Err(error) = project.copies().back_up(false) {
            tell(format_args!("no backup was made: {error}"));
        }
        match self.json {
            true => print(
                json!({"imported": report.imported, "duplicates": report.duplicates, "skipped": report.skipped.len()}),
            ),
            false => print(report.summary()),
        }
    }
}

#[derive(Args)]
pub(crate) struct Export {
    project: PathBuf,
    #[arg(help = format!("A name that ends in {}, perhaps with .gz; NAME.tbx holds the terms", memories::MEMORY_EXPORT_TYPES.endings()))]
    output: PathBuf,
    /// Write the terms, and not the memory
    #[arg(long, conflicts_with = FILTERS)]
    terms: bool,
    #[command(flatten)]
    filters: Filters,
}

impl Export {
    pub(crate) fn run(self) -> Outcome {
        let (project, output) = (open(&self.project)?, &self.output);
        let (count, noun) = match (self.terms || files::extension(output) == "tbx", self.filters.is_given()) {
            (true, true) => return Err(Error::file(output, CommandError::FiltersWithTerms).into()),
            (true, false) => (project.terms().export(output)?, "terms"),
            (false, true) => (project.memory().export_pairs(self.filters.select(&project)?.pairs(), output)?, "pairs"),
            (false, false) => (project.memory().export(output)?, "pairs"),
        };
        tell(format_args!("{count} {noun} written to {}", output.display()));
        Ok(())
    }
}

#[derive(Args)]
pub(crate) struct Add {
    project: PathBuf,
    /// A file, a package or a folder
    document: PathBuf,
    /// The project's document of which this is a new version; unchanged segments keep their work
    #[arg(long, value_name = "OLD")]
    replaces: Option<PathBuf>,
    /// The document's encoding, such as Shift_JIS or windows-1252, where it cannot be told
    #[arg(long, value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
}

impl Add {
    pub(crate) fn run(self) -> Outcome {
        let (mut project, choices) = (open(&self.project)?, Choices { encoding: self.encoding, ..Choices::default() });
        let Some(old) = &self.replaces else {
            if self.document.is_dir() {
                return add_folder(&mut project, Folder::read(&self.document)?, &choices);
            }
            project.documents_mut().add(&self.document, &choices)?;
            project.documents_mut().take_warnings().into_iter().for_each(warn);
            return Ok(());
        };
        let segments = project.documents_mut().replace(old, &self.document, &choices)?.segments;
        project.documents_mut().take_warnings().into_iter().for_each(warn);
        print(format_args!(
            "{} of {} segments changed",
            segments.iter().filter(|segment| segment.is_changed).count(),
            segments.len()
        ))
    }
}
