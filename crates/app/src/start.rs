//! The window with no project open.

use eframe::egui::{CentralPanel, Frame, Label, RichText, Ui};

use reibun_project::samples::SAMPLES;

use super::App;
use super::commands::Command;
use super::theme::{LARGE, SMALL, colours};
use super::widgets::{banner, centred, heading, hint, primary};

const WIDTH: f32 = 560.0;

pub(crate) fn show(ui: &mut Ui, app: &mut App) -> Option<Command> {
    let mut command = None;
    CentralPanel::default().frame(Frame::new().fill(colours(ui).paper)).show(ui, |ui| {
        banner(ui, &mut app.failure);
        centred(ui, WIDTH, |ui| command = content(ui, app));
    });
    command
}

fn content(ui: &mut Ui, app: &mut App) -> Option<Command> {
    ui.label(RichText::new("Reibun").size(32.0));
    hint(ui, "New translations, built from pieces of your old ones.");
    ui.add_space(LARGE);
    let (new, open) = ui.horizontal(|ui| (primary(ui, "New project…"), ui.button("Open project…"))).inner;
    let is_covered = app.dialog.is_some() || app.palette.is_some() || ui.ctx().any_popup_open();
    // So that Enter starts, and Tab goes on from here and not from the menu.
    if !is_covered && ui.memory(|memory| memory.focused().is_none()) {
        new.request_focus();
    }
    ui.add_space(SMALL);
    hint(
        ui,
        "A project holds the documents to translate and your memory of earlier translations. Press Enter to make one, \
         or drop the files on this window.",
    );
    ui.add_space(2.0 * LARGE);
    if !app.recent.projects.is_empty() {
        heading(ui, "Recent projects");
    }
    for path in app.recent.projects.clone() {
        ui.horizontal(|ui| {
            if ui.link(path.file_stem().unwrap_or_default().to_string_lossy()).clicked() {
                app.open(ui.ctx(), path.clone(), None);
            }
            ui.add(Label::new(RichText::new(path.parent().unwrap_or(&path).to_string_lossy()).weak()).truncate());
        });
    }
    ui.add_space(LARGE);
    heading(ui, "Samples to try");
    for (at, sample) in SAMPLES.iter().enumerate() {
        if ui.link(sample.title).clicked() {
            app.open_sample(ui.ctx(), at);
        }
    }
    new.clicked().then_some(Command::NewProject).or(open.clicked().then_some(Command::OpenProject))
}
