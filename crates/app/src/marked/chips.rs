//! A tag as a small shape that takes the place of one character.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use eframe::egui::text::{CCursor, LayoutJob, TextWrapping};
use eframe::egui::{Color32, FontId, Galley, Painter, Pos2, Rect, Shape, Stroke, TextFormat, Ui, Vec2, pos2, vec2};

use reibun_project::types::files::Emphasis;
use reibun_text::tags::{self, Role, Tag};

use crate::theme::{RADIUS, SMALL};

/// Of the size of the text around it.
const NUMBER_SIZE: f32 = 0.72;
const LABEL_SIZE: f32 = 0.86;
/// Between a chip and its neighbours.
const GAP: f32 = 1.5;
const PADDING: f32 = 3.0;
/// The length of the point with which each tag of a pair faces the words inside.
const POINT: f32 = 6.0;
const FILL_OPACITY: f32 = 0.14;
const OUTLINE_OPACITY: f32 = 0.55;

/// The characters of a text with each tag as one, by the bytes at which they start.
fn character_starts(text: &str) -> impl Iterator<Item = usize> {
    let mut tags = tags::find(text).map(|(bytes, _)| bytes).peekable();
    text.char_indices().map(|(at, _)| at).filter(move |&at| {
        tags.next_if(|tag| tag.end <= at);
        tags.peek().is_none_or(|tag| at <= tag.start)
    })
}

/// The byte before which a cursor of the laid out text stands.
pub(super) fn byte_at(text: &str, cursor: CCursor) -> usize {
    character_starts(text).nth(cursor.index.0).unwrap_or(text.len())
}

/// A byte inside a tag gives the place behind it.
pub(super) fn cursor_at(text: &str, byte: usize) -> CCursor {
    CCursor::new(character_starts(text).take_while(|&at| at < byte).count())
}

pub(super) struct Chip {
    /// Which character of the laid out text it is.
    pub(super) index: usize,
    role: Role,
    face: Arc<Galley>,
    height: f32,
    colour: Color32,
    pub(super) tint: Option<Color32>,
    pub(super) description: String,
}

impl Chip {
    /// `font` is that of the text around it, and `room` the width of a line.
    pub(super) fn new(ui: &Ui, index: usize, tag: Tag, font: &FontId, colour: Color32, room: f32) -> Self {
        let format = |share: f32| TextFormat {
            valign: eframe::egui::Align::Center,
            ..TextFormat::simple(FontId::proportional((font.size * share).round()), colour)
        };
        let mut face = LayoutJob::single_section(tag.number.to_string(), format(NUMBER_SIZE));
        if !tag.label.is_empty() {
            face.append(tag.label, SMALL, format(LABEL_SIZE));
        }
        face.wrap = TextWrapping::truncate_at_width((room - 2.0 * (GAP + PADDING + POINT)).max(font.size));
        let (face, height) = (ui.painter().layout_job(face), font.size + 1.0);
        Self { index, role: tag.role, face, height, colour, tint: None, description: String::new() }
    }

    /// With the gaps beside it.
    pub(super) fn width(&self) -> f32 {
        let point = if self.role == Role::Alone { 1.0 } else { POINT - 1.0 };
        (self.face.size().x + point + 2.0 * (PADDING + GAP)).ceil()
    }

    /// Its place in a text that is painted at `origin`.
    pub(super) fn rect(&self, galley: &Galley, origin: Pos2) -> Rect {
        let start = galley.pos_from_cursor(CCursor { prefer_next_row: true, ..CCursor::new(self.index) });
        let corner = origin + vec2(start.left() + GAP, start.center().y - self.height / 2.0);
        Rect::from_min_size(corner, vec2(self.width() - 2.0 * GAP, self.height))
    }

    pub(super) fn paint(&self, painter: &Painter, rect: Rect) {
        let fill = self.tint.unwrap_or(self.colour.gamma_multiply(FILL_OPACITY));
        let stroke = Stroke::new(1.0, self.colour.gamma_multiply(OUTLINE_OPACITY));
        painter.add(Shape::convex_polygon(outline(rect.shrink(0.5), self.role), fill, stroke));
        let away_from_point = match self.role {
            Role::Open => -POINT / 3.0,
            Role::Close => POINT / 3.0,
            Role::Alone => 0.0,
        };
        let corner = rect.center() - self.face.size() / 2.0 + vec2(away_from_point, 0.0);
        painter.galley(corner, self.face.clone(), self.colour);
    }
}

/// Clockwise, from the top of the right end.
fn outline(rect: Rect, role: Role) -> Vec<Pos2> {
    const STEPS: u8 = 3;
    let inner = rect.shrink(RADIUS);
    let corner = |centre: Pos2, quarter: f32| {
        (0..=STEPS)
            .map(move |step| centre + RADIUS * Vec2::angled((quarter + f32::from(step) / f32::from(STEPS)) * FRAC_PI_2))
    };
    let mut points = Vec::new();
    if role == Role::Open {
        let base = rect.right() - POINT;
        points.extend([pos2(base, rect.top()), rect.right_center(), pos2(base, rect.bottom())]);
    } else {
        points.extend(corner(inner.right_top(), 3.0).chain(corner(inner.right_bottom(), 0.0)));
    }
    if role == Role::Close {
        let base = rect.left() + POINT;
        points.extend([pos2(base, rect.bottom()), rect.left_center(), pos2(base, rect.top())]);
    } else {
        points.extend(corner(inner.left_bottom(), 1.0).chain(corner(inner.left_top(), 2.0)));
    }
    points
}

/// What a tag is, in words. `name` is what its format says of it, if anything.
pub(super) fn describe(tag: Tag, name: Option<&str>) -> String {
    if tag.to_string() == tags::EDGE {
        return "The white space at this end is the translation's own".into();
    }
    let what = match tag.role {
        Role::Open => "Start of tag",
        Role::Close => "End of tag",
        Role::Alone => "Tag",
    };
    let name = name.map(|name| Emphasis::of(name).name().filter(|_| !name.contains(", ")).unwrap_or(name.to_owned()));
    let name = name.filter(|name| name != tag.label).map(|name| format!(": {name}")).unwrap_or_default();
    let label = if tag.label.is_empty() { String::new() } else { format!(". “{}” stays as it is.", tag.label) };
    format!("{what} {}{name}{label}", tag.number)
}
