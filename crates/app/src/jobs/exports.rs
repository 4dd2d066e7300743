//! Writing files from the project. Each holds all that was typed before it was asked for.

use std::path::{Path, PathBuf};

use reibun_project::Project;
use reibun_project::document::Document;
use reibun_project::trees::TreeFiles;
use reibun_text::error::Result;
use reibun_text::files;
use reibun_text::spelling::capitalise;

use crate::backend::outcomes::{Report, ReportLine};
use crate::backend::{Core, Event, Queues, TaskKind, Tasks};
use crate::widgets::{counted, grouped};

/// Writes to a path that is none of the project's own files.
fn export(path: PathBuf, queues: &Queues, write: impl FnOnce(&Core, &Path) -> Result<Event> + Send + 'static) {
    let lookups = queues.clone();
    // The thread that saves knows the project's documents even if its file is gone, when an export matters most.
    queues.change(move |project| {
        project.check_output(&path, None)?;
        lookups.run(move |core| {
            // Else the name of a document that was removed since would still be refused.
            let _ = core.project.reload();
            write(core, &path)
        });
        Ok(Event::Done)
    });
}

fn written_to(path: &Path) -> String {
    format!("Written to {}.", path.display())
}

pub(crate) fn file(path: PathBuf, queues: &Queues, write: impl FnOnce(&Core, &Path) -> Result<()> + Send + 'static) {
    export(path, queues, |core, path| write(core, path).map(|()| Event::Note(written_to(path))));
}

pub(super) fn bytes(path: PathBuf, content: Vec<u8>, queues: &Queues) {
    file(path, queues, move |_, path| files::write_atomically(path, &content));
}

pub(crate) fn records(
    path: PathBuf,
    noun: &'static str,
    write: impl FnOnce(&Project, &Path) -> Result<usize> + Send + 'static,
    queues: &Queues,
) {
    export(path, queues, move |core, path| {
        let count = write(&core.project, path)?;
        Ok(Event::Note(format!("{} written to {}.", counted(count, noun), path.display())))
    });
}

pub(crate) fn translation(path: PathBuf, document: Document, queues: &Queues) {
    export(path, queues, move |_, path| {
        let mut lines = Vec::new();
        for remark in document.export_to(path)? {
            let key = document.segments[remark.segment].key.clone();
            lines.push(ReportLine { segment: remark.segment, key, text: capitalise(&remark.text) });
        }
        let remarks = (!lines.is_empty()).then(|| "“Export remarks” lists what was mended or is missing.".to_owned());
        let note = [Some(written_to(path)), unconfirmed(&document), remarks]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ");
        Ok(Event::Exported(note, Report { document: document.id, file: files::name(path), lines }))
    });
}

pub(crate) fn unconfirmed(document: &Document) -> Option<String> {
    let (mut unconfirmed, mut empty) = (0, 0);
    for segment in document.segments.iter().filter(|segment| segment.needs_work()) {
        unconfirmed += 1;
        empty += usize::from(segment.work.target.trim().is_empty());
    }
    let untranslated =
        if empty > 0 { format!(" Still in the source language: {}.", grouped(empty)) } else { String::new() };
    (unconfirmed > 0).then(|| format!("Not confirmed: {}.{untranslated}", counted(unconfirmed, "segment")))
}

pub(crate) fn trees(source: PathBuf, tasks: &mut Tasks) {
    tasks.start(TaskKind::Reads, move |task| {
        let (engine, project) = (task.snapshot()?.engine, task.project()?);
        let files = TreeFiles::beside(&source, project.languages());
        let pairs = counted(project.memory().export_trees(&engine, &files, false, &task.progress)?, "sentence pair");
        Ok(Event::Note(format!("{pairs} written to {} and the two files beside it.", files.source.display())))
    });
}

pub(crate) fn pack(output: PathBuf, tasks: &mut Tasks) {
    tasks.start(TaskKind::Reads, move |task| {
        task.progress.begin("Packing", 1)?;
        // A lookup waits for all that is still to be saved.
        task.queues.wait_for(|_| Ok(()))?;
        task.project()?.copies().pack(&output)?;
        Ok(Event::Note(written_to(&output)))
    });
}

/// Makes a backup if one is due. Closing the project does not wait for it.
pub(crate) fn back_up(queues: &Queues) {
    queues.detach(|queues| queues.project()?.copies().back_up(false));
}
