//! The current segment: its source, in which text can be selected, and the editor with its grey continuation.

use eframe::egui::epaint::RectShape;
use eframe::egui::{
    Color32, EventFilter, FocusDirection, Id, Key, KeyboardShortcut, Label, Modifiers, RichText, Shape, Stroke,
    StrokeKind, Ui, Vec2, vec2,
};

use reibun_project::document::Segment;
use reibun_project::types::translating::{Flag, Proposal};
use reibun_text::checks::Check;
use reibun_text::records::State;
use reibun_text::{SOURCE, TARGET, tags};

use super::checks::ignore_link;
use super::highlight::PieceId;
use super::source_terms::{self, SourceTerms};
use super::tracing::{mark_flags, mark_losses, show_flag};
use super::{keyboard, suggestions};
use crate::desk::Caret;
use crate::desk::documents::OpenDocument;
use crate::desk::help::Help;
use crate::desk::suggestions::Offer;
use crate::marked::{TaggedField, place_cursor};
use crate::request::Request;
use crate::theme::{self, RADIUS, SMALL, colours};
use crate::widgets::{Mark, Marked, hint};

/// Against a weaker match, most of the source would be underlined.
const NEAR_MATCH_PERCENT: u8 = 50;
/// After so many seconds without a keystroke, a text that seems whole is no longer being typed.
const PAUSE: f64 = 1.2;
/// The editor's frame lies so far outside its cell, so that the text stands as in any other row.
const FRAME_MARGIN: Vec2 = vec2(SMALL + 2.0, SMALL);

pub(crate) fn editor_id() -> Id {
    Id::unique("editor")
}

/// Whether the grey text would follow the cursor.
fn is_at_end(segment: &Segment, caret: &Caret) -> bool {
    caret.in_target.start >= segment.work.target.len() && !segment.work.locked
}

/// Takes Tab and Shift+Tab before the editor is drawn, so that it shows their effect in the same frame.
pub(crate) fn completion_key(ui: &Ui, open: &OpenDocument, caret: &Caret) -> Option<Request> {
    if !ui.memory(|memory| memory.has_focus(editor_id())) {
        return None;
    }
    // egui lets a field keep Tab only from the second frame after it was given the focus.
    ui.memory_mut(|memory| memory.move_focus(FocusDirection::None));
    let [whole, word] =
        [Modifiers::SHIFT, Modifiers::NONE].map(|held| ui.input_mut(|input| input.consume_key(held, Key::Tab)));
    ((whole || word) && is_at_end(open.segment()?, caret)).then_some(Request::TakeCompletion { whole })
}

pub(crate) struct Editor<'a> {
    pub open: &'a OpenDocument,
    /// That of the document among the open ones.
    pub place: usize,
    pub(crate) help: &'a Help,
    pub(crate) caret: &'a mut Caret,
    pub(crate) lit: Option<PieceId>,
    /// Whether a dialog has the keyboard.
    pub(crate) is_covered: bool,
    /// Whether an input method holds text that is not committed yet.
    pub(crate) composing: bool,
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
        let findings = self.open.checks.of(self.open.current).iter();
        marked = marked.mark(findings.flat_map(|own| own.places[SOURCE].clone()), Mark::Alert(colours(ui).bad));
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
        let flags: &[Flag] = match help.proposals.with_text(&work.target) {
            Some(proposal) if work.state != State::Confirmed => &proposal.flags,
            _ => &[],
        };
        let (document, checks, at) = (self.open.document(), &self.open.checks, self.open.current);
        let offered = if checks.is_hushed() { &[] } else { help.suggestions_for(&work.target) };
        let lay_out = |ui: &Ui, text: &str, width: f32| {
            let marked = Marked::new(ui, text).of_segment(document, segment);
            let marked = marked.mark(wrong.clone(), Mark::Underline(colours.bad));
            if text != work.target {
                return marked.lay_out(ui, width);
            }
            let found = checks.of(at).iter().flat_map(|own| own.places[TARGET].clone());
            let marked = marked.mark(checks.mended(at, segment), Mark::Underline(colours.accent));
            let marked = mark_flags(ui, marked.mark(found, Mark::Alert(colours.bad)), flags);
            suggestions::mark(ui, marked, text, offered).lay_out(ui, width)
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
        if let Some(number) = shown.pointed_byte().and_then(|byte| suggestions::at_byte(&work.target, offered, byte)) {
            help.point_at(Offer { rank: None, number });
            response.clone().on_hover_ui_at_pointer(|ui| suggestions::explain(ui, &work.target, &offered[number]));
        }
        if *text != work.target {
            self.caret.typed_at = ui.input(|input| input.time);
            requests.push(Request::Type(if has_breaks {
                text.replace('\r', "")
            } else {
                text.replace(['\n', '\r'], " ")
            }));
        }
        requests.extend(self.has_paused(ui, segment).then_some(Request::StopTyping));
        requests.extend(self.show_remarks(ui, segment, flags));
        requests.extend(super::rivals::show(ui, self.open.document(), segment));
        requests
    }

    /// A sentence is not whole while the cursor stands at its end, and that lacks a final mark.
    fn has_paused(&self, ui: &Ui, segment: &Segment) -> bool {
        let is_closed = |text: &str| {
            tags::plain(text).trim_end().ends_with(|c: char| !c.is_alphanumeric() && !",、，-'’".contains(c))
        };
        let text = &segment.work.target;
        let goes_on =
            if is_closed(segment.source()) { !is_closed(text) } else { !self.help.completion_of(text).is_empty() };
        if !self.open.checks.is_hushed() || self.composing || (goes_on && is_at_end(segment, self.caret)) {
            return false;
        }
        let left = self.caret.typed_at + PAUSE - ui.input(|input| input.time);
        ui.ctx().request_repaint_after_secs(left.max(0.0) as f32);
        left <= 0.0
    }

    /// The findings, what else a proposal warns of, and the suggestion at hand.
    fn show_remarks(&self, ui: &mut Ui, segment: &Segment, flags: &[Flag]) -> Option<Request> {
        let (checks, at, text, mut request) = (&self.open.checks, self.open.current, &segment.work.target, None);
        if checks.is_hushed() {
            return None;
        }
        let is_news = |flag: &&Flag| flag.concern().is_warning() && checks.of(at).iter().all(|own| !own.is_also(flag));
        flags.iter().filter(is_news).for_each(|flag| show_flag(ui, flag));
        // A misspelt word is underlined already.
        for finding in checks.of(at).iter().filter(|own| own.check() != Check::Spelling) {
            ui.horizontal_wrapped(|ui| {
                (ui.spacing_mut().item_spacing.x, ui.spacing_mut().interact_size.y) = (2.0 * SMALL, 0.0);
                ui.label(RichText::new(format!("⚠ {}", finding.fault)).small().color(colours(ui).bad));
                request = ignore_link(ui, RichText::new("Ignore").small(), at, finding).or(request.take());
            });
        }
        let offer = self.help.offer_in_editor(text, self.caret.in_target.start);
        let line =
            offer.and_then(|offer| suggestions::show_line(ui, text, self.help.suggestion(offer, text)?.1, offer));
        request.or(line)
    }
}

fn spelling_menu(ui: &mut Ui, help: &Help, typed: &str) -> Option<Request> {
    let Some((bytes, words)) = &help.spellings else {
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
