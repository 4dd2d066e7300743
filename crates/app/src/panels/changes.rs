//! The list of recent changes, from which each can be undone, and the offer to undo the last.

use eframe::egui::{Align, Button, Context, Label, Layout, RichText, ScrollArea, Ui, vec2};

use reibun_project::Action;

use crate::dialogs::{Answer, modal};
use crate::request::Request;
use crate::theme::{MEDIUM, colours};
use crate::widgets::{clicked_once, hint, utc_time};

const ROW: f32 = 26.0;
const BUTTON_WIDTH: f32 = 56.0;
/// Of the title in an offer.
const OFFER_WIDTH: f32 = 340.0;

/// Gives the change that is to be undone or redone, and stays open meanwhile.
pub(crate) fn show_changes(context: &Context, actions: &[Action]) -> Answer<Action> {
    let mut chosen = None;
    let (is_done, is_closed) = modal(context, "Recent changes", 720.0, |ui| {
        hint(ui, "Undo any of these, in any order. What you have changed again since then stays as it is.");
        ui.add_space(MEDIUM);
        if actions.is_empty() {
            ui.label("Nothing has been imported, removed or written over yet.");
        }
        let list =
            ScrollArea::vertical().auto_shrink([false, true]).max_height(context.content_rect().height() - 260.0);
        list.show_rows(ui, ROW, actions.len(), |ui, rows| {
            for action in &actions[rows] {
                let size = vec2(ui.available_width(), ROW);
                if ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| row(ui, action)).inner {
                    chosen = Some(action.clone());
                }
            }
        });
        ui.add_space(MEDIUM);
        ui.button("Close").clicked()
    });
    chosen.map_or(Answer::none(is_done || is_closed), Answer::Given)
}

/// Returns whether its button was clicked.
fn row(ui: &mut Ui, action: &Action) -> bool {
    let verb = if action.is_undone { "Redo" } else { "Undo" };
    let button = ui.add(Button::new(verb).min_size(vec2(BUTTON_WIDTH, 0.0)));
    let is_clicked = clicked_once(&button.accessible_name(format!("{verb}: {}", action.title)));
    ui.weak(utc_time(&action.created));
    let title = RichText::new(action.title.replace('\n', " "));
    let title = if action.is_undone { title.weak().strikethrough() } else { title };
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(title).truncate()));
    is_clicked
}

/// What was just done, with the button that undoes it.
pub(super) fn show_offer(ui: &mut Ui, action: &Action) -> Option<Request> {
    let (verb, state) = if action.is_undone { ("Redo", "Undone") } else { ("Undo", "Done") };
    let button = Button::new(RichText::new(verb).color(colours(ui).accent)).fill(colours(ui).current);
    let is_clicked = clicked_once(&ui.add(button).accessible_name(format!("{verb} the last change")));
    ui.scope(|ui| {
        ui.set_max_width(OFFER_WIDTH.min(ui.available_width()));
        ui.add(Label::new(format!("{state}: {}", action.title.replace('\n', " "))).truncate());
    });
    is_clicked.then(|| Request::Reverse(action.clone()))
}
