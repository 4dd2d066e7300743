//! The tools that take the whole window, in place of the segments.

mod alignment;
mod cognates;
mod corpus;
mod documents;
mod inspector;
mod memory;
mod mining;
mod pairing;
mod review;
mod rules;
mod searching;
mod table;
mod termbase;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{CentralPanel, Frame, Key, Panel, Ui};

use reibun_project::types::memory::{Pair, Selection};

use super::backend::{Backend, Queues, Tasks};
use super::commands::Page;
use super::desk::Desk;
use super::messages::Messages;
use super::request::Request;
use super::theme::{self, colours};

impl Page {
    const ALL: [(Self, &str); 8] = [
        (Self::Memory, "Memory"),
        (Self::Termbase, "Termbase"),
        (Self::Review, "Review"),
        (Self::Pairing, "Pair documents"),
        (Self::Mining, "Find terms"),
        (Self::Alignment, "Alignment"),
        (Self::Rules, "Rules"),
        (Self::Cognates, "Cognates"),
    ];
}

/// Each page keeps its state while another is shown.
#[derive(Default)]
pub(crate) struct Pages {
    pub(crate) shown: Option<Page>,
    pub(crate) alignment: alignment::Alignment,
    pub cognates: cognates::Cognates,
    rules: rules::Rules,
    documents: documents::TwoDocuments,
    pub pairing: pairing::Pairing,
    mining: mining::Mining,
    memory: memory::Memory,
    termbase: termbase::TermbasePage,
    pub review: review::ReviewPage,
}

impl Pages {
    pub(crate) fn open(&mut self, page: Page, backend: &mut Backend, messages: &mut Messages) {
        if self.shown.replace(page) != Some(page) {
            (self.memory.filters.wants_focus, self.termbase.search.wants_focus) = (true, true);
        }
        messages.status.clear();
        match page {
            Page::Alignment => self.alignment.corpus.refresh(&mut backend.tasks),
            Page::Rules => self.rules.list(&backend.queues),
            Page::Pairing | Page::Mining => self.documents.focus(),
            Page::Memory | Page::Termbase => self.follow_memory(&backend.queues),
            Page::Cognates | Page::Review => {}
        }
    }

    /// Opens a pair in the alignment view.
    pub(crate) fn align(&mut self, pair: Arc<Pair>, backend: &mut Backend, messages: &mut Messages) {
        if self.shown != Some(Page::Alignment) {
            self.open(Page::Alignment, backend, messages);
        }
        self.alignment.open(corpus::Place::start_of(pair), &backend.queues);
    }

    /// Returns the files that the shown page has no use for.
    pub(crate) fn offer(&mut self, paths: Vec<PathBuf>, tasks: &mut Tasks) -> Vec<PathBuf> {
        match self.shown {
            Some(Page::Cognates) => self.cognates.compare(paths.first().cloned(), tasks),
            Some(Page::Pairing | Page::Mining) => self.documents.take(paths),
            Some(Page::Review) => self.review.read(paths.first().cloned(), tasks),
            _ => return paths,
        }
        Vec::new()
    }

    /// Undoes a step on the shown page, or redoes one.
    pub(crate) fn travel(&mut self, back: bool, queues: &Queues) {
        match self.shown {
            Some(Page::Alignment) => self.alignment.travel(back, queues),
            Some(Page::Pairing) => self.pairing.travel(back, queues),
            _ => {}
        }
    }

    /// Shows the project as it is after an undo or a merge.
    pub(crate) fn follow_project(&mut self, backend: &mut Backend) {
        self.pairing.resume(&backend.queues);
        self.mining.follow_entries(&backend.queues);
        if self.shown == Some(Page::Rules) {
            self.rules.list(&backend.queues);
        }
    }

    /// Shows the pairs or the terms as they are after a change.
    pub(crate) fn follow_memory(&mut self, queues: &Queues) {
        match self.shown {
            Some(Page::Memory) => self.memory.refresh(queues),
            Some(Page::Termbase) => self.termbase.refresh(queues),
            _ => {}
        }
    }

    /// What the memory's page has last listed.
    pub(crate) fn chosen_pairs(&self) -> Option<Arc<Selection>> {
        self.memory.selection()
    }

    /// What the termbase is being searched for, while it is shown.
    pub(crate) fn sought_term(&self) -> Option<String> {
        (self.shown == Some(Page::Termbase)).then(|| self.termbase.search.text.clone())
    }

    /// Takes in the answers that the pages have asked for.
    pub(crate) fn receive(&mut self, queues: &Queues, messages: &mut Messages) {
        self.alignment.receive();
        self.cognates.receive();
        self.rules.receive();
        self.memory.receive(queues);
        self.termbase.receive();
        self.review.receive(self.shown == Some(Page::Review));
        self.pairing.receive(&mut self.documents, queues, messages);
        self.mining.receive(&mut self.documents, messages);
    }

    /// `is_covered` tells whether a dialog has the keyboard.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        is_covered: bool,
        desk: &mut Desk,
        backend: &mut Backend,
        messages: &mut Messages,
    ) -> Option<Request> {
        let page = self.shown?;
        let takes_keys = takes_keys(ui, is_covered);
        let mut is_left = takes_keys && ui.input(|input| input.key_pressed(Key::Escape));
        Panel::top("pages").frame(theme::bar(ui)).show(ui, |ui| {
            ui.horizontal(|ui| {
                is_left |= ui.button("Back to translating").clicked();
                ui.separator();
                for (other, name) in Page::ALL {
                    if ui.selectable_label(other == page, name).clicked() {
                        self.open(other, backend, messages);
                    }
                }
            })
        });
        let request = match page {
            Page::Alignment => self.alignment.show(ui, is_covered, backend).map(Request::Command),
            Page::Memory => self.memory.show(ui, &backend.queues),
            Page::Termbase => self.termbase.show(ui, &backend.queues),
            Page::Review => self.review.show(ui, takes_keys, desk, messages).map(Request::Command),
            Page::Rules => self.rules.show(ui, takes_keys, backend),
            Page::Cognates => {
                sheet(ui, |ui| self.cognates.show(ui, takes_keys, &mut backend.tasks)).map(Request::Command)
            }
            Page::Pairing => {
                sheet(ui, |ui| self.pairing.show(ui, &mut self.documents, takes_keys, backend));
                None
            }
            Page::Mining => {
                self.mining.show(ui, &mut self.documents, takes_keys, backend);
                None
            }
        };
        if is_left { Some(Request::LeavePage) } else { request }
    }
}

fn sheet<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    CentralPanel::default()
        .frame(Frame::new().fill(colours(ui).paper).inner_margin(theme::MEDIUM))
        .show(ui, content)
        .inner
}

/// Whether single keys are meant for the page, and not for a field, a list or a dialog.
fn takes_keys(ui: &Ui, is_covered: bool) -> bool {
    !is_covered && !ui.ctx().text_edit_focused() && !ui.ctx().any_popup_open()
}

fn pressed(ui: &Ui, key: Key) -> bool {
    ui.input(|input| input.key_pressed(key) && !input.modifiers.command && !input.modifiers.alt)
}

/// Moves the current row of a list by the arrow and page keys, and keeps it within the list.
fn choose(ui: &Ui, current: &mut usize, count: usize, takes_keys: bool) {
    let steps = [(Key::ArrowUp, -1), (Key::ArrowDown, 1), (Key::PageUp, -10), (Key::PageDown, 10)];
    let step = steps.into_iter().filter(|(key, _)| takes_keys && pressed(ui, *key)).map(|(_, step)| step).sum();
    *current = current.saturating_add_signed(step).min(count.saturating_sub(1));
}

/// A button that names its key. Returns whether it was clicked, or the key pressed. A double-click acts once, since
/// another row may be the current one by then.
fn keyed_button(ui: &mut Ui, name: &str, key: Key, takes_keys: bool) -> bool {
    let button = ui.add(eframe::egui::Button::new(name).shortcut_text(key.name())).accessible_name(name);
    super::widgets::clicked_once(&button) || (takes_keys && button.enabled() && pressed(ui, key))
}

/// A row of a list that can be chosen. Returns whether it was clicked.
fn row(ui: &mut Ui, name: &str, is_chosen: bool, content: impl FnOnce(&mut Ui)) -> bool {
    let scope = eframe::egui::UiBuilder::new().sense(eframe::egui::Sense::click());
    let response = ui.scope_builder(scope, |ui| {
        let is_lit = is_chosen || ui.response().hovered() || ui.response().has_focus();
        Frame::new()
            .fill(if is_lit { colours(ui).current } else { Default::default() })
            .corner_radius(theme::RADIUS)
            .inner_margin(eframe::egui::Margin::symmetric(4, 0))
            .show(ui, |ui| {
                ui.set_width(ui.available_width());
                content(ui);
            });
    });
    response.response.widget_info(|| eframe::egui::WidgetInfo::labeled(eframe::egui::Role::Button, true, name));
    response.response.clicked()
}
