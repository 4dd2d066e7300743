//! The translation as running text with its structure. What is not translated yet stands in the source, in grey.

use std::ops::Range;

use eframe::egui::text::{CCursor, LayoutJob, LayoutSection};
use eframe::egui::{
    Align, Align2, CursorIcon, FontFamily, FontId, Label, Pos2, Rangef, Rect, ScrollArea, Sense, Stroke, TextFormat,
    Ui, pos2, vec2,
};

use reibun_project::document::Document;
use reibun_project::types::files::{Block, Role};
use reibun_text::tags;

use super::grid::{cell, describe_role};
use super::long_list::LongList;
use crate::desk::documents::OpenDocument;
use crate::request::Request;
use crate::theme::{self, LARGE, MEDIUM, SMALL, colours};
use crate::widgets::{Marked, hint};

/// A longer line is hard to read.
const LONGEST_LINE: f32 = 720.0;
const INDENT: f32 = 24.0;
const TITLE_SIZE: f32 = 22.0;
/// By level. Deeper headings have the size of the text.
const HEADING_SIZES: [f32; 3] = [19.0, 17.0, 15.5];
const SMALL_PRINT_SIZE: f32 = 12.5;
const LINE_SPACING: f32 = 1.4;
const BULLET_RADIUS: f32 = 2.0;

#[derive(Default)]
pub(crate) struct Preview {
    list: LongList,
    /// The document and the segment that were last scrolled to.
    followed: Option<(String, usize)>,
}

impl Preview {
    pub(crate) fn show(&mut self, ui: &mut Ui, open: Option<&OpenDocument>) -> Option<Request> {
        let Some((open, segment)) = open.and_then(|open| Some((open, open.segment()?))) else {
            hint(ui, "The translation appears here as running text.");
            return None;
        };
        let (document, blocks) = (open.document(), open.document().blocks());
        let place = Some((document.id.clone(), open.current));
        if self.followed != place {
            self.followed = place;
            self.list.reveal_current();
        }
        let current = blocks.partition_point(|block| block.paragraphs.end <= segment.paragraph);
        let mut page = Page { document, current: open.current, clicked: None, current_lines: None };
        let area = ScrollArea::vertical().id_salt(("preview", &document.id)).auto_shrink(false).animated(false);
        area.show_viewport(ui, |ui, sight| {
            let is_following = self.list.is_revealing();
            self.list
                .show(ui, sight, (blocks.len(), Some(current)), |ui, at, rect| page.show_block(ui, &blocks[at], rect));
            // A paragraph may be higher than the pane.
            if let Some(lines) = page.current_lines.filter(|_| is_following) {
                ui.scroll_to_rect(lines.expand2(vec2(0.0, LARGE)), None);
            }
        });
        page.clicked.map(Request::GoTo)
    }
}

/// Whether it is no part of the running text, and so is named.
fn is_aside(role: Role) -> bool {
    role.is_apart() || matches!(role, Role::AltText | Role::Tooltip | Role::Metadata)
}

fn format_of(ui: &Ui, role: Role) -> TextFormat {
    let text = theme::text_font();
    let font = match role {
        Role::Title => theme::bold_font(TITLE_SIZE),
        Role::Heading(level) => {
            theme::bold_font(HEADING_SIZES.get(usize::from(level.saturating_sub(1))).copied().unwrap_or(text.size))
        }
        _ if is_aside(role) || role == Role::Caption => FontId::proportional(SMALL_PRINT_SIZE),
        _ => text,
    };
    TextFormat {
        line_height: Some((font.size * LINE_SPACING).round()),
        italics: matches!(role, Role::Caption | Role::Quotation),
        valign: Align::Center,
        ..TextFormat::simple(font, colours(ui).text)
    }
}

/// What the blocks of one frame share.
struct Page<'a> {
    document: &'a Document,
    current: usize,
    clicked: Option<usize>,
    /// Where the current segment was drawn.
    current_lines: Option<Rect>,
}

impl Page<'_> {
    /// Returns the height that it needs.
    fn show_block(&mut self, ui: &mut Ui, block: &Block, rect: Rect) -> f32 {
        let margin = ((rect.width() - LONGEST_LINE) / 2.0).max(MEDIUM);
        let (across, first) = (rect.x_range().shrink(margin), block.paragraphs.start);
        if let Some(columns) = block.columns {
            return self.show_table_row(
                ui,
                block.paragraphs.clone(),
                columns,
                Rect::from_x_y_ranges(across, rect.y_range()),
            );
        }
        let [above, below] = match self.document.setting(first).role {
            Role::Title | Role::Heading(_) => [MEDIUM + SMALL, SMALL],
            Role::Item { .. } => [1.0, 1.0],
            _ => [SMALL, SMALL],
        };
        above + self.show_paragraph(ui, first, across, rect.top() + above) + below
    }

    fn show_table_row(&mut self, ui: &mut Ui, paragraphs: Range<usize>, columns: u32, rect: Rect) -> f32 {
        let edge = |column: u32| (rect.left() + rect.width() * column as f32 / columns as f32).round();
        let (mut height, mut filled, mut last_column) = (0.0_f32, 0.0, None);
        for paragraph in paragraphs {
            let column = self.document.setting(paragraph).cell.map_or(0, |cell| cell.column);
            if last_column.replace(column) != Some(column) {
                filled = SMALL;
            }
            let across = Rangef::new(edge(column) + MEDIUM, edge(column + 1) - SMALL);
            filled += self.show_paragraph(ui, paragraph, across, rect.top() + filled) + SMALL;
            height = height.max(filled);
        }
        let (painter, rule) = (ui.painter(), Stroke::new(1.0, colours(ui).line));
        for y in [rect.top(), rect.bottom()] {
            painter.hline(rect.x_range(), y - 0.5, rule);
        }
        for column in 0..=columns {
            painter.vline(edge(column) - 0.5, rect.y_range(), rule);
        }
        height
    }

    /// Returns its height.
    fn show_paragraph(&mut self, ui: &mut Ui, paragraph: usize, mut across: Rangef, top: f32) -> f32 {
        let role = self.document.setting(paragraph).role;
        across.min += match role {
            Role::Item { depth, .. } => INDENT * (f32::from(depth) + 1.0),
            Role::Quotation => INDENT,
            _ => 0.0,
        };
        across.max = across.max.max(across.min + INDENT);
        let format = format_of(ui, role);
        if let Role::Item { number, .. } = role {
            paint_item_mark(ui, number, pos2(across.min - MEDIUM, top), &format);
        }
        let (mut job, segments) = self.compose(ui, paragraph, role, &format);
        job.wrap.max_width = across.span();
        let galley = ui.painter().layout_job(job);
        let label = Label::new(galley.clone()).selectable(false).sense(Sense::CLICK);
        let response = cell(ui, ("paragraph", paragraph), across, top, Align::Min).add(label);
        let origin = response.rect.min;
        if let Some((_, characters)) = segments.iter().find(|(at, _)| *at == self.current) {
            let [start, end] = [characters.start, characters.end].map(|at| galley.pos_from_cursor(CCursor::new(at)));
            self.current_lines = Some(start.union(end).translate(origin.to_vec2()));
        }
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            let character = galley.cursor_from_pos(pointer - origin).index.0;
            self.clicked = segments.iter().find(|(_, own)| character <= own.end).map(|(at, _)| *at);
        }
        response.on_hover_cursor(CursorIcon::PointingHand).rect.height()
    }

    /// A paragraph's text, and the characters that each of its segments has in it.
    fn compose(
        &self,
        ui: &Ui,
        paragraph: usize,
        role: Role,
        format: &TextFormat,
    ) -> (LayoutJob, Vec<(usize, Range<usize>)>) {
        let (document, colours) = (self.document, colours(ui));
        let (mut job, mut segments, mut length) = (LayoutJob::default(), Vec::new(), 0);
        let mut append = |text: &str, format: TextFormat| {
            job.append(text, 0.0, format);
            let start = length;
            length += text.chars().count();
            start..length
        };
        if let Some((name, _)) = describe_role(role).filter(|_| is_aside(role)) {
            append(&format!("{name}  "), TextFormat { color: colours.accent, ..format.clone() });
        }
        let mut needs_space = false;
        for at in document.segments_of(paragraph) {
            let segment = &document.segments[at];
            let is_translated = !segment.work.target.trim().is_empty();
            let mut own = format.clone();
            if !is_translated {
                own.color = colours.faint;
            }
            if at == self.current {
                own.background = colours.current;
            }
            if std::mem::replace(&mut needs_space, document.profiles[usize::from(is_translated)].spaced) {
                append(" ", format.clone());
            }
            let text = if is_translated { &segment.work.target } else { segment.source() };
            let emphasised = Marked::new(ui, text).of_segment(document, segment).job(f32::INFINITY);
            let mut characters: Option<Range<usize>> = None;
            for LayoutSection { byte_range, format: emphasis, .. } in &emphasised.sections {
                let mut own = TextFormat { italics: emphasis.italics, underline: emphasis.underline, ..own.clone() };
                if emphasis.font_id.family != FontFamily::Proportional {
                    own.font_id.family = emphasis.font_id.family.clone();
                }
                let added = append(&tags::plain(&emphasised.text[byte_range.start.0..byte_range.end.0]), own);
                characters = Some(characters.map_or(added.start, |before| before.start)..added.end);
            }
            segments.push((at, characters.unwrap_or_default()));
        }
        (job, segments)
    }
}

/// A bullet or a number, which ends at `corner`.
fn paint_item_mark(ui: &Ui, number: Option<u32>, corner: Pos2, format: &TextFormat) {
    let middle = corner + vec2(0.0, format.line_height.unwrap_or(format.font_id.size) / 2.0);
    if let Some(number) = number {
        ui.painter().text(middle, Align2::RIGHT_CENTER, format!("{number}."), format.font_id.clone(), format.color);
    } else {
        ui.painter().circle_filled(middle - vec2(SMALL, 0.0), BULLET_RADIUS, format.color);
    }
}
