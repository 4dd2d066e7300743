//! The current segment: its source, in which text can be selected, and the editor with its grey continuation.

use std::ops::Range;

use eframe::egui::text::CCursorRange;
use eframe::egui::text_edit::{TextEditOutput, TextEditState};
use eframe::egui::{
    Color32, EventFilter, Frame, Id, Key, KeyboardShortcut, Label, Margin, Modifiers, RichText, Stroke, TextBuffer,
    TextEdit, Ui, vec2,
};

use super::highlight::PieceId;
use super::keyboard;
use super::tracing::{mark_flags, mark_losses, show_flag};
use crate::app::desk::Caret;
use crate::app::desk::documents::OpenDocument;
use crate::app::desk::help::Help;
use crate::app::request::Request;
use crate::app::theme::{self, RADIUS, SMALL, colours};
use crate::app::widgets::{Mark, Marked, byte_at, cursor_at, hint};
use crate::formats::records::State;
use crate::project::checks::Check;
use crate::project::document::Segment;
use crate::text::tags;
use crate::translate::proposal::{Flag, Proposal};

/// Against a weaker match, most of the source would be underlined.
const NEAR_MATCH_PERCENT: u8 = 50;

pub(in crate::app) fn editor_id() -> Id {
    Id::unique("editor")
}

fn selection(output: &TextEditOutput, text: &str) -> Option<Range<usize>> {
    let [start, end] = output.state.cursor.char_range()?.sorted_cursors().map(|cursor| byte_at(text, cursor.index.0));
    Some(start..end)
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
        let mut marked = Marked::new(ui, text).mark(new_words, Mark::Underline(colours(ui).accent));
        if let Some(shown) = help.proposals.get(self.lit.map_or(help.chosen, |(rank, _)| rank)) {
            marked = mark_losses(ui, marked, &shown.flags);
        }
        if let Some((number, piece)) = lit {
            marked = marked.mark(piece.source.clone(), Mark::Tint(theme::piece_tint(number, true)));
        }
        let mut layouter = |ui: &Ui, _: &dyn TextBuffer, width: f32| ui.painter().layout_job(marked.job(width));
        let (mut shown, id) = (text, Id::unique(("source", self.place, self.open.current)));
        keyboard::focus_source(ui, id, text, self.caret);
        let field = TextEdit::multiline(&mut shown)
            .id(id)
            .frame(Frame::NONE.inner_margin(Margin::symmetric(0, SMALL as i8 + 1)))
            .desired_rows(1)
            .desired_width(f32::INFINITY);
        let output = field.layouter(&mut layouter).show(ui);
        let response = (*output.response).clone().accessible_name("Source");
        let bytes = selection(&output, text).unwrap_or_default();
        if let Some(cursor) = output.state.cursor.char_range().filter(|_| response.has_focus() && bytes.is_empty()) {
            let place = output.galley.pos_from_cursor(cursor.primary).translate(output.galley_pos.to_vec2());
            ui.painter().vline(place.left(), place.y_range(), Stroke::new(1.5, colours(ui).accent));
        }
        let names = self.open.document().tag_names(segment);
        let legend = names.iter().map(|(number, name)| format!("‹{number}› {name}")).collect::<Vec<_>>().join("   ");
        for line in
            [&legend].into_iter().chain(segment.slot.as_ref().map(|slot| &slot.comment)).filter(|line| !line.is_empty())
        {
            ui.add(Label::new(RichText::new(line).small().weak()).wrap());
        }
        if response.has_focus() {
            (self.caret.selected[0], self.caret.in_source) = (text[bytes.clone()].to_owned(), bytes.start);
        }
    }

    /// Takes the focus when it is asked to, or when nothing else has it.
    fn take_focus(&mut self, ui: &Ui, text: &str) {
        if self.is_covered {
            return;
        }
        let id = editor_id();
        let is_idle = ui.memory(|memory| memory.focused().is_none())
            && !ui.input(|input| input.pointer.any_down())
            && !ui.ctx().any_popup_open();
        if let Some(byte) = self.caret.wanted.take() {
            let mut state = TextEditState::load(ui.ctx(), id).unwrap_or_default();
            state.cursor.set_char_range(Some(CCursorRange::one(cursor_at(text, byte))));
            state.store(ui.ctx(), id);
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
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            let marked = Marked::new(ui, text.as_str()).mark(wrong.clone(), Mark::Underline(colours.bad));
            let flags = if text.as_str() == work.target { flags } else { &[] };
            ui.painter().layout_job(mark_flags(ui, marked, flags).job(width))
        };
        let margin = Margin::symmetric(SMALL as i8 + 2, SMALL as i8);
        let (whole, width) = ([work.target.as_str(), grey].concat(), ui.available_width() - margin.sum().x);
        let grey_job = Marked::new(ui, &whole)
            .mark(Some(0..work.target.len()), Mark::Plain(Color32::TRANSPARENT))
            .mark(Some(work.target.len()..whole.len()), Mark::Plain(colours.faint.gamma_multiply(0.8)))
            .job(width);
        let (grey_galley, mut text, mut fixed) =
            (ui.painter().layout_job(grey_job), work.target.clone(), work.target.as_str());
        let stroke = Stroke::new(1.0, if has_focus { colours.accent } else { colours.line });
        let frame = Frame::new()
            .fill(if work.locked { colours.panel } else { colours.paper })
            .stroke(stroke)
            .corner_radius(RADIUS)
            .inner_margin(margin);
        let output = TextEdit::multiline(if work.locked { &mut fixed } else { &mut text })
            .id(id)
            .frame(frame)
            .font(theme::text_font())
            .desired_rows(1)
            .desired_width(f32::INFINITY)
            .min_size(vec2(0.0, grey_galley.size().y + margin.sum().y + 2.0))
            .return_key(has_breaks.then(|| KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter)))
            .event_filter(EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true })
            .layouter(&mut layouter)
            .show(ui);
        let response = (*output.response).clone().accessible_name("Translation");
        if text == work.target && !grey.is_empty() {
            ui.painter().galley(output.galley_pos, grey_galley, colours.faint);
        }
        self.caret.at_edges = if self.composing { [false; 2] } else { keyboard::edges(ui, &output) };
        self.follow_cursor(ui, &output, &work.target, &mut text);
        let mut requests = Vec::new();
        if response.secondary_clicked()
            && let Some(pointer) = response.interact_pointer_pos()
        {
            let cursor = output.galley.cursor_from_pos(pointer - output.galley_pos);
            requests.push(Request::SuggestSpelling(byte_at(&text, cursor.index.0)));
        }
        response.context_menu(|ui| requests.extend(spelling_menu(ui, help, &work.target)));
        if text != work.target {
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

    /// Notes the selection. A tag stays whole: the cursor steps over it, and an edit inside it is mended.
    fn follow_cursor(&mut self, ui: &Ui, output: &TextEditOutput, old: &str, text: &mut String) {
        let Some(mut bytes) = selection(output, text) else { return };
        let mended = if text != old && !self.composing { tags::protect(old, text, bytes.end) } else { None };
        let entered = tags::find(text)
            .map(|(tag, _)| tag)
            .find(|tag| bytes.is_empty() && tag.start < bytes.start && bytes.start < tag.end);
        let passed =
            entered.map(|tag| (text.clone(), if self.caret.in_target.start >= tag.end { tag.start } else { tag.end }));
        if let Some((whole, cursor)) = mended.or(passed) {
            (*text, bytes) = (whole, cursor..cursor);
            let mut state = output.state.clone();
            state.cursor.set_char_range(Some(CCursorRange::one(cursor_at(text, cursor))));
            state.store(ui.ctx(), editor_id());
        }
        (self.caret.selected[1], self.caret.in_target) = (text[bytes.clone()].to_owned(), bytes);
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
