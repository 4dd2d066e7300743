//! Dialogs that ask one thing, and what all dialogs share.

mod caution;
mod language_fields;
mod new_project;
mod path;
mod question;
mod unclear;

use eframe::egui::{Context, Id, Modal, Pos2, Rect, Sense, Ui, Vec2};

use super::theme::{LARGE, MEDIUM};
pub(crate) use caution::{Caution, FindingLines};
pub(crate) use new_project::NewProject;
pub(crate) use path::{NO_SYSTEM_DIALOG, PathPrompt};
pub(crate) use question::Question;
pub(crate) use unclear::Questions;

/// For so long, and so near, a click is taken for the rest of the one that opened a dialog.
const ECHO_SECONDS: f64 = 1.0;
const ECHO_SIZE: f32 = 24.0;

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
