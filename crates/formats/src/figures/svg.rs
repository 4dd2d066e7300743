//! A figure as SVG.

use std::fmt::Write;

use reibun_text::figure::{Figure, Point, Shape};
use reibun_text::xml;

use super::hex;

pub(super) fn write(figure: &Figure) -> String {
    let [width, height] = figure.size.map(f32::ceil);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"Helvetica, Arial, sans-serif\">\n<rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>\n"
    );
    let list = |points: &[Point]| points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ");
    for (shape, ink) in &figure.shapes {
        let colour = hex(*ink);
        let _ = match shape {
            Shape::Text { at: [x, y], anchor, size, text } => {
                let (align, turn) = [("middle", 0), ("end", 0), ("start", -90)][*anchor as usize];
                let (drop, text) = (0.35 * size, xml::escape(text));
                writeln!(
                    svg,
                    r##"<text transform="translate({x:.1} {y:.1}) rotate({turn})" y="{drop:.1}" text-anchor="{align}" font-size="{size}" fill="#{colour}">{text}</text>"##
                )
            }
            Shape::Line { points, width, is_dashed } => {
                let dashes = if *is_dashed { r#" stroke-dasharray="4 3""# } else { "" };
                writeln!(
                    svg,
                    r##"<polyline points="{}" fill="none" stroke="#{colour}" stroke-width="{width:.1}"{dashes}/>"##,
                    list(points)
                )
            }
            Shape::Frame([[left, top], [right, bottom]]) => {
                let (width, height) = (right - left, bottom - top);
                writeln!(
                    svg,
                    r##"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" rx="3" fill="none" stroke="#{colour}"/>"##
                )
            }
            Shape::Filled(points) => writeln!(svg, r##"<polygon points="{}" fill="#{colour}"/>"##, list(points)),
        };
    }
    svg + "</svg>\n"
}
