//! The concordance: how a text was translated before.

use std::ops::Range;

use eframe::egui::scroll_area::ScrollBarVisibility;
use eframe::egui::{Label, Margin, Response, RichText, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use reibun_project::types::inspection::{Concordance, Hit, MOST_HITS};
use reibun_project::types::memory::Provenance;

use crate::backend::{Pending, Queues};
use crate::commands::Command;
use crate::provenance::{provenance_cell, provenance_line};
use crate::request::Request;
use crate::theme::{self, MEDIUM, SMALL, colours};
use crate::widgets::{Mark, Marked, byte_at, counted, cursor_at, field, hint};
use crate::wrapped_rows::{Width, WrappedRows, cells};

const TRANSLATIONS_SHOWN: usize = 8;
/// In characters. A longer one comes from stray links.
const LONGEST_TRANSLATION: usize = 60;
/// From these widths on, the two sides stand side by side, and then also whole.
const SIDE_BY_SIDE: f32 = 360.0;
const WIDE: f32 = 760.0;
/// The share of the first line that the field takes. The count and the translations have the rest.
const FIELD_SHARE: f32 = 0.35;
const ROW_MARGIN: Margin = Margin { left: 0, right: MEDIUM as i8, top: 1, bottom: 2 };
const ELLIPSIS: &str = "…";

#[derive(Default)]
pub(crate) struct ConcordancePanel {
    text: String,
    result: Concordance,
    /// One for each hit.
    provenances: Vec<Provenance>,
    /// The hit that was clicked to be read whole.
    unfolded: Option<usize>,
    rows: WrappedRows,
    searching: Pending<(Concordance, Vec<Provenance>)>,
}

impl ConcordancePanel {
    pub(crate) fn search(&mut self, text: String, queues: &Queues) {
        self.text = text;
        self.ask(MOST_HITS, queues);
    }

    fn ask(&mut self, most: usize, queues: &Queues) {
        let text = self.text.clone();
        self.searching = queues.ask(move |core| {
            let result = core.snapshot.inspector().concordance(&text, most);
            let provenances = core.project.memory().provenances(result.hits.iter().map(|hit| &hit.pair))?;
            Ok((result, provenances))
        });
    }

    pub(crate) fn receive(&mut self) {
        if let Some(found) = self.searching.take() {
            ((self.result, self.provenances), self.unfolded) = (found, None);
            self.rows.rewind();
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, wants_focus: bool, queues: &Queues) -> Option<Request> {
        ui.spacing_mut().item_spacing.y = SMALL / 2.0;
        let (is_changed, chosen) =
            ui.horizontal(|ui| (self.show_field(ui, wants_focus), self.show_translations(ui))).inner;
        if is_changed {
            self.ask(MOST_HITS, queues);
        }
        if self.text.trim().is_empty() {
            hint(ui, format!("Type here, or select words and press {}.", Command::Concordance.key_name(ui.ctx())));
            return None;
        } else if self.result.total == 0 && !self.searching.is_waiting() {
            hint(ui, "The memory does not have this text.");
            return None;
        }
        if self.show_hits(ui) {
            self.ask(2 * self.result.hits.len(), queues);
        }
        chosen.map(Request::Insert)
    }

    /// Returns whether the text has changed.
    fn show_field(&mut self, ui: &mut Ui, wants_focus: bool) -> bool {
        let width = ui.available_width() * FIELD_SHARE;
        let input = field(ui, &mut self.text, "Concordance search", "Either language", width);
        if wants_focus {
            input.request_focus();
        }
        if self.result.total > 0 {
            let count = counted(self.result.total, "hit") + if self.result.is_partial { " or more" } else { "" };
            ui.add(Label::new(RichText::new(count).weak()).truncate());
        }
        input.changed()
    }

    /// On one line, the commonest first. Returns the one that was clicked.
    fn show_translations(&self, ui: &mut Ui) -> Option<String> {
        let mut chosen = None;
        let line = |ui: &mut Ui| {
            let translations = self.result.translations.iter().take(TRANSLATIONS_SHOWN);
            for (text, count) in translations.filter(|(text, _)| text.chars().count() <= LONGEST_TRANSLATION) {
                if ui.link(format!("{text} ({count})")).on_hover_text("Insert it").clicked() {
                    chosen = Some(text.clone());
                }
            }
        };
        if !self.result.translations.is_empty() {
            let area = ScrollArea::horizontal().scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden);
            area.min_scrolled_width(0.0).show(ui, line);
        }
        chosen
    }

    /// Returns whether older hits are wanted too.
    fn show_hits(&mut self, ui: &mut Ui) -> bool {
        let Concordance { hits, total, is_partial, .. } = &self.result;
        let (has_more, mut wants_more) = (*is_partial || hits.len() < *total, false);
        self.rows.show(ui, hits.len() + usize::from(has_more), ROW_MARGIN, |ui, at| {
            let Some((hit, provenance)) = hits.get(at).zip(self.provenances.get(at)) else {
                wants_more = ui.button("Include older hits").clicked();
                return;
            };
            let is_unfolded = self.unfolded == Some(at);
            if show_hit(ui, hit, provenance, is_unfolded) {
                self.unfolded = (!is_unfolded).then_some(at);
                ui.ctx().request_repaint();
            }
        });
        wants_more
    }
}

/// Returns whether it was clicked.
fn show_hit(ui: &mut Ui, hit: &Hit, provenance: &Provenance, is_unfolded: bool) -> bool {
    let (width, mut is_clicked) = (ui.available_width(), false);
    let mut show_side = |ui: &mut Ui, side: usize| {
        let (text, bytes) = ([&hit.pair.source, &hit.pair.target][side], hit.marked[side].clone());
        let is_whole = is_unfolded || width >= WIDE;
        is_clicked |=
            if is_whole { marked(ui, text, bytes).show(ui).0 } else { show_excerpt(ui, text, bytes) }.clicked();
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    if width >= WIDE {
        cells(ui, &[Width::Share(0.4), Width::Share(0.4), Width::Share(0.2)], MEDIUM, |ui, column| match column {
            0 | 1 => show_side(ui, column),
            _ => provenance_cell(ui, provenance),
        });
        return is_clicked;
    } else if width >= SIDE_BY_SIDE {
        cells(ui, &[Width::Share(0.5); 2], MEDIUM, &mut show_side);
    } else {
        (0..2).for_each(|side| show_side(ui, side));
    }
    provenance_line(ui, provenance);
    is_clicked
}

fn marked<'a>(ui: &Ui, text: &'a str, bytes: Option<Range<usize>>) -> Marked<'a> {
    let plain = Marked::minor(ui, text).mark(Some(0..text.len()), Mark::Plain(colours(ui).text));
    plain.mark(bytes, Mark::Tint(theme::piece_tint(1, true)))
}

/// One line of the text, around the marked bytes. The whole is under the pointer.
fn show_excerpt(ui: &mut Ui, whole: &str, bytes: Option<Range<usize>>) -> Response {
    let (text, width) = (whole.replace('\n', " "), ui.available_width());
    let start = bytes.as_ref().map_or(0, |bytes| excerpt_start(ui, &text, bytes, width));
    let lead = if start > 0 { ELLIPSIS } else { "" };
    let moved = bytes.clone().map(|bytes| bytes.start - start + lead.len()..bytes.end - start + lead.len());
    let mut job = marked(ui, &[lead, &text[start..]].concat(), moved).job(width);
    (job.wrap.max_rows, job.wrap.break_anywhere) = (1, true);
    let galley = ui.painter().layout_job(job);
    let is_cut = start > 0 || galley.elided;
    let label = Label::new(galley).selectable(false).show_tooltip_when_elided(false).sense(Sense::CLICK);
    let response = ui.add(label);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, whole));
    if is_cut { response.on_hover_ui(|ui| drop(marked(ui, whole, bytes).show(ui))) } else { response }
}

/// The byte from which a line of this width has the marked bytes in its middle, or else ends with the text.
fn excerpt_start(ui: &Ui, text: &str, bytes: &Range<usize>, width: f32) -> usize {
    let line = ui.painter().layout_job(marked(ui, text, None).job(f32::INFINITY));
    let [left, right] = [bytes.start, bytes.end].map(|byte| line.pos_from_cursor(cursor_at(text, byte)).left());
    if line.size().x <= width || right + 2.0 * MEDIUM <= width {
        return 0;
    }
    let from = ((left + right - width) / 2.0).min(line.size().x - width + 2.0 * MEDIUM);
    let start = byte_at(text, line.cursor_from_pos(vec2(from, line.size().y / 2.0)).index.0);
    match text.get(start..bytes.start) {
        Some(before) => start + before.find(' ').map_or(0, |space| space + 1),
        None if text.is_char_boundary(bytes.start) => bytes.start,
        None => 0,
    }
}
