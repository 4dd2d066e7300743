//! The menu bar, with the document and how far it is.

use eframe::egui::{Align, Button, Layout, MenuBar, ProgressBar, Ui};

use reibun_project::lookup::Overview;
use reibun_project::volume::Tally;
use reibun_text::{SOURCE, TARGET};

use super::commands::{Command, CommandEntry, MENUS, SUBMENUS, table};
use super::desk::documents::{Documents, OpenDocument};
use super::theme::colours;
use super::widgets::grouped;
use super::{App, chooser};

pub(crate) fn show(ui: &mut Ui, app: &mut App) -> Option<Command> {
    let mut chosen = None;
    MenuBar::new().ui(ui, |ui| {
        for menu in MENUS {
            let entries: Vec<&CommandEntry> = table().iter().filter(|entry| entry.menu == menu).collect();
            ui.menu_button(menu, |ui| {
                let mut item = |ui: &mut Ui, entry: &CommandEntry| {
                    let button = Button::new(&entry.label).shortcut_text(entry.key_names(ui.ctx()));
                    if ui.add_enabled(app.is_available(entry.command), button).clicked() {
                        chosen = Some(entry.command);
                    }
                };
                for (index, group) in entries.chunk_by(|a, b| a.group == b.group).enumerate() {
                    if let Some((_, name)) = SUBMENUS.iter().find(|(own, _)| *own == group[0].group) {
                        ui.menu_button(*name, |ui| group.iter().for_each(|entry| item(ui, entry)));
                        continue;
                    } else if index > 0 {
                        ui.separator();
                    }
                    if group[0].command == Command::InsertProposal(0) {
                        for (first, name) in ["Insert proposal", "Insert term or known word"].into_iter().enumerate() {
                            ui.menu_button(name, |ui| {
                                group.iter().skip(first).step_by(2).for_each(|entry| item(ui, entry))
                            });
                        }
                    } else {
                        group.iter().for_each(|entry| item(ui, entry));
                    }
                }
            });
        }
        if let Some(workspace) = &mut app.workspace {
            let desk = &mut workspace.desk;
            let summary = |ui: &mut Ui| summary(ui, &desk.documents, desk.memory.overview.as_ref());
            if let Some(place) = ui.with_layout(Layout::right_to_left(Align::Center), summary).inner {
                desk.show_document(place);
            }
        }
    });
    chosen
}

/// Returns the place of another document, if one was chosen.
fn summary(ui: &mut Ui, documents: &Documents, overview: Option<&Overview>) -> Option<usize> {
    if let Some(open) = documents.shown() {
        progress(ui, open);
    }
    if let Some(overview) = overview {
        ui.weak(format!("{} to {}", overview.languages[SOURCE].name(), overview.languages[TARGET].name()));
    }
    chooser::show(ui, documents)
}

/// In the unit that the source language is paid by.
fn progress(ui: &mut Ui, open: &OpenDocument) {
    let Tally { confirmed, all } = open.tally();
    let (done, whole, unit) = match open.document().profiles[SOURCE].spaced {
        true => (confirmed.words, all.words, "word"),
        false => (confirmed.characters, all.characters, "character"),
    };
    let segments = format!("Segments: {} of {} confirmed", grouped(confirmed.segments), grouped(all.segments));
    let plural = if whole == 1 { "" } else { "s" };
    ui.label(format!("{} of {} {unit}{plural}", grouped(done), grouped(whole))).on_hover_text(&segments);
    let bar = ProgressBar::new(done as f32 / whole.max(1) as f32)
        .desired_width(110.0)
        .desired_height(6.0)
        .fill(if done > 0 { colours(ui).accent } else { colours(ui).line });
    ui.scope(|ui| {
        ui.visuals_mut().extreme_bg_color = colours(ui).line;
        ui.add(bar).on_hover_text(&segments).accessible_name(&segments);
    });
}
