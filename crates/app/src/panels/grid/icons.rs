//! The small pictures of a row's state. Each has a shape of its own, so that none depends on its colour.

use eframe::egui::{Color32, Rect, Response, Role, Sense, Shape, Stroke, Ui, WidgetInfo, vec2};

/// They are drawn on a square of so many points.
const SIZE: f32 = 14.0;

#[derive(Clone, Copy)]
pub(super) enum Icon {
    Ring,
    HalfDisc,
    Pencil,
    Tick,
    Dots,
    Padlock,
    Warning,
    Speech,
}

impl Icon {
    /// Screen readers know it by `name`.
    pub(super) fn show(self, ui: &mut Ui, colour: Color32, name: &str) -> Response {
        let (rect, response) = ui.allocate_exact_size(vec2(SIZE, SIZE), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
        ui.painter().extend(self.shapes(rect, colour));
        response
    }

    fn shapes(self, rect: Rect, colour: Color32) -> Vec<Shape> {
        let at = |(x, y): (f32, f32)| rect.min + vec2(x, y);
        let points = |points: &[(f32, f32)]| points.iter().copied().map(at).collect::<Vec<_>>();
        let thin = Stroke::new(1.2, colour);
        let outline = |corners: &[(f32, f32)]| Shape::closed_line(points(corners), thin);
        let dot = |place, radius| Shape::circle_filled(at(place), radius, colour);
        let ring = Shape::circle_stroke(rect.center(), 4.5, thin);
        match self {
            Self::Ring => vec![ring],
            Self::HalfDisc => {
                let half = [(7.0, 11.5), (3.8, 10.2), (2.5, 7.0), (3.8, 3.8), (7.0, 2.5)];
                vec![ring, Shape::convex_polygon(points(&half), colour, Stroke::NONE)]
            }
            Self::Pencil => vec![outline(&[(2.0, 12.0), (2.8, 8.6), (9.6, 1.8), (12.2, 4.4), (5.4, 11.2)])],
            Self::Tick => vec![Shape::line(points(&[(1.8, 7.4), (5.4, 11.0), (12.4, 3.0)]), Stroke::new(2.0, colour))],
            Self::Dots => [3.0, 7.0, 11.0].map(|x| dot((x, 7.0), 1.2)).into(),
            Self::Padlock => vec![
                Shape::line(points(&[(4.5, 6.5), (4.5, 3.6), (5.8, 2.0), (8.2, 2.0), (9.5, 3.6), (9.5, 6.5)]), thin),
                Shape::rect_filled(Rect::from_min_max(at((2.5, 6.0)), at((11.5, 12.5))), 1.0, colour),
            ],
            Self::Warning => vec![
                outline(&[(7.0, 1.5), (13.0, 12.4), (1.0, 12.4)]),
                Shape::line(points(&[(7.0, 5.2), (7.0, 8.8)]), thin),
                dot((7.0, 10.4), 0.8),
            ],
            Self::Speech => {
                vec![outline(&[(1.5, 2.5), (12.5, 2.5), (12.5, 9.5), (7.0, 9.5), (4.0, 12.5), (4.0, 9.5), (1.5, 9.5)])]
            }
        }
    }
}
