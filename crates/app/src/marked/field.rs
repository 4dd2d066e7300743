//! A text field in which a tag is one character.
//!
//! egui's field edits a text in which each tag is folded into a private-use character. So every way of moving,
//! selecting and deleting keeps tags whole, however many keys a frame brings.

use std::ops::Range;
use std::sync::Arc;

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::text_edit::TextEditState;
use eframe::egui::{Event, Frame, Id, OutputCommand, Pos2, Rect, Response, TextBuffer, TextEdit, Ui};

use reibun_text::tags;

use super::Laid;
use super::chips::{byte_at, cursor_at};
use crate::theme;

/// The last plane of Unicode, which is for private use.
const FIRST_STAND_IN: u32 = 0x10_0000;
/// What screen readers know as a thing among text.
const OBJECT: char = '\u{fffc}';

/// What each stand-in stands for.
#[derive(Default)]
struct Folds(Vec<String>);

impl Folds {
    fn fold(&mut self, text: &str) -> String {
        let mut folded = String::new();
        for (words, tag) in tags::parts(text) {
            for letter in words.chars() {
                // A text's own character of that plane must not be taken for a tag.
                let is_private = u32::from(letter) >= FIRST_STAND_IN;
                folded.push(if is_private { self.stand_in(letter.to_string()).unwrap_or(letter) } else { letter });
            }
            if let Some(tag) = tag.map(|tag| tag.to_string()) {
                folded += &self.stand_in(tag.clone()).map_or(tag, String::from);
            }
        }
        folded
    }

    /// Nothing once the plane is full.
    fn stand_in(&mut self, text: String) -> Option<char> {
        let stand_in = char::from_u32(FIRST_STAND_IN + self.0.len() as u32)?;
        self.0.push(text);
        Some(stand_in)
    }

    fn unfold(&self, folded: impl Iterator<Item = char>) -> String {
        let mut text = String::new();
        for letter in folded {
            match u32::from(letter).checked_sub(FIRST_STAND_IN).and_then(|at| self.0.get(at as usize)) {
                Some(original) => text += original,
                None => text.push(letter),
            }
        }
        text
    }

    /// Changes the text that this frame's keys bring.
    fn change_input(ui: &Ui, mut change: impl FnMut(&str) -> String) {
        ui.input_mut(|input| {
            for event in &mut input.events {
                if let Event::Paste(text) | Event::Text(text) = event {
                    *text = change(text);
                }
            }
        });
    }

    /// What was copied leaves the window with its tags spelt out. The first `earlier` commands are other widgets'.
    fn unfold_output(&self, ui: &Ui, earlier: usize) {
        ui.output_mut(|output| {
            for command in output.commands.iter_mut().skip(earlier) {
                if let OutputCommand::CopyText(text) | OutputCommand::TextSelectionSettled(text) = command {
                    *text = self.unfold(text.chars());
                }
            }
        });
    }
}

fn select(ui: &Ui, id: Id, range: CCursorRange) {
    let mut state = TextEditState::load(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(range));
    state.store(ui.ctx(), id);
}

/// Puts the cursor of the field `id`, which holds `text`, at a byte.
pub(crate) fn place_cursor(ui: &Ui, id: Id, text: &str, byte: usize) {
    select(ui, id, CCursorRange::one(cursor_at(text, byte)));
}

pub(crate) struct TaggedField<'a> {
    pub id: Id,
    /// For screen readers.
    pub name: &'a str,
    pub text: &'a str,
    pub(crate) is_writable: bool,
}

pub(crate) struct ShownField {
    pub(crate) response: Response,
    /// After this frame's keys.
    pub text: String,
    /// In bytes of that text.
    pub(crate) selection: Option<Range<usize>>,
    /// The line that the cursor is in.
    pub line: Option<usize>,
    pub origin: Pos2,
    pub(crate) laid: Laid,
}

impl TaggedField<'_> {
    /// It has no margin, so its text stands where a label's would. `adjust` sets the field's other options, and
    /// `lay_out` gets its text and width.
    pub(crate) fn show(
        self,
        ui: &mut Ui,
        adjust: impl for<'t> FnOnce(TextEdit<'t>) -> TextEdit<'t>,
        lay_out: impl Fn(&Ui, &str, f32) -> Laid,
    ) -> ShownField {
        let (id, mut folds) = (self.id, Folds::default());
        let mut folded = folds.fold(self.text);
        Folds::change_input(ui, |text| folds.fold(text));
        let (mut latest, earlier) = (None, ui.output(|output| output.commands.len()));
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            latest.insert(lay_out(ui, &folds.unfold(text.as_str().chars()), width)).for_screen_readers()
        };
        let before = folded.clone();
        let mut fixed = before.as_str();
        let field = TextEdit::multiline(if self.is_writable { &mut folded } else { &mut fixed })
            .id(id)
            .frame(Frame::NONE)
            .font(theme::text_font())
            .desired_rows(1)
            .desired_width(f32::INFINITY);
        let output = adjust(field.layouter(&mut layouter)).show(ui);
        Folds::change_input(ui, |text| folds.unfold(text.chars()));
        folds.unfold_output(ui, earlier);

        let (text, origin) = (folds.unfold(folded.chars()), output.galley_pos);
        let laid = latest.unwrap_or_else(|| lay_out(ui, &text, ui.available_width()));
        let response = (*output.response).clone().accessible_name(self.name);
        laid.decorate(ui, origin);
        laid.explain_chip(ui, &response, origin);
        ui.ctx().accesskit_node_builder(id, |node| {
            node.set_value(text.as_str());
            if !laid.chips.is_empty() {
                node.set_description(laid.chips.iter().map(|chip| &*chip.description).collect::<Vec<_>>().join("; "));
            }
        });

        let mut selection = output.state.cursor.char_range().map(|range| {
            let [start, end] = range.sorted_cursors().map(|own| folds.unfold(folded.chars().take(own.index.0)).len());
            start..end
        });
        let pointer = response.interact_pointer_pos().filter(|_| response.double_clicked());
        if let Some(chip) = pointer.and_then(|pointer| laid.chip_at(pointer, origin)) {
            let [start, end] = [chip.index, chip.index + 1].map(CCursor::new);
            select(ui, id, CCursorRange::two(start, end));
            selection = Some(byte_at(&text, start)..byte_at(&text, end));
            ui.ctx().request_repaint();
        } else if let Some(bytes) = &selection
            && cursor_at(&text, text.len()).index.0 != folded.chars().count()
        {
            // A tag was typed out, and is one character from now on.
            place_cursor(ui, id, &text, bytes.end);
        }
        let line = output.state.cursor.char_range().map(|range| output.galley.layout_from_cursor(range.primary).row);
        ShownField { response, text, selection, line, origin, laid }
    }
}

impl ShownField {
    /// The first byte of what the pointer is on, unless that is the blank beside the text.
    pub(crate) fn pointed_byte(&self) -> Option<usize> {
        let place = self.response.hover_pos()? - self.origin;
        let is_on_text = self.laid.galley.rows.iter().any(|row| row.rect().contains(place.to_pos2()));
        is_on_text.then(|| self.laid.byte_under(&self.text, place))
    }

    /// The byte at the gap that is nearest to a place on the screen.
    pub(crate) fn byte_near(&self, place: Pos2) -> usize {
        byte_at(&self.text, self.laid.galley.cursor_from_pos(place - self.origin))
    }

    /// Where on the screen a cursor at this byte stands.
    pub(crate) fn cursor_rect(&self, byte: usize) -> Rect {
        self.laid.galley.pos_from_cursor(cursor_at(&self.text, byte)).translate(self.origin.to_vec2())
    }
}

impl Laid {
    /// The galley, in which one who moves through the text meets an object and not a space at each chip.
    fn for_screen_readers(&self) -> Arc<eframe::egui::Galley> {
        let mut galley = self.galley.clone();
        for chip in &self.chips {
            let place = galley.layout_from_cursor(CCursor { prefer_next_row: true, ..CCursor::new(chip.index) });
            let row = Arc::make_mut(&mut galley).rows.get_mut(place.row);
            if let Some(glyph) = row.and_then(|row| Arc::make_mut(&mut row.row).glyphs.get_mut(place.column.0)) {
                glyph.chr = OBJECT;
            }
        }
        galley
    }
}
