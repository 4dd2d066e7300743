//! Small pieces that several panels share.

use std::ops::Range;

use eframe::egui::text::{CCursor, LayoutJob};
use eframe::egui::{
    Align, Button, Color32, FontId, Frame, Key, Label, Layout, Margin, Response, RichText, Sense, Stroke, TextEdit,
    TextFormat, Ui,
};

use super::messages::Notice;
use super::theme::{self, LARGE, MEDIUM, RADIUS, SMALL, colours};
use crate::text::tags;

pub(super) const FIELD_MARGIN: Margin = Margin::symmetric(SMALL as i8 + 2, SMALL as i8 - 1);

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Tint(Color32),
    Underline(Color32),
    /// In this colour, slanted and underlined.
    Alert(Color32),
    /// An inline tag.
    Tag(Color32),
    /// In this colour, with no other mark.
    Plain(Color32),
}

/// A text with marks on some of its bytes.
pub(super) struct Marked<'a> {
    text: &'a str,
    font: FontId,
    colour: Color32,
    marks: Vec<(Range<usize>, Mark)>,
}

impl<'a> Marked<'a> {
    pub(super) fn new(ui: &Ui, text: &'a str) -> Self {
        let marks = tags::find(text).map(|(bytes, _)| (bytes, Mark::Tag(colours(ui).accent))).collect();
        Self { text, font: theme::text_font(), colour: colours(ui).text, marks }
    }

    pub(super) fn minor(ui: &Ui, text: &'a str) -> Self {
        Self { font: FontId::proportional(13.0), colour: colours(ui).faint, ..Self::new(ui, text) }
    }

    /// Ranges that do not fit the text are ignored: they may stem from before a keystroke.
    pub(super) fn mark(mut self, ranges: impl IntoIterator<Item = Range<usize>>, mark: Mark) -> Self {
        let text = self.text;
        self.marks
            .extend(ranges.into_iter().filter(|bytes| text.get(bytes.clone()).is_some()).map(|bytes| (bytes, mark)));
        self
    }

    pub(super) fn job(&self, width: f32) -> LayoutJob {
        let mut cuts: Vec<usize> =
            self.marks.iter().flat_map(|(bytes, _)| [bytes.start, bytes.end]).chain([0, self.text.len()]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let plain = TextFormat {
            line_height: Some((self.font.size * 1.35).round()),
            valign: Align::Center,
            ..TextFormat::simple(self.font.clone(), self.colour)
        };
        let mut job = LayoutJob::default();
        job.wrap.max_width = width;
        for part in cuts.windows(2) {
            let mut format = plain.clone();
            for (_, mark) in self.marks.iter().filter(|(bytes, _)| bytes.contains(&part[0])) {
                match *mark {
                    Mark::Tint(colour) => format.background = colour,
                    Mark::Tag(colour) => (format.color, format.background) = (colour, colour.gamma_multiply(0.14)),
                    Mark::Plain(color) => format = TextFormat { color, ..plain.clone() },
                    Mark::Underline(colour) => format.underline = Stroke::new(1.5, colour),
                    Mark::Alert(colour) => {
                        (format.color, format.italics, format.underline) = (colour, true, Stroke::new(1.5, colour))
                    }
                }
            }
            job.append(&self.text[part[0]..part[1]], 0.0, format);
        }
        if self.text.is_empty() {
            job.append("", 0.0, plain);
        }
        job
    }

    /// Also returns the byte that the pointer is on.
    pub(super) fn show(&self, ui: &mut Ui) -> (Response, Option<usize>) {
        let galley = ui.painter().layout_job(self.job(ui.available_width()));
        let response = ui.add(Label::new(galley.clone()).selectable(false).sense(Sense::CLICK));
        let byte = response.hover_pos().map(|pointer| {
            let place = pointer - response.rect.min;
            let cursor = galley.cursor_from_pos(place);
            // The cursor is the nearest gap; the character under the pointer may be the one before it.
            byte_at(
                self.text,
                cursor.index.0.saturating_sub(usize::from(galley.pos_from_cursor(cursor).min.x > place.x)),
            )
        });
        (response, byte)
    }
}

pub(super) fn byte_at(text: &str, characters: usize) -> usize {
    text.char_indices().nth(characters).map_or(text.len(), |(at, _)| at)
}

pub(super) fn cursor_at(text: &str, byte: usize) -> CCursor {
    CCursor::new(text.char_indices().take_while(|(at, _)| *at < byte).count())
}

pub(super) fn heading(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text.to_uppercase()).small().extra_letter_spacing(0.6).color(colours(ui).faint));
}

pub(super) fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(Label::new(RichText::new(text).color(colours(ui).faint)).wrap())
}

pub(super) fn badge(ui: &mut Ui, text: &str, colour: Color32) -> Response {
    let frame = Frame::new()
        .fill(colour.gamma_multiply(0.14))
        .corner_radius(RADIUS)
        .inner_margin(Margin::symmetric(SMALL as i8 + 2, 1));
    frame.show(ui, |ui| ui.add(Label::new(RichText::new(text).small().color(colour)).selectable(false).extend())).inner
}

pub(super) fn primary(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(RichText::new(text).color(colours(ui).paper)).fill(colours(ui).accent))
}

/// A line of text input that screen readers know by `name`.
pub(super) fn field(ui: &mut Ui, text: &mut String, name: &str, hint: &str, width: f32) -> Response {
    ui.add(TextEdit::singleline(text).id_salt(name).hint_text(hint).desired_width(width).margin(FIELD_MARGIN))
        .accessible_name(name)
}

pub(super) fn submitted(ui: &Ui, field: &Response) -> bool {
    field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
}

/// For a button whose place another takes once it is clicked, so that a double-click acts once.
pub(super) fn clicked_once(button: &Response) -> bool {
    button.clicked() && !button.double_clicked() && !button.triple_clicked()
}

/// A segment's number. Returns whether it was clicked.
pub(super) fn segment_link(ui: &mut Ui, at: usize) -> bool {
    ui.link((at + 1).to_string()).accessible_name(format!("Go to segment {}", at + 1)).clicked()
}

/// A time of the store, to the minute.
pub(super) fn utc_time(iso_8601: &str) -> String {
    format!("{} UTC", iso_8601.get(..16).unwrap_or_default().replace('T', " "))
}

/// The buttons at the foot of a dialog. Returns whether it was accepted, and whether cancelled.
pub(super) fn footer(ui: &mut Ui, action: &str, is_ready: bool) -> (bool, bool) {
    ui.add_space(LARGE);
    let buttons = |ui: &mut Ui| {
        (ui.add_enabled_ui(is_ready, |ui| primary(ui, action)).inner.clicked(), ui.button("Cancel").clicked())
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner).inner
}

/// A message across the window, until it is dismissed.
pub(super) fn banner(ui: &mut Ui, notice: &mut Option<Notice>) {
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
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// "12,345".
pub(super) fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// Stands where there is nothing to show yet, and leads to the next step. Returns whether its button was clicked.
pub(super) fn empty_state(ui: &mut Ui, title: &str, sentence: &str, button: Option<&str>) -> bool {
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
