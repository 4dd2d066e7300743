//! Bringing files into the memory.

use std::path::PathBuf;

use reibun_project::import::{ImportKind, ImportReport};
use reibun_project::trees::TreeFiles;
use reibun_project::types::files::Choices;
use reibun_text::files;

use crate::backend::{Event, TaskKind, Tasks};
use crate::purpose::Purpose;

const SKIPPED_ROWS_SHOWN: usize = 5;

pub(crate) fn records(paths: Vec<PathBuf>, kind: ImportKind, choices: Choices, tasks: &mut Tasks) {
    if paths.is_empty() {
        return;
    }
    tasks.start(TaskKind::Learns, move |task| {
        let on_stored = || task.queues.tell(Event::MemoryChanged);
        let imported = task
            .project()
            .and_then(|mut project| project.memory_mut().import(&paths, kind, &choices, &task.progress, on_stored));
        let (report, snapshot) = match imported {
            Ok(imported) => imported,
            Err(error) => return Ok(Event::Refused(Purpose::Import(kind), error)),
        };
        if paths.iter().any(|path| files::extension(path) == "srx") {
            task.queues.change(|project| project.reload().map(|()| Event::SegmentationChanged));
        }
        Ok(Event::Learned(Box::new(snapshot), Some(describe(&report))))
    });
}

fn describe(report: &ImportReport) -> String {
    let mut lines = vec![report.summary()];
    lines.extend(report.details().take(SKIPPED_ROWS_SHOWN));
    let more = report.details().skip(SKIPPED_ROWS_SHOWN).count();
    if more > 0 {
        lines.push(format!("and {more} more"));
    }
    lines.join("\n")
}

/// `source` is one of the files that [`TreeFiles::beside`] names.
pub(crate) fn trees(source: PathBuf, tasks: &mut Tasks) {
    tasks.start(TaskKind::Learns, move |task| {
        let mut project = task.project()?;
        let mut files = TreeFiles::beside(&source, project.languages());
        files.links.take_if(|links| !links.exists());
        let (report, snapshot) = project.memory_mut().import_trees(&files, &task.progress)?;
        Ok(Event::Learned(Box::new(snapshot), Some(report.summary())))
    });
}
