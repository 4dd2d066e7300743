//! A table with column heads, whose rows are as tall as their text needs. Only the rows in sight are laid out.

use std::sync::Arc;

use eframe::egui::{
    Galley, Label, Rangef, Rect, RichText, Role, ScrollArea, Sense, Stroke, TextStyle, TextWrapMode, Ui, UiBuilder,
    WidgetInfo, WidgetText, pos2, vec2,
};

use crate::row_heights::RowHeights;
use crate::theme::{LARGE, MEDIUM, SMALL, colours};

/// Of a row of one line. A row that has not been in sight is taken to be so tall.
const LEAST_HEIGHT: f32 = 28.0;
/// How much stays in sight above and below the current row.
const CONTEXT: f32 = 3.0 * LEAST_HEIGHT;
const LEAST_TEXT_WIDTH: f32 = 60.0;
/// Of the bar that marks the current row, so that colour is not its only sign.
const BAR_WIDTH: f32 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    name: &'a str,
    /// With none, it shares what the others leave.
    width: Option<f32>,
    is_number: bool,
}

impl<'a> Column<'a> {
    pub(super) const fn text(name: &'a str) -> Self {
        Self { name, width: None, is_number: false }
    }

    pub(super) const fn narrow(name: &'a str, width: f32) -> Self {
        Self { name, width: Some(width), is_number: false }
    }

    pub(super) const fn number(name: &'a str, width: f32) -> Self {
        Self { name, width: Some(width), is_number: true }
    }
}

pub(super) struct Row {
    /// For screen readers.
    pub(super) name: String,
    pub(super) cells: Vec<WidgetText>,
}

/// The columns at the table's present width.
struct Ruler<'a> {
    columns: &'a [Column<'a>],
    shared_width: f32,
}

impl<'a> Ruler<'a> {
    fn new(columns: &'a [Column<'a>], width: f32) -> Self {
        let taken: f32 = columns.iter().map(|column| column.width.unwrap_or(0.0) + LARGE).sum();
        let sharers = columns.iter().filter(|column| column.width.is_none()).count().max(1);
        Self { columns, shared_width: ((width - MEDIUM - taken) / sharers as f32).max(LEAST_TEXT_WIDTH) }
    }

    fn width(&self, column: &Column) -> f32 {
        column.width.unwrap_or(self.shared_width)
    }

    /// Also returns the row's height.
    fn lay_out(&self, ui: &Ui, cells: Vec<WidgetText>) -> (Vec<Arc<Galley>>, f32) {
        let galley = |(cell, column): (WidgetText, &Column)| {
            cell.into_galley(ui, Some(TextWrapMode::Wrap), self.width(column), TextStyle::Body)
        };
        let galleys: Vec<_> = cells.into_iter().zip(self.columns).map(galley).collect();
        let height = galleys.iter().map(|own| own.size().y + 2.0 * SMALL).fold(LEAST_HEIGHT, f32::max);
        (galleys, height.ceil())
    }

    fn paint(&self, ui: &mut Ui, row: Rect, galleys: Vec<Arc<Galley>>) {
        let mut left = row.left() + MEDIUM;
        for (galley, column) in galleys.into_iter().zip(self.columns) {
            let (size, width) = (galley.size(), self.width(column));
            // First lines of different fonts share their middle.
            let line = size.y / galley.rows.len().max(1) as f32;
            let indent = if column.is_number { width - size.x } else { 0.0 };
            let corner = pos2(left + indent, row.top() + (LEAST_HEIGHT - line) / 2.0).round();
            if !galley.is_empty() {
                let place = UiBuilder::new().max_rect(Rect::from_min_size(corner, size));
                ui.new_child(place).add(Label::new(galley).selectable(false));
            }
            left += width + LARGE;
        }
        ui.painter().hline(row.x_range(), row.bottom() - 0.5, Stroke::new(1.0, colours(ui).line));
    }

    fn show_heads(&self, ui: &mut Ui) {
        let heads = self.columns.iter().map(|column| RichText::new(column.name).small().weak().into()).collect();
        let (galleys, height) = self.lay_out(ui, heads);
        let (_, place) = ui.allocate_space(vec2(ui.available_width(), height));
        ui.painter().rect_filled(place, 0.0, colours(ui).panel);
        self.paint(ui, place, galleys);
        ui.add_space(-ui.spacing().item_spacing.y);
    }
}

#[derive(Default)]
pub(super) struct Table {
    heights: RowHeights<{ LEAST_HEIGHT as i64 }>,
    /// The current row, once it has been brought into sight.
    revealed: Option<usize>,
}

impl Table {
    /// A row with as much of its neighbours as there is room for. Of a row that is too tall, its top.
    fn environment(&self, at: usize, count: usize, room: f32) -> Rangef {
        let [top, bottom, end] = [at, at + 1, count].map(|row| self.heights.top(row));
        let margin = ((room - (bottom - top)) / 3.0).clamp(0.0, CONTEXT);
        Rangef::new((top - margin).max(0.0), (bottom + margin).min(end).min(top + room - LARGE))
    }

    /// Follows the `current` row when that changes. Returns the row that was clicked.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        columns: &[Column],
        count: usize,
        current: Option<usize>,
        row: impl Fn(&Ui, usize) -> Row,
    ) -> Option<usize> {
        let ruler = Ruler::new(columns, ui.available_width());
        ruler.show_heads(ui);
        let names: Vec<&str> = columns.iter().map(|column| column.name).collect();
        let area = ScrollArea::vertical().id_salt(names).auto_shrink(false).animated(false);
        let rows = area.show_viewport(ui, |ui, sight| {
            let (origin, width) = (ui.max_rect().min, ui.available_width());
            let mut clicked = None;
            let laid = self.heights.lay_out(ui, sight, count, |ui, at, place| {
                let Row { name, cells } = row(ui, at);
                let (galleys, height) = ruler.lay_out(ui, cells);
                let place = place.with_max_y(place.top() + height);
                if background(ui, place, at, &name, current == Some(at)) {
                    clicked = Some(at);
                }
                ruler.paint(ui, place, galleys);
                height
            });
            if let Some(at) =
                current.filter(|&at| at < count && self.revealed != current && sight.height() > LEAST_HEIGHT)
            {
                // Rows that come into sight may grow and push it out again, so this goes on until they rest.
                let wanted = self.environment(at, count, sight.height());
                if !laid.has_moved
                    && sight.y_range().expand(1.0).contains(wanted.min)
                    && wanted.max <= sight.bottom() + 1.0
                {
                    self.revealed = current;
                } else {
                    ui.scroll_to_rect(Rect::from_x_y_ranges(0.0..=width, wanted).translate(origin.to_vec2()), None);
                    ui.ctx().request_repaint();
                }
            }
            // A row that is clicked stays under the pointer.
            self.revealed = clicked.or(self.revealed);
            clicked
        });
        rows.inner
    }
}

/// Returns whether the row was clicked.
fn background(ui: &Ui, place: Rect, at: usize, name: &str, is_current: bool) -> bool {
    let response = ui.interact(place, ui.scope_id().with(at), Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_current, name));
    if is_current {
        ui.painter().rect_filled(place, 0.0, colours(ui).current);
        ui.painter().rect_filled(place.with_max_x(place.left() + BAR_WIDTH), 0.0, colours(ui).accent);
    } else if response.hovered() {
        ui.painter().rect_filled(place, 0.0, colours(ui).panel);
    }
    response.clicked()
}
