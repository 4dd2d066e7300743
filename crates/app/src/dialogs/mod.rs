//! The dialogs that can open with or without a project.

mod caution;
mod language_fields;
mod new_project;
mod path;
mod question;
mod unclear;

use std::path::PathBuf;

use eframe::egui::{Context, Grid, Id, Modal, Pos2, Rect, ScrollArea, Sense, Ui, Vec2, ViewportCommand};

use reibun_project::types::files::Choices;

use super::App;
use super::commands::{Command, table};
use super::theme::{LARGE, MEDIUM, SMALL};
use crate::purpose::Purpose;
pub(crate) use caution::{Caution, FindingLines};
pub(crate) use new_project::NewProject;
pub(crate) use path::{NO_SYSTEM_DIALOG, PathPrompt};
pub(crate) use question::Question;
pub(crate) use unclear::Questions;

/// For so long, and so near, a click is taken for the rest of the one that opened a dialog.
const ECHO_SECONDS: f64 = 1.0;
const ECHO_SIZE: f32 = 24.0;

pub(crate) enum Dialog {
    /// Closing would lose text. It is about whether the program then ends.
    Unsaved(Question<bool>),
    NewProject(Box<NewProject>),
    Path(PathPrompt),
    Keys,
    About,
}

pub(crate) enum Answer<T> {
    Waiting,
    Cancelled,
    Given(T),
}

impl<T> Answer<T> {
    /// Shows a dialog if it is open, and closes it once it is answered or cancelled.
    pub(crate) fn follow<D>(dialog: &mut Option<D>, show: impl FnOnce(&mut D) -> Self) -> Option<T> {
        let given = match show(dialog.as_mut()?) {
            Self::Waiting => return None,
            Self::Cancelled => None,
            Self::Given(value) => Some(value),
        };
        *dialog = None;
        given
    }

    /// For a dialog that was not accepted.
    pub(crate) fn none(is_cancelled: bool) -> Self {
        if is_cancelled { Self::Cancelled } else { Self::Waiting }
    }
}

/// A titled dialog over the window. Also returns whether Escape or a click beside it closed it.
pub(crate) fn modal<T>(context: &Context, title: &str, width: f32, content: impl FnOnce(&mut Ui) -> T) -> (T, bool) {
    let id = Id::unique(title);
    let frame = eframe::egui::Frame::popup(&context.global_style()).inner_margin(LARGE);
    let response =
        Modal::new(id).area(Modal::default_area(id).accessible_name(title)).frame(frame).show(context, |ui| {
            ui.set_width(width);
            ui.heading(title);
            ui.add_space(MEDIUM);
            let inner = content(ui);
            absorb_double_click(ui, id);
            inner
        });
    let is_closed = response.should_close();
    (response.inner, is_closed)
}

#[derive(Clone, Copy)]
struct Opening {
    time: f64,
    pointer: Option<Pos2>,
    /// The last frame in which the dialog was shown.
    frame: u64,
}

/// Covers the place where the pointer stood when the dialog opened, so that a double-click cannot answer it.
fn absorb_double_click(ui: &Ui, dialog: Id) {
    let (id, frame) = (dialog.with("opening"), ui.ctx().cumulative_frame_nr());
    let (time, pointer) = ui.input(|input| (input.time, input.pointer.interact_pos()));
    let known = ui.data(|data| data.get_temp::<Opening>(id)).filter(|opening| opening.frame + 1 >= frame);
    let opening = Opening { frame, ..known.unwrap_or(Opening { time, pointer, frame }) };
    ui.data_mut(|data| data.insert_temp(id, opening));
    let seconds_left = opening.time + ECHO_SECONDS - time;
    if let Some(pointer) = opening.pointer
        && seconds_left > 0.0
    {
        ui.interact(Rect::from_center_size(pointer, Vec2::splat(ECHO_SIZE)), id, Sense::CLICK);
        ui.ctx().request_repaint_after_secs(seconds_left as f32);
    }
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
            ui.label(include_str!("../../../../assets/CREDITS.txt"));
            let licences = [
                ("IPADIC's notice", include_str!("../../../../assets/ipadic/NOTICE")),
                ("Jieba's notice", include_str!("../../../../assets/jieba/NOTICE")),
                ("MIT licence", include_str!("../../../../LICENSE-MIT")),
                ("Apache License 2.0", include_str!("../../../../LICENSE-APACHE")),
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
