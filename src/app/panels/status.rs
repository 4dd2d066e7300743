//! The status bar: long work, what just happened, and what limits this project.

use std::time::Duration;

use eframe::egui::{Align, Label, Layout, ProgressBar, RichText, Ui};

use crate::app::commands::Command;
use crate::app::theme::{self, colours};
use crate::app::widgets::counted;
use crate::app::workspace::Workspace;

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    for language in workspace.overview.iter().flat_map(|overview| &overview.languages) {
        let (name, profile) = (language.name(), language.profile());
        if !theme::can_show(ui.ctx(), profile.sample_letter) {
            ui.colored_label(colours(ui).bad, format!("No font on this machine shows {name}. Install Noto Sans for it (on Debian: fonts-noto-core, fonts-noto-cjk), and start again."));
        }
        if profile.right_to_left {
            ui.colored_label(
                colours(ui).warning,
                format!("{name} runs from right to left, which this window cannot lay out. Exported files are right."),
            );
        }
    }
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.weak(match (workspace.cannot_save, workspace.unsaved.is_empty()) {
                (true, _) => "Not saved",
                (false, true) => "Saved",
                (false, false) => "Saving…",
            });
            if let Some(overview) = &workspace.overview {
                ui.weak(format!("{} in the memory", counted(overview.pairs, "pair")));
            }
            if workspace.analysis_stopped && ui.button("Analyse the memory").on_hover_text("Until then, only plain matches are proposed").clicked() {
                workspace.analysis_stopped = false;
                workspace.analyse_memory_if_due();
            }
            for task in &workspace.tasks {
                let (stage, share) = task.progress.state();
                if ui.small_button("Cancel").accessible_name(format!("Cancel: {stage}")).clicked() {
                    task.progress.cancel();
                }
                ui.add(ProgressBar::new(share).desired_width(140.0).desired_height(6.0).fill(colours(ui).accent)).accessible_name("Progress");
                ui.label(stage);
                ui.ctx().request_repaint_after(Duration::from_millis(100));
            }
            let [insert, confirm, palette] = [Command::InsertProposal(0), Command::Confirm, Command::Palette].map(|command| command.key_name(ui.ctx()));
            let text = match workspace.status.as_str() {
                "" if workspace.pages.shown.is_some() => RichText::new("Escape goes back to translating").weak(),
"" => RichText::new(format!("Tab takes a grey word  ·  {insert} inserts a proposal  ·  {confirm} confirms  ·  {palette} finds any command")).weak(),
                status => RichText::new(status),
            };
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(text).truncate()));
        });
    });
}
