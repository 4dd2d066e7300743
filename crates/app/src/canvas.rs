//! Paints a drawing of an alignment, and tells which part of it is pointed at.

use eframe::egui::epaint::TextShape;
use eframe::egui::{
    self, Align2, Color32, FontId, Pos2, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, pos2,
};

use reibun_project::types::inspection::{Drawing, Spot};
use reibun_text::figure::{Anchor, Ink, Point, Shape};

use super::theme::{LARGE, RADIUS, colours};

/// A part of the screen that shows a part of the drawing.
#[derive(Clone, Copy)]
pub(crate) struct Viewport {
    /// Where the drawing's top left corner would be.
    pub origin: Pos2,
    pub(crate) clip: Rect,
}

pub(crate) struct Canvas<'a> {
    drawing: &'a Drawing,
    viewports: Vec<Viewport>,
    zoom: f32,
    pub(crate) background: Response,
}

/// The cells scroll both ways, and each header only along itself.
fn with_pinned_headers(origin: Pos2, headers: Vec2, seen: Rect) -> Vec<Viewport> {
    let pinned = origin.max(seen.min);
    let (corner, far) = (pinned + headers, Rect::EVERYTHING.max);
    vec![
        Viewport { origin, clip: Rect::from_min_max(corner, far) },
        Viewport {
            origin: pos2(pinned.x, origin.y),
            clip: Rect::from_min_max(pos2(pinned.x, corner.y), pos2(corner.x, far.y)),
        },
        Viewport {
            origin: pos2(origin.x, pinned.y),
            clip: Rect::from_min_max(pos2(corner.x, pinned.y), pos2(far.x, corner.y)),
        },
    ]
}

impl<'a> Canvas<'a> {
    /// Takes room for the drawing, in the middle of what is available.
    pub(crate) fn new(ui: &mut Ui, drawing: &'a Drawing, zoom: f32, sense: Sense) -> Self {
        let size = Vec2::from(drawing.figure.size) * zoom;
        let (space, background) = ui.allocate_exact_size(size.max(ui.available_size()), sense);
        let origin = Align2::CENTER_TOP.align_size_within_rect(size, space).min;
        let viewports = match drawing.headers {
            Some(headers) => with_pinned_headers(origin, Vec2::from(headers) * zoom, ui.clip_rect()),
            None => vec![Viewport { origin, clip: Rect::EVERYTHING }],
        };
        Self { zoom, ..Self::in_parts(drawing, viewports, background) }
    }

    pub(crate) fn in_parts(drawing: &'a Drawing, viewports: Vec<Viewport>, background: Response) -> Self {
        background.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Trees and links"));
        Self { drawing, viewports, zoom: 1.0, background }
    }

    fn rect(&self, viewport: &Viewport, corners: [Point; 2]) -> Rect {
        Rect::from_points(&corners.map(|corner| viewport.origin + Vec2::from(corner) * self.zoom))
    }

    /// Each spot that a viewport shows, with as much of it as is shown.
    pub(crate) fn spots(&self) -> impl Iterator<Item = (Spot, Rect)> {
        let all = self.viewports.iter().flat_map(move |viewport| {
            let shown = move |&(spot, corners)| (spot, self.rect(viewport, corners).intersect(viewport.clip));
            self.drawing.spots.iter().map(shown)
        });
        all.filter(|(_, rect)| rect.size().min_elem() > 1.0)
    }

    /// Scrolls until the spot is in view, and clear of the headers.
    pub(crate) fn reveal(&self, ui: &Ui, is_wanted: impl Fn(Spot) -> bool) {
        let wanted = self.drawing.spots.iter().find(|(spot, _)| is_wanted(*spot));
        if let Some((viewport, (_, corners))) = self.viewports.first().zip(wanted) {
            let mut rect = self.rect(viewport, *corners).expand(LARGE);
            rect.min -= Vec2::from(self.drawing.headers.unwrap_or_default()) * self.zoom;
            ui.scroll_to_rect(rect, None);
        }
    }

    pub(crate) fn pointed_at(&self, ui: &Ui) -> Option<Spot> {
        let pointer = ui.ctx().pointer_latest_pos().filter(|_| ui.rect_contains_pointer(self.background.rect))?;
        self.spots().find(|(_, rect)| rect.contains(pointer)).map(|(spot, _)| spot)
    }

    /// `is_lit` gets the two nodes or words that a link joins.
    pub(crate) fn paint(&self, ui: &Ui, fill: impl Fn(Spot) -> Option<Color32>, is_lit: impl Fn([usize; 2]) -> bool) {
        for (rect, colour) in self.spots().filter_map(|(spot, rect)| Some((rect, fill(spot)?))) {
            ui.painter().rect_filled(rect, RADIUS, colour);
        }
        let lit: Vec<usize> =
            self.drawing.links.iter().filter(|(_, ends)| is_lit(*ends)).map(|(shape, _)| *shape).collect();
        self.viewports.iter().for_each(|viewport| self.paint_shapes(ui, viewport, &lit));
    }

    fn paint_shapes(&self, ui: &Ui, viewport: &Viewport, lit: &[usize]) {
        let (painter, colours) = (ui.painter().with_clip_rect(viewport.clip), colours(ui));
        let place = |point: Point| viewport.origin + Vec2::from(point) * self.zoom;
        for (at, (shape, ink)) in self.drawing.figure.shapes.iter().enumerate() {
            let colour = match ink {
                Ink::Text => colours.text,
                Ink::Faint => colours.faint,
                Ink::Grid => colours.faint.gamma_multiply(0.4),
                // Lines step back, so that the lit ones and the words stand out.
                Ink::Link if matches!(shape, Shape::Line { .. }) && !lit.contains(&at) => {
                    colours.accent.gamma_multiply(0.55)
                }
                Ink::Link => colours.accent,
                Ink::Corrected => colours.good,
                Ink::Rejected => colours.bad,
            };
            let path = |points: &[Point]| points.iter().map(|&point| place(point)).collect::<Vec<_>>();
            match shape {
                Shape::Text { at, anchor, size, text } => {
                    let (at, font) = (place(*at), FontId::proportional((size * self.zoom).round().max(1.0)));
                    let galley = painter.layout_no_wrap(text.clone(), font, colour);
                    let half = galley.size() / 2.0;
                    painter.add(match anchor {
                        Anchor::Centre => TextShape::new(at - half, galley, colour),
                        Anchor::Right => TextShape::new(at - Vec2::new(2.0 * half.x, half.y), galley, colour),
                        Anchor::Upright => TextShape::new(at - Vec2::new(half.y, 0.0), galley, colour)
                            .with_angle(-std::f32::consts::FRAC_PI_2),
                    });
                }
                Shape::Line { points, width, is_dashed } => {
                    let stroke = Stroke::new(if lit.contains(&at) { 2.5 } else { *width }, colour);
                    match is_dashed {
                        true => painter.extend(egui::Shape::dashed_line(&path(points), stroke, 4.0, 4.0)),
                        false => _ = painter.line(path(points), stroke),
                    }
                }
                Shape::Frame(corners) => {
                    painter.rect_stroke(
                        Rect::from_points(&path(corners)),
                        RADIUS,
                        Stroke::new(1.0, colour),
                        StrokeKind::Inside,
                    );
                }
                Shape::Filled(points) => {
                    _ = painter.add(egui::Shape::convex_polygon(path(points), colour, Stroke::NONE))
                }
            }
        }
    }
}

/// Makes a node or word known to the pointer and to screen readers.
pub(crate) fn spot(ui: &Ui, (spot, rect): (Spot, Rect), text: &str, sense: Sense) -> Response {
    let (side, kind) = match spot {
        Spot::Node(side, _) => (side, "node"),
        Spot::Word(side, _) => (side, "word"),
        Spot::Cell(_) => (0, "cell"),
    };
    let response = ui.interact(rect, ui.scope_id().with(spot), sense);
    response.widget_info(|| {
        WidgetInfo::labeled(Role::TreeItem, true, format!("{} {kind}: {text}", ["Source", "Target"][side]))
    });
    response
}
