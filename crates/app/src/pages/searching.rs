//! What the pages of the memory and the termbase share: a search, and rows that mark its hits.

use std::ops::Range;

use eframe::egui::{CentralPanel, Frame, Margin, Panel, Ui};
use regex::Regex;

use reibun_text::spelling::finder;

use crate::theme::{self, LARGE, MEDIUM, colours};
use crate::widgets::{Mark, Marked, clicked_once, field};

pub(super) const FIELD_WIDTH: f32 = 320.0;
/// Of the column with a row's two links.
pub(super) const LINKS_WIDTH: f32 = 84.0;

#[derive(Default)]
pub(super) struct SearchField {
    pub(super) text: String,
    pub(super) wants_focus: bool,
}

impl SearchField {
    pub(super) fn finder(&self) -> Option<Regex> {
        finder(self.text.trim(), false)
    }

    /// Returns whether the text has changed.
    pub(super) fn show(&mut self, ui: &mut Ui, name: &str, hint: &str) -> bool {
        let input = field(ui, &mut self.text, name, hint, FIELD_WIDTH);
        if std::mem::take(&mut self.wants_focus) {
            input.request_focus();
        }
        input.changed()
    }
}

pub(super) fn tool_bar<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    tool_rows(ui, |ui| ui.horizontal(content).inner)
}

pub(super) fn tool_rows<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    let frame = theme::bar(ui).inner_margin(Margin::symmetric(LARGE as i8, MEDIUM as i8));
    Panel::top("search").frame(frame).show(ui, content).inner
}

/// Paper to the edges, since the rows have their own margins.
pub(super) fn table<T>(ui: &mut Ui, name: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    CentralPanel::default()
        .frame(Frame::new().fill(colours(ui).paper))
        .show(ui, |ui| ui.push_id(name, content).inner)
        .inner
}

/// Returns whether it was double-clicked.
pub(super) fn show_found(ui: &mut Ui, marked: Marked, text: &str, finder: Option<&Regex>) -> bool {
    let hits = finder.into_iter().flat_map(|finder| finder.find_iter(text)).map(|hit| hit.range());
    show_hits(ui, marked, hits)
}

/// Returns whether it was double-clicked.
pub(super) fn show_hits(ui: &mut Ui, marked: Marked, hits: impl IntoIterator<Item = Range<usize>>) -> bool {
    marked.mark(hits, Mark::Tint(theme::piece_tint(1, true))).show(ui).0.double_clicked()
}

/// Returns whether the row is to be edited, and whether deleted.
pub(super) fn show_links(ui: &mut Ui, subject: &str) -> [bool; 2] {
    ui.spacing_mut().interact_size.y = 0.0;
    let link = |ui: &mut Ui, verb: &str| clicked_once(&ui.link(verb).accessible_name(format!("{verb} {subject}")));
    ui.horizontal(|ui| ["Edit", "Delete"].map(|verb| link(ui, verb))).inner
}
