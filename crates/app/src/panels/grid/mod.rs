//! The segments, in wrapping rows. Only the rows in sight are laid out.

mod bulk_bar;
mod columns;
mod icons;
mod menu;
mod row;
mod standing;

use eframe::egui::{Panel, ScrollArea, Ui};

use super::editor::Editor;
use super::filter::Filter;
use super::long_list::LongList;
use crate::commands::Command;
use crate::desk::Cues;
use crate::desk::documents::OpenDocument;
use crate::desk::saving::Saving;
use crate::desk::selection::{Pick, Selection};
use crate::request::Request;
use crate::theme;
use crate::widgets::empty_state;
pub(crate) use bulk_bar::show_bulk_bar;
use columns::Columns;
pub(super) use columns::cell;
use row::Rows;
pub(super) use standing::describe_role;

use reibun_project::types::files::DOCUMENT_TYPES;

/// A longer document is filtered over several frames.
const FILTERED_IN_A_FRAME: usize = 5000;
/// The rows at the edges, which may be cut off, stay in sight when a page is turned.
const ROWS_KEPT_IN_SIGHT: usize = 2;

#[derive(Default)]
pub(crate) struct Grid {
    filter: Filter,
    /// The segments that the filter admitted when it was set, so that a row does not vanish while it is edited.
    rows: Vec<usize>,
    /// How many segments the filter has looked at.
    filtered: usize,
    list: LongList,
}

impl Grid {
    pub(crate) fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// By how many rows PageDown moves.
    pub(crate) fn page(&self) -> isize {
        self.list.rows_in_sight().saturating_sub(ROWS_KEPT_IN_SIGHT).max(1) as isize
    }

    pub(crate) fn find(&mut self, text: Option<String>) {
        self.filter.focus(text);
        self.filter_again();
    }

    fn filter_again(&mut self) {
        self.rows.clear();
        self.filtered = 0;
    }

    /// Shows the filter's bar, and brings the rows up to date with it.
    pub(crate) fn show_filter(&mut self, ui: &mut Ui, open: &OpenDocument, cues: Cues) -> Vec<Request> {
        let segments = &open.document().segments;
        let counts = [self.rows.len(), segments.len()];
        let bar = Panel::top("filter").frame(theme::bar(ui));
        let outcome = bar.show(ui, |ui| ui.horizontal(|ui| self.filter.show(ui, counts)).inner).inner;
        let mut requests = Vec::new();
        if outcome.changed || cues.filter_again || (cues.findings_changed && self.filter.is_by_check()) {
            self.filter_again();
        }
        if self.filtered == 0 {
            // Nothing may be done to a row that is no longer shown.
            requests.push(Request::Select(Pick::Nothing));
        }
        if self.filtered < segments.len() {
            let is_whole = outcome.submitted || self.filter.admits_all();
            let end = if is_whole { segments.len() } else { segments.len().min(self.filtered + FILTERED_IN_A_FRAME) };
            self.rows.extend((self.filtered..end).filter(|&at| self.filter.admits(&segments[at], open.checks.of(at))));
            self.filtered = end;
            self.list.reveal_current();
            ui.ctx().request_repaint();
        } else if cues.reveal_current {
            // A segment that the user has gone to is shown even if it does not fit the filter.
            if let Err(row) = self.rows.binary_search(&open.current) {
                self.rows.insert(row, open.current);
            }
            self.list.reveal_current();
        }
        requests.extend(self.rows.first().filter(|_| outcome.submitted).map(|&first| Request::GoTo(first)));
        requests
    }

    /// Shows the rows, with the editor in the current one.
    pub(crate) fn show(&mut self, ui: &mut Ui, editor: Editor, saving: &Saving, selection: &Selection) -> Vec<Request> {
        let (open, place) = (editor.open, editor.place);
        let columns = Columns::show_heads(ui, open.document());
        if self.rows.is_empty() && self.filtered == open.document().segments.len() {
            empty_state(ui, "No segment fits the filter", "“Show all” brings them back.", None);
        }
        editor.caret.at_edges = [false; 2];
        let finder = self.filter.finder.as_ref();
        let mut rows = Rows { editor, saving, selection, finder, columns, edits: Vec::new(), moves: Vec::new() };
        let extent = (self.rows.len(), self.rows.binary_search(&open.current).ok());
        let area = ScrollArea::vertical().id_salt(("grid", place)).auto_shrink(false).animated(false);
        area.show_viewport(ui, |ui, sight| {
            self.list.show(ui, sight, extent, |ui, row, rect| rows.show(ui, self.rows[row], rect))
        });
        // What was typed in this frame belongs to the segment that is being left.
        rows.edits.into_iter().chain(rows.moves).collect()
    }
}

/// Stands in for the grid when there are no segments.
pub(crate) fn empty_grid(ui: &mut Ui, is_open: bool, has_document: bool) -> Option<Request> {
    if !is_open {
        empty_state(ui, "Opening the project…", "", None);
        return None;
    }
    let title = if has_document { "This document has no text" } else { "There is nothing to translate yet" };
    let sentence = format!("Add a {} file, or drop one on this window.", DOCUMENT_TYPES.names);
    empty_state(ui, title, &sentence, Some("Add document…")).then_some(Request::Command(Command::AddDocument))
}
