//! `analyze` and `check`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use reibun_engine::translate::{Engine, Method};
use reibun_project::checks::check_with_spelling;
use reibun_project::document::Document;
use reibun_project::quote::{Quote, Rate, Rates, Report};
use reibun_project::speller::{Speller, system_folders};
use reibun_project::{Project, home};
use reibun_text::error::{Error, Result};
use reibun_text::{TARGET, files};

use super::console::{Outcome, print, tell, with_progress};
use crate::console::open;
use crate::error::CommandError;

#[derive(Args)]
pub(crate) struct Documents {
    project: PathBuf,
    /// All of the project's documents by default
    documents: Vec<PathBuf>,
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub(crate) struct Analyze {
    #[command(flatten)]
    documents: Documents,
    /// Give each document's counts too
    #[arg(long)]
    by_document: bool,
    /// Weigh the words at the rates set in the window's analysis
    #[arg(long)]
    weighted: bool,
    /// Weigh the words, with this rate for one band in this run, as in 85-94=60
    #[arg(long, value_name = "BAND=PERCENT")]
    rate: Vec<Rate>,
}

impl Analyze {
    pub(crate) fn run(self) -> Outcome {
        let mut rates = (self.weighted || !self.rate.is_empty()).then(|| Rates::load(&home())).transpose()?;
        if let Some(rates) = &mut rates {
            self.rate.iter().for_each(|&rate| rates.set(rate));
        }
        let report = Report { by_document: self.by_document, rates };
        let (_, engine, documents) = self.documents.load(Method::Match)?;
        let quote = with_progress(|progress| Quote::new(&engine, &documents, progress))?;
        if self.documents.json {
            return print(report.json(&quote));
        }
        print(report.csv(&quote).trim_end())?;
        tell(quote.savings());
        Ok(())
    }
}

impl Documents {
    fn load(&self, method: Method) -> Result<(Project, Engine, Vec<Document>)> {
        let mut project = open(&self.project)?;
        match project.documents_mut().read_named(&self.documents)? {
            documents if documents.is_empty() => Err(Error::file(&self.project, CommandError::NoDocument)),
            documents => {
                let engine = super::translate::load(&mut project, method)?;
                Ok((project, engine, documents))
            }
        }
    }

    pub(crate) fn check(self) -> Outcome {
        let (project, engine, documents) = self.load(Method::Best)?;
        let (speller, mut count) = (Speller::find(project.languages()[TARGET], &system_folders()), 0);
        if let Some(speller) = &speller {
            speller.set_words(project.checks().spelling_words()?);
        }
        for document in &documents {
            let name = files::name(&document.path);
            let findings =
                with_progress(|progress| check_with_spelling(&engine, document, speller.as_ref(), progress))?;
            for (number, finding) in
                (1..).zip(&findings).flat_map(|(number, own)| own.iter().map(move |finding| (number, finding)))
            {
                count += 1;
                match self.json {
                    true => print(
                        json!({"document": name, "segment": number, "check": finding.check(), "message": finding.fault.to_string()}),
                    )?,
                    false => {
                        print(format_args!("{name}: segment {number}: {}: {}", finding.check().name(), finding.fault))?
                    }
                }
            }
        }
        tell(format_args!("{count} findings"));
        Ok(())
    }
}
