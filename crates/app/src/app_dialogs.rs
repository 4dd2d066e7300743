//! The dialogs that belong to the program and to no project, and what their answers do.

use crate::App;
use crate::commands::{Command, table};
use crate::dialogs::{Answer, Caution, NewProject, PathPrompt, Question, modal};
use crate::purpose::Purpose;
use crate::theme::{LARGE, MEDIUM, SMALL};
use eframe::egui::{Context, Grid, ScrollArea, Ui, ViewportCommand};
use reibun_project::types::files::Choices;
use std::path::PathBuf;

pub(crate) enum Dialog {
    /// Closing would lose text. It is about whether the program then ends.
    Unsaved(Question<bool>),
    NewProject(Box<NewProject>),
    Path(PathPrompt),
    Keys,
    About,
}

pub(crate) fn show(context: &Context, app: &mut App) {
    match app.dialog.take() {
        None => {}
        Some(Dialog::Unsaved(question)) => match question.show(context) {
            Answer::Given(quits) => {
                app.let_go();
                if quits {
                    context.send_viewport_cmd(ViewportCommand::Close);
                }
            }
            Answer::Waiting => app.dialog = Some(Dialog::Unsaved(question)),
            Answer::Cancelled => {}
        },
        Some(Dialog::About) => {
            app.dialog = (modal(context, "About Reibun", 560.0, about) == (false, false)).then_some(Dialog::About)
        }
        Some(Dialog::Keys) => {
            app.dialog = (modal(context, "Keys", 460.0, keys) == (false, false)).then_some(Dialog::Keys)
        }
        Some(Dialog::NewProject(mut form)) => match modal(context, "New project", 560.0, |ui| form.show(ui)) {
            (Answer::Given(path), _) => app.open(context, path, Some(*form)),
            (Answer::Waiting, false) => app.dialog = Some(Dialog::NewProject(form)),
            _ => {}
        },
        Some(Dialog::Path(mut prompt)) => {
            let caution = app.workspace.as_mut().map_or(Caution::NONE, |workspace| workspace.caution(prompt.purpose));
            match modal(context, prompt.purpose.title(), 560.0, |ui| prompt.show(ui, &caution)) {
                (Answer::Given((paths, choices)), _) => use_paths(context, app, prompt.purpose, paths, choices),
                (Answer::Waiting, false) => app.dialog = Some(Dialog::Path(prompt)),
                _ => {}
            }
        }
    }
}

fn use_paths(context: &Context, app: &mut App, purpose: Purpose, paths: Vec<PathBuf>, choices: Choices) {
    let Some(first) = paths.first().cloned() else { return };
    match (purpose, &mut app.workspace) {
        (Purpose::OpenProject, _) => app.open(context, first, None),
        (Purpose::Unpack, _) => app.unpack(context, first),
        (_, None) => {}
        (_, Some(workspace)) => workspace.use_paths(purpose, paths, choices),
    }
}

/// Returns whether it was closed.
fn about(ui: &mut Ui) -> bool {
    ui.label(concat!("Version ", env!("CARGO_PKG_VERSION"), ". ", env!("CARGO_PKG_DESCRIPTION"), "."));
    ui.add_space(MEDIUM);
    ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 240.0).auto_shrink([false, true]).show(
        ui,
        |ui| {
            ui.label(include_str!("../../../assets/CREDITS.txt"));
            let licences = [
                ("IPADIC's notice", include_str!("../../../assets/ipadic/NOTICE")),
                ("Jieba's notice", include_str!("../../../assets/jieba/NOTICE")),
                ("MIT licence", include_str!("../../../LICENSE-MIT")),
                ("Apache License 2.0", include_str!("../../../LICENSE-APACHE")),
            ];
            licences.into_iter().for_each(|(name, text)| _ = ui.collapsing(name, |ui| ui.small(text)));
        },
    );
    ui.add_space(MEDIUM);
    ui.button("Close").clicked()
}

/// Returns whether it was closed.
fn keys(ui: &mut Ui) -> bool {
    ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 200.0).auto_shrink([false, true]).show(
        ui,
        |ui| {
            Grid::new("keys").spacing([2.0 * LARGE, SMALL]).show(ui, |ui| {
                let listed =
                    table().iter().filter(|entry| !entry.keys.is_empty()).filter_map(|entry| match entry.command {
                        Command::InsertProposal(0) | Command::InsertTerm(0) => {
                            Some((format!("{} to 9", entry.label), entry.key_names(ui.ctx()) + "…9"))
                        }
                        Command::InsertProposal(_) | Command::InsertTerm(_) => None,
                        _ => Some((entry.label.clone(), entry.key_names(ui.ctx()))),
                    });
                let own = [
                    ("Take the next grey word", "Tab"),
                    ("Take all the grey text", "Shift+Tab"),
                    ("Back to the editor", "Escape"),
                ];
                for (label, keys) in own
                    .map(|(label, keys)| (label.to_owned(), keys.to_owned()))
                    .into_iter()
                    .chain(listed.collect::<Vec<_>>())
                {
                    ui.label(label);
                    ui.weak(keys);
                    ui.end_row();
                }
            });
        },
    );
    ui.add_space(MEDIUM);
    ui.button("Close").clicked()
}
