//! The segments, in wrapping rows. Only the rows in sight are laid out.

use eframe::egui::{Align, Label, Layout, Panel, Rect, RichText, ScrollArea, Sense, Stroke, Ui, UiBuilder, pos2, vec2};

use super::editor;
use super::filter::Filter;
use crate::app::commands::Command;
use crate::app::theme::{self, LARGE, MEDIUM, SMALL, colours};
use crate::app::widgets::{Mark, Marked, hint, primary};
use crate::app::workspace::{OpenDocument, Workspace};
use crate::formats::records::State;

const NUMBER_WIDTH: f32 = 48.0;
const STATE_WIDTH: f32 = 84.0;
/// What a row that was never in sight is taken to need.
const ONE_LINE: f32 = 34.0;
const PADDING: f32 = 7.0;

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

impl Grid {
    pub(in crate::app) fn rows(&self) -> &[usize] {
        &self.rows
    }

    pub(in crate::app) fn forget_rows(&mut self) {
        self.is_current = false;
    }

    pub(in crate::app) fn reveal_current(&mut self) {
        self.reveals = 3;
    }

    pub(in crate::app) fn find(&mut self, text: Option<String>) {
        self.filter.focus(text);
        self.forget_rows();
    }

    fn refresh(&mut self, open: &OpenDocument) {
        let segments = &open.history.document.segments;
        if !std::mem::replace(&mut self.is_current, true) {
            self.rows =
                (0..segments.len()).filter(|&at| self.filter.admits(&segments[at], &open.findings[at])).collect();
            self.heights.resize(segments.len(), ONE_LINE);
            self.reveal_current();
        }
    }
}

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace, composing: bool) -> Option<Command> {
    let Some(open) = workspace.documents.get(workspace.shown).filter(|open| !open.history.document.segments.is_empty())
    else {
        return empty(ui, workspace);
    };
    let grid = &mut workspace.panels.grid;
    let counts = [grid.rows.len(), open.history.document.segments.len()];
    let outcome = Panel::top("filter")
        .frame(theme::bar(ui))
        .show(ui, |ui| ui.horizontal(|ui| grid.filter.show(ui, counts)).inner)
        .inner;
    grid.is_current &= !outcome.changed;
    grid.refresh(open);
    if outcome.changed {
        ui.ctx().request_repaint();
    }
    if let Some(&first) = grid.rows.first().filter(|_| outcome.submitted) {
        workspace.go_to(first);
    }
    if outcome.needs_checking {
        workspace.check_document();
    }
    if workspace.panels.grid.rows.is_empty() {
        ui.add_space(2.0 * LARGE);
        ui.vertical_centered(|ui| hint(ui, "No segment fits the filter. “Show all” brings them back."));
    }
    ScrollArea::vertical().id_salt(("grid", workspace.shown)).auto_shrink(false).animated(false).show_viewport(
        ui,
        |ui, sight| {
            let (origin, width, current) = (ui.max_rect().min, ui.available_width(), workspace.current());
            let (mut top, mut wanted, grid) = (0.0, Vec::new(), &workspace.panels.grid);
            for &at in &grid.rows {
                // The editor is drawn even out of sight, or it would lose the focus.
                if at == current || (top < sight.max.y && top + grid.heights[at] > sight.min.y) {
                    wanted.push((at, top));
                }
                top += grid.heights[at];
            }
            ui.set_height(top);
            let mut clicked = None;
            for (at, top) in wanted {
                let rect = Rect::from_min_size(origin + vec2(0.0, top), vec2(width, workspace.panels.grid.heights[at]));
                let (height, is_clicked) = row(ui, workspace, at, rect, composing);
                let grid = &mut workspace.panels.grid;
                if (std::mem::replace(&mut grid.heights[at], height) - height).abs() > 0.5 {
                    ui.ctx().request_repaint();
                }
                if at == current && grid.reveals > 0 {
                    grid.reveals -= 1;
                    ui.scroll_to_rect(
                        rect.expand2(
                            vec2(0.0, 2.0 * ONE_LINE).min((sight.size() - rect.size()).max(vec2(0.0, 0.0)) / 2.0),
                        ),
                        None,
                    );
                    ui.ctx().request_repaint();
                }
                clicked = clicked.or(is_clicked.then_some(at));
            }
            clicked.into_iter().for_each(|at| workspace.go_to(at));
        },
    );
    None
}

fn empty(ui: &mut Ui, workspace: &Workspace) -> Option<Command> {
    ui.add_space(4.0 * LARGE);
    let content = |ui: &mut Ui| {
        if workspace.overview.is_none() {
            hint(ui, "Opening the project…");
            return None;
        }
        ui.heading(if workspace.document().is_some() {
            "This document has no text"
        } else {
            "There is nothing to translate yet"
        });
        hint(ui, "Add a Word, OpenDocument, HTML, Markdown, text, PO or XLIFF file, or drop one on this window.");
        ui.add_space(MEDIUM);
        primary(ui, "Add document…").clicked().then_some(Command::AddDocument)
    };
    ui.vertical_centered(content).inner
}

/// Returns the height that the row needs, and whether it was clicked.
fn row(ui: &mut Ui, workspace: &mut Workspace, at: usize, rect: Rect, composing: bool) -> (f32, bool) {
    let (colours, is_current) = (colours(ui), at == workspace.current());
    let column = (rect.width() - NUMBER_WIDTH - STATE_WIDTH - 3.0 * LARGE) / 2.0;
    let cell = |ui: &mut Ui, name: &str, left: f32, width: f32, align: Align| {
        let place = Rect::from_min_size(pos2(rect.left() + left, rect.top() + PADDING), vec2(width, f32::INFINITY));
        ui.new_child(UiBuilder::new().id_salt((name, at)).max_rect(place).layout(Layout::top_down(align)))
    };
    let background =
        ui.interact(rect, ui.scope_id().with(("row", at)), Sense::CLICK).accessible_name(format!("Segment {}", at + 1));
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
    if is_current {
        editor::source(&mut source, workspace);
        editor::target(&mut target, workspace, composing);
    }
    let open = &workspace.documents[workspace.shown];
    let (document, finder) = (&open.history.document, &workspace.panels.grid.filter.finder);
    let (segment, work) = (&document.segments[at], &document.segments[at].work);
    for (ui, text) in [(&mut source, segment.source()), (&mut target, &work.target)]
        .into_iter()
        .filter(|(_, text)| !is_current && !text.is_empty())
    {
        let found = finder.iter().flat_map(|finder| finder.find_iter(text)).map(|found| found.range());
        is_clicked |= Marked::new(ui, text).mark(found, Mark::Tint(theme::piece_tint(1, true))).show(ui).0.clicked();
    }
    let mut state = cell(ui, "state", rect.width() - STATE_WIDTH - SMALL, STATE_WIDTH, Align::Min);
    state.spacing_mut().item_spacing.y = 0.0;
    let (name, colour) = match work.state {
        _ if work.locked => ("locked", colours.faint),
        State::Confirmed if workspace.unsaved.iter().any(|(id, own)| (id, *own) == (&document.id, at)) => {
            ("saving…", colours.faint)
        }
        State::Confirmed => ("✔ confirmed", colours.good),
        State::New => ("new", colours.faint),
        State::Proposed => ("proposed", colours.accent),
        State::Draft => ("draft", colours.warning),
    };
    state.add(minor(name, colour));
    if segment.is_changed && segment.needs_work() {
        state.add(minor("changed", colours.warning)).on_hover_text("The version before lacked this source");
    }
    if !open.findings[at].is_empty() && !is_current {
        let messages: Vec<&str> = open.findings[at].iter().map(|finding| finding.message.as_str()).collect();
        state.add(minor("⚠ check", colours.bad)).on_hover_text(messages.join("\n"));
    }
    if !work.note.is_empty() {
        state.add(minor("note", colours.accent)).on_hover_text(&work.note);
    }
    let height = [&source, &target, &state].iter().map(|cell| cell.min_rect().height()).fold(0.0, f32::max);
    ((height + 2.0 * PADDING).round(), is_clicked)
}
