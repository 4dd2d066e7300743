//! Small pieces that several panels share.

use eframe::egui::text::CCursor;
use eframe::egui::{
    Align, Button, Color32, Frame, Key, Label, Layout, Margin, Response, RichText, ScrollArea, TextEdit, Ui,
};

pub(crate) use super::marked::{Mark, Marked};
use super::theme::{self, LARGE, MEDIUM, RADIUS, SMALL, colours};
use crate::notice::Notice;

pub(crate) const FIELD_MARGIN: Margin = Margin::symmetric(SMALL as i8 + 2, SMALL as i8 - 1);

/// For a galley of [`Marked::job`], in which tags are spelt out.
pub(crate) fn byte_at(text: &str, characters: usize) -> usize {
    text.char_indices().nth(characters).map_or(text.len(), |(at, _)| at)
}

pub(crate) fn cursor_at(text: &str, byte: usize) -> CCursor {
    CCursor::new(text.char_indices().take_while(|(at, _)| *at < byte).count())
}

pub(crate) fn heading(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).font(theme::bold_font(12.0)).color(colours(ui).faint));
}

pub(crate) fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).color(colours(ui).faint)).wrap())
}

pub(crate) fn badge(ui: &mut Ui, text: &str, colour: Color32) -> Response {
    let frame = Frame::new()
        .fill(colour.gamma_multiply(0.14))
        .corner_radius(RADIUS)
        .inner_margin(Margin::symmetric(SMALL as i8 + 2, 1));
    frame.show(ui, |ui| ui.add(Label::new(RichText::new(text).small().color(colour)).selectable(false).extend())).inner
}

pub(crate) fn primary(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(RichText::new(text).color(colours(ui).paper)).fill(colours(ui).accent))
}

/// A line of text input that screen readers know by `name`.
pub(crate) fn field(ui: &mut Ui, text: &mut String, name: &str, hint: &str, width: f32) -> Response {
    ui.add(TextEdit::singleline(text).id_salt(name).hint_text(hint).desired_width(width).margin(FIELD_MARGIN))
        .accessible_name(name)
}

pub(crate) fn submitted(ui: &Ui, field: &Response) -> bool {
    field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
}

/// For a button whose place another takes once it is clicked, so that a double-click acts once.
pub(crate) fn clicked_once(button: &Response) -> bool {
    button.clicked() && !button.double_clicked() && !button.triple_clicked()
}

/// A segment's number. Returns whether it was clicked.
pub(crate) fn segment_link(ui: &mut Ui, at: usize) -> bool {
    ui.link((at + 1).to_string()).accessible_name(format!("Go to segment {}", at + 1)).clicked()
}

/// A time of the store, to the minute.
pub(crate) fn utc_time(iso_8601: &str) -> String {
    format!("{} UTC", iso_8601.get(..16).unwrap_or_default().replace('T', " "))
}

/// The buttons at the foot of a dialog. Returns whether it was accepted, and whether cancelled.
pub(crate) fn footer(ui: &mut Ui, action: &str, is_ready: bool) -> (bool, bool) {
    ui.add_space(LARGE);
    let buttons = |ui: &mut Ui| {
        (ui.add_enabled_ui(is_ready, |ui| primary(ui, action)).inner.clicked(), ui.button("Cancel").clicked())
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner).inner
}

/// A message across the window, until it is dismissed.
pub(crate) fn banner(ui: &mut Ui, notice: &mut Option<Notice>) {
    let Some(Notice { text, is_error }) = notice else { return };
    let colour = if *is_error { colours(ui).bad } else { colours(ui).accent };
    let frame = Frame::new().fill(colours(ui).paper.lerp_to_gamma(colour, 0.1)).inner_margin(MEDIUM);
    let content = |ui: &mut Ui| {
        let is_dismissed = ui.button("Dismiss").clicked();
        ui.with_layout(Layout::left_to_right(Align::Min), |ui| {
            badge(ui, if *is_error { "Problem" } else { "Note" }, colour);
            ui.add(Label::new(text.as_str()).wrap());
        });
        is_dismissed
    };
    if frame
        .show(ui, |ui| ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Min), content).inner).inner)
        .inner
    {
        *notice = None;
    }
}

/// "1 segment", "2 segments".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// "12,345".
pub(crate) fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// Stands where there is nothing to show yet, and leads to the next step. Returns whether its button was clicked.
pub(crate) fn empty_state(ui: &mut Ui, title: &str, sentence: &str, button: Option<&str>) -> bool {
    const LONGEST_LINE: f32 = 520.0;
    ui.add_space((ui.available_height() / 5.0).min(5.0 * LARGE));
    let content = |ui: &mut Ui| {
        ui.set_max_width(LONGEST_LINE.min(ui.available_width()));
        ui.heading(title);
        hint(ui, sentence);
        ui.add_space(MEDIUM);
        button.is_some_and(|text| primary(ui, text).clicked())
    };
    ui.vertical_centered(content).inner
}

/// A column in the middle of a page, which scrolls if it is too tall.
pub(crate) fn centred(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui)) {
    let margin = ((ui.available_width() - width) / 2.0).max(LARGE);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.add_space(4.0 * LARGE);
        ui.horizontal(|ui| {
            ui.add_space(margin);
            ui.vertical(|ui| {
                ui.set_width(width);
                content(ui);
            });
        });
    });
}
