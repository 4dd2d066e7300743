//! The segments, in wrapping rows. Only the rows in sight are laid out.

use eframe::egui::{Align, Label, Layout, Panel, Rect, RichText, ScrollArea, Sense, Stroke, Ui, UiBuilder, pos2, vec2};

use super::editor::Editor;
use super::filter::Filter;
use crate::app::commands::Command;
use crate::app::desk::Cues;
use crate::app::desk::documents::OpenDocument;
use crate::app::desk::saving::Saving;
use crate::app::request::Request;
use crate::app::theme::{self, LARGE, SMALL, colours};
use crate::app::widgets::{Mark, Marked, empty_state, hint};
use crate::formats::documents;
use crate::formats::records::State;

const NUMBER_WIDTH: f32 = 48.0;
const STATE_WIDTH: f32 = 84.0;
/// What a row that was never in sight is taken to need.
const ONE_LINE: f32 = 34.0;
const PADDING: f32 = 7.0;
/// Rows need so many frames to find their heights.
const REVEALING_FRAMES: u8 = 3;

#[derive(Default)]
pub(in crate::app) struct Grid {
    filter: Filter,
    /// The segments that the filter admitted when it was set, so that a row does not vanish while it is edited.
    rows: Vec<usize>,
    heights: Vec<f32>,
    is_current: bool,
    /// For how many more frames the current row is scrolled into sight; rows find their heights meanwhile.
    reveals: u8,
}

struct ShownRow {
    /// What it needs, which may differ from what it was given.
    height: f32,
    is_clicked: bool,
    requests: Vec<Request>,
}

impl Grid {
    pub(in crate::app) fn rows(&self) -> &[usize] {
        &self.rows
    }

    pub(in crate::app) fn find(&mut self, text: Option<String>) {
        self.filter.focus(text);
        self.is_current = false;
    }

    /// Shows the filter's bar, and brings the rows up to date with it.
    pub(in crate::app) fn show_filter(&mut self, ui: &mut Ui, open: &OpenDocument, cues: Cues) -> Vec<Request> {
        let segments = &open.document().segments;
        let counts = [self.rows.len(), segments.len()];
        let bar = Panel::top("filter").frame(theme::bar(ui));
        let outcome = bar.show(ui, |ui| ui.horizontal(|ui| self.filter.show(ui, counts)).inner).inner;
        if outcome.changed {
            ui.ctx().request_repaint();
        }
        let is_outdated = cues.filter_again || (cues.findings_changed && self.filter.is_by_check());
        let filters_again = !self.is_current || outcome.changed || is_outdated;
        if filters_again {
            self.rows =
                (0..segments.len()).filter(|&at| self.filter.admits(&segments[at], open.checks.of(at))).collect();
            self.heights.resize(segments.len(), ONE_LINE);
            self.is_current = true;
        }
        if filters_again || cues.reveal_current {
            self.reveals = REVEALING_FRAMES;
        }
        let mut requests = Vec::new();
        if outcome.submitted
            && let Some(&first) = self.rows.first()
        {
            requests.push(Request::GoTo(first));
        }
        requests
    }

    /// Shows the rows, with the editor in the current one.
    pub(in crate::app) fn show(&mut self, ui: &mut Ui, mut editor: Editor, saving: &Saving) -> Vec<Request> {
        if self.rows.is_empty() {
            ui.add_space(2.0 * LARGE);
            ui.vertical_centered(|ui| hint(ui, "No segment fits the filter. “Show all” brings them back."));
        }
        let area = ScrollArea::vertical().id_salt(("grid", editor.place)).auto_shrink(false).animated(false);
        area.show_viewport(ui, |ui, sight| self.show_rows(ui, sight, &mut editor, saving)).inner
    }

    fn show_rows(&mut self, ui: &mut Ui, sight: Rect, editor: &mut Editor, saving: &Saving) -> Vec<Request> {
        let (origin, width, current) = (ui.max_rect().min, ui.available_width(), editor.open.current);
        let (mut top, mut wanted) = (0.0, Vec::new());
        for &at in &self.rows {
            // The editor is drawn even out of sight, or it would lose the focus.
            if at == current || (top < sight.max.y && top + self.heights[at] > sight.min.y) {
                wanted.push((at, top));
            }
            top += self.heights[at];
        }
        ui.set_height(top);
        let (mut requests, mut clicked) = (Vec::new(), None);
        for (at, top) in wanted {
            let rect = Rect::from_min_size(origin + vec2(0.0, top), vec2(width, self.heights[at]));
            let row = self.show_row(ui, at, rect, editor, saving);
            if (std::mem::replace(&mut self.heights[at], row.height) - row.height).abs() > 0.5 {
                ui.ctx().request_repaint();
            }
            if at == current && self.reveals > 0 {
                self.reveals -= 1;
                let room = (sight.size() - rect.size()).max(vec2(0.0, 0.0)) / 2.0;
                ui.scroll_to_rect(rect.expand2(vec2(0.0, 2.0 * ONE_LINE).min(room)), None);
                ui.ctx().request_repaint();
            }
            requests.extend(row.requests);
            clicked = clicked.or(row.is_clicked.then_some(at));
        }
        // What was typed in this frame belongs to the segment that is being left.
        requests.extend(clicked.map(Request::GoTo));
        requests
    }

    fn show_row(&self, ui: &mut Ui, at: usize, rect: Rect, editor: &mut Editor, saving: &Saving) -> ShownRow {
        let (colours, open) = (colours(ui), editor.open);
        let (segment, is_current) = (&open.document().segments[at], at == open.current);
        let work = &segment.work;
        let column = (rect.width() - NUMBER_WIDTH - STATE_WIDTH - 3.0 * LARGE) / 2.0;
        let cell = |ui: &mut Ui, name: &str, left: f32, width: f32, align: Align| {
            let place = Rect::from_min_size(pos2(rect.left() + left, rect.top() + PADDING), vec2(width, f32::INFINITY));
            ui.new_child(UiBuilder::new().id_salt((name, at)).max_rect(place).layout(Layout::top_down(align)))
        };
        let background = ui
            .interact(rect, ui.scope_id().with(("row", at)), Sense::CLICK)
            .accessible_name(format!("Segment {}", at + 1));
        if is_current {
            ui.painter().rect_filled(rect, 0.0, colours.current);
            ui.painter().rect_filled(Rect::from_min_size(rect.min, vec2(3.0, rect.height())), 0.0, colours.accent);
        }
        ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, Stroke::new(1.0, colours.line.gamma_multiply(0.6)));
        let minor = |text: &str, colour| {
            Label::new(RichText::new(text).small().color(colour).line_height(Some(20.0))).selectable(false)
        };
        cell(ui, "number", 0.0, NUMBER_WIDTH, Align::Max).add(minor(&(at + 1).to_string(), colours.faint));
        let mut source = cell(ui, "source", NUMBER_WIDTH + LARGE, column, Align::Min);
        let mut target = cell(ui, "target", NUMBER_WIDTH + 2.0 * LARGE + column, column, Align::Min);
        let mut is_clicked = background.clicked();
        let mut requests = Vec::new();
        if is_current {
            editor.show_source(&mut source, segment);
            requests = editor.show_target(&mut target, segment);
        } else {
            for (ui, text) in [(&mut source, segment.source()), (&mut target, &work.target)] {
                if !text.is_empty() {
                    let found =
                        self.filter.finder.iter().flat_map(|finder| finder.find_iter(text)).map(|found| found.range());
                    is_clicked |=
                        Marked::new(ui, text).mark(found, Mark::Tint(theme::piece_tint(1, true))).show(ui).0.clicked();
                }
            }
        }
        let mut state = cell(ui, "state", rect.width() - STATE_WIDTH - SMALL, STATE_WIDTH, Align::Min);
        state.spacing_mut().item_spacing.y = 0.0;
        let (name, colour) = match work.state {
            _ if work.locked => ("locked", colours.faint),
            State::Confirmed if saving.is_unsaved(&open.document().id, at) => ("saving…", colours.faint),
            State::Confirmed => ("✔ confirmed", colours.good),
            State::New => ("new", colours.faint),
            State::Proposed => ("proposed", colours.accent),
            State::Draft => ("draft", colours.warning),
        };
        state.add(minor(name, colour));
        if segment.is_overruled() {
            let why = "The new version brought another approved translation. Yours is in the note.";
            state.add(minor("overruled", colours.warning)).on_hover_text(why);
        } else if segment.is_changed && segment.needs_work() {
            state.add(minor("changed", colours.warning)).on_hover_text("The version before lacked this source");
        }
        if !open.checks.of(at).is_empty() && !is_current {
            let messages: Vec<&str> = open.checks.of(at).iter().map(|finding| finding.message.as_str()).collect();
            state.add(minor("⚠ check", colours.bad)).on_hover_text(messages.join("\n"));
        }
        if !work.note.is_empty() {
            state.add(minor("note", colours.accent)).on_hover_text(&work.note);
        }
        let height = [&source, &target, &state].iter().map(|cell| cell.min_rect().height()).fold(0.0, f32::max);
        ShownRow { height: (height + 2.0 * PADDING).round(), is_clicked, requests }
    }
}

/// Stands in for the grid when there are no segments.
pub(in crate::app) fn empty_grid(ui: &mut Ui, is_open: bool, has_document: bool) -> Option<Request> {
    if !is_open {
        empty_state(ui, "Opening the project…", "", None);
        return None;
    }
    let title = if has_document { "This document has no text" } else { "There is nothing to translate yet" };
    let sentence = format!("Add a {} file, or drop one on this window.", documents::TYPES.names);
    empty_state(ui, title, &sentence, Some("Add document…")).then_some(Request::Command(Command::AddDocument))
}
