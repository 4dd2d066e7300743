//! Asks how sure a proposal must be to be filled in.

use eframe::egui::{Context, Key, Slider};

use super::Panels;
use crate::app::dialogs::modal;
use crate::app::theme::MEDIUM;
use crate::app::widgets::{footer, hint};
use crate::app::workspace::Workspace;

impl Panels {
    pub(in crate::app) fn open_pretranslate(&mut self) {
        self.pretranslate = Some(75);
    }
}

pub(super) fn show(context: &Context, workspace: &mut Workspace) {
    let Some(mut percent) = workspace.panels.pretranslate.take() else { return };
    let ((is_accepted, is_cancelled), is_closed) = modal(context, "Pre-translate the document", 440.0, |ui| {
        hint(
            ui,
            "The best proposal is filled in wherever it is sure enough, and marked as proposed. Your own text and locked segments stay as they are.",
        );
        ui.add_space(MEDIUM);
        ui.spacing_mut().slider_width = 240.0;
        ui.add(Slider::new(&mut percent, 0..=100).suffix("%").text("Least confidence"));
        footer(ui, "Pre-translate", true)
    });
    if is_accepted || (!is_cancelled && context.input(|input| input.key_pressed(Key::Enter))) {
        // A proposal shown as 75% sure passes 75%.
        workspace.pretranslate((f32::from(percent) - 0.5) / 100.0);
    } else if !is_cancelled && !is_closed {
        workspace.panels.pretranslate = Some(percent);
    }
}
