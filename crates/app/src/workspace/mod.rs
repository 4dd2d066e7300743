//! An open project in the window. It holds the parts and does none of their work: it hands each event, command and
//! request to the part that it concerns, and gives each panel its place and its input.

mod cautions;
mod commands;
mod layout;
mod tools;

use std::path::PathBuf;

use eframe::egui::Context;

use reibun_project::Opener;
use reibun_project::attached::Standing;
use reibun_project::import::ImportKind;
use reibun_project::types::files::Choices;
use reibun_text::error::Error;

use super::backend::{Backend, Event, Pending};
use super::commands::Command;
use super::desk::bookmark::Bookmark;
use super::desk::{Desk, memory};
use super::dialogs::{FindingLines, NewProject};
use super::dock::{Dock, Tool};
use super::jobs::{exports, folders, imports};
use super::messages::Messages;
use super::pages::Pages;
use super::panels::{Analysis, DictionaryOffer, Panels, UserRates};
use super::sources::{ServiceSource, Sources};
use super::team::Team;
use crate::backend::outcomes::Occasion;
use crate::environment::Environment;
use crate::notice::Notice;
use crate::purpose::Purpose;

pub(crate) struct Workspace {
    pub path: PathBuf,
    pub(crate) desk: Desk,
    pub(crate) dock: Dock,
    pub(crate) panels: Panels,
    pub(crate) pages: Pages,
    pub(crate) messages: Messages,
    /// Why it did not open, with the form that was to make it.
    pub(crate) failure: Option<(Error, Option<NewProject>)>,
    form: Option<NewProject>,
    dictionaries: DictionaryOffer,
    rates: UserRates,
    team: Team,
    /// Those of a folder that is about to be exported, as lines.
    folder_findings: (FindingLines, Pending<FindingLines>),
    /// A command that a panel has asked for in this frame.
    chosen: Option<Command>,
    /// Dropped last: by then the other parts have withdrawn their questions, and closing waits for none of them.
    pub(crate) backend: Backend,
}

impl Workspace {
    /// With a form, the project is made first.
    pub(crate) fn open(context: &Context, path: PathBuf, form: Option<NewProject>, environment: &Environment) -> Self {
        let path = std::path::absolute(&path).unwrap_or(path);
        let creation = form.as_ref().map(NewProject::creation);
        let opener = Opener { path: path.clone(), home: environment.home.clone() };
        let open = |own: &Opener| creation.map_or_else(|| own.open(), |create| create(own));
        let backend = Backend::start(context, opener, open, environment.spelling_folders.clone());
        let service = ServiceSource::new(environment.keys.clone(), environment.retry_policy);
        let sources = Sources::new(environment.sources.clone(), service, backend.queues.clone());
        Self {
            desk: Desk::new(&backend.queues, sources, Bookmark::load(&environment.home, &path)),
            path,
            dock: Dock::load(&environment.home),
            panels: Panels::default(),
            pages: Pages::default(),
            messages: Messages::default(),
            failure: None,
            form,
            dictionaries: DictionaryOffer::new(environment),
            rates: UserRates::new(&environment.home),
            team: Team::default(),
            folder_findings: Default::default(),
            chosen: None,
            backend,
        }
    }

    /// Takes in what the other threads have answered.
    pub(crate) fn receive(&mut self) {
        while let Some(event) = self.backend.next_event() {
            self.follow(event);
        }
        if self.desk.memory.receive(&mut self.backend.tasks) {
            self.desk.check_again();
        }
        self.desk.receive();
        self.panels.receive();
        self.dictionaries.receive(&mut self.messages);
        self.pages.receive(&self.backend.queues, &mut self.messages);
    }

    fn follow(&mut self, event: Event) {
        let Self { desk, messages, backend, .. } = self;
        if event.may_follow_action() {
            desk.actions.refresh(&backend.queues);
        }
        match event {
            Event::Done | Event::Acted => {}
            Event::Failed(error) => messages.report(error),
            Event::Note(text) => messages.note(text),
            Event::Noticed(notice) => messages.notice = Some(notice),
            Event::Status(text) => messages.status = text,
            Event::Refused(purpose, error) => {
                messages.settle(purpose, error);
                // An import that was cut short has taken itself back.
                if matches!(purpose, Purpose::Import(_)) {
                    desk.look_up();
                }
            }
            Event::Opened(overview, reading) => {
                let missing: Vec<String> = overview.attached.iter().filter_map(Standing::warning).collect();
                if !missing.is_empty() {
                    messages.notice = Some(Notice::error(missing.join("\n")));
                }
                desk.memory.overview = Some(overview);
                desk.sources.service.follow_consent(&backend.queues);
                desk.take_documents(Occasion::Opened, reading, messages);
                let (memories, dropped) =
                    self.form.take().map(|form| (form.memories(), form.folders())).unwrap_or_default();
                folders::add(dropped, Choices::default(), &mut backend.tasks);
                imports::records(memories, ImportKind::Memory, Choices::default(), &mut backend.tasks);
                self.pages.pairing.resume(&backend.queues);
                self.dictionaries.find_new(&self.path, &backend.queues);
                exports::back_up(&backend.queues);
                self.follow(Event::TeamChanged(None));
            }
            Event::NotOpened(error) => {
                messages.is_damaged = matches!(error, Error::Damaged { .. });
                self.failure = Some((error, self.form.take()));
            }
            Event::Saved(result) => desk.saving.end(result, messages),
            Event::Stored(result) => desk.saving.note(result, messages),
            Event::ProjectChanged(result) => {
                desk.actions.expect_merges();
                messages.status.clear();
                match result {
                    Ok(report) => messages.notice = report.map(Notice::note),
                    Err(error) => messages.report(error),
                }
                desk.follow_spelling();
                self.pages.follow_project(backend);
                self.follow(Event::MemoryChanged);
            }
            Event::VerdictsChanged => desk.memory.catch_up(&backend.queues),
            Event::ProjectFileChanged(status) => {
                messages.status = status;
                backend.queues.run(|core| {
                    core.proposals = Default::default();
                    core.project.reload().map(|()| Event::MemoryChanged)
                });
            }
            Event::SpellingChanged => desk.follow_spelling(),
            Event::DocumentsRead(occasion, reading) => desk.take_documents(occasion, reading, messages),
            Event::DocumentReplaced { document } => desk.documents.read_new_version(document, &backend.queues),
            Event::DocumentRemoved(path) => {
                desk.documents.forget(&path);
                desk.show_document(0);
                messages.status = "The document was removed. Its confirmed translations stay in the memory.".into();
            }
            Event::FolderAdded(notice) => {
                messages.notice = Some(notice);
                desk.documents.read_added(&backend.queues);
            }
            Event::SegmentationChanged => desk.documents.read_all_again(&backend.queues),
            Event::MemoryChanged => {
                desk.look_up();
                self.pages.follow_memory(&backend.queues);
            }
            Event::Learned(snapshot, report) => {
                if let Some(report) = report {
                    messages.note(report);
                }
                self.pages.pairing.resume(&backend.queues);
                memory::adopt(*snapshot, &backend.queues);
                if let Some(page) = self.pages.shown {
                    self.pages.open(page, backend, messages);
                }
                desk.look_up();
            }
            Event::AnalysisStopped(error) => {
                desk.memory.analysis_stopped = true;
                messages.report(error);
            }
            Event::ServiceChanged => {
                desk.sources.service.follow_consent(&backend.queues);
                desk.ask_service(false);
            }
            Event::TeamChanged(password) => {
                self.team = Team::start(desk.sources.service.keys(), password, &backend.queues);
            }
            Event::TeamNews if desk.help.proposals.is_empty() && !desk.sources.is_waiting() => {
                self.follow(Event::MemoryChanged)
            }
            // The proposals in sight stay as they are, so that none changes its key under the translator's hands.
            Event::TeamNews => {
                desk.memory.catch_up(&backend.queues);
                self.pages.follow_memory(&backend.queues);
            }
            Event::Pretranslated(done) => desk.fill_in(&done, messages),
            Event::Exported(note, report) => {
                messages.note(note);
                if !report.lines.is_empty() {
                    self.pages.shown = None;
                    self.dock.bring_forward(Tool::Export);
                }
                self.panels.report = Some(report).filter(|report| !report.lines.is_empty());
            }
            Event::Quoted(quote) => self.panels.analysis = Some(Analysis::new(quote)),
        }
    }
}
