//! Adding and exporting whole folders.

use std::path::PathBuf;

use reibun_project::document::Document;
use reibun_project::folders::Added;
use reibun_project::types::files::{Choices, Folder};
use reibun_text::error::Error;

use crate::backend::{Event, TaskKind, Tasks};
use crate::notice::Notice;
use crate::widgets::{counted, grouped};

const LINES_SHOWN: usize = 8;

/// A summary, and the first of the problems and remarks.
fn notice(summary: String, problems: &[Error], remarks: Vec<String>) -> Notice {
    let details: Vec<String> = problems.iter().map(Error::to_string).chain(remarks).collect();
    let more = (details.len() > LINES_SHOWN).then(|| format!("and {} more", grouped(details.len() - LINES_SHOWN)));
    let lines: Vec<String> = [summary].into_iter().chain(details.into_iter().take(LINES_SHOWN)).chain(more).collect();
    Notice { text: lines.join("\n"), is_error: !problems.is_empty() }
}

pub(crate) fn add(paths: Vec<PathBuf>, choices: Choices, tasks: &mut Tasks) {
    if paths.is_empty() {
        return;
    }
    tasks.start(TaskKind::Reads, move |task| {
        // The single documents that came with the folders go first.
        task.queues.wait_for(|_| Ok(()))?;
        let (mut project, mut all) = (task.project()?, Added::default());
        for path in &paths {
            match Folder::read(path)
                .and_then(|folder| project.documents_mut().add_folder(folder, &choices, &task.progress))
            {
                Ok(added) => {
                    all.documents += added.documents;
                    all.problems.extend(added.problems);
                }
                Err(Error::Cancelled) if all.documents == 0 => return Err(Error::Cancelled),
                Err(Error::Cancelled) => break,
                Err(error) => all.problems.push(error),
            }
        }
        let left_out = if all.problems.is_empty() { "" } else { " Left out:" };
        let summary = format!("{} added.{left_out}", counted(all.documents, "document"));
        Ok(Event::FolderAdded(notice(summary, &all.problems, Vec::new())))
    });
}

/// `folder` is named as in the project file, and `documents` are all that are open.
pub(crate) fn export(folder: String, documents: Vec<Document>, output: PathBuf, tasks: &mut Tasks) {
    tasks.start(TaskKind::Reads, move |task| {
        let project = task.project()?;
        let delivered = project.documents().deliver(
            project.documents().own_folder(&folder, documents)?,
            &output,
            &task.progress,
        )?;
        let (documents, copies) = (counted(delivered.documents, "document"), counted(delivered.copies, "other file"));
        let summary = format!("{documents} and {copies} written to {}.", output.display());
        let remarks = delivered.remarks.iter().map(|(path, remark)| format!("{}: {remark}", path.display())).collect();
        Ok(Event::Noticed(notice(summary, &delivered.problems, remarks)))
    });
}

pub(crate) fn unconfirmed<'a>(documents: impl Iterator<Item = &'a Document>) -> Option<String> {
    let open = |document: &Document| document.segments.iter().filter(|segment| segment.needs_work()).count();
    let counts: Vec<usize> = documents.map(open).filter(|&count| count > 0).collect();
    let (segments, documents) = (counted(counts.iter().sum(), "segment"), counted(counts.len(), "document"));
    (!counts.is_empty()).then(|| format!("Not confirmed: {segments} in {documents}."))
}
