//! A figure as TikZ, to be included with `\input`. Text outside Latin-1 needs XeLaTeX or LuaLaTeX.

use std::fmt::Write;

use reibun_text::figure::{Figure, Ink, Point, Shape};

use super::hex;

const INKS: [Ink; 6] = [Ink::Text, Ink::Faint, Ink::Grid, Ink::Link, Ink::Corrected, Ink::Rejected];

pub(super) fn write(figure: &Figure) -> String {
    let mut tikz = "\\begin{tikzpicture}[x=1pt, y=-1pt, every node/.style={inner sep=0}]\n".to_owned();
    tikz.extend(INKS.map(|ink| format!("\\definecolor{{reibun{ink:?}}}{{HTML}}{{{}}}\n", hex(ink))));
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
    for (shape, ink) in &figure.shapes {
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
