//! The terms of the current segment, and the form for a new one.

use eframe::egui::{Align, Layout, Ui};

use super::{Panels, Tab};
use crate::app::commands::Command;
use crate::app::theme::{MEDIUM, colours};
use crate::app::widgets::{badge, field, heading, hint, submitted};
use crate::app::workspace::Workspace;
use crate::formats::records::{Entry, EntryKind};

#[derive(Default)]
pub(super) struct NewTerm {
    texts: [String; 2],
    is_forbidden: bool,
}

impl Panels {
    /// Opens the form with what is selected in the source and in the translation.
    pub(in crate::app) fn new_term(&mut self, texts: [String; 2]) {
        self.new_term = NewTerm { texts, is_forbidden: false };
        self.show_tab(Tab::Terms, true);
    }
}

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace, wants_focus: bool) {
    if workspace.help.terms.is_empty() {
        let keys = Command::NewTerm.key_name(ui.ctx());
        hint(
            ui,
            format!(
                "This segment has no term. Select words and press {keys} to make one: proposals will always use it."
            ),
        );
    }
    for term in workspace.help.terms.clone() {
        ui.horizontal(|ui| {
            ui.label(format!("{}  =  {}", term.entry.headword, term.entry.value));
            match term.entry.kind {
                EntryKind::Forbidden => drop(badge(ui, "forbidden", colours(ui).bad)),
                _ if term.used => drop(badge(ui, "used", colours(ui).good)),
                _ => {}
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if ui.link("Delete").accessible_name(format!("Delete the term {}", term.entry.value)).clicked() {
                    workspace.worker.run(
                        None,
                        move |core| core.project.delete_term(&term),
                        |workspace, ()| workspace.look_up(),
                    );
                }
            });
        });
    }
    ui.add_space(MEDIUM);
    heading(ui, "New term");
    let (form, width) = (&mut workspace.panels.new_term, (ui.available_width() - MEDIUM) / 2.0 - 1.0);
    let [source, target] = &mut form.texts;
    let inputs = ui
        .horizontal(|ui| {
            [field(ui, source, "Term", "Source", width), field(ui, target, "Term's translation", "Translation", width)]
        })
        .inner;
    if wants_focus {
        inputs[usize::from(!form.texts[0].is_empty())].request_focus();
    }
    let is_ready = form.texts.iter().all(|text| !text.trim().is_empty());
    let buttons = |ui: &mut Ui| {
        let is_clicked = ui.add_enabled(is_ready, eframe::egui::Button::new("Add term")).clicked();
        ui.checkbox(&mut form.is_forbidden, "This translation is forbidden");
        is_clicked
    };
    if (ui.horizontal(buttons).inner || inputs.iter().any(|input| submitted(ui, input))) && is_ready {
        let NewTerm { texts, is_forbidden } = std::mem::take(form);
        let entry = Entry::new(if is_forbidden { EntryKind::Forbidden } else { EntryKind::Term }, &texts[0], &texts[1]);
        workspace.worker.run(
            None,
            move |core| core.project.store.add_entry(&entry),
            |workspace, ()| workspace.look_up(),
        );
    }
}
