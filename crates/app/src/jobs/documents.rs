//! Analysing whole documents.

use std::path::PathBuf;

use reibun_project::document::Document;
use reibun_project::quote::{Quote, Rates, Report};
use reibun_project::types::files::write_csv;

use super::exports;
use crate::backend::{Event, TaskKind, Tasks};

/// Shows the analysis of the documents, or writes it as CSV.
pub(crate) fn analyse(documents: Vec<Document>, csv: Option<PathBuf>, rates: Rates, tasks: &mut Tasks) {
    tasks.start(TaskKind::Reads, move |task| {
        let quote = Quote::new(&task.snapshot()?.engine, &documents, &task.progress)?;
        let Some(path) = csv else { return Ok(Event::Quoted(quote)) };
        let table = Report { by_document: true, rates: Some(rates) }.table(&quote);
        let csv = write_csv(table.iter().map(|row| row.iter().map(String::as_str).collect()));
        exports::bytes(path, csv.into_bytes(), &task.queues);
        Ok(Event::Done)
    });
}
