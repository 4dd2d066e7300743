//! The user's text as the window draws it: tags as chips, the words inside them as they will look, and marks.

mod chips;
mod field;

use std::ops::Range;
use std::sync::Arc;

use eframe::egui::text::LayoutJob;
use eframe::egui::{
    Align, Color32, FontId, Galley, Label, Pos2, Rect, Response, Sense, Shape, Stroke, TextFormat, Ui, Vec2, vec2,
};

use reibun_project::document::{Document, Segment};
use reibun_project::types::files::Emphasis;
use reibun_text::tags::{self, Role, Tag};
use reibun_text::words::overlap;

use super::theme::{self, colours};
use chips::Chip;
pub(crate) use field::{ShownField, TaggedField, place_cursor};

/// Holds a chip's place in a line, in a font so large that it has the chip's width.
const CHIP_SPACE: char = '\u{a0}';
const DOT_SPACING: f32 = 3.5;

#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Tint(Color32),
    Underline(Color32),
    /// Underlined with dots.
    Dotted(Color32),
    /// In this colour, slanted and underlined.
    Alert(Color32),
    /// In this colour, with no other mark.
    Plain(Color32),
}

/// A text with marks on some of its bytes.
pub(crate) struct Marked<'a> {
    text: &'a str,
    font: FontId,
    colour: Color32,
    accent: Color32,
    tags: Vec<(Range<usize>, Tag<'a>)>,
    /// What the tags are, by their numbers.
    names: Vec<(usize, &'a str)>,
    emphases: Vec<(Range<usize>, Emphasis)>,
    marks: Vec<(Range<usize>, Mark)>,
}

impl<'a> Marked<'a> {
    pub(crate) fn new(ui: &Ui, text: &'a str) -> Self {
        Self {
            text,
            font: theme::text_font(),
            colour: colours(ui).text,
            accent: colours(ui).accent,
            tags: tags::find(text).collect(),
            names: Vec::new(),
            emphases: Vec::new(),
            marks: Vec::new(),
        }
    }

    pub(crate) fn minor(ui: &Ui, text: &'a str) -> Self {
        Self { font: FontId::proportional(13.0), colour: colours(ui).faint, ..Self::new(ui, text) }
    }

    /// For a segment's source or a translation of it: its chips say what they are, and bold words are bold.
    pub(crate) fn of_segment(self, document: &'a Document, segment: &Segment) -> Self {
        if self.tags.is_empty() { self } else { self.named(document.tag_names(segment)) }
    }

    /// `names` says what the tags are, by their numbers.
    pub(crate) fn named(mut self, names: Vec<(usize, &'a str)>) -> Self {
        for &(number, name) in &names {
            let own = |role: Role| self.tags.iter().find(|(_, tag)| (tag.number as usize, tag.role) == (number, role));
            // Half of a pair may be in another segment, or not typed yet.
            let inside = match (own(Role::Open), own(Role::Close)) {
                (None, None) => continue,
                (open, close) => {
                    open.map_or(0, |(bytes, _)| bytes.end)..close.map_or(self.text.len(), |(bytes, _)| bytes.start)
                }
            };
            self.emphases.push((inside, Emphasis::of(name)));
        }
        Self { names, ..self }
    }

    /// Ranges that do not fit the text are ignored: they may stem from before a keystroke.
    pub(crate) fn mark(mut self, ranges: impl IntoIterator<Item = Range<usize>>, mark: Mark) -> Self {
        let text = self.text;
        self.marks
            .extend(ranges.into_iter().filter(|bytes| text.get(bytes.clone()).is_some()).map(|bytes| (bytes, mark)));
        self
    }

    /// Each tag, and each stretch between them that looks alike throughout.
    fn stretches(&self) -> Vec<(Range<usize>, Option<Tag<'a>>)> {
        let edges = self.marks.iter().map(|(bytes, _)| bytes).chain(self.tags.iter().map(|(bytes, _)| bytes));
        let mut cuts: Vec<usize> =
            edges.flat_map(|bytes| [bytes.start, bytes.end]).chain([0, self.text.len()]).collect();
        let tag_at = |at: usize| {
            self.tags
                .get(self.tags.partition_point(|(bytes, _)| bytes.end <= at))
                .filter(|(bytes, _)| bytes.start <= at)
        };
        cuts.retain(|&at| tag_at(at).is_none_or(|(bytes, _)| bytes.start == at));
        cuts.sort_unstable();
        cuts.dedup();
        cuts.windows(2).map(|part| (part[0]..part[1], tag_at(part[0]).map(|(_, tag)| *tag))).collect()
    }

    fn plain_format(&self) -> TextFormat {
        TextFormat {
            line_height: Some((self.font.size * 1.35).round()),
            valign: Align::Center,
            ..TextFormat::simple(self.font.clone(), self.colour)
        }
    }

    fn format(&self, stretch: &Range<usize>, is_tag: bool) -> TextFormat {
        let mut format = self.plain_format();
        if is_tag {
            format.color = self.accent;
        }
        for (_, emphasis) in self.emphases.iter().filter(|(bytes, _)| !is_tag && bytes.contains(&stretch.start)) {
            if emphasis.bold {
                format.font_id = theme::bold_font(self.font.size);
            }
            format.italics |= emphasis.italic;
            if emphasis.link {
                format.color = self.accent;
            }
            if emphasis.link || emphasis.underlined {
                format.underline = Stroke::new(1.0, format.color);
            }
        }
        for (_, mark) in self.marks.iter().filter(|(bytes, _)| overlap(bytes, stretch)) {
            match *mark {
                Mark::Tint(colour) => format.background = colour,
                // The letters keep their shapes, so that grey text lines up with what is typed.
                Mark::Plain(colour) => {
                    (format.color, format.underline.color, format.background) = (colour, colour, Color32::TRANSPARENT)
                }
                Mark::Underline(colour) => format.underline = Stroke::new(1.5, colour),
                Mark::Dotted(_) => {}
                Mark::Alert(colour) => {
                    (format.color, format.italics, format.underline) = (colour, true, Stroke::new(1.5, colour))
                }
            }
        }
        format
    }

    fn empty_job(&self, width: f32) -> LayoutJob {
        let mut job = LayoutJob::default();
        job.wrap.max_width = width;
        if self.text.is_empty() {
            job.append("", 0.0, self.plain_format());
        }
        job
    }

    /// For a widget that paints the text by itself, where tags can only be spelt out.
    pub(crate) fn job(&self, width: f32) -> LayoutJob {
        let mut job = self.empty_job(width);
        for (bytes, tag) in self.stretches() {
            job.append(&self.text[bytes.clone()], 0.0, self.format(&bytes, tag.is_some()));
        }
        job
    }

    pub(crate) fn lay_out(&self, ui: &Ui, width: f32) -> Laid {
        let (mut job, mut chips, mut characters) = (self.empty_job(width), Vec::new(), 0);
        for (bytes, tag) in self.stretches() {
            let format = self.format(&bytes, tag.is_some());
            let Some(tag) = tag else {
                characters += self.text[bytes.clone()].chars().count();
                job.append(&self.text[bytes], 0.0, format);
                continue;
            };
            let mut chip = Chip::new(ui, characters, tag, &self.font, format.color, width);
            let name = self.names.iter().find(|(number, _)| *number == tag.number as usize);
            chip.description = chips::describe(tag, name.map(|(_, name)| *name));
            chip.tint = Some(format.background).filter(|tint| tint.a() > 0);
            let space = ui.fonts_mut(|fonts| fonts.glyph_width(&self.font, CHIP_SPACE)).max(1.0);
            let font_id = FontId { size: self.font.size * chip.width() / space, ..self.font.clone() };
            job.append(&CHIP_SPACE.to_string(), 0.0, TextFormat { font_id, ..self.plain_format() });
            chips.push(chip);
            characters += 1;
        }
        let index = |byte: usize| chips::cursor_at(self.text, byte).index.0;
        let dotted = self.marks.iter().filter_map(|(bytes, mark)| match mark {
            Mark::Dotted(colour) => Some((index(bytes.start)..index(bytes.end), *colour)),
            _ => None,
        });
        Laid { galley: ui.painter().layout_job(job), chips, dotted: dotted.collect() }
    }

    /// The byte at the gap that is nearest to a place in the text, when that is laid out so wide.
    pub(crate) fn byte_near(&self, ui: &Ui, width: f32, place: Vec2) -> usize {
        chips::byte_at(self.text, self.lay_out(ui, width).galley.cursor_from_pos(place))
    }

    /// Also returns the byte that the pointer is on.
    pub(crate) fn show(&self, ui: &mut Ui) -> (Response, Option<usize>) {
        let laid = self.lay_out(ui, ui.available_width());
        let mut galley = laid.galley.clone();
        if !self.tags.is_empty() {
            // A screen reader is given the text of the galley's job.
            Arc::make_mut(&mut galley).job = Arc::new(self.job(ui.available_width()));
        }
        let response = ui.add(Label::new(galley).selectable(false).sense(Sense::CLICK));
        laid.decorate(ui, response.rect.min);
        laid.explain_chip(ui, &response, response.rect.min);
        let byte = response.hover_pos().map(|pointer| laid.byte_under(self.text, pointer - response.rect.min));
        (response, byte)
    }
}

/// A text in lines. In its galley, each tag is one character.
pub(crate) struct Laid {
    pub(crate) galley: Arc<Galley>,
    chips: Vec<Chip>,
    /// By the galley's characters.
    dotted: Vec<(Range<usize>, Color32)>,
}

impl Laid {
    pub(crate) fn paint(&self, ui: &Ui, origin: Pos2) {
        ui.painter().galley(origin, self.galley.clone(), colours(ui).text);
        self.decorate(ui, origin);
    }

    /// Paints what the galley lacks.
    fn decorate(&self, ui: &Ui, origin: Pos2) {
        if !ui.is_rect_visible(self.galley.rect.translate(origin.to_vec2())) {
            return;
        }
        for chip in &self.chips {
            chip.paint(ui.painter(), chip.rect(&self.galley, origin));
        }
        for (characters, colour) in &self.dotted {
            for rect in self.rects(characters) {
                let line = [rect.left_bottom(), rect.right_bottom()].map(|end| origin + end.to_vec2() - vec2(0.0, 1.0));
                ui.painter().extend(Shape::dotted_line(&line, *colour, DOT_SPACING, 1.0));
            }
        }
    }

    /// One for each line that has some of the characters.
    fn rects(&self, characters: &Range<usize>) -> Vec<Rect> {
        let (mut rects, mut first) = (Vec::new(), 0);
        for row in &self.galley.rows {
            let [start, end] = [characters.start, characters.end].map(|at| at.saturating_sub(first));
            if let Some(glyphs @ [left, ..]) = row.glyphs.get(start..end.min(row.glyphs.len())) {
                let right = glyphs.last().unwrap_or(left).max_x();
                rects.push(Rect::from_x_y_ranges(row.pos.x + left.pos.x..=row.pos.x + right, row.rect().y_range()));
            }
            first += row.char_count_including_newline().0;
        }
        rects
    }

    fn chip_at(&self, pointer: Pos2, origin: Pos2) -> Option<&Chip> {
        self.chips.iter().find(|chip| chip.rect(&self.galley, origin).contains(pointer))
    }

    /// Says what the tag under the pointer is.
    fn explain_chip(&self, ui: &Ui, text: &Response, origin: Pos2) {
        if let Some(chip) = text.hover_pos().and_then(|pointer| self.chip_at(pointer, origin)) {
            ui.interact(chip.rect(&self.galley, origin), text.id.with(("chip", chip.index)), Sense::hover())
                .on_hover_text(&chip.description);
        }
    }

    /// The first byte of the character or tag that is nearest to a place.
    fn byte_under(&self, text: &str, place: Vec2) -> usize {
        let cursor = self.galley.cursor_from_pos(place);
        // The cursor is the nearest gap; the character under the pointer may be the one before it.
        chips::byte_at(text, cursor - usize::from(self.galley.pos_from_cursor(cursor).min.x > place.x))
    }
}
