//! The heights of a long list's rows, by which only those in sight are laid out. A frame costs no more for a longer list.

use std::ops::Range;

use eframe::egui::{Pos2, Rect, Ui, vec2};

/// A row that was never in sight is taken to need `USUAL` points. Heights are whole numbers, so that their sums are exact.
#[derive(Default)]
pub(crate) struct RowHeights<const USUAL: i64> {
    /// A Fenwick tree of what each row needs beyond the usual.
    extra: Vec<i64>,
    /// The top left corner and the width of the list in this frame.
    origin: Pos2,
    width: f32,
}

pub(crate) struct LaidOut {
    pub rows: Range<usize>,
    /// Whether a row needed another height than it had.
    pub(crate) has_moved: bool,
}

fn lowest_bit(number: usize) -> usize {
    number & number.wrapping_neg()
}

impl<const USUAL: i64> RowHeights<USUAL> {
    /// Fills the viewport of a scroll area. `show_row` gets a row with the place that it had, and returns the height
    /// that it needs.
    pub(crate) fn lay_out(
        &mut self,
        ui: &mut Ui,
        sight: Rect,
        count: usize,
        mut show_row: impl FnMut(&mut Ui, usize, Rect) -> f32,
    ) -> LaidOut {
        self.make_room(count);
        (self.origin, self.width) = (ui.max_rect().min, ui.available_width());
        let first = self.rows_above(sight.top()).min(count);
        let (mut row, mut has_moved) = (first, false);
        while row < count && self.top(row) <= sight.bottom() {
            has_moved |= self.lay_out_row(row, |place| show_row(ui, row, place));
            row += 1;
        }
        ui.expand_to_include_rect(Rect::from_min_size(self.origin, vec2(self.width, self.top(count))));
        LaidOut { rows: first..row, has_moved }
    }

    /// After [`Self::lay_out`], this also serves for a row out of sight. Returns whether its height has changed.
    pub(crate) fn lay_out_row(&mut self, row: usize, show: impl FnOnce(Rect) -> f32) -> bool {
        let height = self.sum(row + 1) - self.sum(row);
        let place = Rect::from_min_size(self.origin + vec2(0.0, self.top(row)), vec2(self.width, height as f32));
        let growth = (show(place).round() as i64).max(1) - height;
        self.grow(row, growth);
        growth != 0
    }

    /// How far down the list a row starts.
    pub(crate) fn top(&self, row: usize) -> f32 {
        self.sum(row) as f32
    }

    /// How many rows end at or above `y`.
    pub(crate) fn rows_above(&self, y: f32) -> usize {
        let (mut y, mut rows, mut step) = (y as i64, 0, self.extra.len());
        while step > 0 {
            let height = self.extra.get(rows + step - 1).map(|extra| extra + step as i64 * USUAL);
            if let Some(height) = height.filter(|height| *height <= y) {
                (rows, y) = (rows + step, y - height);
            }
            step /= 2;
        }
        rows
    }

    /// Keeps the heights that are known, as they are a better guess than none.
    fn make_room(&mut self, rows: usize) {
        if self.extra.is_empty() {
            self.extra.push(0);
        }
        // With a power of two for a length, the last node is the sum of all.
        while self.extra.len() < rows {
            let (length, total) = (self.extra.len(), self.extra[self.extra.len() - 1]);
            self.extra.resize(2 * length, 0);
            self.extra[2 * length - 1] = total;
        }
    }

    /// Of the heights of the first rows.
    fn sum(&self, rows: usize) -> i64 {
        let nodes = std::iter::successors(Some(rows), |node| Some(node - lowest_bit(*node)));
        rows as i64 * USUAL + nodes.take_while(|node| *node > 0).map(|node| self.extra[node - 1]).sum::<i64>()
    }

    fn grow(&mut self, row: usize, by: i64) {
        let mut node = row + 1;
        while let Some(sum) = self.extra.get_mut(node - 1) {
            *sum += by;
            node += lowest_bit(node);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_found_where_their_heights_add_up_also_after_the_list_has_grown() {
        const USUAL_HEIGHT: i64 = 32;
        let (mut heights, mut plain) = (RowHeights::<USUAL_HEIGHT>::default(), Vec::new());
        for rows in [1, 5, 37] {
            heights.make_room(rows);
            plain.resize(rows, USUAL_HEIGHT);
            for row in (0..rows).step_by(2) {
                let by = row as i64 - 9;
                heights.grow(row, by);
                plain[row] += by;
            }
            for row in 0..rows {
                let top: i64 = plain[..row].iter().sum();
                assert_eq!(heights.sum(row), top);
                assert_eq!([top, top + plain[row] - 1].map(|y| heights.rows_above(y as f32)), [row; 2]);
            }
        }
    }
}
