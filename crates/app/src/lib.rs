//! The window. It is the only crate that knows egui.
//!
//! The UI thread only draws. `Workspace` holds the parts of an open project and does none of their work: it hands each
//! command, request and event to the part that it concerns, and gives each panel its place.
//!
//! - `desk`: translating without the drawing: the open documents, edits, the caret, the lookups for the current
//!   segment, current findings, what is saved, and the actions that can be undone.
//! - `dock`: where the grid and the tools stand (egui_tiles); a new tool is a `Tool`, a place in `standard_layout` and
//!   an arm in `workspace/tools.rs`.
//! - `panels`, `pages`: each owns its state, borrows only what it shows, and returns what it wants done as a `Request`.
//! - `marked`: the user's text as it is drawn and edited: marks, emphasis, and each tag as a chip that is one
//!   character.
//! - `sources`: the sources of proposals, and the list into which their answers merge.
//! - `jobs`: imports, exports, and work on whole documents.
//! - `backend`: the threads, which know `Project` and no other part of the window.
//! - `desktop`: the file type, the icon, the log of faults, a dialog without the window, one window for each project.
//!
//! One thread saves and another looks up, each with its own connection to the store. A lookup waits for the changes
//! queued before it, so it sees every confirmation, and a save never waits for a lookup. Corrected trees and links are
//! the exception: they need the engine, so they are saved in turn with the lookups. Closing waits for both. Imports,
//! analysis and checks run on threads of their own. Until the memory is analysed, the proposals are plain matches. The
//! memory's page scans the store through a connection of its own (`backend/reader.rs`); it keeps only the numbers of
//! the pairs that fit, and the next keystroke cancels the scan.
//!
//! When the saving thread is idle, it tries again what it could not save, and checkpoints the write-ahead log, so that
//! a copy of the store's own file is whole. That is also how the window notices a store that was moved or replaced.
//!
//! Every long list lays out only the rows in sight, which a Fenwick tree of their heights finds (`row_heights`). The
//! filter looks at 5,000 segments in a frame. A document keeps its segments sorted by a hash of the source, so that an
//! edit finds its repetitions at once. The segment at which a project was left is kept in the user's own folder, and
//! not in the store.
//!
//! An answer comes to the part that asked as a `Pending` value. Dropping that withdraws the question, so only the
//! latest is answered. What concerns the whole project, and every failure, comes to the workspace as an `Event`.
//!
//! Sources of proposals run side by side, a thread for each. The list appears when the prompt ones have answered,
//! ranked by confidence. The first place is held if a draft will be asked for. Any other late answer goes below, so
//! that no proposal changes its key. Leaving the segment cancels the sources, and closing does not wait for them. A
//! failure is told once, until that source answers again.
//!
//! There are two sources. `examples` proposes from what the project holds, kept drafts included. It prepares the next
//! segment's proposals, and keeps them through a confirmation that does not bear on them (the project's `proposals`).
//! `service` asks the connected service for a draft that is lacking, and for those of the coming segments. It keeps
//! each in the store, where `examples` finds it from then on. Its `traffic` stops two threads from buying the same
//! draft, and limits the requests that run at once; `batch` fetches a whole document's drafts.
//!
//! An edit is a value whose application returns its inverse, which gives undo and redo, and what the store must save.
//! All commands stand in one table, from which the menus, the palette and the list of keys are drawn.

mod app_dialogs;
mod backend;
mod canvas;
mod chooser;
mod commands;
mod desk;
pub mod desktop;
mod dialogs;
mod dock;
mod environment;
mod error;
mod frame_log;
mod han_fonts;
mod jobs;
mod launch;
mod marked;
mod menu;
mod messages;
mod notice;
mod offers;
mod pages;
mod palette;
mod panels;
mod picker;
mod provenance;
mod purpose;
mod recent;
mod remembered;
mod request;
mod row_heights;
mod scripts;
mod sources;
mod start;
mod team;
mod theme;
mod widgets;
mod workspace;
mod wrapped_rows;

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use eframe::egui::{self, Context, Panel, Ui, ViewportCommand};

use reibun_project::import::ImportKind;
use reibun_project::samples::SAMPLES;
use reibun_project::types::files::{Choices, DOCUMENT_TYPES, language_guess, trados};
use reibun_project::{Project, sharing};
use reibun_text::files;

use crate::desktop::instance;
use app_dialogs::Dialog;
use commands::Command;
use dialogs::{Caution, NewProject, PathPrompt, Question};
use environment::Environment;
pub use launch::run;
use notice::Notice;
use offers::Offers;
use palette::Palette;
use purpose::Purpose;
use recent::Recent;
use workspace::Workspace;

/// What the first frame opens. Fonts, which decide between the samples, are not known before then.
enum Launch {
    Project(PathBuf),
    Sample,
}

/// What it means to open a file, by a double-click, "Open with" or the menu.
#[derive(PartialEq)]
enum Opening {
    Project,
    Pack,
    /// Each of these starts a project.
    Document,
    Memory,
}

impl Opening {
    fn of(path: &Path) -> Self {
        match files::extension(path).as_str() {
            sharing::EXTENSION => Self::Pack,
            _ if language_guess::is_for_import(path) => Self::Memory,
            extension if DOCUMENT_TYPES.has(extension) => Self::Document,
            _ => Self::Project,
        }
    }
}

struct App {
    environment: Environment,
    recent: Recent,
    launch: Option<Launch>,
    workspace: Option<Workspace>,
    /// Whether that is the sample of a first start. A document dropped on it is meant for a project of the user's own.
    is_greeting: bool,
    claim: Option<instance::Claim>,
    offers: Offers,
    dialog: Option<Dialog>,
    palette: Option<Palette>,
    /// Why the last project did not open.
    failure: Option<Notice>,
    title: String,
    /// Whether an input method holds text that is not committed yet.
    composing: bool,
    /// Keys that came too fast for one frame.
    postponed: Vec<egui::Event>,
    frame_log: frame_log::FrameLog,
    han_fonts: han_fonts::HanFonts,
}

impl App {
    fn new(context: &Context, environment: Environment, project: Option<PathBuf>) -> Self {
        theme::install(context);
        let recent = Recent::load(&environment.home);
        let offers = Offers::new(&environment);
        let launch = Some(project.or(recent.projects.first().cloned()).map_or(Launch::Sample, Launch::Project));
        Self {
            environment,
            recent,
            launch,
            workspace: None,
            is_greeting: false,
            claim: None,
            offers,
            dialog: None,
            palette: None,
            failure: None,
            title: String::new(),
            composing: false,
            postponed: Vec::new(),
            frame_log: frame_log::FrameLog::from_environment(),
            han_fonts: han_fonts::HanFonts::default(),
        }
    }

    /// Lets go of the open project, or asks first if that would lose text. With `quits`, a yes ends the program.
    fn close_or_ask(&mut self, quits: bool) -> bool {
        if let Some(Err(error)) = self.workspace.as_ref().map(|workspace| workspace.backend.queues.flush()) {
            self.dialog = Some(Dialog::Unsaved(Question {
                title: "Your latest changes are not saved",
                text: format!("{error}.\n\nTo keep your text, cancel and export the translation."),
                consent: "Close and lose them".into(),
                subject: quits,
            }));
            return false;
        }
        self.let_go();
        true
    }

    fn close(&mut self) -> bool {
        self.close_or_ask(false)
    }

    fn let_go(&mut self) {
        self.is_greeting = false;
        (self.workspace, self.claim, self.failure, self.offers.damaged) = (None, None, None, None);
    }

    fn open(&mut self, context: &Context, path: PathBuf, form: Option<NewProject>) {
        match Opening::of(&path) {
            Opening::Project => {}
            Opening::Pack => return self.unpack(context, path),
            Opening::Document => return self.open_document(context, path),
            Opening::Memory => return self.propose_project(Vec::new(), vec![path]),
        }
        let is_shown =
            self.workspace.as_ref().is_some_and(|own| std::path::absolute(&path).is_ok_and(|path| path == own.path));
        self.claim.take_if(|_| is_shown);
        let window = context.clone();
        let raise = move || {
            [ViewportCommand::Minimized(false), ViewportCommand::Focus]
                .into_iter()
                .for_each(|command| window.send_viewport_cmd(command))
        };
        match instance::claim(&self.environment.home, &path, raise) {
            None => self.tell(Notice::note(format!("{} is open in another window.", files::name(&path)))),
            Some(claim) if self.close() => {
                self.claim = Some(claim);
                self.workspace = Some(Workspace::open(context, path, form, &self.environment));
            }
            Some(claim) => self.claim = self.claim.take().or(Some(claim)),
        }
    }

    /// Whoever comes back to a document must find their work on it, and not an empty project.
    fn open_document(&mut self, context: &Context, document: PathBuf) {
        let Some(project) = Project::holding(&document, &self.recent.projects) else {
            return self.propose_project(vec![document], Vec::new());
        };
        let [name, own] = [&document, &project].map(|path| files::name(path));
        self.open(context, project, None);
        if self.workspace.is_some() {
            self.tell(Notice::note(format!("{name} has a project already, {own}. File > New project starts another.")));
        }
    }

    fn propose_project(&mut self, documents: Vec<PathBuf>, memories: Vec<PathBuf>) {
        let mut form = NewProject::default();
        form.add(documents, memories);
        self.dialog = Some(Dialog::NewProject(Box::new(form)));
    }

    fn tell(&mut self, notice: Notice) {
        *self.workspace.as_mut().map_or(&mut self.failure, |workspace| &mut workspace.messages.notice) = Some(notice);
    }

    fn open_sample(&mut self, context: &Context, sample: usize) {
        match SAMPLES[sample].working_copy(&self.environment.home) {
            Ok([project, _]) => self.open(context, project, None),
            Err(error) => self.failure = Some(Notice::error(error)),
        }
    }

    fn is_available(&self, command: Command) -> bool {
        !command.needs_project() || self.workspace.as_ref().is_some_and(|workspace| workspace.can(command))
    }

    fn run_command(&mut self, context: &Context, command: Command) {
        let mut ask = |purpose: Purpose| {
            let suggestion = self.workspace.as_ref().and_then(|workspace| workspace.suggested_path(purpose));
            self.workspace.iter_mut().for_each(|workspace| workspace.prepare_caution(purpose));
            let is_clear = self.workspace.as_mut().is_none_or(|workspace| workspace.caution(purpose) == Caution::NONE);
            // The system's dialog would cover the caution.
            let browses = self.environment.is_native && is_clear;
            self.dialog = Some(Dialog::Path(PathPrompt::new(context, purpose, suggestion, browses)));
        };
        match command {
            Command::NewProject => self.dialog = Some(Dialog::NewProject(Box::default())),
            Command::OpenProject => ask(Purpose::OpenProject),
            Command::AddDocument => ask(Purpose::AddDocument),
            Command::AddFolder => ask(Purpose::AddFolder),
            Command::ExportFolder => ask(Purpose::ExportFolder),
            Command::ReplaceDocument => ask(Purpose::ReplaceDocument),
            Command::ExportTerms => ask(Purpose::ExportTerms),
            Command::Import(kind) => ask(Purpose::Import(kind)),
            Command::ExportTranslation => ask(Purpose::ExportTranslation),
            Command::ExportMemory => ask(Purpose::ExportMemory),
            Command::ExportSelection => ask(Purpose::ExportSelection),
            Command::ExportAnalysis => ask(Purpose::ExportAnalysis),
            Command::ExportRules => ask(Purpose::ExportRules),
            Command::Pack => ask(Purpose::Pack),
            Command::Unpack => ask(Purpose::Unpack),
            Command::Attach => ask(Purpose::Attach),
            Command::Merge => ask(Purpose::Merge),
            Command::ExportReview => ask(Purpose::ExportReview),
            Command::ImportReview => ask(Purpose::ImportReview),
            Command::About => self.dialog = Some(Dialog::About),
            Command::Register => self.register(context),
            Command::ExportFigure => ask(Purpose::ExportFigure),
            Command::ImportTrees => ask(Purpose::ImportTrees),
            Command::ExportTrees => ask(Purpose::ExportTrees),
            Command::OpenWordList => ask(Purpose::OpenWordList),
            Command::CloseProject => drop(self.close()),
            Command::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Command::Palette => self.palette = Some(Palette::default()),
            Command::Keys => self.dialog = Some(Dialog::Keys),
            Command::Theme(preference) => context.set_theme(preference),
            Command::LargerText => egui::gui_zoom::zoom_in(context),
            Command::SmallerText => egui::gui_zoom::zoom_out(context),
            Command::NormalText => context.set_zoom_factor(1.0),
            _ => self.workspace.iter_mut().for_each(|workspace| workspace.run_command(command)),
        }
    }

    /// A project opens, a Trados package starts one, a memory or term list is imported, and anything else is a document.
    fn take_dropped(&mut self, context: &Context, mut paths: Vec<PathBuf>) {
        if let Some(Dialog::Path(prompt)) = &mut self.dialog {
            paths = prompt.offer(paths);
        }
        if paths.is_empty() {
            return;
        }
        for extension in ["reibun", sharing::EXTENSION] {
            if let Some(own) = paths.iter().find(|path| files::extension(path) == extension) {
                return self.open(context, own.clone(), None);
            }
        }
        let paths = match &mut self.workspace {
            Some(workspace) if self.dialog.is_none() => workspace.pages.offer(paths, &mut workspace.backend.tasks),
            _ => paths,
        };
        let (memories, documents): (Vec<_>, Vec<_>) =
            paths.into_iter().partition(|path| language_guess::is_for_import(path));
        let is_new_job = documents.iter().any(|path| self.is_greeting || trados::is_package(path));
        match (&mut self.dialog, &mut self.workspace) {
            (Some(Dialog::NewProject(form)), _) => form.add(documents, memories),
            (_, Some(workspace)) if !is_new_job => {
                workspace.use_paths(Purpose::AddDocument, documents, Choices::default());
                workspace.use_paths(Purpose::Import(ImportKind::Memory), memories, Choices::default());
            }
            _ => self.propose_project(documents, memories),
        }
    }

    /// Keys that an input method is using mean nothing to us: its Enter only commits the composition.
    fn hide_composition_keys(&mut self, context: &Context) {
        context.input_mut(|input| {
            let mut busy = self.composing;
            for event in &input.events {
                match event {
                    egui::Event::Ime(egui::ImeEvent::Preedit { text, .. }) => self.composing = !text.is_empty(),
                    egui::Event::Ime(egui::ImeEvent::Commit(_)) => (self.composing, busy) = (false, true),
                    _ => {}
                }
            }
            if busy || self.composing {
                input.events.retain(|event| {
                    !matches!(
                        event,
                        egui::Event::Key { key: egui::Key::Enter | egui::Key::Tab | egui::Key::Escape, .. }
                    )
                });
            }
        });
    }

    /// macOS sends events where other systems start the program again or close its window.
    #[cfg(target_os = "macos")]
    fn follow_system(&mut self, context: &Context) {
        let window = context.clone();
        let requests = crate::desktop::system::requests(move || window.request_repaint());
        requests.files.into_iter().take(1).for_each(|path| self.open(context, path, None));
        if requests.quits {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    fn follow_workspace(&mut self, context: &Context) {
        let Some(workspace) = &mut self.workspace else { return };
        workspace.receive();
        // The user may have moved or replaced the store while they were away, or run a command on the project.
        if context.input(|input| input.events.contains(&egui::Event::WindowFocused(true))) {
            workspace.backend.queues.wake_saver();
            workspace.desk.actions.refresh(&workspace.backend.queues);
            workspace.desk.sources.service.follow_consent(&workspace.backend.queues);
        }
        if self.dialog.is_none()
            && let Some((purpose, unclear)) = workspace.messages.unclear.take()
        {
            self.dialog = Some(Dialog::Path(PathPrompt::settling(context, purpose, unclear)));
        }
        if std::mem::take(&mut workspace.messages.is_damaged) {
            self.offers.damaged = Some(workspace.path.clone());
        }
        if let Some((error, form)) = workspace.failure.take() {
            (self.workspace, self.claim) = (None, None);
            match form {
                Some(form) => self.dialog = Some(Dialog::NewProject(Box::new(form.rejected(error)))),
                None => self.failure = Some(Notice::error(error)),
            }
        } else if let Some(overview) = &workspace.desk.memory.overview {
            if self.environment.is_native {
                self.han_fonts.follow(context, &overview.languages);
            }
            self.recent.note(&workspace.path, &self.environment.home);
        }
        if context.input(|input| input.viewport().close_requested()) && !self.close_or_ask(true) {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, frame: &mut eframe::Frame) {
        let start = std::time::Instant::now();
        let context = &ui.ctx().clone();
        match self.launch.take() {
            Some(Launch::Project(path)) => self.open(context, path, None),
            Some(Launch::Sample) => {
                let sample = SAMPLES.iter().position(|sample| theme::can_show(context, sample.letter));
                self.open_sample(context, sample.unwrap_or(1));
                self.is_greeting = true;
            }
            None => {}
        }
        self.hide_composition_keys(context);
        self.follow_workspace(context);
        let dropped: Vec<PathBuf> =
            context.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        #[cfg(target_os = "macos")]
        self.follow_system(context);
        if !dropped.is_empty() {
            self.take_dropped(context, dropped);
        }
        let is_modal = self.dialog.is_some() || self.palette.is_some();
        if is_modal || self.workspace.as_ref().is_some_and(|workspace| workspace.panels.has_dialog()) {
            // A dialog takes no commands, but its keys must wait for the focus too.
            commands::pressed(context, &mut self.postponed, false, |_| false);
        } else {
            let is_in_other_field =
                context.text_edit_focused() && !context.memory(|memory| memory.has_focus(panels::editor_id()));
            let mut postponed = std::mem::take(&mut self.postponed);
            let is_available =
                |command: Command| self.is_available(command) && !(is_in_other_field && command.edits_text());
            let command = commands::pressed(
                context,
                &mut postponed,
                self.workspace.as_ref().is_some_and(|workspace| workspace.desk.is_waiting()),
                is_available,
            );
            self.postponed = postponed;
            command.into_iter().for_each(|command| self.run_command(context, command));
        }
        let mut chosen = Panel::top("menu").frame(theme::bar(ui)).show(ui, |ui| menu::show(ui, self)).inner;
        offers::show(ui, self);
        chosen = chosen.or(match &mut self.workspace {
            Some(workspace) => workspace.show(ui, is_modal, self.composing),
            None => start::show(ui, self),
        });
        app_dialogs::show(context, self);
        chosen = chosen.or(palette::show(context, self));
        if let Some(command) = chosen {
            self.run_command(context, command);
            context.request_repaint();
        }
        let name = self.workspace.as_ref().and_then(|workspace| workspace.path.file_stem());
        let title = name.map_or("Reibun".to_owned(), |name| format!("{} – Reibun", name.to_string_lossy()));
        if title != self.title {
            self.title = title.clone();
            context.send_viewport_cmd(ViewportCommand::Title(title));
        }
        self.frame_log.note(start, frame);
    }
}
