//! A drawing of lines, boxes and text, which the window shows and which is written as SVG, PNG or TikZ.

use std::fmt::Write;
use std::path::Path;

use resvg::{tiny_skia, usvg};

use super::{files, xml};
use crate::error::{Error, InFile, Result};

/// Right and down, in points.
pub(crate) type Point = [f32; 2];

#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) enum Ink {
    Text,
    Faint,
    Grid,
    Link,
    Corrected,
    Rejected,
}

impl Ink {
    const ALL: [Self; 6] = [Self::Text, Self::Faint, Self::Grid, Self::Link, Self::Corrected, Self::Rejected];

    fn hex(self) -> &'static str {
        ["000000", "555555", "BBBBBB", "0B63B0", "007A5A", "C03A00"][self as usize]
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) enum Anchor {
    Centre,
    /// The text ends at its point.
    Right,
    /// The text runs upwards from its point.
    Upright,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Text { at: Point, anchor: Anchor, size: f32, text: String },
    Line { points: Vec<Point>, width: f32, is_dashed: bool },
    Frame([Point; 2]),
    Filled(Vec<Point>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Figure {
    pub(crate) size: Point,
    pub(crate) shapes: Vec<(Shape, Ink)>,
}

/// At least as wide as common sans-serif fonts set it, since the reader's font is not known.
pub(crate) fn text_width(text: &str, size: f32) -> f32 {
    let width = |c: char| match c {
        'i' | 'l' | 'j' | 'I' | '.' | ',' | ':' | ';' | '\'' | '!' | ' ' => 0.32,
        'f' | 't' | 'r' | '(' | ')' | '-' => 0.42,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 0.95,
        '\u{1100}'.. => 1.02,
        _ if c.is_uppercase() => 0.74,
        _ => 0.62,
    };
    size * text.chars().map(width).sum::<f32>()
}

impl Figure {
    /// In the format that the name asks for.
    pub(crate) fn write(&self, path: &Path) -> Result<()> {
        match files::extension(path).as_str() {
            "svg" => files::write_text(path, &self.to_svg()),
            "tex" | "tikz" => files::write_text(path, &self.to_tikz()),
            "png" => files::write_atomically(path, &rasterise(&self.to_svg(), 300.0 / 72.0).in_file(path)?),
            _ => Err(Error::file(path, "end the name in .svg, .png or .tex")),
        }
    }

    fn to_svg(&self) -> String {
        let [width, height] = self.size.map(f32::ceil);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"Helvetica, Arial, sans-serif\">\n<rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>\n"
        );
        let list =
            |points: &[Point]| points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ");
        for (shape, ink) in &self.shapes {
            let colour = ink.hex();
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

    /// To be included with `\input`. Text outside Latin-1 needs XeLaTeX or LuaLaTeX.
    fn to_tikz(&self) -> String {
        let mut tikz = "\\begin{tikzpicture}[x=1pt, y=-1pt, every node/.style={inner sep=0}]\n".to_owned();
        tikz.extend(Ink::ALL.map(|ink| format!("\\definecolor{{reibun{ink:?}}}{{HTML}}{{{}}}\n", ink.hex())));
        let list = |points: &[Point], joint: &str| {
            points.iter().map(|[x, y]| format!("({x:.1},{y:.1})")).collect::<Vec<_>>().join(joint)
        };
        let escape = |c: char| match c {
            '\\' => "\\textbackslash{}".to_owned(),
            '~' => "\\textasciitilde{}".to_owned(),
            '^' => "\\textasciicircum{}".to_owned(),
            '<' | '>' | '|' => format!("${c}$"),
            '{' | '}' | '$' | '&' | '#' | '%' | '_' => format!("\\{c}"),
            _ => c.to_string(),
        };
        for (shape, ink) in &self.shapes {
            let _ = match shape {
                Shape::Text { at, anchor, size, text } => {
                    let (place, text) = (
                        ["anchor=mid", "anchor=mid east", "rotate=90, anchor=mid west"][*anchor as usize],
                        text.chars().map(escape).collect::<String>(),
                    );
                    writeln!(
                        tikz,
                        "\\node[reibun{ink:?}, {place}, font=\\sffamily\\fontsize{{{size}}}{{{size}}}\\selectfont] at {} {{{text}}};",
                        list(&[*at], "")
                    )
                }
                Shape::Line { points, width, is_dashed } => {
                    writeln!(
                        tikz,
                        "\\draw[reibun{ink:?}, line width={width:.1}pt{}] {};",
                        if *is_dashed { ", dashed" } else { "" },
                        list(points, " -- ")
                    )
                }
                Shape::Frame(corners) => {
                    writeln!(tikz, "\\draw[reibun{ink:?}, rounded corners=3pt] {};", list(corners, " rectangle "))
                }
                Shape::Filled(points) => writeln!(tikz, "\\fill[reibun{ink:?}] {} -- cycle;", list(points, " -- ")),
            };
        }
        tikz + "\\end{tikzpicture}\n"
    }
}

/// An SVG as PNG, in the machine's fonts. The scale drops where the picture would pass 16,000 pixels a side.
pub(crate) fn rasterise(svg: &str, scale: f32) -> std::result::Result<Vec<u8>, String> {
    let mut fonts = usvg::fontdb::Database::new();
    if svg.contains("<text") {
        fonts.load_system_fonts();
        let families: Vec<String> = fonts.faces().filter_map(|face| Some(face.families.first()?.0.clone())).collect();
        let usual = ["Liberation Sans", "Noto Sans", "DejaVu Sans"]
            .into_iter()
            .find(|usual| families.iter().any(|own| own == usual));
        fonts.set_sans_serif_family(
            usual.or(families.first().map(String::as_str)).ok_or("this machine has no font; write SVG instead")?,
        );
    }
    let font = usvg::FontdbResolver::new(move || fonts);
    let resolvers = usvg::Resolvers { font: &font, ..usvg::Resolvers::default() };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers).map_err(|cause| cause.to_string())?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = scale.min(16_000.0 / width.max(height)).min((6e7 / (width * height)).sqrt());
    let mut pixels =
        tiny_skia::Pixmap::new((width * scale) as u32, (height * scale) as u32).ok_or("the figure is empty")?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    pixels.encode_png().map_err(|cause| cause.to_string())
}
