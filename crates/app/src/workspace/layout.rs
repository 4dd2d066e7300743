//! Gives the bars, the dock and the dialogs their places.

use std::time::Instant;

use eframe::egui::{CentralPanel, Context, Frame, Key, Panel, Ui};

use reibun_project::import::ImportKind;
use reibun_project::types::files::Choices;

use super::Workspace;
use super::tools::Tools;
use crate::backend::Event;
use crate::commands::Command;
use crate::desk::documents;
use crate::desk::selection::Pick;
use crate::dialogs::Answer;
use crate::dock::Tool;
use crate::jobs;
use crate::jobs::upkeep;
use crate::panels::{Decision, Membership, StatusBar, checks, show_changes};
use crate::purpose::Purpose;
use crate::request::Request;
use crate::theme;
use crate::widgets::banner;

impl Workspace {
    /// `is_covered` tells whether a dialog has the keyboard, and `composing` whether an input method has.
    pub(crate) fn show(&mut self, ui: &mut Ui, is_covered: bool, composing: bool) -> Option<Command> {
        self.panels.highlight.begin_frame(ui.ctx());
        let is_covered = is_covered || self.panels.has_dialog();
        if !is_covered && self.pages.shown.is_none() && ui.input(|input| input.key_pressed(Key::Escape)) {
            self.desk.caret.wanted = Some(self.desk.caret.in_target.end);
            self.messages.notice = None;
            if !ui.ctx().any_popup_open() {
                self.serve([Request::Select(Pick::Nothing), Request::DeclineTwinOffer]);
            }
        }
        Panel::bottom("status").frame(theme::bar(ui)).show(ui, |ui| self.show_status(ui, is_covered));
        if let Some(path) = self.dictionaries.show(ui) {
            self.use_paths(Purpose::Import(ImportKind::Dictionary), vec![path], Choices::default());
        }
        if self.messages.notice.is_some() {
            Panel::top("notice").frame(Frame::new()).show(ui, |ui| banner(ui, &mut self.messages.notice));
        }
        if self.pages.shown.is_some() {
            let requests = self.pages.show(ui, is_covered, &mut self.desk, &mut self.backend, &mut self.messages);
            self.serve(requests);
        } else {
            self.show_segments(ui, is_covered, composing);
        }
        self.show_dialogs(ui.ctx());
        self.panels.highlight.end_frame(ui.ctx());
        self.chosen.take()
    }

    fn show_status(&mut self, ui: &mut Ui, is_covered: bool) {
        if let Some(left) = self.messages.age_status(Instant::now(), self.backend.is_working()) {
            ui.ctx().request_repaint_after(left);
        }
        let bar = StatusBar {
            are_trees_folded: self.dock.is_folded(Tool::Trees),
            desk: &self.desk,
            backend: &self.backend,
            team: &self.team,
            is_covered,
            status: &self.messages.status,
            is_on_page: self.pages.shown.is_some(),
        };
        let request = bar.show(ui);
        self.serve(request);
    }

    fn show_segments(&mut self, ui: &mut Ui, is_covered: bool, composing: bool) {
        if let Some(tool) = self.panels.wants_focus {
            self.dock.bring_forward(tool);
            self.desk.caret.wanted = None;
        }
        // No request concerns the dock, so it is not missed while its panes are drawn.
        let mut dock = std::mem::take(&mut self.dock);
        let mut tools = Tools { workspace: self, is_covered, composing };
        dock.offer(Tool::Export, tools.report().is_some());
        CentralPanel::default().frame(Frame::new()).show(ui, |ui| dock.show(ui, &mut tools));
        self.dock = dock;
    }

    fn change_membership(&mut self, Membership { name, team }: Membership) {
        // The exchange with the old address stops at once.
        self.team = Default::default();
        let own_name = name.clone();
        self.backend.queues.change(move |project| {
            project.set_user_name(&name)?;
            match team {
                Some((address, password)) => project.team_mut().join(&address).map(|()| Event::TeamChanged(password)),
                None => project.team().leave().map(|()| Event::TeamChanged(None)),
            }
        });
        // Corrected trees are saved through the other connection.
        self.backend.queues.run(move |core| core.project.set_user_name(&own_name).map(|()| Event::Done));
    }

    fn show_dialogs(&mut self, context: &Context) {
        let queues = self.backend.queues.clone();
        Answer::follow(&mut self.panels.term, |form| form.show(context, &queues));
        if let Some(import) = Answer::follow(&mut self.panels.taking_back, |question| question.show(context)) {
            queues.change(move |project| project.memory_mut().take_back(import).map(|()| Event::MemoryChanged));
        }
        if let Some(pairs) = Answer::follow(&mut self.panels.deleting_pairs, |question| question.show(context)) {
            upkeep::delete(pairs, &queues);
        }
        Answer::follow(&mut self.panels.memory_replace, |dialog| dialog.show(context, &queues));
        if self.panels.shows_changes {
            match show_changes(context, self.desk.actions.listed()) {
                Answer::Waiting => {}
                Answer::Cancelled => self.panels.shows_changes = false,
                Answer::Given(action) => self.serve([Request::Reverse(action)]),
            }
        }
        if let Some(overview) = self.desk.memory.overview.as_ref().filter(|_| self.panels.chooses_checks) {
            match checks::choose(context, &overview.checks_off) {
                Answer::Waiting => {}
                Answer::Cancelled => self.panels.chooses_checks = false,
                Answer::Given(request) => self.serve([request]),
            }
        }
        let command = Answer::follow(&mut self.panels.attached, |list| list.show(context, &queues));
        self.serve(command.flatten().map(Request::Command));
        let segment = Answer::follow(&mut self.panels.go_to, |dialog| dialog.show(context));
        self.serve(segment.map(Request::GoTo));
        if let Some(path) = Answer::follow(&mut self.panels.removal, |question| question.show(context)) {
            documents::remove(path, &queues);
        }
        let inspected = Answer::follow(&mut self.panels.correction, |dialog| dialog.show(context, &queues));
        self.serve(inspected.map(Request::Align));

        if let Some(report) = Answer::follow(&mut self.panels.replace, |dialog| dialog.show(context, &mut self.desk)) {
            self.messages.status = report;
        }
        if let Some(plan) = Answer::follow(&mut self.panels.pretranslate, |dialog| dialog.show(context))
            && let Some(document) = self.desk.documents.document()
        {
            jobs::pretranslating::start(document.clone(), plan, &mut self.backend.tasks);
        }
        match Answer::follow(&mut self.panels.connect, |form| form.show(context, &queues)) {
            Some(Decision::Connect { service, key, style_note }) => {
                self.messages.notice = None;
                self.desk.sources.service.connect(service, key, style_note, &queues);
            }
            Some(Decision::Disconnect { forgets_key }) => self.desk.sources.service.disconnect(forgets_key, &queues),
            None => {}
        }
        if let Some(membership) = Answer::follow(&mut self.panels.team, |form| form.show(context, &self.team)) {
            self.change_membership(membership);
        }
        let command = Answer::follow(&mut self.panels.analysis, |dialog| dialog.show(context, &mut self.rates));
        self.serve(command.map(Request::Command));
    }
}
