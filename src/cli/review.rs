//! `analyze` and `check`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::console::{Outcome, print, tell, with_progress};
use crate::error::{Error, Result};
use crate::formats::files;
use crate::project::Project;
use crate::project::checks::check_document;
use crate::project::document::Document;
use crate::project::quote::Quote;
use crate::translate::Engine;

#[derive(Args)]
pub(super) struct Documents {
    project: PathBuf,
    /// All of the project's documents by default
    documents: Vec<PathBuf>,
    #[arg(long)]
    json: bool,
}

impl Documents {
    fn load(&self) -> Result<(Engine, Vec<Document>)> {
        let mut project = Project::open(&self.project)?;
        match project.documents(&self.documents)? {
            documents if documents.is_empty() => {
                Err(Error::file(&self.project, "the project has no document; name one after it"))
            }
            documents => Ok((project.plain_snapshot()?.engine, documents)),
        }
    }

    pub(super) fn analyze(self) -> Outcome {
        let (engine, documents) = self.load()?;
        let quote = with_progress(|progress| Quote::new(&engine, &documents, progress))?;
        if self.json {
            return print(json!(quote));
        }
        print(quote.to_csv().trim_end())?;
        tell(quote.savings());
        Ok(())
    }

    pub(super) fn check(self) -> Outcome {
        let ((engine, documents), mut count) = (self.load()?, 0);
        for document in &documents {
            let (name, findings) =
                (files::name(&document.path), with_progress(|progress| check_document(&engine, document, progress))?);
            for (number, finding) in
                (1..).zip(&findings).flat_map(|(number, own)| own.iter().map(move |finding| (number, finding)))
            {
                count += 1;
                match self.json {
                    true => print(
                        json!({"document": name, "segment": number, "check": finding.check, "message": finding.message}),
                    )?,
                    false => {
                        print(format_args!("{name}: segment {number}: {}: {}", finding.check.name(), finding.message))?
                    }
                }
            }
        }
        tell(format_args!("{count} findings"));
        Ok(())
    }
}
