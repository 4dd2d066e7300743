//! A scrolling list of rows of any height, which follows its current row.

use eframe::egui::{Rect, Ui, vec2};

use crate::row_heights::RowHeights;

/// What a row that was never in sight is taken to need.
const USUAL_HEIGHT: i64 = 32;
/// Rows need so many frames to find their heights.
const REVEALING_FRAMES: u8 = 3;
/// So much of its neighbours is shown around a row that is scrolled into sight.
const SURROUNDINGS: f32 = 64.0;

#[derive(Default)]
pub(super) struct LongList {
    heights: RowHeights<USUAL_HEIGHT>,
    /// For how many more frames the current row is scrolled into sight; rows find their heights meanwhile.
    reveals: u8,
    in_sight: usize,
}

impl LongList {
    pub(super) fn reveal_current(&mut self) {
        self.reveals = REVEALING_FRAMES;
    }

    pub(super) fn is_revealing(&self) -> bool {
        self.reveals > 0
    }

    pub(super) fn rows_in_sight(&self) -> usize {
        self.in_sight
    }

    /// Fills the viewport of a scroll area. `show_row` gets a row with its place, and returns the height that it needs.
    /// The current row is shown even out of sight, so that an editor in it keeps the focus.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        sight: Rect,
        (rows, current): (usize, Option<usize>),
        mut show_row: impl FnMut(&mut Ui, usize, Rect) -> f32,
    ) {
        let reveals = &mut self.reveals;
        let mut show_and_reveal = |ui: &mut Ui, row: usize, place: Rect| {
            let needed = show_row(ui, row, place);
            if Some(row) == current && *reveals > 0 {
                *reveals -= 1;
                let room = ((sight.height() - place.height()) / 2.0).clamp(0.0, SURROUNDINGS);
                ui.scroll_to_rect(place.expand2(vec2(0.0, room)), None);
                ui.ctx().request_repaint();
            }
            needed
        };
        let mut laid = self.heights.lay_out(ui, sight, rows, &mut show_and_reveal);
        self.in_sight = laid.rows.len();
        if let Some(row) = current.filter(|row| *row < rows && !laid.rows.contains(row)) {
            laid.has_moved |= self.heights.lay_out_row(row, |place| show_and_reveal(ui, row, place));
        }
        if laid.has_moved {
            ui.ctx().request_repaint();
        }
    }
}
