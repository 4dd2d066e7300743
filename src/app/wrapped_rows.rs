//! Long lists whose rows wrap. Only the rows in sight are laid out, and the others count with a guessed height.

use eframe::egui::{Align, Layout, Margin, Rect, ScrollArea, Shape, Stroke, Ui, UiBuilder, Vec2, pos2, vec2};

use super::theme::{LARGE, MEDIUM, SMALL, colours};
use super::widgets::heading;

/// Of a row that has not been in sight. Heights are whole numbers, so that their sums are exact.
const GUESSED_HEIGHT: f32 = 40.0;
/// Around the content of a row of a page. The scroll bar lies over the right one.
pub(super) const ROOMY: Margin = Margin::symmetric(LARGE as i8, SMALL as i8 + 2);

#[derive(Default)]
pub(super) struct WrappedRows {
    heights: Vec<f32>,
    total: f32,
    /// The first row in sight, and how far down the list it starts.
    first: usize,
    first_top: f32,
    is_rewound: bool,
}

impl WrappedRows {
    /// For a list of other rows, which is shown from its start.
    pub(super) fn rewind(&mut self) {
        *self = Self { is_rewound: true, ..Self::default() };
    }

    pub(super) fn show(&mut self, ui: &mut Ui, count: usize, margin: Margin, mut draw: impl FnMut(&mut Ui, usize)) {
        if count != self.heights.len() {
            self.heights.resize(count, GUESSED_HEIGHT);
            (self.total, self.first, self.first_top) = (self.heights.iter().sum(), 0, 0.0);
        }
        let mut area = ScrollArea::vertical().id_salt("wrapped rows").auto_shrink(false).min_scrolled_height(0.0);
        if std::mem::take(&mut self.is_rewound) {
            area = area.vertical_scroll_offset(0.0);
        }
        area.show_viewport(ui, |ui, sight| {
            self.seek(sight.top());
            let (origin, width) = (ui.max_rect().min, ui.available_width());
            let (mut at, mut top) = (self.first, self.first_top);
            ui.skip_ahead_auto_ids(at);
            while at < count && top < sight.bottom() {
                let height =
                    show_row(ui, at, Rect::from_min_size(origin + vec2(0.0, top), vec2(width, 0.0)), margin, &mut draw);
                self.total += height - std::mem::replace(&mut self.heights[at], height);
                (at, top) = (at + 1, top + height);
            }
            ui.expand_to_include_rect(Rect::from_min_size(origin, vec2(width, self.total)));
        });
    }

    /// Finds the row at a distance from the start, beginning where the last frame did.
    fn seek(&mut self, distance: f32) {
        while self.first > 0 && self.first_top > distance {
            self.first -= 1;
            self.first_top -= self.heights[self.first];
        }
        while self.first + 1 < self.heights.len() && self.first_top + self.heights[self.first] <= distance {
            self.first_top += self.heights[self.first];
            self.first += 1;
        }
    }
}

/// Draws a row downwards from its top edge, and returns its height.
fn show_row(ui: &mut Ui, at: usize, edge: Rect, margin: Margin, draw: &mut impl FnMut(&mut Ui, usize)) -> f32 {
    let background = ui.painter().add(Shape::Noop);
    let inside = Rect::from_min_size(edge.min + margin.left_top(), vec2((edge.width() - margin.sum().x).max(0.0), 0.0));
    let mut content = ui.new_child(UiBuilder::new().id_salt(at).max_rect(inside).layout(Layout::top_down(Align::Min)));
    draw(&mut content, at);
    let row = edge.with_max_y(edge.top() + (content.min_rect().height() + margin.sum().y).ceil().max(1.0));
    if ui.rect_contains_pointer(row) {
        ui.painter().set(background, Shape::rect_filled(row, 0.0, colours(ui).current));
    }
    ui.painter().hline(row.x_range(), row.bottom() - 0.5, Stroke::new(1.0, colours(ui).line));
    row.height()
}

#[derive(Clone, Copy)]
pub(super) enum Width {
    Points(f32),
    /// Of what the fixed columns leave.
    Share(f32),
}

/// Cells side by side, as tall as the tallest. `draw` gets each column's number.
pub(super) fn cells(ui: &mut Ui, widths: &[Width], gap: f32, mut draw: impl FnMut(&mut Ui, usize)) {
    let taken: f32 = widths.iter().map(|width| if let Width::Points(own) = width { own + gap } else { gap }).sum();
    let (whole, start) = (ui.available_width(), ui.cursor().min);
    let (rest, mut left, mut height) = ((whole - taken + gap).max(0.0), start.x, 0.0_f32);
    for (column, width) in widths.iter().enumerate() {
        let width = match *width {
            Width::Points(points) => points,
            Width::Share(share) => (share * rest).floor(),
        };
        let place = Rect::from_min_size(pos2(left, start.y), vec2(width, 0.0));
        let mut cell =
            ui.new_child(UiBuilder::new().id_salt(column).max_rect(place).layout(Layout::top_down(Align::Min)));
        draw(&mut cell, column);
        (left, height) = (left + width + gap, height.max(cell.min_rect().height()));
    }
    ui.allocate_space(Vec2::new(whole, height));
}

/// The heads of a page's table, whose rows are [`ROOMY`] and have [`LARGE`] gaps.
pub(super) fn show_heads(ui: &mut Ui, widths: &[Width], names: &[&str]) {
    let margin = Margin { top: MEDIUM as i8, ..ROOMY };
    let frame = eframe::egui::Frame::new().inner_margin(margin);
    let heads = frame
        .show(ui, |ui| cells(ui, widths, LARGE, |ui, at| names.get(at).into_iter().for_each(|name| heading(ui, name))));
    let rect = heads.response.rect;
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, Stroke::new(1.0, colours(ui).line));
    ui.add_space(-ui.spacing().item_spacing.y);
}
