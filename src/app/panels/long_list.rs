//! A scrolling list of rows of any height, in which a frame costs no more for being long.

use eframe::egui::{Rect, Ui, vec2};

/// What a row that was never in sight is taken to need.
const USUAL_HEIGHT: i64 = 32;
/// Rows need so many frames to find their heights.
const REVEALING_FRAMES: u8 = 3;
/// So much of its neighbours is shown around a row that is scrolled into sight.
const SURROUNDINGS: f32 = 64.0;

/// The heights of rows as a Fenwick tree of what each needs beyond the usual.
#[derive(Default)]
struct Heights(Vec<i64>);

fn lowest_bit(number: usize) -> usize {
    number & number.wrapping_neg()
}

impl Heights {
    /// Keeps those that are known, as they are a better guess than none.
    fn make_room(&mut self, rows: usize) {
        if self.0.is_empty() {
            self.0.push(0);
        }
        // With a power of two for a length, the last node is the sum of all.
        while self.0.len() < rows {
            let (length, total) = (self.0.len(), self.0[self.0.len() - 1]);
            self.0.resize(2 * length, 0);
            self.0[2 * length - 1] = total;
        }
    }

    fn top(&self, row: usize) -> i64 {
        let nodes = std::iter::successors(Some(row), |node| Some(node - lowest_bit(*node)));
        row as i64 * USUAL_HEIGHT + nodes.take_while(|node| *node > 0).map(|node| self.0[node - 1]).sum::<i64>()
    }

    fn grow(&mut self, row: usize, by: i64) {
        let mut node = row + 1;
        while let Some(sum) = self.0.get_mut(node - 1) {
            *sum += by;
            node += lowest_bit(node);
        }
    }

    /// How many rows end at or above `y`.
    fn rows_above(&self, mut y: i64) -> usize {
        let (mut rows, mut step) = (0, self.0.len());
        while step > 0 {
            let height = self.0.get(rows + step - 1).map(|extra| extra + step as i64 * USUAL_HEIGHT);
            if let Some(height) = height.filter(|height| *height <= y) {
                (rows, y) = (rows + step, y - height);
            }
            step /= 2;
        }
        rows
    }
}

#[derive(Default)]
pub(super) struct LongList {
    heights: Heights,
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
        self.heights.make_room(rows);
        let (origin, width) = (ui.max_rect().min, ui.available_width());
        ui.set_height(self.heights.top(rows) as f32);
        let end = (self.heights.rows_above(sight.max.y as i64) + 1).min(rows);
        let seen = self.heights.rows_above(sight.min.y as i64).min(end)..end;
        self.in_sight = seen.len();
        let unseen = current.filter(|row| *row < rows && !seen.contains(row));
        for row in seen.chain(unseen) {
            let top = self.heights.top(row);
            let height = self.heights.top(row + 1) - top;
            let rect = Rect::from_min_size(origin + vec2(0.0, top as f32), vec2(width, height as f32));
            let needed = (show_row(ui, row, rect).round() as i64).max(1);
            if needed != height {
                self.heights.grow(row, needed - height);
                ui.ctx().request_repaint();
            }
            if Some(row) == current && self.reveals > 0 {
                self.reveals -= 1;
                let room = ((sight.height() - rect.height()) / 2.0).clamp(0.0, SURROUNDINGS);
                ui.scroll_to_rect(rect.expand2(vec2(0.0, room)), None);
                ui.ctx().request_repaint();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_found_where_their_heights_add_up_also_after_the_list_has_grown() {
        let (mut heights, mut plain) = (Heights::default(), Vec::new());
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
                assert_eq!(heights.top(row), top);
                assert_eq!([top, top + plain[row] - 1].map(|y| heights.rows_above(y)), [row; 2]);
            }
        }
    }
}
