//! The current segment: its source, in which text can be selected, and the editor with its grey continuation.

use std::ops::Range;

use eframe::egui::text::CCursorRange;
use eframe::egui::text_edit::{TextEditOutput, TextEditState};
use eframe::egui::{
    Color32, EventFilter, Frame, Id, Key, KeyboardShortcut, Label, Margin, Modifiers, RichText, Stroke, TextBuffer,
    TextEdit, Ui, vec2,
};

use crate::app::theme::{self, RADIUS, SMALL, colours};
use crate::app::widgets::{Mark, Marked, byte_at, cursor_at, hint};
use crate::app::workspace::Workspace;
use crate::formats::records::State;
use crate::text::tags;

pub(in crate::app) fn editor_id() -> Id {
    Id::unique("editor")
}

fn selection(output: &TextEditOutput, text: &str) -> Option<Range<usize>> {
    let [start, end] = output.state.cursor.char_range()?.sorted_cursors().map(|cursor| byte_at(text, cursor.index.0));
    Some(start..end)
}

/// Lights up the words of the piece under the pointer, or else underlines what the chosen match lacks.
pub(super) fn source(ui: &mut Ui, workspace: &mut Workspace) {
    let Some(segment) = workspace.segment() else { return };
    let (text, help) = (segment.source(), &workspace.help);
    let lit =
        workspace.panels.lit.and_then(|(rank, piece)| Some((piece, help.proposals.get(rank)?.pieces.get(piece)?)));
    let is_near = help
        .proposals
        .get(help.chosen)
        .and_then(|chosen| chosen.main_example.as_ref())
        .is_some_and(|(_, percent)| *percent >= 50);
    let new_words =
        help.differences.get(help.chosen).filter(|_| is_near).map(|[ours, _]| ours.clone()).unwrap_or_default();
    let mut marked = Marked::new(ui, text).mark(new_words, Mark::Underline(colours(ui).accent));
    if let Some((number, piece)) = lit {
        marked = marked.mark(piece.source.clone(), Mark::Tint(theme::piece_tint(number, true)));
    }
    let mut layouter = |ui: &Ui, _: &dyn TextBuffer, width: f32| ui.painter().layout_job(marked.job(width));
    let (mut shown, id) = (text, Id::unique(("source", workspace.shown, workspace.current())));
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
    let names = workspace.document().map(|document| document.tag_names(segment)).unwrap_or_default();
    let legend = names.iter().map(|(number, name)| format!("‹{number}› {name}")).collect::<Vec<_>>().join("   ");
    for line in
        [&legend].into_iter().chain(segment.slot.as_ref().map(|slot| &slot.comment)).filter(|line| !line.is_empty())
    {
        ui.add(Label::new(RichText::new(line).small().weak()).wrap());
    }
    if response.has_focus() {
        (workspace.caret.selected[0], workspace.caret.in_source) = (text[bytes.clone()].to_owned(), bytes.start);
    }
}

pub(super) fn target(ui: &mut Ui, workspace: &mut Workspace, composing: bool) {
    let (id, colours) = (editor_id(), colours(ui));
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let is_at_end = workspace
        .segment()
        .is_some_and(|segment| workspace.caret.in_target.start >= segment.work.target.len() && !segment.work.locked);
    for (modifiers, whole) in [(Modifiers::SHIFT, true), (Modifiers::NONE, false)] {
        if has_focus && ui.input_mut(|input| input.consume_key(modifiers, Key::Tab)) && is_at_end {
            workspace.take_completion(whole);
        }
    }
    let Some(work) = workspace.segment().map(|segment| segment.work.clone()) else { return };
    let is_idle = ui.memory(|memory| memory.focused().is_none())
        && !ui.input(|input| input.pointer.any_down())
        && !ui.ctx().any_popup_open();
    if let Some(byte) = workspace.caret.wanted.take_if(|_| !workspace.is_covered) {
        let mut state = TextEditState::load(ui.ctx(), id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::one(cursor_at(&work.target, byte))));
        state.store(ui.ctx(), id);
        ui.memory_mut(|memory| memory.request_focus(id));
    } else if is_idle && !workspace.is_covered {
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    // A line break would change the document's layout, unless the source has one too.
    let has_breaks =
        workspace.segment().is_some_and(|segment| segment.source().contains('\n') || work.target.contains('\n'));
    let grey = if is_at_end && !composing { workspace.help.completion_of(&work.target) } else { "" };
    // The word that is being typed is not wrong yet.
    let wrong = workspace.help.misspellings.iter().filter(|wrong| wrong.bytes.end != workspace.caret.in_target.end);
    let wrong: Vec<_> = wrong
        .filter(|wrong| work.target.get(wrong.bytes.clone()) == Some(&wrong.word))
        .map(|wrong| wrong.bytes.clone())
        .collect();
    let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
        ui.painter()
            .layout_job(Marked::new(ui, text.as_str()).mark(wrong.clone(), Mark::Underline(colours.bad)).job(width))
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
    if let Some(mut bytes) = selection(&output, &text) {
        let mended = tags::protect(&work.target, &text, bytes.end).filter(|_| text != work.target && !composing);
        // The cursor steps over a tag.
        let passed = tags::find(&text)
            .map(|(tag, _)| tag)
            .find(|tag| bytes.is_empty() && tag.start < bytes.start && bytes.start < tag.end);
        let passed = passed
            .map(|tag| (text.clone(), if workspace.caret.in_target.start >= tag.end { tag.start } else { tag.end }));
        if let Some((whole, cursor)) = mended.or(passed) {
            (text, bytes) = (whole, cursor..cursor);
            let mut state = output.state.clone();
            state.cursor.set_char_range(Some(CCursorRange::one(cursor_at(&text, cursor))));
            state.store(ui.ctx(), id);
        }
        (workspace.caret.selected[1], workspace.caret.in_target) = (text[bytes.clone()].to_owned(), bytes);
    }
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.secondary_clicked()) {
        workspace.suggest_spelling(byte_at(&text, output.galley.cursor_from_pos(pointer - output.galley_pos).index.0));
    }
    response.context_menu(|ui| spelling_menu(ui, workspace));
    if text != work.target {
        workspace.type_text(if has_breaks { text.replace('\r', "") } else { text.replace(['\n', '\r'], " ") });
        workspace.panels.grid.reveal_current();
    }
    // While the grey text goes on, what is missing may be about to be typed.
    let is_unfinished = !workspace.help.completion_of(&work.target).is_empty() && work.state != State::Confirmed;
    for finding in workspace.documents[workspace.shown].findings[workspace.current()].iter().filter(|_| !is_unfinished)
    {
        ui.add(Label::new(RichText::new(format!("⚠ {}", finding.message)).small().color(colours.bad)).wrap());
    }
}

fn spelling_menu(ui: &mut Ui, workspace: &mut Workspace) {
    let Some((bytes, suggestions)) =
        workspace.help.suggestions.clone().filter(|(_, suggestions)| !suggestions.is_empty())
    else {
        hint(ui, "No spelling suggestions");
        return;
    };
    if let Some(word) = suggestions.iter().filter(|word| ui.button(*word).clicked()).last() {
        workspace.replace_bytes(bytes, word);
    }
}
