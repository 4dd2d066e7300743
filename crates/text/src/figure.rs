//! A drawing of lines, boxes and text, which the window shows and `reibun-formats` writes.

/// Right and down, in points.
pub type Point = [f32; 2];

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Ink {
    Text,
    Faint,
    Grid,
    Link,
    Corrected,
    Rejected,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Anchor {
    Centre,
    /// The text ends at its point.
    Right,
    /// The text runs upwards from its point.
    Upright,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Text { at: Point, anchor: Anchor, size: f32, text: String },
    Line { points: Vec<Point>, width: f32, is_dashed: bool },
    Frame([Point; 2]),
    Filled(Vec<Point>),
}

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub size: Point,
    pub shapes: Vec<(Shape, Ink)>,
}

/// At least as wide as common sans-serif fonts set it, since the reader's font is not known.
pub fn text_width(text: &str, size: f32) -> f32 {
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
