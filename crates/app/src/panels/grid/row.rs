//! One row of the grid, and what a click on it does.

use std::ops::Range;

use eframe::egui::{
    Align, CursorIcon, Label, Popup, Pos2, Rect, Response, RichText, Sense, SetOpenCommand, Stroke, Ui, vec2,
};

use reibun_project::document::Segment;
use reibun_text::search::Search;

use super::columns::{Columns, cell};
use super::menu::show_menu;
use super::standing::{describe_role, minor, show_standing};
use crate::desk::moving::Spot;
use crate::desk::saving::Saving;
use crate::desk::selection::{Pick, Selection};
use crate::panels::Editor;
use crate::request::Request;
use crate::theme::{self, SMALL, colours};
use crate::widgets::{Mark, Marked, grouped};

const PADDING: f32 = 6.0;
/// Brings small type down to the first line of the row's text.
const SMALL_TYPE_DROP: f32 = 2.0;
const CURRENT_MARK_WIDTH: f32 = 3.0;

/// What the rows of one frame share.
pub(super) struct Rows<'a, 'b> {
    pub(super) editor: Editor<'b>,
    pub(super) saving: &'a Saving,
    pub(super) selection: &'a Selection,
    pub(super) finder: Option<&'a Search>,
    pub(super) columns: Columns,
    /// What the editor asks for.
    pub(super) edits: Vec<Request>,
    /// What clicks on the rows ask for.
    pub(super) moves: Vec<Request>,
}

impl Rows<'_, '_> {
    /// Returns the height that it needs, which may differ from what it was given.
    pub(super) fn show(&mut self, ui: &mut Ui, at: usize, rect: Rect) -> f32 {
        let (open, columns, faint) = (self.editor.open, self.columns, colours(ui).faint);
        let (document, is_current) = (open.document(), at == open.current);
        let (segment, top) = (&document.segments[at], rect.top() + PADDING);
        let id = ui.scope_id().with(("row", at));
        let row = ui.interact(rect, id, Sense::CLICK).accessible_name(format!("Segment {}", at + 1));
        self.paint_background(ui, at, rect);

        let small_top = top + SMALL_TYPE_DROP;
        cell(ui, ("number", at), columns.number, small_top, Align::Max).add(minor(grouped(at + 1), faint).extend());
        if let Some((name, description)) = describe_role(document.setting(segment.paragraph).role) {
            let mut kind = cell(ui, ("kind", at), columns.kind, small_top, Align::Min);
            kind.add(minor(name, faint).extend()).on_hover_text(description);
        }
        let mut state = cell(ui, ("state", at), columns.state, top, Align::Min);
        // The editor lists the findings of the current segment itself.
        let findings = if is_current { &[] } else { open.checks.of(at) };
        show_standing(&mut state, segment, findings, self.saving.is_unsaved(&document.id, at));

        let mut source = cell(ui, ("source", at), columns.source, top, Align::Min);
        let mut target = cell(ui, ("target", at), columns.target, top, Align::Min);
        let mut spot = None;
        if is_current {
            self.editor.show_source(&mut source, segment);
            self.edits = self.editor.show_target(&mut target, segment);
        } else {
            let in_source = self.show_text(&mut source, segment, segment.source(), Vec::new()).map(Spot::Source);
            spot = in_source.or(self
                .show_text(&mut target, segment, &segment.work.target, open.checks.mended(at, segment))
                .map(Spot::Target));
            if let Some(slot) = segment.slot.as_ref().filter(|slot| !slot.comment.is_empty()) {
                source.add(Label::new(RichText::new(&slot.comment).small().color(faint)).selectable(false).wrap());
            }
        }
        if spot.is_some() || row.clicked() {
            self.follow_click(ui, at, spot);
        }
        // The editor has a menu of its own.
        self.offer_menu(ui, at, &row, if is_current { target.min_rect() } else { Rect::NOTHING });
        [&source, &target, &state].iter().map(|cell| cell.min_rect().bottom() - top).fold(0.0, f32::max) + 2.0 * PADDING
    }

    fn paint_background(&self, ui: &Ui, at: usize, rect: Rect) {
        let (painter, colours) = (ui.painter(), colours(ui));
        let (is_current, is_selected) = (at == self.editor.open.current, self.selection.has(at));
        if is_current || is_selected {
            painter.rect_filled(rect, 0.0, colours.current);
        }
        if is_selected {
            let gutter = rect.with_max_x(self.columns.number.max + SMALL);
            painter.rect_filled(gutter, 0.0, ui.visuals().selection.bg_fill);
        }
        if is_current {
            painter.rect_filled(
                Rect::from_min_size(rect.min, vec2(CURRENT_MARK_WIDTH, rect.height())),
                0.0,
                colours.accent,
            );
        }
        let rule = Stroke::new(1.0, colours.line.gamma_multiply(0.6));
        painter.hline(rect.x_range(), rect.bottom() - 0.5, rule);
        painter.vline(self.columns.divider - 0.5, rect.y_range(), rule);
    }

    /// Returns the byte of the gap that was clicked.
    fn show_text(&self, ui: &mut Ui, segment: &Segment, text: &str, mended: Vec<Range<usize>>) -> Option<usize> {
        if text.is_empty() {
            return None;
        }
        let found = self.finder.iter().flat_map(|finder| finder.find(text)).map(|hit| hit.bytes);
        let marked = Marked::new(ui, text).of_segment(self.editor.open.document(), segment);
        let marked = marked
            .mark(found, Mark::Tint(theme::piece_tint(1, true)))
            .mark(mended, Mark::Underline(colours(ui).accent));
        let width = ui.available_width();
        let label = marked.show(ui).0.on_hover_cursor(CursorIcon::Text);
        let gap_at = |pointer: Pos2| marked.byte_near(ui, width, pointer - label.rect.min);
        label.clicked().then(|| label.interact_pointer_pos().map_or(text.len(), gap_at))
    }

    fn follow_click(&mut self, ui: &Ui, at: usize, spot: Option<Spot>) {
        let held = ui.input(|input| input.modifiers);
        self.moves.push(match spot {
            _ if held.shift => Request::Select(Pick::UpTo(at)),
            _ if held.command => Request::Select(Pick::Toggle(at)),
            Some(spot) => Request::GoToSpot(at, spot),
            None => Request::GoTo(at),
        });
    }

    /// It hangs on the row and not on its texts, which give way to the editor when the row becomes the current one.
    fn offer_menu(&mut self, ui: &Ui, at: usize, row: &Response, except: Rect) {
        let opens = ui.input(|input| input.pointer.secondary_clicked())
            && ui.rect_contains_pointer(row.rect)
            && !ui.rect_contains_pointer(except);
        let open = self.editor.open;
        if opens && !self.selection.has(at) {
            let is_current = at == open.current;
            self.moves.push(if is_current { Request::Select(Pick::Nothing) } else { Request::GoTo(at) });
        }
        let menu = Popup::context_menu(row).open_memory(opens.then_some(SetOpenCommand::Bool(true)));
        let chosen = menu.show(|ui| show_menu(ui, open.document(), at, self.selection));
        self.moves.extend(chosen.and_then(|menu| menu.inner));
    }
}
