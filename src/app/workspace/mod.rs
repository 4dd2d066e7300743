//! The state of an open project in the window, and what commands do to it.

mod editing;
mod lookups;
mod tasks;

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use eframe::egui::Context;

use super::commands::Command;
use super::dialogs::{NewProject, PathPrompt, Purpose};
use super::pages::{Page, Pages};
use super::panels::{Panels, Tab};
use super::widgets::counted;
use super::worker::{Core, Worker};
use crate::error::Error;
use crate::formats::options::Choices;
use crate::project::Project;
use crate::project::checks::Finding;
use crate::project::document::{Document, Segment};
use crate::project::editing::History;
use crate::project::import::ImportKind;
use crate::project::speller::Speller;
use crate::text::language::Language;
use crate::text::tags;
pub(super) use editing::Caret;
pub(super) use lookups::Help;
use tasks::Task;

pub(super) struct Notice {
    pub(super) text: String,
    pub(super) is_error: bool,
}

impl Notice {
    pub(super) fn note(text: impl Display) -> Self {
        Self { text: text.to_string(), is_error: false }
    }

    pub(super) fn error(text: impl Display) -> Self {
        Self { text: text.to_string(), is_error: true }
    }
}

/// What the window shows of the project as a whole.
pub(super) struct Overview {
    pub(super) languages: [Language; 2],
    pub(super) has_parser: [bool; 2],
    pub(super) pairs: usize,
    pub(super) analysed: bool,
}

impl Overview {
    fn of(core: &Core) -> Self {
        let (engine, analysed) = (&core.snapshot.engine, core.snapshot.analysed);
        let has_parser = engine.analysers.each_ref().map(|analyser| analyser.has_parser());
        Self {
            languages: core.project.languages().map(Language::clone),
            has_parser,
            pairs: engine.pairs.len(),
            analysed,
        }
    }
}

pub(super) struct OpenDocument {
    pub(super) history: History,
    pub(super) current: usize,
    /// For each segment; filled by checking the document, and kept current for the segment being edited.
    pub(super) findings: Vec<Vec<Finding>>,
    pub(super) is_checked: bool,
}

impl OpenDocument {
    fn new(document: Document) -> Self {
        let current = document.segments.iter().position(Segment::needs_work).unwrap_or(0);
        Self {
            findings: vec![Vec::new(); document.segments.len()],
            history: History::new(document),
            current,
            is_checked: false,
        }
    }
}

pub(super) struct Workspace {
    pub(super) path: PathBuf,
    pub(super) worker: Worker,
    /// Nothing until the project is open.
    pub(super) overview: Option<Overview>,
    /// Why it did not open, with the form that was to make it.
    pub(super) failure: Option<(Error, Option<NewProject>)>,
    form: Option<NewProject>,
    /// A file that needs an answer from the user before it can be used, and why.
    pub(super) unclear: Option<(Purpose, PathBuf, String)>,
    pub(super) documents: Vec<OpenDocument>,
    /// Documents of the project that could not be read.
    unreadable: Vec<PathBuf>,
    pub(super) shown: usize,
    pub(super) help: Help,
    pub(super) caret: Caret,
    pub(super) panels: Panels,
    pub(super) pages: Pages,
    pub(super) tasks: Vec<Task>,
    pub(super) notice: Option<Notice>,
    /// A line on what just happened.
    pub(super) status: String,
    /// Confirmed segments that are not on disk yet, by document and number.
    pub(super) unsaved: Vec<(String, usize)>,
    pub(super) saves_under_way: usize,
    pub(super) cannot_save: bool,
    /// Whether the store was just found to be damaged.
    pub(super) is_damaged: bool,
    /// Whether analysing the memory was cancelled or failed.
    pub(super) analysis_stopped: bool,
    /// Whether a dialog has the keyboard.
    pub(super) is_covered: bool,
}

impl Workspace {
    /// With a form, the project is made first.
    pub(super) fn open(
        context: &Context,
        path: PathBuf,
        form: Option<NewProject>,
        spelling_folders: Vec<PathBuf>,
    ) -> Self {
        let path = std::path::absolute(&path).unwrap_or(path);
        let (own_path, plan) = (path.clone(), form.as_ref().map(|form| (form.languages(), form.files())));
        let worker = Worker::start(context, move || {
            let mut project = match plan {
                Some((languages, [documents, _])) => Project::create(
                    &own_path,
                    languages.map_err(Error::Other)?.each_ref(),
                    &documents,
                    &Choices::default(),
                )?,
                None => Project::open(&own_path)?,
            };
            let (speller, language) = (Arc::new(OnceLock::new()), project.languages()[1].clone());
            let slot = speller.clone();
            std::thread::spawn(move || {
                Speller::find(&language, &spelling_folders).map(|found| slot.set(found).is_ok())
            });
            Ok(Core {
                snapshot: project.plain_snapshot()?,
                project,
                unsaved: Vec::new(),
                outlook: None,
                ahead: None,
                speller,
            })
        });
        let workspace = Self {
            path,
            worker,
            overview: None,
            failure: None,
            form,
            unclear: None,
            documents: Vec::new(),
            unreadable: Vec::new(),
            shown: 0,
            help: Help::default(),
            caret: Caret::default(),
            panels: Panels::default(),
            pages: Pages::default(),
            tasks: Vec::new(),
            notice: None,
            status: String::new(),
            unsaved: Vec::new(),
            saves_under_way: 0,
            cannot_save: false,
            is_damaged: false,
            analysis_stopped: false,
            is_covered: false,
        };
        workspace.read_documents(|workspace| {
            let unfinished = |open: &OpenDocument| open.history.document.segments.iter().any(Segment::needs_work);
            workspace.shown = workspace.documents.iter().position(unfinished).unwrap_or(0);
            let [_, memories] = workspace.form.take().map(|form| form.files()).unwrap_or_default();
            workspace.import(memories, ImportKind::Memory, Choices::default());
            workspace.back_up();
        });
        workspace
    }

    pub(super) fn fail_to_open(&mut self, error: Error) {
        self.is_damaged = matches!(error, Error::Damaged { .. });
        self.failure = Some((error, self.form.take()));
    }

    /// Reads those of the project's documents that are not open yet.
    pub(super) fn read_documents(&self, then: impl FnOnce(&mut Self) + Send + 'static) {
        let open: Vec<PathBuf> = self.documents.iter().map(|open| open.history.document.path.clone()).collect();
        let read = move |core: &mut Core| {
            let new = core.project.document_paths().into_iter().filter(|path| !open.contains(path));
            Ok((Overview::of(core), new.map(|path| (core.project.document(&path), path)).collect::<Vec<_>>()))
        };
        self.worker.run(None, read, |workspace, (overview, documents)| {
            (workspace.overview, workspace.unreadable) = (Some(overview), Vec::new());
            for (document, path) in documents {
                match document {
                    Ok(document) if workspace.documents.iter().any(|open| open.history.document.id == document.id) => {}
                    Ok(document) => workspace.documents.push(OpenDocument::new(document)),
                    Err(error) => {
                        workspace.notice = Some(Notice::error(format!(
                            "{error}. The work on it is kept: put the file back and open the project again."
                        )));
                        workspace.unreadable.push(path);
                    }
                }
            }
            then(workspace);
            workspace.show_document(workspace.shown);
        });
    }

    /// Asks the user what a failure left open, or else just shows it.
    pub(super) fn settle(&mut self, purpose: Purpose, error: Error) {
        match error {
            Error::File { path, cause } if PathPrompt::can_settle(&cause) => {
                self.unclear = Some((purpose, path, cause))
            }
            error => self.report(error),
        }
    }

    /// Puts a new version in the place of the shown document, or of one that could not be read.
    pub(super) fn replace_document(&mut self, new: PathBuf, choices: Choices) {
        let Some(old) = self.document().map(|document| document.path.clone()).or(self.unreadable.last().cloned())
        else {
            return;
        };
        let replace =
            move |core: &mut Core| Ok(core.project.replace_document(&old, &new, &choices).map(|document| document.id));
        self.worker.run(None, replace, |workspace, result| match result {
            Ok(id) => {
                workspace.documents.retain(|open| open.history.document.id != id);
                workspace.read_documents(move |workspace| {
                    workspace.shown =
                        workspace.documents.iter().position(|open| open.history.document.id == id).unwrap_or(0);
                    let changed = workspace
                        .document()
                        .map_or(0, |own| own.segments.iter().filter(|segment| segment.is_changed).count());
                    workspace.notice = Some(Notice::note(format!(
                        "The new version is in place, with {}.",
                        counted(changed, "changed segment")
                    )));
                });
            }
            Err(error) => workspace.settle(Purpose::ReplaceDocument, error),
        });
    }

    pub(super) fn add_documents(&mut self, paths: Vec<PathBuf>, choices: Choices) {
        if !paths.is_empty() {
            self.worker.run(
                None,
                move |core| Ok(paths.iter().try_for_each(|path| core.project.add_document(path, &choices))),
                |workspace, result| result.unwrap_or_else(|error| workspace.settle(Purpose::AddDocument, error)),
            );
            let count = self.documents.len();
            self.read_documents(move |workspace| {
                workspace.shown = if workspace.documents.len() > count { count } else { workspace.shown }
            });
        }
    }

    /// The shown document, or else one that could not be read.
    fn remove_document(&mut self) {
        let Some(path) = self.document().map(|document| document.path.clone()).or_else(|| self.unreadable.pop()) else {
            return;
        };
        let own = path.clone();
        self.worker.run(
            None,
            move |core| core.project.remove_document(&own),
            move |workspace, ()| {
                workspace.documents.retain(|open| open.history.document.path != path);
                workspace.show_document(0);
                workspace.status = "The document was removed. Its confirmed translations stay in the memory.".into();
            },
        );
    }

    /// Takes in what the workers have answered.
    pub(super) fn receive(&mut self) {
        while let Ok(reply) = self.worker.replies.try_recv() {
            reply(self);
        }
    }

    pub(super) fn report(&mut self, error: Error) {
        self.is_damaged |= matches!(error, Error::Damaged { .. });
        match error {
            Error::Cancelled => self.status = "Cancelled.".into(),
            error => self.notice = Some(Notice::error(error)),
        }
    }

    pub(super) fn document(&self) -> Option<&Document> {
        self.documents.get(self.shown).map(|open| &open.history.document)
    }

    pub(super) fn current(&self) -> usize {
        self.documents.get(self.shown).map_or(0, |open| open.current)
    }

    pub(super) fn segment(&self) -> Option<&Segment> {
        self.document()?.segments.get(self.current())
    }

    pub(super) fn show_document(&mut self, document: usize) {
        self.shown = document;
        self.panels.grid.forget_rows();
        self.go_to(self.current());
    }

    pub(super) fn can(&self, command: Command) -> bool {
        use Command::*;
        let is_writable = self.segment().is_some_and(|segment| !segment.work.locked);
        match command {
            CloseProject => true,
            AddDocument | Import(_) | ExportMemory | ExportTerms | BrowseMemory | ImportTrees | ExportTrees
            | OpenWordList | ExportRules | Pack | Merge | Align | Open(_) => self.overview.is_some(),
            ExportFigure => self.pages.view.is_some(),
            Replace | Pretranslate | CheckAll | Analyse | ExportTranslation | ExportAnalysis => {
                self.segment().is_some()
            }
            Undo | Redo if self.pages.shown.is_some() => true,
            _ if self.pages.shown.is_some() => false,
            Concordance | NewTerm => self.overview.is_some(),
            RemoveDocument | ReplaceDocument => self.document().is_some() || !self.unreadable.is_empty(),
            InsertProposal(rank) => is_writable && rank < self.help.proposals.len(),
            InsertTerm(rank) => is_writable && rank < self.help.usable_terms().count(),
            Confirm | CopySource | Clear | InsertTag => is_writable,
            NextDocument => self.documents.len() > 1,
            _ => self.segment().is_some(),
        }
    }

    pub(super) fn run_command(&mut self, command: Command) {
        use Command::*;
        let (at, selection) =
            (self.current(), self.caret.selected.each_ref().map(|text| tags::plain(text).into_owned()));
        if matches!(command, Replace | Pretranslate | CheckAll) {
            self.pages.shown = None;
        }
        match command {
            RemoveDocument => self.remove_document(),
            Undo | Redo => match self.pages.shown {
                None => self.travel(command == Undo),
                Some(Page::Alignment) => self.travel_sheets(command == Undo),
                Some(Page::Pairing) => self.travel_pairing(command == Undo),
                Some(_) => {}
            },
            Align => self.align_segment(),
            Open(page) => self.open_page(page),
            Confirm => self.confirm(),
            InsertProposal(rank) => self.insert_proposal(rank),
            InsertTerm(rank) => {
                let term = self.help.usable_terms().nth(rank).map(|term| term.entry.value.clone());
                self.insert_at_caret(&term.unwrap_or_default());
            }
            CopySource => {
                self.replace_text(self.segment().map(|segment| segment.source().to_owned()).unwrap_or_default())
            }
            Clear => self.replace_text(String::new()),
            InsertTag => self.insert_tag(),
            Next | Previous => self.step(command == Next),
            NextUnconfirmed => self.go_to_unconfirmed(),
            NextDocument => self.show_document((self.shown + 1) % self.documents.len().max(1)),
            Split => self.recut(self.document().map(|document| document.split(at, self.caret.in_source))),
            Join => self.recut(self.document().map(|document| document.join(at))),
            ToggleLock => self.edit(|document| document.toggle_lock(at), false),
            Find => self.panels.grid.find(selection.into_iter().find(|text| !text.is_empty())),
            Replace => self.panels.open_replace(&selection[1]),
            Note => self.panels.show_tab(Tab::Note, true),
            Explain => self.panels.show_tab(Tab::Why, false),
            NewTerm => self.panels.new_term(selection),
            Concordance => self.search_concordance(selection.into_iter().find(|text| !text.trim().is_empty())),
            Pretranslate => self.panels.open_pretranslate(),
            CheckAll => {
                self.panels.show_tab(Tab::Checks, false);
                self.check_document();
            }
            Analyse => self.analyse(None),
            BrowseMemory => self.browse_memory(),
            _ => {}
        }
    }
}
