//! The current segment: its source, in which text can be selected, and the editor with its grey continuation.

use eframe::egui::epaint::RectShape;
use eframe::egui::{
    Color32, EventFilter, FocusDirection, Id, Key, KeyboardShortcut, Label, Modifiers, RichText, Shape, Stroke,
    StrokeKind, Ui, Vec2, vec2,
};

use super::highlight::PieceId;
use super::keyboard;
use super::source_terms::{self, SourceTerms};
use super::tracing::{mark_flags, mark_losses, show_flag};
use crate::app::desk::Caret;
use crate::app::desk::documents::OpenDocument;
use crate::app::desk::help::Help;
use crate::app::marked::{TaggedField, place_cursor};
use crate::app::request::Request;
use crate::app::theme::{self, RADIUS, SMALL, colours};
use crate::app::widgets::{Mark, Marked, hint};
use crate::formats::records::State;
use crate::project::checks::Check;
use crate::project::document::Segment;
use crate::translate::proposal::{Flag, Proposal};

/// Against a weaker match, most of the source would be underlined.
const NEAR_MATCH_PERCENT: u8 = 50;
/// The editor's frame lies so far outside its cell, so that the text stands as in any other row.
const FRAME_MARGIN: Vec2 = vec2(SMALL + 2.0, SMALL);

pub(in crate::app) fn editor_id() -> Id {
    Id::unique("editor")
}

/// Whether the grey text would follow the cursor.
fn is_at_end(segment: &Segment, caret: &Caret) -> bool {
    caret.in_target.start >= segment.work.target.len() && !segment.work.locked
}

/// Takes Tab and Shift+Tab before the editor is drawn, so that it shows their effect in the same frame.
pub(in crate::app) fn completion_key(ui: &Ui, open: &OpenDocument, caret: &Caret) -> Option<Request> {
    if !ui.memory(|memory| memory.has_focus(editor_id())) {
        return None;
    }
    // egui lets a field keep Tab only from the second frame after it was given the focus.
    ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
    let [whole, word] =
        [Modifiers::SHIFT, Modifiers::NONE].map(|held| ui.input_mut(|input| input.consume_key(held, Key::Tab)));
    ((whole || word) && is_at_end(open.segment()?, caret)).then_some(Request::TakeCompletion { whole })
}

pub(in crate::app) struct Editor<'a> {
    pub(in crate::app) open: &'a OpenDocument,
    /// That of the document among the open ones.
    pub(in crate::app) place: usize,
    pub(in crate::app) help: &'a Help,
    pub(in crate::app) caret: &'a mut Caret,
    pub(in crate::app) lit: Option<PieceId>,
    /// Whether a dialog has the keyboard.
    pub(in crate::app) is_covered: bool,
    /// Whether an input method holds text that is not committed yet.
    pub(in crate::app) composing: bool,
}

impl Editor<'_> {
    /// Lights up the words of the piece under the pointer, or else underlines what the chosen match lacks,
    /// or what its draft left out.
    pub(super) fn show_source(&mut self, ui: &mut Ui, segment: &Segment) {
        let (text, help) = (segment.source(), self.help);
        let lit = self.lit.and_then(|(rank, piece)| Some((piece, help.proposals.get(rank)?.pieces.get(piece)?)));
        let main_example = help.chosen_proposal().and_then(|chosen| chosen.main_example.as_ref());
        let is_near = main_example.is_some_and(|(_, percent)| *percent >= NEAR_MATCH_PERCENT)
            && !help.chosen_proposal().is_some_and(Proposal::is_drafted);
        let [new_words, _] = if is_near { help.proposals.differences(help.chosen) } else { Default::default() };
        let terms = SourceTerms::new(text, &help.terms);
        let marked = terms.mark(ui, Marked::new(ui, text).of_segment(self.open.document(), segment));
        let mut marked = marked.mark(new_words, Mark::Underline(colours(ui).accent));
        if let Some(shown) = help.proposals.get(self.lit.map_or(help.chosen, |(rank, _)| rank)) {
            marked = mark_losses(ui, marked, &shown.flags);
        }
        if let Some((number, piece)) = lit {
            marked = marked.mark(piece.source.clone(), Mark::Tint(theme::piece_tint(number, true)));
        }
        let id = Id::unique(("source", self.place, self.open.current));
        keyboard::focus_source(ui, id, text, self.caret);
        let field = TaggedField { id, name: "Source", text, is_writable: false };
        let shown = field.show(ui, |field| field, |ui, _, width| marked.lay_out(ui, width));
        let pointed_terms = shown.pointed_byte().map(|byte| terms.at(byte)).unwrap_or_default();
        if !pointed_terms.is_empty() {
            shown.response.clone().on_hover_ui_at_pointer(|ui| source_terms::explain(ui, &pointed_terms));
        }
        if shown.response.has_focus() {
            let bytes = shown.selection.clone().unwrap_or_default();
            if bytes.is_empty() {
                let place = shown.cursor_rect(bytes.start);
                ui.painter().vline(place.left(), place.y_range(), Stroke::new(1.5, colours(ui).accent));
            }
            (self.caret.selected[0], self.caret.in_source) = (text[bytes.clone()].to_owned(), bytes.start);
        }
        if let Some(comment) = segment.slot.as_ref().map(|slot| &slot.comment).filter(|comment| !comment.is_empty()) {
            ui.add(Label::new(RichText::new(comment).small().weak()).wrap());
        }
    }

    /// Takes the focus when it is asked to, or when nothing else has it.
    fn take_focus(&mut self, ui: &Ui, text: &str) {
        let id = editor_id();
        if self.is_covered {
            // Or it would take the first keys that are meant for a dialog.
            return ui.memory_mut(|memory| memory.surrender_focus(id));
        }
        let is_idle = ui.memory(|memory| memory.focused().is_none())
            && !ui.input(|input| input.pointer.any_down())
            && !ui.ctx().any_popup_open();
        if let Some(byte) = self.caret.wanted.take() {
            place_cursor(ui, id, text, byte);
            ui.memory_mut(|memory| memory.request_focus(id));
        } else if is_idle {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
    }

    pub(super) fn show_target(&mut self, ui: &mut Ui, segment: &Segment) -> Vec<Request> {
        let (id, colours, work, help) = (editor_id(), colours(ui), &segment.work, self.help);
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        self.take_focus(ui, &work.target);
        // A line break would change the document's layout, unless the source has one too.
        let has_breaks = segment.source().contains('\n') || work.target.contains('\n');
        let grey =
            if is_at_end(segment, self.caret) && !self.composing { help.completion_of(&work.target) } else { "" };
        // The word that is being typed is not wrong yet.
        let wrong = help.misspellings.iter().filter(|wrong| wrong.bytes.end != self.caret.in_target.end);
        let wrong: Vec<_> = wrong
            .filter(|wrong| work.target.get(wrong.bytes.clone()) == Some(&wrong.word))
            .map(|wrong| wrong.bytes.clone())
            .collect();
        // A proposal keeps its flags in the editor until it is edited or confirmed.
        let flags: &[Flag] = match help.proposals.rank_of(&work.target) {
            Some(rank) if work.state != State::Confirmed => &help.proposals[rank].flags,
            _ => &[],
        };
        let document = self.open.document();
        let lay_out = |ui: &Ui, text: &str, width: f32| {
            let marked = Marked::new(ui, text).of_segment(document, segment);
            let marked = marked.mark(wrong.clone(), Mark::Underline(colours.bad));
            mark_flags(ui, marked, if text == work.target { flags } else { &[] }).lay_out(ui, width)
        };
        let whole = [work.target.as_str(), grey].concat();
        let with_grey = Marked::new(ui, &whole)
            .of_segment(document, segment)
            .mark(Some(0..work.target.len()), Mark::Plain(Color32::TRANSPARENT))
            .mark(Some(work.target.len()..whole.len()), Mark::Plain(colours.faint.gamma_multiply(0.8)))
            .lay_out(ui, ui.available_width());
        let background = ui.painter().add(Shape::Noop);
        let shown = TaggedField { id, name: "Translation", text: &work.target, is_writable: !work.locked }.show(
            ui,
            |field| {
                field
                    .min_size(vec2(0.0, with_grey.galley.size().y))
                    .return_key(has_breaks.then(|| KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter)))
                    .event_filter(EventFilter {
                        tab: true,
                        horizontal_arrows: true,
                        vertical_arrows: true,
                        escape: true,
                    })
            },
            lay_out,
        );
        let (response, text) = (&shown.response, &shown.text);
        let frame = response.rect.expand2(FRAME_MARGIN);
        let fill = if work.locked { colours.panel } else { colours.paper };
        let stroke = Stroke::new(1.0, if has_focus { colours.accent } else { colours.line });
        ui.painter().set(background, RectShape::new(frame, RADIUS, fill, stroke, StrokeKind::Inside));
        if *text == work.target && !grey.is_empty() {
            with_grey.paint(ui, shown.origin);
        }
        if let Some(bytes) = shown.selection.clone() {
            (self.caret.selected[1], self.caret.in_target) = (text[bytes.clone()].to_owned(), bytes);
        }
        self.caret.at_edges = if self.composing { [false; 2] } else { keyboard::edges(ui, &shown) };
        let mut requests = Vec::new();
        if response.secondary_clicked()
            && let Some(pointer) = response.interact_pointer_pos()
        {
            requests.push(Request::SuggestSpelling(shown.byte_near(pointer)));
        }
        response.context_menu(|ui| requests.extend(spelling_menu(ui, help, &work.target)));
        if *text != work.target {
            requests.push(Request::Type(if has_breaks {
                text.replace('\r', "")
            } else {
                text.replace(['\n', '\r'], " ")
            }));
        }
        flags.iter().filter(|flag| flag.concern.is_warning()).for_each(|flag| show_flag(ui, flag));
        // While the grey text goes on, what is missing may be about to be typed.
        if help.completion_of(&work.target).is_empty() || work.state == State::Confirmed {
            // A misspelt word is underlined already.
            for finding in self.open.checks.of(self.open.current).iter().filter(|own| own.check != Check::Spelling) {
                ui.add(Label::new(RichText::new(format!("⚠ {}", finding.message)).small().color(colours.bad)).wrap());
            }
        }
        requests
    }
}

fn spelling_menu(ui: &mut Ui, help: &Help, typed: &str) -> Option<Request> {
    let Some((bytes, words)) = &help.suggestions else {
        hint(ui, "No spelling suggestions");
        return None;
    };
    let mut request = None;
    for word in words {
        if ui.button(word).clicked() {
            request = Some(Request::ReplaceBytes(bytes.clone(), word.clone()));
        }
    }
    if !words.is_empty() {
        ui.separator();
    }
    if ui.button("Add to dictionary").clicked() {
        request = typed.get(bytes.clone()).map(|word| Request::AddToDictionary(word.to_owned()));
    }
    request
}
