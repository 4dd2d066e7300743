//! The grid's columns: their heads, and the divider between source and translation.

use eframe::egui::{
    Align, CursorIcon, Id, Label, Layout, Rangef, Rect, RichText, Role, Sense, Stroke, Ui, UiBuilder, WidgetInfo, vec2,
};

use reibun_project::document::Document;

use crate::theme::{self, MEDIUM, SMALL, colours};
use crate::widgets::grouped;

const HEAD_HEIGHT: f32 = 24.0;
const HEAD_SIZE: f32 = 11.5;
const DIGIT_WIDTH: f32 = 7.0;
const KIND_WIDTH: f32 = 52.0;
const STATE_WIDTH: f32 = 112.0;
/// The source's share of the room for text.
const EVEN: f32 = 0.5;
const SHARES: Rangef = Rangef { min: 0.2, max: 0.8 };
/// In a narrow grid the state is pushed out of sight before the text gets less room than this.
const LEAST_TEXT_WIDTH: f32 = 240.0;

#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub(super) number: Rangef,
    pub(super) kind: Rangef,
    pub(super) source: Rangef,
    pub(super) divider: f32,
    pub(super) target: Rangef,
    pub(super) state: Rangef,
}

/// Room for content that starts at `top` in a column, and may be of any height.
pub(crate) fn cell(ui: &mut Ui, salt: (&str, usize), column: Rangef, top: f32, align: Align) -> Ui {
    let place = Rect::from_x_y_ranges(column, top..=f32::INFINITY);
    ui.new_child(UiBuilder::new().id_salt(salt).max_rect(place).layout(Layout::top_down(align)))
}

impl Columns {
    fn new(whole: Rangef, segments: usize, share: f32) -> Self {
        let after = |left: f32, width: f32| Rangef::new(left + MEDIUM, left + MEDIUM + width);
        let number = after(whole.min, DIGIT_WIDTH * grouped(segments).len().max(2) as f32);
        let kind = after(number.max, KIND_WIDTH);
        let left = kind.max + SMALL;
        let text = Rangef::new(left, (whole.max - STATE_WIDTH - 2.0 * MEDIUM).max(left + LEAST_TEXT_WIDTH));
        let divider = (text.min + share * text.span()).round();
        let (source, target) = (Rangef::new(text.min, divider - MEDIUM), Rangef::new(divider + MEDIUM, text.max));
        Self { number, kind, source, divider, target, state: after(text.max, STATE_WIDTH) }
    }

    pub(super) fn show_heads(ui: &mut Ui, document: &Document) -> Self {
        let (id, colours) = (Id::unique("source's share"), colours(ui));
        let share = ui.data_mut(|data| data.get_persisted(id)).filter(|own| SHARES.contains(*own)).unwrap_or(EVEN);
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HEAD_HEIGHT));
        ui.add_space(-ui.spacing().item_spacing.y);
        let columns = Self::new(rect.x_range(), document.segments.len(), share);
        ui.painter().rect_filled(rect, 0.0, colours.panel);
        ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, Stroke::new(1.0, colours.line));
        let titled = |title: &str, side: usize| match document.profiles[side].name {
            "" => title.to_owned(),
            language => format!("{title} · {language}"),
        };
        for (at, (head, column, align)) in [
            ("#".to_owned(), columns.number, Align::Max),
            ("Kind".to_owned(), columns.kind, Align::Min),
            (titled("Source", 0), columns.source, Align::Min),
            (titled("Translation", 1), columns.target, Align::Min),
            ("State".to_owned(), columns.state, Align::Min),
        ]
        .into_iter()
        .enumerate()
        {
            let text = RichText::new(head).font(theme::bold_font(HEAD_SIZE)).color(colours.faint);
            cell(ui, ("head", at), column, rect.top() + SMALL, align)
                .add(Label::new(text).selectable(false).truncate());
        }
        if let Some(share) = columns.drag_divider(ui, rect, id) {
            ui.data_mut(|data| data.insert_persisted(id, SHARES.clamp(share)));
            ui.ctx().request_repaint();
        }
        columns
    }

    /// Returns the source's new share.
    fn drag_divider(&self, ui: &Ui, heads: Rect, id: Id) -> Option<f32> {
        let grip = Rect::from_x_y_ranges(Rangef::point(self.divider).expand(MEDIUM - 1.0), heads.y_range());
        let response = ui.interact(grip, id, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, "Divider between source and translation"));
        let response = response
            .on_hover_and_drag_cursor(CursorIcon::ResizeColumn)
            .on_hover_text("Drag to resize the columns; double-click to make them even");
        let is_lit = response.hovered() || response.dragged();
        let stroke = if is_lit { Stroke::new(2.0, colours(ui).accent) } else { Stroke::new(1.0, colours(ui).faint) };
        ui.painter().vline(self.divider - 0.5, heads.y_range().shrink(SMALL), stroke);
        let pointer = response.interact_pointer_pos().filter(|_| response.dragged());
        let dragged = pointer.map(|pointer| (pointer.x - self.source.min) / (self.target.max - self.source.min));
        dragged.or(response.double_clicked().then_some(EVEN))
    }
}
