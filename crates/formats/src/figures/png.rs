//! A figure as pixels, drawn by the renderer that egui draws its letters with.

use vello_cpu::color::OpaqueColor;
use vello_cpu::kurbo::{self, Affine, BezPath, Cap, Rect, Shape as _, Stroke};
use vello_cpu::{Pixmap, RenderContext, Resources};

use reibun_text::figure::{Anchor, Figure, Point, Shape};

use super::lettering::Fonts;
use super::rgb;

/// 300 dots an inch, unless the picture would pass one of the two limits.
const PIXELS_PER_POINT: f32 = 300.0 / 72.0;
const LONGEST_SIDE: f32 = 16_000.0;
const MOST_PIXELS: f32 = 6e7;

fn point([x, y]: Point) -> kurbo::Point {
    kurbo::Point::new(x.into(), y.into())
}

fn path(points: &[Point]) -> BezPath {
    let step = |(at, &own): (usize, &Point)| match at {
        0 => kurbo::PathEl::MoveTo(point(own)),
        _ => kurbo::PathEl::LineTo(point(own)),
    };
    points.iter().enumerate().map(step).collect()
}

pub(super) fn draw(figure: &Figure) -> Pixmap {
    let [width, height] = figure.size.map(|side| side.ceil().max(1.0));
    let scale = PIXELS_PER_POINT.min(LONGEST_SIDE / width.max(height)).min((MOST_PIXELS / (width * height)).sqrt());
    let [width, height] = [width, height].map(|side| ((side * scale) as u16).max(1));
    let (mut canvas, mut resources, mut fonts) = (RenderContext::new(width, height), Resources::new(), Fonts::new());
    canvas.set_paint(OpaqueColor::from_rgb8(255, 255, 255));
    canvas.fill_rect(&Rect::new(0.0, 0.0, width.into(), height.into()));
    let to_pixels = Affine::scale(scale.into());
    for (shape, ink) in &figure.shapes {
        let [_, red, green, blue] = rgb(*ink).to_be_bytes();
        canvas.set_paint(OpaqueColor::from_rgb8(red, green, blue));
        canvas.set_transform(to_pixels);
        match shape {
            Shape::Text { at, anchor, size, text } => {
                let line = fonts.shape(text, *size);
                let (before, turn) = match anchor {
                    Anchor::Centre => (line.width / 2.0, 0.0),
                    Anchor::Right => (line.width, 0.0),
                    Anchor::Upright => (0.0, -std::f64::consts::FRAC_PI_2),
                };
                let start = Affine::translate(point([-before, 0.35 * size]).to_vec2());
                canvas
                    .set_transform(to_pixels * Affine::translate(point(*at).to_vec2()) * Affine::rotate(turn) * start);
                for (font, glyphs) in line.runs {
                    canvas
                        .glyph_run(&mut resources, &font)
                        .font_size(*size)
                        .hint(false)
                        .fill_glyphs(glyphs.into_iter());
                }
            }
            Shape::Line { points, width, is_dashed } => {
                let stroke = Stroke::new((*width).into()).with_caps(Cap::Butt);
                canvas.set_stroke(if *is_dashed { stroke.with_dashes(0.0, [4.0, 3.0]) } else { stroke });
                canvas.stroke_path(&path(points));
            }
            Shape::Frame([first, last]) => {
                canvas.set_stroke(Stroke::new(1.0));
                canvas.stroke_path(&Rect::from_points(point(*first), point(*last)).to_rounded_rect(3.0).to_path(0.01));
            }
            Shape::Filled(points) => canvas.fill_path(&path(points)),
        }
    }
    let mut pixels = Pixmap::new(width, height);
    canvas.flush();
    canvas.render(&mut pixels, &mut resources);
    pixels
}

#[cfg(test)]
mod tests {
    use reibun_text::figure::Ink;

    use super::*;

    /// The first and the last column that is not white, in points.
    fn inked(shape: Shape) -> Option<[u16; 2]> {
        let pixels = draw(&Figure { size: [72.0, 24.0], shapes: vec![(shape, Ink::Text)] });
        assert_eq!((pixels.width(), pixels.height()), (300, 100));
        let columns = || (0..300).filter(|&x| (0..100).any(|y| pixels.sample(x, y).r < 128));
        Some([columns().min()?, columns().max()?].map(|x| x * 72 / 300))
    }

    #[test]
    fn text_stands_at_its_anchor_and_a_line_between_its_ends() {
        let text = |anchor| inked(Shape::Text { at: [36.0, 12.0], anchor, size: 10.0, text: "mom".into() }).unwrap();
        let ([left, right], [_, end]) = (text(Anchor::Centre), text(Anchor::Right));
        assert!(left < 28 && (left + right).abs_diff(72) <= 2 && (33..=36).contains(&end), "{left} {right} {end}");
        let line = Shape::Line { points: vec![[12.0, 5.0], [48.0, 5.0]], width: 1.0, is_dashed: false };
        assert_eq!(inked(line), Some([12, 47]));
    }
}
