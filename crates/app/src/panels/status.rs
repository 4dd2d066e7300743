//! The status bar: long work, what just happened, and what limits this project.

use std::time::Duration;

use eframe::egui::{Align, Label, Layout, ProgressBar, RichText, Ui};

use reibun_text::language::Language;

use super::changes::show_offer;
use super::team::show_team;
use crate::backend::Backend;
use crate::commands::Command;
use crate::desk::Desk;
use crate::request::Request;
use crate::scripts::sample_letter;
use crate::sources::ServiceStatus;
use crate::team::Team;
use crate::theme::{self, colours};
use crate::widgets::{counted, grouped};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
const SAVING_WIDTH: f32 = 60.0;

pub(crate) struct StatusBar<'a> {
    pub(crate) desk: &'a Desk,
    pub(crate) backend: &'a Backend,
    pub team: &'a Team,
    pub status: &'a str,
    pub(crate) is_on_page: bool,
    pub(crate) are_trees_folded: bool,
    /// Whether a dialog keeps clicks from it.
    pub(crate) is_covered: bool,
}

impl StatusBar<'_> {
    pub(crate) fn show(self, ui: &mut Ui) -> Option<Request> {
        self.warn_of_limits(ui);
        ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.show_line(ui)).inner).inner
    }

    fn warn_of_limits(&self, ui: &mut Ui) {
        let documents = &self.desk.documents;
        let mut scripts = documents.shown().map(|open| open.scripts.clone()).unwrap_or_default();
        scripts.add_text(documents.typed());
        for language in self.desk.memory.overview.iter().flat_map(|overview| &overview.languages) {
            warn_of_missing_font(ui, language);
            scripts.add_language(language);
        }
        for warning in scripts.warnings() {
            ui.colored_label(colours(ui).warning, warning);
        }
    }

    fn show_line(&self, ui: &mut Ui) -> Option<Request> {
        let saving = RichText::new(self.desk.saving.describe(&self.backend.queues));
        let saving = if self.desk.saving.has_failed() { saving.color(colours(ui).bad) } else { saving.weak() };
        // The word changes with each keystroke, and must not push its neighbours about.
        ui.add_sized([SAVING_WIDTH, ui.available_height()], Label::new(saving).extend());
        let mut lists_attached = false;
        if let Some(overview) = &self.desk.memory.overview {
            if !overview.attached.is_empty() {
                let link = ui.link(format!("{} attached", grouped(overview.attached_pairs)));
                lists_attached = link.on_hover_text("The pairs of the attached memories").clicked();
            }
            ui.weak(format!("{} in the memory", counted(overview.pairs, "pair")));
        }
        let about_team = show_team(ui, self.team);
        let about_service = self.desk.sources.service.standing().and_then(|standing| show_service(ui, &standing));
        let resumes = self.desk.memory.analysis_stopped
            && ui.button("Analyse the memory").on_hover_text("Until then, only plain matches are proposed").clicked();
        self.show_tasks(ui);
        let offered = if self.is_covered { None } else { self.desk.actions.offered() };
        let reversed = offered.and_then(|action| {
            ui.separator();
            show_offer(ui, action)
        });
        let unfolds = self.are_trees_folded
            && !self.is_on_page
            && ui.link(format!("Show the trees ({})", Command::FoldTrees.key_name(ui.ctx()))).clicked();
        let text = self.text(ui);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(text).truncate()));
        let command = unfolds.then_some(Command::FoldTrees).or(lists_attached.then_some(Command::ListAttached));
        resumes
            .then_some(Request::AnalyseMemory)
            .or(reversed)
            .or(about_team)
            .or(about_service)
            .or(command.map(Request::Command))
    }

    fn show_tasks(&self, ui: &mut Ui) {
        for task in self.backend.tasks.running() {
            let (stage, share) = task.progress.state();
            if ui.small_button("Cancel").accessible_name(format!("Cancel: {stage}")).clicked() {
                task.progress.cancel();
            }
            let bar = ProgressBar::new(share).desired_width(140.0).desired_height(6.0).fill(colours(ui).accent);
            ui.add(bar).accessible_name("Progress");
            ui.label(stage);
            ui.ctx().request_repaint_after(PROGRESS_INTERVAL);
        }
    }

    fn text(&self, ui: &Ui) -> RichText {
        if !self.status.is_empty() {
            return RichText::new(self.status);
        } else if self.is_on_page {
            return RichText::new("Escape goes back to translating").weak();
        }
        let [insert, confirm, palette] =
            [Command::InsertProposal(0), Command::Confirm, Command::Palette].map(|command| command.key_name(ui.ctx()));
        let keys = format!(
            "Tab takes a grey word  ·  {insert} inserts a proposal  ·  {confirm} confirms  ·  {palette} finds any command"
        );
        RichText::new(keys).weak()
    }
}

fn describe_service(ServiceStatus { service, is_sending, is_offline }: &ServiceStatus) -> String {
    let host = service.host();
    match (service.leaves_machine(), is_sending) {
        (_, false) if *is_offline => format!("No drafts from {host}"),
        (true, true) => format!("Sending text to {host}…"),
        (true, false) => format!("Text goes to {host}"),
        (false, true) => "Drafting on this computer…".into(),
        (false, false) => "Drafts from this computer".into(),
    }
}

fn show_service(ui: &mut Ui, standing: &ServiceStatus) -> Option<Request> {
    ui.separator();
    let retries = standing.is_offline && ui.small_button("Try again").clicked();
    let colour = match standing {
        ServiceStatus { is_offline: true, .. } => colours(ui).bad,
        ServiceStatus { service, .. } if service.leaves_machine() => colours(ui).warning,
        _ => colours(ui).faint,
    };
    let link = ui.link(RichText::new(describe_service(standing)).color(colour));
    let opens = link.on_hover_text(standing.service.statement()).clicked();
    retries.then_some(Request::RetryService).or(opens.then_some(Request::Command(Command::ConnectService)))
}

fn warn_of_missing_font(ui: &mut Ui, language: &Language) {
    let name = language.name();
    if !theme::can_show(ui.ctx(), sample_letter(language)) {
        let text = format!(
            "No font on this machine shows {name}. Install Noto Sans for it \
             (on Debian: fonts-noto-core, fonts-noto-cjk), and start again."
        );
        ui.colored_label(colours(ui).bad, text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use reibun_services::{Protocol, Service};

    #[test]
    fn a_service_elsewhere_is_named_whether_or_not_text_is_on_its_way() {
        let service = Service::new(Protocol::Chat, "https://drafts.invalid/v1", "").unwrap();
        let line =
            |is_sending| describe_service(&ServiceStatus { service: service.clone(), is_sending, is_offline: false });
        assert_eq!([line(false), line(true)], ["Text goes to drafts.invalid", "Sending text to drafts.invalid…"]);
    }
}
