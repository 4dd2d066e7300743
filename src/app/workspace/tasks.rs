//! Long work: it runs beside the editor, shows its progress, and can be cancelled.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::JoinHandle;

use rayon::prelude::*;

use super::{Notice, Workspace};
use crate::app::dialogs::Purpose;
use crate::app::widgets::counted;
use crate::app::worker::Core;
use crate::error::{Error, Result};
use crate::formats::files;
use crate::formats::options::Choices;
use crate::progress::Progress;
use crate::project::checks::check_document;
use crate::project::document::Segment;
use crate::project::import::{ImportKind, ImportReport};
use crate::project::quote::Quote;
use crate::project::{Project, Snapshot};
use crate::text::tags;
use crate::translate::{Engine, Method};

const SKIPPED_ROWS_SHOWN: usize = 5;

pub(in crate::app) struct Task {
    pub(in crate::app) progress: Arc<Progress>,
    /// Whether it ends in a newly analysed memory.
    learns: bool,
    thread: Option<JoinHandle<()>>,
}

impl Drop for Task {
    /// Waits, so that an import that is cut short takes itself back.
    fn drop(&mut self) {
        self.progress.cancel();
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Workspace {
    pub(in crate::app) fn start<T: Send + 'static>(
        &mut self,
        learns: bool,
        work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut Self, Result<T>) + Send + 'static,
    ) {
        let progress = Arc::new(Progress::default());
        let own = progress.clone();
        let thread = self.worker.spawn(progress.clone(), work, move |workspace, result| {
            workspace.tasks.retain(|task| !Arc::ptr_eq(&task.progress, &own));
            then(workspace, result);
        });
        self.tasks.push(Task { progress, learns, thread: Some(thread) });
    }

    /// A task on a copy of the engine, so that lookups go on meanwhile.
    pub(in crate::app) fn start_with_engine<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&mut Engine, &Progress) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let copy = |core: &mut Core| core.project.catch_up(&mut core.snapshot).map(|()| core.snapshot.engine.clone());
        self.worker.run(None, copy, |workspace, mut engine| {
            workspace.start(
                false,
                move |progress| work(&mut engine, progress),
                |workspace, result| match result {
                    Ok(value) => then(workspace, value),
                    Err(error) => workspace.report(error),
                },
            );
        });
    }

    pub(in crate::app) fn adopt(&mut self, snapshot: Snapshot) {
        let adopt = |core: &mut Core| {
            (core.snapshot, core.ahead) = (snapshot, None);
            Ok(())
        };
        self.worker.run(None, adopt, |_, ()| {});
        self.pages.shown.into_iter().for_each(|page| self.open_page(page));
        self.look_up();
    }

    /// Once refused or failed, it waits until the user asks again.
    pub(in crate::app) fn analyse_memory_if_due(&mut self) {
        let is_due = self.overview.as_ref().is_some_and(|overview| !overview.analysed);
        if is_due && !self.analysis_stopped && self.tasks.iter().all(|task| !task.learns) {
            let (path, (sender, plain)) = (self.path.clone(), std::sync::mpsc::channel());
            self.worker.run(None, move |core| Ok(sender.send(core.snapshot.clone()).is_ok()), |_, _| {});
            let analyse = move |progress: &Progress| {
                Project::open(&path)?.analyse(plain.recv().map_err(|_| Error::Cancelled)?, progress)
            };
            self.start(true, analyse, |workspace, result| match result {
                Ok(snapshot) => workspace.adopt(snapshot),
                Err(error) => {
                    workspace.analysis_stopped = true;
                    workspace.report(error);
                }
            });
        }
    }

    /// Makes a backup if one is due. Closing the project does not wait for it.
    pub(in crate::app) fn back_up(&mut self) {
        let path = self.path.clone();
        self.worker.spawn(
            Arc::default(),
            move |_| Project::open(&path)?.store.back_up(false),
            |workspace, result| result.err().into_iter().for_each(|error| workspace.report(error)),
        );
    }

    pub(in crate::app) fn import(&mut self, paths: Vec<PathBuf>, kind: ImportKind, choices: Choices) {
        if paths.is_empty() {
            return;
        }
        let (path, mailbox) = (self.path.clone(), self.worker.mailbox.clone());
        let has_rules = paths.iter().any(|path| files::extension(path) == "srx");
        let import = move |progress: &Progress| {
            Project::open(&path)?.import(&paths, kind, &choices, progress, || mailbox.send(Self::look_up))
        };
        self.start(true, import, move |workspace, result| match result {
            Ok((report, snapshot)) => {
                let more = report.details().skip(SKIPPED_ROWS_SHOWN).count();
                let more = (more > 0).then(|| format!("and {more} more"));
                let lines = [report.summary()].into_iter().chain(report.details().take(SKIPPED_ROWS_SHOWN)).chain(more);
                if has_rules {
                    workspace.worker.run(
                        None,
                        |core| core.project.reload(),
                        |workspace, ()| {
                            workspace.documents.clear();
                            workspace.read_documents(|_| {});
                        },
                    );
                }
                workspace.notice = Some(Notice::note(lines.collect::<Vec<_>>().join("\n")));
                workspace.adopt(snapshot);
            }
            Err(error) => {
                workspace.settle(Purpose::Import(kind), error);
                workspace.look_up();
            }
        });
    }

    pub(in crate::app) fn pack(&mut self, output: PathBuf) {
        let (path, text) = (self.path.clone(), format!("Written to {}.", output.display()));
        // Through the queue, so that all that was typed is saved first.
        self.start_with_engine(
            move |_, progress| progress.begin("Packing", 1).and_then(|()| Project::open(&path)?.pack(&output)),
            |workspace, ()| workspace.notice = Some(Notice::note(text)),
        );
    }

    /// On the worker, since nothing may be saved meanwhile from documents that are about to change.
    pub(in crate::app) fn merge(&mut self, other: PathBuf) {
        self.documents.clear();
        self.status = "Merging…".into();
        self.worker.run(
            None,
            move |core| core.project.merge(&other),
            |workspace, merged| workspace.notice = Some(Notice::note(merged)),
        );
        self.read_documents(|workspace| workspace.status.clear());
    }

    /// An import that leaves nothing to ask the user.
    pub(in crate::app) fn start_import(
        &mut self,
        import: impl FnOnce(&Progress) -> Result<(ImportReport, Snapshot)> + Send + 'static,
    ) {
        self.start(true, import, |workspace, result| match result {
            Ok((report, snapshot)) => {
                workspace.notice = Some(Notice::note(report.summary()));
                workspace.adopt(snapshot);
            }
            Err(error) => workspace.report(error),
        });
    }

    /// Fills in each open segment whose best proposal is at least so sure.
    pub(in crate::app) fn pretranslate(&mut self, least_confidence: f32) {
        let Some(document) = self.document().cloned() else { return };
        let (id, analysed) = (document.id.clone(), self.overview.as_ref().is_some_and(|overview| overview.analysed));
        let translate = move |engine: &mut Engine, progress: &Progress| {
            let open: Vec<usize> = document.open_segments().collect();
            progress.begin("Pre-translating", open.len())?;
            open.iter().try_for_each(|&at| engine.prepare(document.segments[at].source()).and(progress.advance(0)))?;
            let best = |&at: &usize| {
                let (segment, method) = (&document.segments[at], if analysed { Method::Best } else { Method::Match });
                let best = engine.propose(segment.source(), document.context(at), method).into_iter().next();
                progress.advance(1).map(|()| {
                    best.filter(|best| best.confidence >= least_confidence).map(|best| (segment.key.clone(), best.text))
                })
            };
            open.par_iter().map(best).filter_map(Result::transpose).collect::<Result<HashMap<_, _>>>()
        };
        self.start_with_engine(translate, move |workspace, proposals| {
            let Some(place) = workspace.documents.iter().position(|open| open.history.document.id == id) else {
                return;
            };
            let edit = workspace.documents[place].history.document.pretranslate(&proposals);
            let (shown, status) = (std::mem::replace(&mut workspace.shown, place), counted(edit.segments(), "segment"));
            workspace.edit(|_| edit, false);
            (workspace.shown, workspace.status) = (shown, format!("{status} pre-translated, and not confirmed."));
            workspace.review();
        });
    }

    pub(in crate::app) fn check_document(&mut self) {
        let Some(document) = self.document().cloned() else { return };
        let id = document.id.clone();
        self.start_with_engine(
            move |engine, progress| check_document(engine, &document, progress),
            move |workspace, findings| {
                if let Some(open) = workspace
                    .documents
                    .iter_mut()
                    .find(|open| open.history.document.id == id && open.findings.len() == findings.len())
                {
                    (open.findings, open.is_checked) = (findings, true);
                    workspace.panels.grid.forget_rows();
                }
            },
        );
    }

    /// Shows the analysis of all documents, or writes it as CSV.
    pub(in crate::app) fn analyse(&mut self, csv: Option<PathBuf>) {
        let documents: Vec<_> = self.documents.iter().map(|open| open.history.document.clone()).collect();
        self.start_with_engine(
            move |engine, progress| Quote::new(engine, &documents, progress),
            |workspace, quote| match csv {
                Some(path) => workspace.export(path, move || Ok(quote.to_csv().into_bytes()), String::new()),
                None => workspace.panels.quote = Some(quote),
            },
        );
    }

    pub(in crate::app) fn write_file(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&mut Core, &Path) -> Result<()> + Send + 'static,
    ) {
        let text = format!("Written to {}.", path.display());
        let write = move |core: &mut Core| core.project.check_output(&path, None).and_then(|()| write(core, &path));
        self.worker.run(None, write, |workspace, ()| workspace.notice = Some(Notice::note(text)));
    }

    fn export(&mut self, path: PathBuf, content: impl FnOnce() -> Result<Vec<u8>> + Send + 'static, remark: String) {
        let text = format!("Written to {}.{remark}", path.display());
        let write = move |core: &mut Core| {
            core.project.check_output(&path, None)?;
            files::write_atomically(&path, &content()?)
        };
        self.worker.run(None, write, |workspace, ()| workspace.notice = Some(Notice::note(text)));
    }

    pub(in crate::app) fn export_translation(&mut self, path: PathBuf) {
        let Some(document) = self.document().cloned() else {
            return self.report(Error::Other("There is no document to export.".into()));
        };
        let open = || document.segments.iter().filter(|segment| segment.needs_work());
        let (unconfirmed, empty) =
            (open().count(), open().filter(|segment| segment.work.target.trim().is_empty()).count());
        let remark =
            format!(" Not confirmed: {}, of which {empty} kept the source text.", counted(unconfirmed, "segment"));
        let is_faulty = |segment: &&Segment| {
            !segment.work.target.trim().is_empty()
                && !tags::faults(segment.source(), segment.given_target(), &segment.work.target).is_empty()
        };
        let faulty = document.segments.iter().filter(is_faulty).count();
        let mended = format!(" Tags were missing or misplaced in {}; F8 lists them.", counted(faulty, "segment"));
        let remarks = [(unconfirmed, remark), (faulty, mended)]
            .into_iter()
            .filter(|(count, _)| *count > 0)
            .map(|(_, remark)| remark);
        self.export(path, move || document.translated(), remarks.collect());
    }

    pub(in crate::app) fn export_records(
        &mut self,
        path: PathBuf,
        noun: &'static str,
        write: fn(&Project, &Path) -> Result<usize>,
    ) {
        let shown = path.display().to_string();
        self.worker.run(
            None,
            move |core| write(&core.project, &path),
            move |workspace, count| {
                workspace.notice = Some(Notice::note(format!("{} written to {shown}.", counted(count, noun))));
            },
        );
    }

    /// Where an export would go by default.
    pub(in crate::app) fn suggested_path(&self, purpose: Purpose) -> Option<PathBuf> {
        match purpose {
            Purpose::ExportTranslation => {
                let (source, language) = (&self.document()?.path, &self.overview.as_ref()?.languages[1]);
                Some(source.with_extension(format!(
                    "{language}.{}",
                    source.extension().map_or("txt".into(), |own| own.to_string_lossy())
                )))
            }
            Purpose::ExportTrees => {
                Some(self.path.with_extension(format!("{}.conllu", self.overview.as_ref()?.languages[0])))
            }
            Purpose::ExportRules => Some(self.path.with_extension("dix")),
            Purpose::Pack => Some(self.path.with_extension(crate::project::sharing::EXTENSION)),
            Purpose::ExportFigure => Some(self.path.with_extension("svg")),
            Purpose::ExportMemory => Some(self.path.with_extension("tmx")),
            Purpose::ExportTerms => Some(self.path.with_extension("tbx")),
            Purpose::ExportAnalysis => Some(self.path.with_extension("analysis.csv")),
            _ => None,
        }
    }
}
