//! The terms of the current segment, and the form for a new one.

use eframe::egui::{Align, Layout, Ui};

use crate::app::backend::{Event, Queues};
use crate::app::commands::Command;
use crate::app::theme::{MEDIUM, colours};
use crate::app::widgets::{badge, clicked_once, field, heading, hint, submitted};
use crate::formats::records::{Entry, EntryKind};
use crate::translate::terms::FoundTerm;

#[derive(Default)]
pub(in crate::app) struct TermsPanel {
    texts: [String; 2],
    is_forbidden: bool,
}

impl TermsPanel {
    pub(in crate::app) fn with(texts: [String; 2]) -> Self {
        Self { texts, is_forbidden: false }
    }

    pub(in crate::app) fn show(&mut self, ui: &mut Ui, terms: &[FoundTerm], wants_focus: bool, queues: &Queues) {
        list(ui, terms, queues);
        ui.add_space(MEDIUM);
        heading(ui, "New term");
        let width = (ui.available_width() - MEDIUM) / 2.0 - 1.0;
        let [source, target] = &mut self.texts;
        let inputs = ui
            .horizontal(|ui| {
                [
                    field(ui, source, "Term", "Source", width),
                    field(ui, target, "Term's translation", "Translation", width),
                ]
            })
            .inner;
        if wants_focus {
            inputs[usize::from(!self.texts[0].is_empty())].request_focus();
        }
        let is_ready = self.texts.iter().all(|text| !text.trim().is_empty());
        let buttons = |ui: &mut Ui| {
            let is_clicked = ui.add_enabled(is_ready, eframe::egui::Button::new("Add term")).clicked();
            ui.checkbox(&mut self.is_forbidden, "This translation is forbidden");
            is_clicked
        };
        if (ui.horizontal(buttons).inner || inputs.iter().any(|input| submitted(ui, input))) && is_ready {
            let Self { texts, is_forbidden } = std::mem::take(self);
            let entry =
                Entry::new(if is_forbidden { EntryKind::Forbidden } else { EntryKind::Term }, &texts[0], &texts[1]);
            queues.change(move |project| project.add_entry(&entry).map(|()| Event::MemoryChanged));
        }
    }
}

fn list(ui: &mut Ui, terms: &[FoundTerm], queues: &Queues) {
    if terms.is_empty() {
        let keys = Command::NewTerm.key_name(ui.ctx());
        hint(
            ui,
            format!(
                "This segment has no term. Select words and press {keys} to make one: proposals will always use it."
            ),
        );
    }
    for term in terms {
        ui.horizontal(|ui| {
            ui.label(format!("{}  =  {}", term.entry.headword, term.entry.value));
            match term.entry.kind {
                EntryKind::Forbidden => drop(badge(ui, "forbidden", colours(ui).bad)),
                _ if term.used => drop(badge(ui, "used", colours(ui).good)),
                _ => {}
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if clicked_once(&ui.link("Delete").accessible_name(format!("Delete the term {}", term.entry.value))) {
                    let term = term.clone();
                    queues.change(move |project| project.delete_term(&term).map(|()| Event::MemoryChanged));
                }
            });
        });
    }
}
