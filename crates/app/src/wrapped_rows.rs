//! Long lists whose rows wrap. Only the rows in sight are laid out, and the others count with a guessed height.

use eframe::egui::{Align, Layout, Margin, Rect, ScrollArea, Shape, Stroke, Ui, UiBuilder, Vec2, pos2, vec2};

use super::row_heights::RowHeights;
use super::theme::{LARGE, MEDIUM, SMALL, colours};
use super::widgets::heading;

/// Of a row that has not been in sight.
const GUESSED_HEIGHT: i64 = 40;
/// Around the content of a row of a page. The scroll bar lies over the right one.
pub(crate) const ROOMY: Margin = Margin::symmetric(LARGE as i8, SMALL as i8 + 2);

#[derive(Default)]
pub(crate) struct WrappedRows {
    heights: RowHeights<GUESSED_HEIGHT>,
    is_rewound: bool,
}

impl WrappedRows {
    /// For a list of other rows, which is shown from its start.
    pub(crate) fn rewind(&mut self) {
        *self = Self { is_rewound: true, ..Self::default() };
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, count: usize, margin: Margin, mut draw: impl FnMut(&mut Ui, usize)) {
        let mut area = ScrollArea::vertical().id_salt("wrapped rows").auto_shrink(false).min_scrolled_height(0.0);
        if std::mem::take(&mut self.is_rewound) {
            area = area.vertical_scroll_offset(0.0);
        }
        area.show_viewport(ui, |ui, sight| {
            ui.skip_ahead_auto_ids(self.heights.rows_above(sight.top()));
            self.heights.lay_out(ui, sight, count, |ui, at, place| show_row(ui, at, place, margin, &mut draw));
        });
    }
}

/// Draws a row downwards from the top of its place, and returns its height.
fn show_row(ui: &mut Ui, at: usize, place: Rect, margin: Margin, draw: &mut impl FnMut(&mut Ui, usize)) -> f32 {
    let background = ui.painter().add(Shape::Noop);
    let inside =
        Rect::from_min_size(place.min + margin.left_top(), vec2((place.width() - margin.sum().x).max(0.0), 0.0));
    let mut content = ui.new_child(UiBuilder::new().id_salt(at).max_rect(inside).layout(Layout::top_down(Align::Min)));
    draw(&mut content, at);
    let row = place.with_max_y(place.top() + (content.min_rect().height() + margin.sum().y).ceil().max(1.0));
    if ui.rect_contains_pointer(row) {
        ui.painter().set(background, Shape::rect_filled(row, 0.0, colours(ui).current));
    }
    ui.painter().hline(row.x_range(), row.bottom() - 0.5, Stroke::new(1.0, colours(ui).line));
    row.height()
}

#[derive(Clone, Copy)]
pub(crate) enum Width {
    Points(f32),
    /// Of what the fixed columns leave.
    Share(f32),
}

/// Cells side by side, as tall as the tallest. `draw` gets each column's number.
pub(crate) fn cells(ui: &mut Ui, widths: &[Width], gap: f32, mut draw: impl FnMut(&mut Ui, usize)) {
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
pub(crate) fn show_heads(ui: &mut Ui, widths: &[Width], names: &[&str]) {
    let margin = Margin { top: MEDIUM as i8, ..ROOMY };
    let frame = eframe::egui::Frame::new().inner_margin(margin);
    let heads = frame
        .show(ui, |ui| cells(ui, widths, LARGE, |ui, at| names.get(at).into_iter().for_each(|name| heading(ui, name))));
    let rect = heads.response.rect;
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, Stroke::new(1.0, colours(ui).line));
    ui.add_space(-ui.spacing().item_spacing.y);
}
